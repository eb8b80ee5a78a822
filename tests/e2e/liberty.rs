//! Libraries of cells as their makers ship them. Each is compared with a plain one that has the
//! same ordinary cells.

use crate::lab::{Lab, close, repository};
use serde_json::Value;

const SYNTH: &str = "synth two.txt --target asic --vectors 200";
const PLAIN: &str = "results/isolation-twin.lib";

fn case(name: &str) -> Vec<u8> {
    std::fs::read(repository(&format!("tests/fixtures/cases/{name}"))).unwrap()
}

fn text_of(name: &str) -> String {
    String::from_utf8(case(name)).unwrap()
}

fn furnished() -> Lab {
    let lab = Lab::new();
    lab.write("two.txt", "1 1\n1 -1\n")
        .write("gates.lib", case("results/split-gates.lib"))
        .write("flops.lib", case("results/split-flops.lib"));
    lab
}

fn row_with(lab: &Lab, library: impl AsRef<[u8]>) -> Value {
    lab.write("Bob's cells; \"typical\".lib", library);
    let line = format!(r#"{SYNTH} --liberty "Bob's cells; \"typical\".lib""#);
    lab.rows(&line).remove(0)
}

#[track_caller]
fn same_figures(row: &Value, expected: &Value) {
    for column in ["area", "fmax_mhz", "dynamic_mw_per_ghz", "static_power_w"] {
        let expected = expected[column].as_f64().unwrap();
        close(&row[column], expected, 1e-5 * expected);
    }
}

#[test]
#[ignore = "needs the tool versions in tests/fixtures/pinned-tools.txt"]
fn needs_pinned_tools_the_plain_library_and_the_usual_one_give_known_figures() {
    let lab = furnished();
    let plain = row_with(&lab, case(PLAIN));
    assert_eq!(plain["area"], 824);
    close(&plain["fmax_mhz"], 710.70, 0.005);
    close(&plain["static_power_w"], 8.24e-9, 1e-15);

    let usual = &lab.rows(SYNTH)[0];
    assert_eq!(usual["area"], 4152);
    close(&usual["fmax_mhz"], 633.5, 0.05);
}

#[test]
fn spelling_packing_units_and_rails_change_no_figure() {
    let lab = furnished();
    let plain = row_with(&lab, case(PLAIN));
    for name in [
        "results/clear-unquoted.lib",
        "results/two-rails.lib",
        "results/packed.lib.gz",
        "readers/unit-fF.lib",
    ] {
        same_figures(&row_with(&lab, case(name)), &plain);
    }
    let renamed = text_of(PLAIN).replace("(NAND2)", r#"("NAND2-x1.5")"#);
    same_figures(&row_with(&lab, renamed), &plain);
    // OpenSTA has no defaults for these, though the format has.
    let text = text_of(PLAIN);
    let others = text.lines().filter(|line| !line.contains("threshold_pct"));
    same_figures(&row_with(&lab, itertools::join(others, "\r\n")), &plain);
}

#[test]
fn a_library_may_come_in_several_files() {
    let lab = furnished();
    let plain = row_with(&lab, case(PLAIN));
    let both = format!("{SYNTH} --liberty gates.lib --liberty flops.lib");
    same_figures(&lab.rows(&both)[0], &plain);

    // The second file's template has the name of one in the first, and other axes.
    lab.edit("flops.lib", r#"index_1 ("0.01, 1")"#, r#"index_1 ("5, 6")"#);
    let step = "kind: hardware, transforms: [two.txt], targets: [asic], vectors: 200, prove: \
                false, liberty: [flops.lib, gates.lib]";
    lab.write("e.yaml", format!("steps: {{cells: {{{step}}}}}"));
    lab.run("run e.yaml").ok();
    let row = &lab.csv("reports/e/tables/cells-table.csv")[0];
    assert_eq!(row["area"], plain["area"].to_string());

    lab.refuses(&format!("{SYNTH} --liberty gates.lib"), "give them all");
    lab.write("slow.lib", lab.read("gates.lib").replace("0.631", "0.9"));
    lab.refuses(&format!("{both} --liberty slow.lib"), "of one corner only");
    lab.edit("flops.lib", "nom_voltage : 1.2", "nom_voltage : 1.8");
    lab.refuses(&both, "supply voltage is 1.8");
}

#[test]
fn a_cell_that_is_no_ordinary_gate_is_not_used_as_one() {
    let lab = furnished();
    let plain = row_with(&lab, case(PLAIN));
    let library = text_of("readers/isolation.lib");
    let marked = |mark| library.replace("is_isolation_cell : true;", mark);
    let unmarked = marked("");
    assert!(row_with(&lab, &unmarked)["area"] != plain["area"]);

    let backup = "pg_pin (KAPWR) { pg_type : backup_power; }";
    for library in [
        library.clone(),
        marked("is_level_shifter : \"true\";"),
        marked("always_on : true;"),
        marked("dont_use : TRUE;"),
        marked(backup),
        unmarked.replace("ISO_AND", "toy__lpflow_inputiso0p_1"),
    ] {
        let row = row_with(&lab, library);
        same_figures(&row, &plain);
        assert!(row["note"].is_null(), "{row}");
    }
}

#[test]
fn a_gate_that_is_left_out_for_a_fault_is_named() {
    let library = text_of("readers/isolation.lib")
        .replace("is_isolation_cell : true;", "")
        .replace("A&!B", "A&!C");
    let row = row_with(&furnished(), library);
    let note = row["note"].as_str().unwrap();
    assert!(note.contains("ISO_AND: `A&!C` is not a Boolean"), "{note}");
}

#[test]
fn a_library_that_yosys_would_fail_on_is_refused_before_any_job() {
    let lab = furnished();
    lab.wrap("yosys", "true").wrap("iverilog", "true");
    let packed = case("results/packed.lib.gz");
    let changed = |old, new| text_of(PLAIN).replace(old, new).into_bytes();
    for (library, message) in [
        (case("readers/scan-only.lib"), "SDFF of toy: it has scan"),
        (
            changed("(INV) {", "(INV) { dont_use : true;"),
            "no inverter",
        ),
        (changed("cell (BUF)", "cell (INV)"), "two cells named INV"),
        (changed("timing ()", "other ()"), "has no `timing`"),
        (changed("0.631", "x"), "`x`, which is not a number"),
        (changed(", 0.631", ""), "has 3 values, not 4"),
        (
            changed("template (dly)", "template (d)"),
            "no template `dly`",
        ),
        (packed[..packed.len() / 2].to_vec(), "cannot read"),
    ] {
        lab.write("cells.lib", library)
            .refuses(&format!("{SYNTH} --liberty cells.lib"), message);
    }
    assert!(lab.calls().is_empty());
}
