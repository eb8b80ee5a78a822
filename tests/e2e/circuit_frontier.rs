//! The frontier of circuits, and the quality that goes by real bits.

use crate::lab::{Lab, close, repository};
use serde_json::Value;

fn number(row: &Value, column: &str) -> f64 {
    row[column].as_f64().unwrap()
}

fn best_within(found: &[Value], additions: u64) -> &Value {
    found
        .iter()
        .rfind(|row| row["additions"].as_u64().unwrap() <= additions)
        .unwrap()
}

/// Runs a frontier, and checks each file that it saves against its row.
fn confirmed(lab: &Lab, flags: &str) -> Vec<Value> {
    let _ = std::fs::remove_dir_all(lab.path("found"));
    let found = lab.rows(&format!("frontier --lifting {flags} --save found"));
    let file = |row: &Value| format!("found/{}.yaml", row["name"].as_str().unwrap());
    let files = found.iter().map(file).collect::<Vec<_>>().join(" ");
    let [merit, cost, inverse] = ["metrics", "cost", "cost --inverse"]
        .map(|command| lab.rows(&format!("{command} {files}")));
    for (at, row) in found.iter().enumerate() {
        for column in ["coding_gain_synthesis", "error_energy", "mse"] {
            assert_eq!(merit[at][column], row[column], "{flags}");
        }
        for column in ["additions", "shifts", "depth"] {
            assert_eq!(cost[at][column], row[column], "{flags}");
        }
        assert_eq!(
            [&inverse[at]["additions"], &row["inverse_additions"]],
            [&row["additions"]; 2]
        );
    }
    found
}

#[test]
fn at_8_points_it_beats_the_bindcts_and_t1_with_fewer_additions() {
    let found = confirmed(&Lab::new(), "--injectable");
    for (additions, gain) in [(20, 8.65), (22, 8.73), (24, 8.76), (28, 8.80)] {
        assert!(
            number(best_within(&found, additions), "coding_gain_synthesis") >= gain,
            "{additions}"
        );
    }
    assert!(found.iter().all(|row| row["injectable"] == true));
}

#[test]
fn it_keeps_within_its_limits_at_any_size() {
    let lab = Lab::new();
    let found = confirmed(&lab, "--size 6 --max-depth 4 --max-shifts 2");
    assert!(
        found
            .iter()
            .all(|row| number(row, "depth") <= 4.0 && number(row, "shifts") <= 2.0)
    );
    assert!(
        found.iter().any(|row| row["depth"] == 4) && found.iter().any(|row| row["shifts"] == 2)
    );
    lab.refuses(
        "frontier --lifting --max-depth 1",
        "no circuit was found with a depth of at most 1",
    );
}

#[test]
fn it_approximates_another_transform() {
    let found = confirmed(&Lab::new(), "--size 4 --approximates dst-vii");
    assert!(number(found.last().unwrap(), "error_energy") < 0.05);
    assert!(found.iter().all(|row| row["approximates"] == "dst-vii"));
}

#[test]
fn the_result_depends_on_the_seed_and_the_effort_but_not_on_the_cores() {
    let lab = Lab::new();
    let found = |flags: &str| {
        lab.rows(&format!(
            "frontier --lifting --size 4 --approximates dht --no-cache {flags}"
        ))
    };
    let usual = found("--jobs 1");
    assert_eq!(found("--jobs 3"), usual);
    assert_ne!(found("--seed 1"), usual);
    let longer = found("--effort 2");
    for row in &usual {
        let rival = best_within(&longer, row["additions"].as_u64().unwrap());
        assert!(number(rival, "error_energy") <= number(row, "error_energy") + 1e-6);
    }
}

#[test]
fn by_rate_either_frontier_gives_the_bd_rate_that_jpeg_gives() {
    let lab = Lab::new();
    let camera = image::open(repository("datasets/samples/camera.png")).unwrap();
    camera
        .crop_imm(160, 80, 128, 128)
        .save(lab.path("part.png"))
        .unwrap();
    let flags = "--quality rate --images part.png";
    let found = confirmed(&lab, flags);
    let best = best_within(&found, 24);
    let coded = lab.rows(&format!(
        "jpeg found/{}.yaml t1 --images part.png",
        best["name"].as_str().unwrap()
    ));
    assert_eq!(coded[0]["bd_rate"], best["bd_rate"]);
    assert!(number(&coded[0], "bd_rate") < number(&coded[1], "bd_rate"));

    let matrices = lab.rows(&format!("frontier --alphabet 0,1,2 --size 4 {flags}"));
    for found in [found, matrices] {
        assert!(
            found.len() > 1
                && found.is_sorted_by(|a, b| number(a, "bd_rate") > number(b, "bd_rate"))
        );
        assert!(
            number(&found[0], "modelled_bits") > number(found.last().unwrap(), "modelled_bits")
        );
    }
}

#[test]
fn later_steps_take_the_very_circuit_and_plot_one_result_against_another() {
    let lab = Lab::new();
    let experiment = "
steps:
  found: {kind: frontier, lifting: true, size: 4, within: {six: 6, seven: 7, eight: 8}}
  cost: {kind: cost, transforms: [found, found.eight@8]}
  merit: {kind: merit, transforms: [found, dct@4], fitted_to: sample-choosing}
  both:
    kind: scatter
    x: {from: cost.table, column: additions}
    y: {from: merit.modelled, column: modelled_bits}
  summed:
    kind: scatter
    x: {from: cost.table, column: additions, sums: {eight: [eight, eight@8]}}
    y: {from: merit.table, column: mse}
";
    lab.write("e.yaml", experiment)
        .run("run e.yaml --only both,summed")
        .ok();
    let column = |table: &str, column: &str| -> Vec<String> {
        let rows = lab.csv(&format!("reports/e/tables/{table}.csv"));
        rows.iter().map(|row| row[column].clone()).collect()
    };
    assert_eq!(column("cost-table", "origin"), ["steps"; 4]);
    assert_eq!(column("both-table", "x"), ["6", "7", "8"]);
    assert_eq!(
        column("both-table", "y"),
        column("merit-modelled", "modelled_bits")[..3]
    );
    close(
        &column("both-correlation", "spearman")[0].parse().unwrap(),
        -1.0,
        1e-12,
    );
    close(
        &column("merit-modelled", "modelled_bits")[3]
            .parse()
            .unwrap(),
        0.0,
        0.0,
    );
    assert_eq!(column("summed-table", "x"), ["32"]);
    lab.edit("e.yaml", "column: mse", "column: msee")
        .refuses("run e.yaml", "did you mean `mse`?");
}

#[test]
fn a_query_that_makes_no_sense_is_refused() {
    let lab = Lab::new();
    for (flags, message) in [
        ("--lifting --alphabet 0,1", "takes no alphabet"),
        ("--lifting --size 65", "4 to 64 points"),
        ("--alphabet 0,1 --max-depth 3", "go with `lifting`"),
        ("--lifting --quality rate", "needs images"),
        (
            "--lifting --injectable --approximates dst-vii",
            "even and odd symmetry",
        ),
    ] {
        lab.refuses(&format!("frontier {flags}"), message);
    }
    lab.write("tiny.pgm", "P2 2 2 255 1 2 3 4\n");
    lab.refuses(
        "frontier --lifting --quality rate --images tiny.pgm",
        "no image holds a block of 8×8",
    );
    lab.refuses(
        "video t1 lo --together --clip sample-clip",
        "two have 8 points",
    );
}
