//! Each kind of core passes the real Verilator, with all of its warnings on.

use crate::lab::Lab;
use itertools::Itertools;
use regex::Regex;

const EXACT: [&str; 4] = ["", "--two-d", "--inverse", "--inverse --two-d"];

#[track_caller]
fn lint(lab: &Lab, files: &str) {
    let run = lab.tool("verilator", &format!("--lint-only -Wall {files}"));
    assert_eq!(run.ok().err, "");
}

/// Puts a file for each form into one design, whose own ports are all those of the cores.
fn lint_together(lab: &Lab, transform: &str, forms: &[&str]) {
    let port = Regex::new(r"(?m)^ +((?:input|output) +wire (?:signed \S+ )?)(\w+)").unwrap();
    let width = Regex::new(r"parameter integer W = (\d+)").unwrap();
    let mut ports = Vec::new();
    let mut instances = String::new();
    let mut files = "top.v".to_owned();
    for (at, form) in forms.iter().enumerate() {
        let line = format!("emit {transform} {form} --lang verilog --name a");
        let text = lab.run(&line).ok().out;
        let waivers = text.matches("lint_off").count();
        assert_eq!(waivers, text.matches("lint_off DECLFILENAME").count());

        let is = |flag| form.contains(flag);
        let direction = if is("inverse") { "inverse" } else { "forward" };
        let module = format!("a_{direction}{}", if is("two-d") { "_2d" } else { "" });
        let (_, body) = text.split_once(&format!("module {module} #")).unwrap();
        let bits = &width.captures(body).unwrap()[1];
        let mut connections = Vec::new();
        for (_, [kind, name]) in port.captures_iter(body).map(|port| port.extract()) {
            ports.push(format!("{}{name}_{at}", kind.replace('W', bits)));
            connections.push(format!(".{name}({name}_{at})"));
        }
        instances += &format!("{module} core{at} ({});\n", connections.join(", "));
        lab.write(&format!("{at}.v"), &text);
        files += &format!(" {at}.v");
    }
    let top = format!("module top ({});\n{instances}endmodule\n", ports.join(", "));
    lint(lab.write("top.v", top), &files);
}

#[test]
fn a_file_passes_alone_under_any_name() {
    let lab = Lab::new();
    for form in EXACT {
        let core = lab.run(&format!("emit t1 --lang verilog {form}")).ok().out;
        lint(lab.write("t1.v", core), "t1.v");
    }
}

#[test]
fn the_cores_of_a_transform_pass_in_one_design() {
    let lab = Lab::new();
    lab.write("shifts.txt", "4 0\n0 -8\n")
        .write("three.txt", "-1 -1 0\n3 -1 2\n0 4 1\n");
    for transform in [
        "lo --algorithm hand",
        "sdct --width 2",
        "hevc --width 32",
        "shifts.txt",
        "three.txt",
        "bindct-l6",
        "fine-8 --rounded",
        "bindct-c1 --rounded --width 2",
        "t1@16 --algorithm hand",
    ] {
        lint_together(&lab, transform, &EXACT);
    }
    // A pruned transform has no 2-D inverse, and no rounded one.
    lint_together(&lab, "t1:3", &EXACT[..3]);
    lint_together(&lab, "t1:1", &EXACT[..3]);
    lint_together(&lab, "lifted-8:4 --rounded", &EXACT[..2]);
    lint_together(&lab, "lean-32 --rounded", &EXACT[1..3]);
}

/// Their weights run from tiny to large, so operands are widened and narrowed in every way.
#[test]
fn cores_of_random_steps_pass_and_are_right() {
    let lab = Lab::new();
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..6 {
        let mut step = |_| {
            let target = random.usize(..3);
            let source = (target + random.usize(1..3)) % 3;
            let weight = format!("{}/{}", random.u32(1..20), 1 << random.u32(..11));
            match random.usize(..4) {
                0 => format!("butterfly x{target} x{source}"),
                1 => format!("x{target} += {weight} x{source}"),
                2 => format!("x{target} -= {weight} x{source}"),
                _ => format!("x{target} = {weight} x{source} - x{target}"),
            }
        };
        let steps = (0..7).map(&mut step).join(", ");
        let file = format!("steps: [{steps}]\noutputs: [x2, -x0, x1]");
        let transform = format!("s.yaml --rounded --width {}", random.u32(2..10));
        lint_together(lab.write("s.yaml", file), &transform, &EXACT);
        for form in ["--two-d", "--inverse"] {
            let rows = lab.rows(&format!("verify {transform} {form} --vectors 60"));
            assert_eq!(rows[0]["passed"], true, "{steps}");
        }
    }
}
