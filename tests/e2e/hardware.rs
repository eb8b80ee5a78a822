//! Verification and synthesis.

use crate::lab::{Lab, close};
use regex::Regex;
use serde_json::json;

/// Whether the simulation and the proof pass.
fn verdicts(lab: &Lab, transform: &str) -> [bool; 2] {
    let run = lab.run(&format!(
        "verify {transform} --core core.v --vectors 100 --format json"
    ));
    let passed = [0, 1].map(|row| run.json()[row]["passed"] == true);
    for (passed, why) in passed
        .iter()
        .zip(["where the matrix product is", "the proof found an input"])
    {
        assert_eq!(run.err.contains(why), !passed, "{}", run.err);
    }
    run.exits(i32::from(passed != [true; 2]));
    passed
}

#[test]
fn a_flipped_sign_or_a_narrowed_wire_fails_both_checks() {
    let lab = Lab::new();
    let core = lab.run("emit t1 --lang verilog").ok().out;
    assert_eq!(verdicts(lab.write("core.v", &core), "t1"), [true; 2]);
    for (old, new) in [
        ("x0 + x7", "x0 - x7"),
        ("[W+1:0] s2_0;", "[W:0] s2_0;"),
        // The sign that the next stage reads is then undefined.
        ("[W+1:0] s2_5;", "[W:0] s2_5;"),
        ("valid2 <= valid1", "valid2 <= in_valid"),
    ] {
        assert_eq!(
            verdicts(lab.write("core.v", &core).edit("core.v", old, new), "t1"),
            [false; 2],
            "{new}"
        );
    }
}

#[test]
fn no_register_has_a_bit_to_spare() {
    let lab = Lab::new();
    let core = lab
        .write("m.txt", "-1 -1 0\n3 -1 2\n0 4 1\n")
        .run("emit m.txt --lang verilog")
        .ok()
        .out;
    assert_eq!(verdicts(lab.write("core.v", &core), "m.txt"), [true; 2]);
    let assignments = Regex::new(r"(s\d+_\d+) <= (.*);").unwrap();
    assert!(assignments.find_iter(&core).count() > 5);
    for (whole, [register, value]) in assignments.captures_iter(&core).map(|one| one.extract()) {
        // The highest bit becomes a copy of the next, as if the register were a bit narrower.
        let narrowed = format!("{register} <= (({value}) <<< 1) >>> 1;");
        lab.write("core.v", &core).edit("core.v", whole, &narrowed);
        assert_eq!(verdicts(&lab, "m.txt"), [false; 2], "{register}");
    }
}

#[test]
fn the_proof_finds_what_simulation_misses() {
    let lab = Lab::new();
    lab.write("core.v", lab.run("emit mrdct --lang verilog").ok().out);
    lab.edit(
        "core.v",
        "x0 + x7;",
        "x0 + x7 + (x1 == 37 && x2 == 11 && x3 == 5 ? 1 : 0);",
    );
    assert_eq!(verdicts(&lab, "mrdct"), [true, false]);

    // This one goes wrong only long after its start.
    lab.write("core.v", lab.run("emit mrdct --lang verilog").ok().out);
    let counter = "reg [23:0] count = 0;\nalways @(posedge clk) count <= count + 1;\nassign y0 = \
                   count[23] ? 0 :";
    assert_eq!(
        verdicts(lab.edit("core.v", "assign y0 =", counter), "mrdct"),
        [true, false]
    );
}

#[test]
fn the_proof_takes_a_gain_of_up_to_128() {
    let lab = Lab::new();
    let proof = |entry: u32| {
        let run = lab
            .write("m.txt", format!("{entry} 1\n0 1"))
            .run("verify m.txt --vectors 5 --width 3 --format json");
        run.json()[1].clone()
    };
    assert_eq!(proof(127)["passed"], true);
    assert!(
        proof(128)["note"]
            .as_str()
            .unwrap()
            .contains("sum to 128 or less")
    );
}

#[test]
fn larger_and_two_dimensional_cores_simulate() {
    let lab = Lab::new();
    for flags in ["t1 --two-d", "t1@16", "t1@32 --width 16"] {
        let rows = lab.rows(&format!("verify {flags} --vectors 400"));
        assert!(
            rows.len() == 1 && rows[0]["passed"] == true && rows[0]["random_vectors"] == 400,
            "{flags}"
        );
    }
}

#[test]
fn a_new_matrix_gets_area_and_speed_and_nothing_made_up() {
    let lab = Lab::new();
    let rows = lab
        .write("m.txt", "1 1 1 1\n2 1 -1 -2\n1 -1 -1 1\n1 -2 2 -1\n")
        .rows("synth m.txt --target xc6v,ice40 --seeds 3");
    let virtex = &rows[0];
    let ice = &rows[1];
    // Four 9-bit registers, two of 10 bits and two of 11, and two valid flags.
    assert!(
        rows.iter().all(|row| row["flip_flops"] == 80
            && row["luts"].as_u64().unwrap() > 60
            && row["power_w"].is_null()),
        "{rows:?}"
    );
    assert!(virtex["fmax_mhz"].is_null() && virtex["at"].is_null());
    let [least, median, most, area] = ["fmax_min_mhz", "fmax_mhz", "fmax_max_mhz", "area"]
        .map(|column| ice[column].as_f64().unwrap());
    assert!(
        50.0 < least && least <= median && median <= most && least < most,
        "{ice}"
    );
    close(&ice["at2"], area * (1e3 / median).powi(2), 1e-6);
}

#[test]
fn a_two_dimensional_core_synthesises() {
    let lab = Lab::new();
    let rows = lab
        .write("m.txt", "1 1\n1 -1\n")
        .rows("synth m.txt --two-d --target xc6v,ice40 --seeds 1");
    // The transpose buffer alone has two banks of four 9-bit values.
    assert!(
        rows.len() == 2
            && rows
                .iter()
                .all(|row| row["flip_flops"].as_u64().unwrap() > 72),
        "{rows:?}"
    );
}

/// Stand-ins for the tools, with a netlist of `cells`. `fmax` is shell arithmetic on `seed`, and on
/// `slow`: 0 for a, 1 for b and 2 for c.
pub fn with_stand_ins(cells: &[&str], fmax: &str) -> Lab {
    let lab = Lab::new();
    lab.write("a.txt", "1 1\n1 -1\n")
        .write("b.txt", "7 3\n3 -7\n")
        .write("c.txt", "5 1\n1 -5\n");
    let cells: serde_json::Map<_, _> = cells
        .iter()
        .enumerate()
        .map(|(at, cell)| (at.to_string(), json!({ "type": cell })))
        .collect();
    let module = json!({ "cells": cells });
    let netlist = json!({ "modules": { "core_forward": module, "core_forward_2d": module } });
    lab.script(
        "bin/yosys",
        &format!(
            "[ $1 = -V ] && exit\n(echo '{netlist}'; grep -q '7  3' core.v && echo; grep -q '5  \
             1' core.v && echo && echo; :) > netlist.json"
        ),
    );
    let router = format!(
        "[ $1 = --version ] && echo 0.4 && exit\nfor seed; do :; done\nslow=$(($(wc -l < \
         netlist.json) - 1))\necho '{{\"fmax\": {{\"clk\": {{\"achieved\": '$(({fmax}))'}}}}}}' > \
         report.json"
    );
    lab.script("bin/nextpnr-ice40", &router)
        .script("bin/nextpnr-ecp5", &router);
    lab
}

#[test]
fn only_a_design_whose_range_is_clear_of_the_others_is_marked_fastest() {
    let marks = |seeds: usize, fmax: &str| {
        let line = format!(
            "synth a.txt b.txt c.txt --target ice40,ecp5 --seeds {seeds} --format markdown"
        );
        let table = with_stand_ins(&["LUT4"], fmax).run(&line).ok().out;
        assert!(table.contains("220.0"), "{table}");
        table.matches("**220.0**").count()
    };
    assert_eq!(marks(3, "200 + 10 * seed - 25 * slow"), 2);
    assert_eq!(marks(3, "200 + 10 * seed - 20 * slow"), 0);
    assert_eq!(marks(1, "220 - 25 * slow"), 0);
}

#[test]
fn a_carry_cell_of_the_ecp5_is_two_luts_and_one_placement_has_no_range() {
    let lab = with_stand_ins(
        &[
            "LUT4",
            "CCU2C",
            "CCU2C",
            "CCU2C",
            "PFUMX",
            "TRELLIS_FF",
            "$scopeinfo",
        ],
        "100",
    );
    let row = &lab.rows("synth a.txt --target ecp5 --seeds 1")[0];
    assert_eq!(
        json!([
            row["luts"],
            row["flip_flops"],
            row["at"],
            row["fmax_min_mhz"]
        ]),
        json!([7, 1, 70.0, null])
    );
}

#[test]
fn an_unknown_cell_gives_no_area_and_a_core_that_does_not_fit_no_speed() {
    let lab = with_stand_ins(&["LUT4", "SB_MAC16"], "100");
    lab.run("synth a.txt --target ice40")
        .exits(1)
        .says("a SB_MAC16, whose area is not known");
    let lab = with_stand_ins(&["LUT4"], "100");
    lab.script(
        "bin/nextpnr-ice40",
        "[ $1 = --version ] && exit\necho no BELs remaining\nexit 1",
    );
    let row = &lab
        .run("synth a.txt --target ice40 --seeds 1 --format json")
        .json()[0];
    assert_eq!(json!([row["luts"], row["fmax_mhz"]]), json!([1, null]));
    assert!(
        row["note"]
            .as_str()
            .unwrap()
            .contains("does not fit the iCE40"),
        "{row}"
    );
}

#[test]
fn a_missing_tool_is_named_with_its_package() {
    let lab = Lab::new();
    // With no simulation there are no figures, so Icarus comes first.
    for (missing, then_installed) in [("iverilog", &["iverilog", "vvp"][..]), ("yosys", &[])] {
        let mut command = lab.command(env!("CARGO_BIN_EXE_dctlab"), "synth t1 --target ice40");
        command.env("PATH", lab.path("bin"));
        crate::lab::Run::of(command).exits(2).says(&format!(
            "{missing} is not installed (apt install {missing})"
        ));
        for program in then_installed {
            lab.wrap(program, "true");
        }
    }
}

#[test]
fn a_core_that_does_not_follow_factors_or_steps_is_marked() {
    let lab = with_stand_ins(&["LUT4"], "100");
    for (derived, algorithm, notice) in [
        ("rdct", "hand", "has no hand factorisation"),
        ("bindct-c8", "smallest", "does not follow its steps"),
    ] {
        for command in ["synth --target xc6v", "verify --no-proof"] {
            let flags = format!("--algorithm {algorithm} --vectors 10 --format json");
            let run = lab.run(&format!("{command} {derived} {flags}"));
            assert_eq!(run.ok().says(notice).json()[0]["origin"], "derived");
        }
        for language in ["c", "verilog"] {
            let line = format!("emit {derived} --algorithm {algorithm} --lang {language}");
            lab.run(&line).ok().says(notice);
        }
    }
    assert_eq!(lab.run("emit t1 --algorithm hand --lang c").ok().err, "");
    let verify = "verify t1 lean-8 --no-proof --vectors 10";
    let rows = lab.rows(&format!("{verify} --algorithm hand"));
    assert_eq!([&rows[0]["origin"], &rows[1]["origin"]], ["hand", "steps"]);
    assert!(lab.rows(verify)[0].get("origin").is_none());
}
