//! Area, speed and power in standard cells.

use crate::lab::{Lab, Run, close, repository};
use regex::{Captures, Regex};
use serde_json::{Value, json};

const SYNTH_TINY: &str =
    "synth identity.txt --target asic --width 2 --vectors 2 --images two.pgm --liberty tiny.lib";

/// A library's units, and how many of each make one of the fixture's.
struct Units {
    declared: &'static str,
    time: f64,
    capacitance: f64,
    voltage: f64,
    leakage: f64,
}

const SMALL_UNITS: Units = Units {
    declared: r#"time_unit : "1ps"; capacitive_load_unit (1, ff); leakage_power_unit : "1nW";"#,
    time: 1.0,
    capacitance: 1.0,
    voltage: 1.0,
    leakage: 1.0,
};

const ODD_UNITS: Units = Units {
    declared: r#"time_unit : "100ps"; capacitive_load_unit (1.0, "pf"); voltage_unit : "100mV";
                 leakage_power_unit : "10uW";"#,
    time: 1e-2,
    capacitance: 1e-3,
    voltage: 10.0,
    leakage: 1e-4,
};

fn tiny_library(units: &Units) -> String {
    let text = std::fs::read_to_string(repository("tests/fixtures/cells.lib.in")).unwrap();
    let convert = |quantity: &Captures| {
        let scale = match &quantity[2] {
            "t" => units.time,
            "c" => units.capacitance,
            "v" => units.voltage,
            "w" => units.leakage,
            _ => units.capacitance * units.voltage.powi(2),
        };
        (quantity[1].parse::<f64>().unwrap() * scale).to_string()
    };
    let quantity = Regex::new(r"<(\d+)([tcevw])>").unwrap();
    quantity
        .replace_all(&text, convert)
        .replace("UNITS", units.declared)
}

/// A core for the 2×2 identity with 2-bit inputs. It has five registers. The lowest bit of `x0`
/// reaches its register through an inverter, and then a NAND whose other input is the valid flag.
fn tiny_netlist() -> Value {
    let in_core = json!({ "in_core": 1 });
    let register = |attributes: &Value, d: usize, q: usize| {
        let connections = json!({ "CK": [2], "D": [d], "Q": [q] });
        json!({ "type": "DFF", "attributes": attributes, "connections": connections })
    };
    let mut cells = json!({
        "inverter": {
            "type": "INV", "attributes": in_core, "connections": { "A": [15], "Y": [30] },
        },
        "nand": {
            "type": "NAND", "attributes": in_core,
            "connections": { "A": [30], "B": [14], "Y": [31] },
        },
    });
    for input in 4..=8 {
        let held = input + 10;
        let next = if held == 15 { 31 } else { held };
        cells[format!("before {input}")] = register(&json!({}), input, held);
        cells[format!("stage {input}")] = register(&in_core, next, input + 20);
    }
    let ports = json!({
        "clk": { "bits": [2] }, "rst": { "bits": [3] },
        "in_valid": { "bits": [4] }, "x0": { "bits": [5, 6] }, "x1": { "bits": [7, 8] },
        "out_valid": { "bits": [24] }, "y0": { "bits": [25, 26] }, "y1": { "bits": [27, 28] },
    });
    json!({ "modules": { "registered": { "ports": ports, "cells": cells } } })
}

/// Its Yosys always gives the netlist in `mapped.json`. Its OpenSTA is the real one. The rows of
/// its image differ in that lowest bit of `x0`, which so changes on every clock.
fn tiny_lab() -> Lab {
    let lab = Lab::new();
    let netlist = lab.path("mapped.json");
    let yosys = format!("[ $1 = -V ] || cp '{}' netlist.json", netlist.display());
    lab.script("bin/yosys", &yosys)
        .write("mapped.json", tiny_netlist().to_string())
        .write("identity.txt", "1 0\n0 1\n")
        .write("two.pgm", "P2 2 2 255\n0 0\n64 0\n")
        .write("tiny.lib", tiny_library(&SMALL_UNITS));
    lab
}

#[test]
fn a_small_netlist_has_the_figures_worked_out_by_hand_in_any_units() {
    let area = 5.0 * 20.0 + 2.0 + 3.5;
    // From the clock to Q, through the inverter and the NAND, and then the setup time.
    let nanoseconds = 0.200 + 0.050 + 0.070 + 0.080;
    // The inverter spends half of its time in each state.
    let nanowatts = 5.0 * 10.0 + (1.0 + 3.0) / 2.0 + 4.0;
    let femtojoules: f64 = [
        // Each register's clock rises once and falls once.
        5.0 * (30.0 + 10.0),
        // One register's D changes, with the clock high or low, and so does its Q.
        (4.0 + 2.0) / 2.0 + 20.0,
        // The inverter drives 10 fF.
        (5.0 + 1.0) / 2.0,
        // The NAND rises on a fall of 40 ps, and falls on a rise of 20 ps.
        (40.0 + 10.0) / 2.0,
        // Both gates charge 10 fF at 2 V.
        2.0 * (0.5 * 10.0 * 2.0 * 2.0),
    ]
    .iter()
    .sum();
    let dynamic_watts = femtojoules * 1e-6 / nanoseconds;

    let lab = tiny_lab();
    for units in [SMALL_UNITS, ODD_UNITS] {
        let row = &lab.write("tiny.lib", tiny_library(&units)).rows(SYNTH_TINY)[0];
        for (column, expected) in [
            ("area", area),
            ("flip_flops", 5.0),
            ("fmax_mhz", 1e3 / nanoseconds),
            ("at", area * nanoseconds),
            ("at2", area * nanoseconds * nanoseconds),
            ("dynamic_mw_per_ghz", femtojoules / 1e3),
            ("static_power_w", nanowatts * 1e-9),
            ("power_w", dynamic_watts + nanowatts * 1e-9),
        ] {
            close(&row[column], expected, 1e-5 * expected);
        }
    }
    let table = lab.run(&format!("{SYNTH_TINY} --format markdown")).ok().out;
    for text in ["before layout", "2 rows of the images", "µm²", "5.60e−8"] {
        assert!(table.contains(text), "{table}");
    }
}

#[test]
fn a_netlist_that_is_not_the_matrix_gets_no_figures() {
    let lab = tiny_lab();
    // The image never tries this fault, in which a bit of `y1` is stuck low.
    lab.edit("mapped.json", r#""D":[17]"#, r#""D":["0"]"#);
    let run = lab.run(&format!("{SYNTH_TINY} --format json"));
    let run = run.exits(1).says("the mapped netlist gives");
    assert!(run.json()[0]["area"].is_null());
}

#[test]
fn power_that_the_library_does_not_give_is_not_made_up() {
    let lab = tiny_lab();
    for (taken_out, missing, present) in [
        ("internal_power", "dynamic_mw_per_ghz", "static_power_w"),
        ("leakage_power_unit", "static_power_w", "dynamic_mw_per_ghz"),
    ] {
        let library = tiny_library(&SMALL_UNITS).replace(taken_out, "comment");
        let row = &lab.write("tiny.lib", library).rows(SYNTH_TINY)[0];
        assert!(row[missing].is_null() && row["power_w"].is_null(), "{row}");
        assert!(row[present].is_number() && row["note"].is_string(), "{row}");
    }
}

#[test]
fn a_library_that_cannot_work_is_refused_before_any_job() {
    let lab = tiny_lab();
    let whole = tiny_library(&SMALL_UNITS);
    let changed = |old: &str, new: &str| whole.replace(old, new);
    for (text, message) in [
        (
            "module inv (a, y);".to_owned(),
            "tiny.lib: line 1: expected",
        ),
        (String::new(), "has one `library` group"),
        (
            whole[..whole.len() - 3].to_owned(),
            "the file ends too soon",
        ),
        (changed("1ps", "1 week"), "`time_unit` is `1 week`"),
        (changed("capacitive_load_unit", "a"), "no `capacitive_load"),
        (changed("nom_voltage", "a"), "no supply voltage"),
        (changed("table_lookup", "generic_cmos"), "`table_lookup`"),
        (changed("cell (DFF)", "a (DFF)"), "no flip-flop"),
        (changed("area : 2;", ""), "INV of tiny: it has no `area`"),
    ] {
        lab.write("tiny.lib", text).refuses(SYNTH_TINY, message);
    }
    lab.refuses("synth t1 --liberty absent.lib", "cannot read");
    lab.refuses("synth t1 --liberty tiny.lib.xz", "unpack it first");
}

#[test]
fn the_key_holds_the_library_the_images_and_opensta() {
    let lab = tiny_lab();
    let step = "kind: hardware, transforms: [identity.txt], targets: [asic], width: 2, vectors: \
                2, prove: false, images: two.pgm, liberty: tiny.lib";
    lab.write("e.yaml", format!("steps: {{cells: {{{step}}}}}"));
    let why_it_runs = || {
        let jobs = lab.rows("run e.yaml --dry-run");
        assert_eq!(jobs.len(), 1, "{jobs:?}");
        jobs[0]["why"].clone()
    };
    lab.run("run e.yaml").ok();
    lab.edit("tiny.lib", "area : 20", "area : 21");
    assert_eq!(why_it_runs(), "changed: liberty");
    lab.edit("two.pgm", "64", "65");
    assert_eq!(why_it_runs(), "changed: images, liberty");
    lab.script("bin/sta", "echo 2.6.0");
    assert_eq!(why_it_runs(), "changed: images, liberty, sta");
}

#[test]
fn an_opensta_that_is_missing_old_or_at_fault_gives_no_figures() {
    let lab = tiny_lab();
    lab.script("bin/sta", "echo 2.0.12");
    lab.refuses(SYNTH_TINY, "2.0.17 or later is needed");
    let findings = lab.rows("doctor");
    let sta = findings.iter().find(|row| row["item"] == "sta").unwrap();
    assert_eq!(
        [&sta["status"], &sta["least_version"]],
        ["too old", "2.0.17"]
    );

    lab.script(
        "bin/sta",
        "echo 2.6; echo Error: no luck; echo worst slack 0.5",
    );
    lab.run(SYNTH_TINY)
        .exits(1)
        .says("OpenSTA says: Error: no luck");

    std::fs::remove_file(lab.path("bin/sta")).unwrap();
    lab.wrap("iverilog", "true").wrap("vvp", "true");
    let mut command = lab.command(env!("CARGO_BIN_EXE_dctlab"), SYNTH_TINY);
    command.env("PATH", lab.path("bin"));
    Run::of(command)
        .exits(2)
        .says("sta is not installed (apt install opensta)");
}

#[test]
fn a_still_input_takes_less_dynamic_power_than_a_random_one() {
    let lab = Lab::new();
    lab.write("m.txt", "2 1\n1 -2\n")
        .write("grey.pgm", "P2 2 2 255\n90 90\n90 90\n");
    let synth = "synth m.txt --target asic --vectors 200";
    let random = &lab.rows(synth)[0];
    let still = &lab.rows(&format!("{synth} --images grey.pgm"))[0];
    assert_eq!(random["device"], "osu018_stdcells");
    assert_eq!(random["area"], still["area"]);
    assert_eq!(random["fmax_mhz"], still["fmax_mhz"]);

    // Two sums of 10 bits and the valid flag. When still, only their clock pins use energy.
    // The tables of DFFPOSX1, carried on to an edge that takes no time, give this many picojoules.
    let rise = 0.006865 - (0.006943 - 0.006865) / 3.0;
    let fall = 0.11034 - (0.129769 - 0.11034) / 3.0;
    let of_clock = 21.0 * (rise + fall);
    assert_eq!(still["flip_flops"], 21);
    close(&still["dynamic_mw_per_ghz"], of_clock, 1e-9);
    assert!(random["dynamic_mw_per_ghz"].as_f64().unwrap() > 2.0 * of_clock);
}

#[test]
fn a_two_dimensional_core_is_mapped_and_checked() {
    let lab = Lab::new();
    lab.write("m.txt", "1 1\n1 -1\n");
    let row = &lab.rows("synth m.txt --target asic --two-d --width 4 --vectors 20")[0];
    // The transpose buffer alone has two banks of four 5-bit values.
    assert!(row["flip_flops"].as_u64().unwrap() > 40, "{row}");
    assert!(row["dynamic_mw_per_ghz"].is_number(), "{row}");
}

#[test]
#[ignore = "needs the tool versions in tests/fixtures/pinned-tools.txt"]
fn needs_pinned_tools_the_registers_of_a_two_dimensional_core_are_buffered() {
    let row = &Lab::new().rows("synth t1 --two-d --target asic --vectors 100")[0];
    close(&row["fmax_mhz"], 394.2, 0.05);
}

#[test]
#[ignore = "needs the tool versions in tests/fixtures/pinned-tools.txt"]
fn needs_pinned_tools_the_manual_gives_the_true_spread_between_two_recipes() {
    let line = "synth t1 lo t6 --algorithm hand --target asic --vectors 20";
    let usual = Lab::new().rows(line);
    let lab = Lab::new();
    let remap = "s/^abc .*/abc -liberty cells.lib -script +strash;dch;map;topo/";
    let yosys = which::which("yosys").unwrap();
    let script = format!(
        "[ -f cells.ys ] && sed -i '{remap}' cells.ys\nexec '{}' \"$@\"",
        yosys.display()
    );
    let other = lab.script("bin/yosys", &script).rows(line);

    let manual = std::fs::read_to_string(repository("docs/hardware.md")).unwrap();
    for (column, what) in [("area", "area"), ("fmax_mhz", "speed")] {
        let value = |row: &Value| row[column].as_f64().unwrap();
        let excess = |(usual, other)| (100.0 * (value(other) / value(usual) - 1.0)).round() as i64;
        let excesses: Vec<i64> = usual.iter().zip(&other).map(excess).collect();
        let least = excesses.iter().min().unwrap();
        let most = excesses.iter().max().unwrap();
        let claim = format!("{least} to {most} % more {what}");
        assert!(manual.replace('\n', " ").contains(&claim), "{claim}");
    }
}

#[test]
fn power_names_its_inputs_in_every_format() {
    let lab = tiny_lab();
    let random = SYNTH_TINY.replace("--images two.pgm", "");
    for (line, inputs) in [
        (SYNTH_TINY, "2 rows of two.pgm"),
        (&random, "2 random vectors"),
    ] {
        assert_eq!(lab.rows(line)[0]["power_inputs"], inputs);
        for format in ["table", "csv", "markdown", "latex"] {
            let run = lab.run(&format!("{line} --format {format}")).ok();
            // The terminal's table has its caption on standard error.
            let is_in_caption = format == "table" && run.err.contains(inputs);
            assert!(is_in_caption || run.out.contains(inputs), "{}", run.out);
        }
    }
}

#[test]
fn no_tool_minds_punctuation_in_the_path_of_the_cache_or_of_temporary_files() {
    let lab = Lab::new();
    lab.write("two.txt", "1 1\n1 -1\n");
    let lines = [
        "synth two.txt --target asic,xc6v,ice40 --seeds 1 --width 3 --vectors 20",
        "verify two.txt --width 3 --vectors 20",
    ];
    let folder = lab.path("Bob's \"own\" files; $x");
    std::fs::create_dir(&folder).unwrap();
    for line in lines {
        let line = format!("{line} --format json");
        let mut command = lab.command(env!("CARGO_BIN_EXE_dctlab"), &line);
        command
            .env("TMPDIR", &folder)
            .env("DCTLAB_CACHE", folder.join("cache"));
        assert_eq!(Run::of(command).ok().json(), lab.run(&line).ok().json());
    }
}

#[test]
fn a_one_dimensional_core_has_its_registers_buffered_only_if_one_has_many_loads() {
    let lab = Lab::new();
    let yosys = which::which("yosys").unwrap();
    let record = lab.path("record");
    let script = format!(
        "[ $1 = -V ] || grep ^abc cells.ys >> '{}'\nexec '{}' \"$@\"",
        record.display(),
        yosys.display()
    );
    lab.script("bin/yosys", &script);
    // The reset goes to the valid flag of each stage.
    for (pairs, is_buffered) in [(2, false), (10, true)] {
        let steps = "x0 += x1, x1 -= x0, ".repeat(pairs);
        lab.write("s.yaml", format!("steps: [{steps}]\noutputs: [x0, x1]"));
        lab.write("record", "")
            .rows("synth s.yaml --rounded --target asic --width 2 --vectors 20");
        assert_eq!(lab.read("record").contains("-constr"), is_buffered);
    }
}
