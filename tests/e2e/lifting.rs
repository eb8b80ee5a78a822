//! Transforms that are given as butterflies and lifting steps, and the paper that has them.

use crate::lab::{Lab, close, repository, shared};

const STEPS: &str = "steps:\n  - butterfly x0 x1\n  - x1 -= 3/8 x0\noutputs: [x0, x1]\n";

#[test]
fn the_bindct_paper_is_reproduced_and_its_one_slip_explained() {
    let lab = Lab::new();
    lab.run("run bindct").ok();
    let card = lab.csv("reports/bindct/scorecard.csv");
    let verdicts = |kind: &str| -> Vec<&str> {
        let lines = card.iter().filter(|line| line["item"].contains(kind));
        lines.map(|line| line["verdict"].as_str()).collect()
    };
    assert_eq!(verdicts(": gain"), ["match"; 19]);
    assert_eq!(verdicts(": cost"), ["match"; 38]);
    assert_eq!(verdicts(": error"), ["not comparable"; 18]);
    let differing: Vec<_> = card
        .iter()
        .filter(|line| line["verdict"] == "differs")
        .collect();
    assert_eq!(differing.len(), 2);
    for line in differing {
        assert!(line["item"].contains("9.even") && line["note"].contains("One digit"));
    }
    let additions = |table: &str| -> Vec<String> {
        let rows = lab.csv(&format!("reports/bindct/tables/{table}.csv"));
        rows.iter().map(|row| row["additions"].clone()).collect()
    };
    assert_eq!(additions("inverse-cost"), additions("cost"));
}

#[test]
#[ignore = "needs ../shared"]
fn needs_shared_each_bindct_multiplies_out_to_the_reference_matrix_which_can_be_derived() {
    let lab = Lab::new();
    let families = (1..=9).flat_map(|number| [format!("c{number}"), format!("l{number}")]);
    for name in families.chain(["16".to_owned()]) {
        let file = shared(&format!("reference/bindct/bindct-{name}.txt"));
        let rows = lab.rows(&format!("metrics bindct-{name} --approximates '{file}'"));
        close(&rows[0]["error_energy"], 0.0, 1e-25);
        assert_eq!(lab.rows(&format!("cost '{file}'"))[0]["origin"], "derived");
    }
}

#[test]
fn potluris_transform_takes_the_additions_of_its_title_and_has_the_mrdcts_rows() {
    let lab = Lab::new();
    assert_eq!(lab.rows("cost potluri-2014")[0]["additions"], 14);
    let rows = lab.rows("metrics potluri-2014 mrdct");
    close(
        &rows[0]["coding_gain"],
        rows[1]["coding_gain"].as_f64().unwrap(),
        1e-12,
    );
    assert_ne!(rows[0]["error_energy"], rows[1]["error_energy"]);
}

#[test]
fn steps_give_the_cost_when_scaled_or_pruned_and_whatever_their_product() {
    let lab = Lab::new();
    let rows = lab
        .write("m.yaml", STEPS)
        .rows("cost m.yaml m.yaml@4 m.yaml:1");
    let cost = |at: usize| [&rows[at]["additions"], &rows[at]["shifts"]];
    assert_eq!([0, 1, 2].map(cost), [[4, 2], [12, 4], [1, 0]]);

    // The entries of this product have 200 bits.
    let steps = "  - x0 += 1/1024 x1\n  - x1 -= 1/1024 x0\n".repeat(10);
    lab.write("deep.yaml", format!("steps:\n{steps}outputs: [x0, x1]\n"));
    for flags in [
        "",
        "--inverse",
        "--rounded",
        "--front",
        "--algorithm smallest",
    ] {
        assert_eq!(
            lab.rows(&format!("cost deep.yaml {flags}"))[0]["additions"],
            20
        );
    }
    assert!(
        lab.run("emit deep.yaml --lang verilog")
            .ok()
            .out
            .contains("[W+200:0]")
    );
    lab.refuses("emit deep.yaml --lang c", "--rounded");
    lab.refuses("verify deep.yaml", "--rounded");
    assert_eq!(
        lab.rows("verify deep.yaml --rounded --vectors 100")[0]["passed"],
        true
    );
}

#[test]
fn a_fault_in_the_steps_is_named_with_its_line() {
    let lab = Lab::new();
    for (old, new, message) in [
        (
            "3/8",
            "1/3",
            "m.yaml:3: in `x1 -= 1/3 x0`, the weight is not",
        ),
        (
            "x0 x1\n",
            "x1 x2\n",
            "m.yaml:2: `butterfly x1 x2` names a variable beyond x1",
        ),
        (
            "[x0, x1]",
            "[x0, x0]",
            "m.yaml:4: the outputs have `x0` twice",
        ),
        ("outputs: [x0, x1]", "", "the key `outputs` is missing"),
        (
            "outputs",
            "matrix: [[1, 1], [1, -1]]\noutputs",
            "the steps multiply out to 5/8 in row 2",
        ),
    ] {
        lab.write("m.yaml", STEPS.replace(old, new))
            .refuses("metrics m.yaml", message);
    }
    lab.refuses("emit t1 --lang c --rounded", "lifting `steps`");
    lab.refuses("cost bindct-l6:4 --rounded --inverse", "drops coefficients");
    lab.refuses("cost bindct-l6 --max-shifts 3", "has 7 shifts");
}

#[test]
fn steps_are_invertible_however_steep_they_are() {
    let lab = Lab::new();
    lab.write(
        "steep.yaml",
        "steps: [x1 += 4096 x0, x0 += 4096 x1]\noutputs: [x0, x1]\n",
    );
    let row = &lab.rows("cost steep.yaml")[0];
    assert_eq!([&row["additions"], &row["shifts"]], [2, 2]);

    // From the matrix [16777217 4096; 4096 1], in arithmetic of 50 digits.
    let run = lab.run("metrics steep.yaml --format json").ok();
    let merit = &run.says("all but singular").json()[0];
    close(&merit["coding_gain_synthesis"], -216.7436120, 1e-6);
    let rows = lab.rows("images steep.yaml --keep 1 --images sample-choosing");
    assert!(rows[0]["mse"].as_f64().unwrap() > 1e20);
}

#[test]
fn a_loss_says_that_it_is_of_the_exact_product_of_steps() {
    let lab = Lab::new();
    lab.clip("Waves_64x64_30.yuv", 1);
    for command in [
        "jpeg --images sample-choosing",
        "images --keep 3 --images sample-choosing",
        "video --clip Waves_64x64_30.yuv",
    ] {
        let says_so = |name| {
            let run = lab.run(&format!("{command} {name}"));
            run.err.contains("measured as their exact product")
        };
        assert!(says_so("fine-8") && !says_so("t1"), "{command}");
    }
    // The README sets such losses beside the areas of rounded cores.
    let readme = std::fs::read_to_string(repository("README.md")).unwrap();
    assert!(readme.contains("A row is not of one circuit"));
}
