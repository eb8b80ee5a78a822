//! A flag is obeyed or refused, whatever kind of transform it is given with.

use crate::lab::{Lab, Run};
use regex::Regex;
use serde_json::Value;

/// A bare matrix, one with factors in halves, steps, and scaled and pruned ones.
const KINDS: [&str; 7] = [
    "rdct",
    "lo",
    "lifted-8",
    "bindct-c8",
    "small.txt@8",
    "t1:3",
    "lifted-8:4",
];
const FORMS: [&str; 3] = ["", "--inverse", "--rounded"];
const ALGORITHMS: [&str; 3] = ["cheapest", "hand", "smallest"];

fn furnished() -> Lab {
    let lab = Lab::new();
    lab.write("small.txt", "1 1 1 1\n2 1 -1 -2\n1 -1 -1 1\n1 -2 2 -1\n");
    lab
}

fn count(row: &Value, column: &str) -> u64 {
    row[column].as_u64().unwrap()
}

/// `None` if the command was refused.
fn unless_refused(run: Run) -> Option<Run> {
    (run.status != 2).then(|| run.ok())
}

fn shifts_in_head(code: &str) -> u64 {
    let title = Regex::new(r"additions? and (\d+) shifts?").unwrap();
    title.captures(code).unwrap()[1].parse().unwrap()
}

#[test]
fn each_limit_holds_or_is_refused_and_one_that_is_met_changes_nothing() {
    let lab = furnished();
    let mut refusals = 0;
    let mut changes = 0;
    for (kind, form, algorithm) in itertools::iproduct!(KINDS, FORMS, ALGORITHMS) {
        let what = format!("{kind} {form} --algorithm {algorithm}");
        let emit = |limit: &str| unless_refused(lab.run(&format!("emit {what} --lang c {limit}")));
        let cost = |limit: &str| {
            let run = lab.run(&format!("cost {what} --format json {limit}"));
            Some(unless_refused(run)?.json().remove(0))
        };
        let (Some(code), Some(row)) = (emit(""), cost("")) else {
            assert_eq!(form, "--rounded", "{what}");
            continue;
        };
        let loose = "--max-shifts 99 --max-depth 99";
        assert_eq!(emit(loose).unwrap().out, code.out, "{what}");
        assert_eq!(cost(loose).unwrap(), row, "{what}");

        let fewer = shifts_in_head(&code.out).saturating_sub(1);
        match emit(&format!("--max-shifts {fewer}")) {
            Some(code) => assert!(shifts_in_head(&code.out) <= fewer, "{what}"),
            None => refusals += 1,
        }
        for column in ["shifts", "depth"] {
            let less = count(&row, column).saturating_sub(1);
            if let Some(limited) = cost(&format!("--max-{column} {less}")) {
                assert!(count(&limited, column) <= less, "{what}");
                changes += usize::from(limited != row);
            }
        }
    }
    assert!(refusals > 0 && changes > 0);
}

#[test]
fn a_limit_on_shifts_is_on_those_of_the_code_wherever_code_is_made() {
    let lab = Lab::new();
    assert_eq!(lab.rows("cost lifted-8 --max-shifts 7")[0]["shifts"], 7);
    for command in [
        "emit --lang c",
        "emit --lang verilog",
        "verify",
        "synth --target xc6v",
    ] {
        lab.run(&format!("{command} lifted-8 --max-shifts 7"))
            .exits(2)
            .says("has 9 shifts")
            .says("`--rounded`");
    }
    let rounded = lab.run("emit lifted-8 --lang c --max-shifts 7 --rounded");
    assert_eq!(shifts_in_head(&rounded.ok().out), 7);
}

#[test]
fn the_smallest_core_of_steps_is_no_larger_than_that_of_their_matrix() {
    let lab = Lab::new();
    lab.write(
        "matrix.txt",
        include_str!("../fixtures/cases/results/bindct-c8-matrix.txt"),
    );
    let [of_steps, of_matrix] = ["bindct-c8", "matrix.txt"].map(|name| {
        let front = lab.rows(&format!("cost {name} --front"));
        let smallest = front.iter().min_by_key(|row| count(row, "bits")).unwrap();
        let chosen = &lab.rows(&format!("cost {name} --algorithm smallest"))[0];
        for column in ["additions", "shifts", "depth", "origin"] {
            assert_eq!(chosen[column], smallest[column], "{name}");
        }
        count(smallest, "bits")
    });
    assert_eq!([of_steps, of_matrix], [589, 589]);

    // Rounded steps are not their matrix, so nothing takes their place.
    let rounded = lab.rows("cost bindct-c8 --rounded --algorithm smallest");
    assert_eq!(rounded[0]["origin"], "steps");
}

#[test]
fn an_inverse_takes_no_shifts_to_scale_its_inputs() {
    let lab = Lab::new();
    for limit in ["", "--max-depth 99"] {
        let row = &lab.rows(&format!("cost h264 --inverse {limit}"))[0];
        assert_eq!([count(row, "additions"), count(row, "shifts")], [28, 12]);
    }
}

#[test]
fn a_drawing_says_where_it_does_not_follow_a_hand_factorisation() {
    let lab = Lab::new();
    for (name, is_marked) in [("t1", false), ("rdct", true)] {
        let step = format!("{{kind: diagram, algorithm: hand, transforms: [{name}]}}");
        lab.write("e.yaml", format!("steps: {{d: {step}}}"))
            .run("run e.yaml")
            .ok();
        let drawing = lab.read("reports/e/figures/d-flow.svg");
        assert_eq!(drawing.contains("derived from its matrix"), is_marked);
    }
}

#[test]
fn a_format_is_not_taken_in_silence_where_no_table_is_printed() {
    let lab = furnished();
    lab.run("emit small.txt --lang c --format csv")
        .ok()
        .says("--format has no effect");
    assert!(
        !lab.run("cost small.txt --format csv")
            .ok()
            .err
            .contains("no effect")
    );
}
