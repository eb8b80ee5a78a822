use super::*;
use crate::circuit::{Operand, reach};
use crate::transform::Dyadic;
use crate::transform::lifting::{Lift, LiftingStep, Outlet};
use fastrand::Rng;

fn parsed(factors: &[&str]) -> Vec<RationalMatrix> {
    factors.iter().map(|text| text.parse().unwrap()).collect()
}

/// The value of every signal, and then of every output.
fn run(datapath: &Datapath, inputs: &[i128]) -> Vec<i128> {
    let mut values = inputs.to_vec();
    let nodes = datapath.nodes.iter().map(Vec::as_slice);
    for operands in nodes.chain(datapath.outputs.chunks(1)) {
        let value = |operand: &Operand| {
            let magnitude = values[operand.signal] >> operand.right << operand.left;
            if operand.negative {
                -magnitude
            } else {
                magnitude
            }
        };
        values.push(operands.iter().map(value).sum());
    }
    values
}

fn random_lifting(random: &mut Rng) -> Lifting {
    let size = random.usize(2..6);
    let mut variables: Vec<usize> = (0..size).collect();
    let mut steps = Vec::new();
    for _ in 0..random.usize(..14) {
        random.shuffle(&mut variables);
        let weight = Dyadic {
            whole: 2 * random.i64(-8..8) + 1,
            places: random.i32(0..5),
        };
        steps.push(match random.u8(..6) {
            0 => LiftingStep::Negate(variables[0]),
            1 | 2 => LiftingStep::Butterfly(variables[0], variables[1]),
            _ => LiftingStep::Lift(Lift {
                target: variables[0],
                source: variables[1],
                weight,
                subtracts_target: random.bool(),
            }),
        });
    }
    let outlet = |variable| Outlet {
        variable,
        negative: random.bool(),
    };
    let outputs = variables.into_iter().map(outlet).collect();
    Lifting {
        size,
        steps,
        outputs,
    }
}

#[test]
fn every_form_of_any_steps_follows_its_definition_within_its_widths_at_one_cost() {
    let mut random = Rng::with_seed(1);
    for _ in 0..300 {
        let lifting = random_lifting(&mut random);
        let mut additions = Vec::new();
        for (inverse, rounded) in itertools::iproduct!([false, true], [false, true]) {
            let algorithms = Algorithms::of_steps(&lifting, CodeForm { inverse, rounded });
            let Algorithm { datapath, cost, .. } = algorithms.unwrap().cheapest();
            additions.push(cost.additions);
            let reaches: Vec<_> = reach::of_each_signal(&datapath).collect();
            for _ in 0..20 {
                let mut sample = || [-4, 3, random.i128(-4..4)][random.usize(..3)];
                let inputs: Vec<i128> = (0..lifting.size).map(|_| sample()).collect();
                let values = run(&datapath, &inputs);
                let outputs = &values[values.len() - lifting.size..];
                assert_eq!(
                    outputs,
                    datapath.computes.definition()(&inputs),
                    "{lifting:?}"
                );
                for (value, reach) in values.iter().zip(&reaches) {
                    let room = 4 << reach.growth(3);
                    assert!((-room..room).contains(value), "{lifting:?}");
                }
            }
        }
        assert_eq!(additions, [additions[0]; 4], "{lifting:?}");
    }
}

#[test]
fn any_pruned_matrix_has_an_algorithm_each_way() {
    let mut random = Rng::with_seed(2);
    let mut inverted = 0;
    for _ in 0..60 {
        let size = random.usize(2..6);
        let rows: Vec<Vec<i64>> = (0..size)
            .map(|_| (0..size).map(|_| random.i64(-2..=2)).collect())
            .collect();
        let Ok(whole) = Matrix::from_integers(&rows) else {
            continue;
        };
        let matrix = whole.pruned(random.usize(1..size));
        let algorithms =
            |inverse| Algorithms::of_matrix(&matrix, derive_for(&matrix, inverse), &[], inverse);
        let known = algorithms(false).unwrap();
        for member in known.front(&known.alternatives(), ShiftCount::AsWritten) {
            assert_eq!(
                Some(&recipe::product_of(&member.datapath)),
                member.datapath.computes.matrix()
            );
        }
        match algorithms(true) {
            Ok(inverse) => {
                inverted += usize::from(inverse.cheapest().datapath.outputs.len() == size)
            }
            Err(reason) => assert!(matches!(reason, NoAlgorithm::UnusedInput), "{matrix}"),
        }
    }
    assert!(inverted > 20);
}

#[test]
fn the_cheaper_graph_is_counted_whichever_it_is() {
    let matrix: Matrix = "1 1; 1 -1".parse().unwrap();
    let dear = parsed(&["1 0; 1 -2", "1 1; 0 1"]);
    let with = |derived| {
        Algorithms::of_matrix(&matrix, derived, &dear, false)
            .unwrap()
            .cheapest()
    };
    let derived = with(derive_for(&matrix, false));
    assert!(derived.origin == AlgorithmOrigin::Derived && derived.cost.shifts == 0);
    let by_hand = with(Err(NoAlgorithm::InverseTooLarge));
    assert!(by_hand.origin == AlgorithmOrigin::Hand && by_hand.cost.shifts == 1);
}

#[test]
fn factors_give_an_algorithm_each_way_whatever_the_size_of_their_product() {
    let factors = parsed(&["1 1/4096; 0 1", "1 0; 3/4096 1"].repeat(5));
    let product = factors
        .iter()
        .cloned()
        .reduce(|left, right| left.times(&right).unwrap());
    let matrix = Matrix::new(product.unwrap()).unwrap();
    for inverse in [false, true] {
        let derived = derive_for(&matrix, inverse);
        assert!(derived.is_err());
        let cost = Algorithms::of_matrix(&matrix, derived, &factors, inverse)
            .unwrap()
            .cheapest()
            .cost;
        assert_eq!((cost.additions, cost.shifts), (15, 15));
    }
}
