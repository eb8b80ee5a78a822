//! Vivado's script and its reports.

use crate::lab::{Lab, close, repository, shared};
use serde_json::json;

#[test]
fn the_script_runs_the_flow_under_tclsh_and_no_label_reaches_it() {
    let lab = Lab::new();
    let stand_in = repository("tests/fixtures/vivado.tcl");
    let record = lab.path("record");
    lab.script(
        "bin/vivado",
        &format!(
            "[ $1 = -version ] && echo Vivado v2024.1 && exit\nexec tclsh '{stand_in}' '{}' \"$@\"",
            record.display()
        ),
    );
    let row = &lab
        .write("m.yaml", "name: '[exit 1] $x'\nmatrix: [[1, 1], [1, -1]]\n")
        .rows("synth m.yaml --target vivado --part xc7k70tfbg484-2")[0];
    assert_eq!(
        json!([
            row["area"],
            row["luts"],
            row["fmax_mhz"],
            row["power_w"],
            row["note"]
        ]),
        json!([80, 200, 400.0, 0.3, "timing fails, by 0.500 ns"])
    );
    assert_eq!(row["power_inputs"], "an activity that the tool assumes");
    let expected = "set_param general.maxThreads 1
        read_verilog {core.v dctlab_harness.v}
        read_xdc -mode out_of_context ./clock.xdc
        get_ports clk
        create_clock -name clk -period 2.000 clk
        synth_design -top harness -part xc7k70tfbg484-2 -mode out_of_context
        opt_design
        place_design
        route_design
        get_cells core
        report_utilization -cells core -file utilization.rpt
        report_timing_summary -file timing_summary.rpt
        report_power -file power.rpt";
    assert_eq!(
        lab.read("record").lines().collect::<Vec<_>>(),
        expected.lines().map(str::trim).collect::<Vec<_>>()
    );
    lab.refuses(
        "synth m.yaml --target vivado --part '[exit]'",
        "is not a part",
    );
}

/// Vivado times only the paths between registers, so each adder must be on one. Yosys reads the
/// harness that the script writes, and follows each port as far as the first register.
#[test]
fn the_harness_leaves_no_logic_between_a_port_and_a_register() {
    let lab = Lab::new();
    lab.write("m.txt", "1 1\n1 -1\n");
    let stand_in = repository("tests/fixtures/vivado.tcl");
    let script = repository("hdl/vivado/build.tcl");
    let has_untimed_logic = |top: &str| {
        let commands = format!(
            "read_verilog core.v dctlab_harness.v; hierarchy -check -top {top}; proc; setattr \
             -unset keep_hierarchy; flatten; opt_clean; check -assert; select -assert-none i:* \
             %co*:-$dff[Q] o:* %ci*:-$dff[D,CLK] %u t:* %i t:$dff %d"
        );
        let run = lab.tool("yosys", &format!("-q -p '{commands}'"));
        let is_found = run.err.contains("selection is not empty");
        run.exits(i32::from(is_found));
        is_found
    };
    for (form, module) in [
        ("t1", "t1_forward"),
        ("m.txt --width 12", "m_forward"),
        ("m.txt --two-d", "m_forward_2d"),
    ] {
        let core = lab.run(&format!("emit {form} --lang verilog")).ok().out;
        let line = format!("'{stand_in}' record -source '{script}' -tclargs core.v {module} part");
        lab.write("core.v", core).tool("tclsh", &line).ok();
        assert!(has_untimed_logic(module), "{form}");
        assert!(!has_untimed_logic("harness"), "{form}");
    }
}

#[test]
fn a_folder_without_whole_reports_is_refused() {
    let lab = Lab::new();
    lab.write("run/clock_utilization_routed.rpt", "")
        .write("run/utilization.pb", "");
    lab.refuses("synth --import run", "no *utilization*.rpt");
    lab.write("run/utilization.rpt", "")
        .refuses("synth --import run", "no *timing_summary*.rpt");
    lab.write("run/timing_summary.rpt", "| Design Timing Summary\n")
        .refuses("synth --import run", "it has no WNS");
}

#[test]
#[ignore = "needs ../shared"]
fn needs_shared_reports_of_four_versions_are_read() {
    for (folder, expected, path, note) in [
        (
            "2015.4-xc7z010",
            json!([418, 524, 156, 1.069, 0.366, 0.26, 0.106]),
            Some(5.0 - 1.069),
            "",
        ),
        (
            "2019.2-xc7a200t-failing",
            json!([1009, 920, 352, -3.463, null, null, null]),
            Some(5.0 + 3.463),
            "timing fails, by 3.463 ns",
        ),
        (
            "2022.1-xc7a100t-unconstrained",
            json!([610, 570, 345, null, 11.063, 10.849, 0.213]),
            None,
            "timing is unconstrained, so there is no Fmax",
        ),
        (
            "2024.1-xc7a100t",
            json!([133, 15, 37, 6.678, 0.123, 0.026, 0.097]),
            Some(10.0 - 6.678),
            "",
        ),
    ] {
        let row = &Lab::new().rows(&format!(
            "synth --import '{}'",
            shared(&format!("reference/vivado/{folder}"))
        ))[0];
        let columns = [
            "luts",
            "flip_flops",
            "area",
            "slack_ns",
            "power_w",
            "dynamic_power_w",
            "static_power_w",
        ];
        assert_eq!(json!(columns.map(|column| &row[column])), expected);
        assert_eq!(row["note"].as_str().unwrap_or_default(), note);
        match path {
            Some(path) => close(&row["fmax_mhz"], 1e3 / path, 1e-9),
            None => assert!(row["fmax_mhz"].is_null()),
        }
    }
}
