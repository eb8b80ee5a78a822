//! Takes out the lifting steps that cancel.
//!
//! A walk that is held to a number of additions may spend the spare ones on x += y and then
//! x −= y. Such a circuit is really a cheaper one, and must be counted as that.

use super::gate::{Action, Candidate, Gate};

/// The same transform, with no two lifting steps that could be one or none.
pub fn tidied(candidate: &Candidate, size: usize) -> Candidate {
    let mut gates: Vec<Gate> = candidate.design.iter().flat_map(in_steps).collect();
    while let Some((early, late, weight)) = first_mergeable(&gates) {
        gates.remove(late);
        if weight == 0.0 {
            gates.remove(early);
        } else {
            gates[early].action = Action::Lift(weight);
        }
    }
    Candidate::new(gates, candidate.loss, size)
}

/// A rotation is two lifting steps, either of which may cancel.
fn in_steps(gate: &Gate) -> Vec<Gate> {
    let Action::Rotate(there, back) = gate.action else {
        return vec![*gate];
    };
    let [first, second] = gate.wires;
    let lift = |wires, weight| Gate {
        wires,
        action: Action::Lift(weight),
    };
    vec![lift([first, second], there), lift([second, first], back)]
}

/// The places of two steps, and the weight of the one step that does what both do.
fn first_mergeable(gates: &[Gate]) -> Option<(usize, usize, f64)> {
    for (early, &gate) in gates.iter().enumerate() {
        for (late, &other) in gates.iter().enumerate().skip(early + 1) {
            if let Some(weight) = merged(gate, other) {
                return Some((early, late, weight));
            }
            if !commute(gate, other) {
                break;
            }
        }
    }
    None
}

/// The sum of the weights, if it is 0 or ±2^k and takes no more shifts than they do.
fn merged(a: Gate, b: Gate) -> Option<f64> {
    let (Action::Lift(first), Action::Lift(second)) = (a.action, b.action) else {
        return None;
    };
    let sum = first + second;
    let is_one_step = sum.abs().log2().fract() == 0.0
        && Action::Lift(sum).shifts() <= a.action.shifts() + b.action.shifts();
    (a.wires == b.wires && (sum == 0.0 || is_one_step)).then_some(sum)
}

/// Two lifting steps can change places unless one reads the wire that the other adds to.
fn commute(a: Gate, b: Gate) -> bool {
    match (a.action, b.action) {
        (Action::Lift(_), Action::Lift(_)) => a.wires[0] != b.wires[1] && a.wires[1] != b.wires[0],
        _ => !a.shares_a_wire_with(b),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Action::*;

    fn tidy(gates: &[([usize; 2], Action)]) -> Vec<([usize; 2], Action)> {
        let gates = gates.iter().map(|&(wires, action)| Gate { wires, action });
        let tidied = tidied(&Candidate::new(gates.collect(), 0.0, 3), 3);
        let parts = tidied.design.iter().map(|gate| (gate.wires, gate.action));
        parts.collect()
    }

    #[test]
    fn steps_cancel_across_others_that_do_not_come_between_them() {
        let other = ([0, 2], Lift(0.5));
        assert_eq!(
            tidy(&[([0, 1], Lift(1.0)), other, ([0, 1], Lift(-1.0))]),
            [other]
        );
        assert_eq!(
            tidy(&[([0, 1], Rotate(1.0, -0.5)), ([1, 0], Lift(0.25))]),
            [([0, 1], Lift(1.0)), ([1, 0], Lift(-0.25))]
        );
    }

    #[test]
    fn steps_that_do_some_work_are_kept() {
        for between in [
            ([2, 0], Lift(1.0)),
            ([1, 2], Lift(1.0)),
            ([1, 2], Butterfly),
        ] {
            let gates = [([0, 1], Lift(1.0)), between, ([0, 1], Lift(-1.0))];
            assert_eq!(tidy(&gates), gates);
        }
        // Adding twice saves the shift of a weight of 2.
        let twice = [([0, 1], Lift(1.0)); 2];
        assert_eq!(tidy(&twice), twice);
    }
}
