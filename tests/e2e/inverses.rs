//! The emitted inverse undoes the emitted forward transform, in C and in Verilog.

use crate::lab::Lab;
use regex::Regex;

/// Corners of the range of 9 bits, which at 8 points are all of them, and then random vectors.
fn vectors(size: usize) -> Vec<Vec<i128>> {
    let corner = |bits: u64| {
        (0..size)
            .map(|at| if bits >> at & 1 == 1 { 255 } else { -256 })
            .collect()
    };
    let mut random = fastrand::Rng::with_seed(9);
    let corners = (0..256).map(|low| corner(low | if low == 0 { 0 } else { random.u64(..) << 8 }));
    let mut vectors: Vec<Vec<i128>> = corners.chain([vec![255; size]]).collect();
    vectors.extend((0..500).map(|_| (0..size).map(|_| random.i128(-256..256)).collect()));
    vectors
}

fn as_text(vectors: &[Vec<i128>]) -> String {
    vectors
        .iter()
        .flatten()
        .map(|sample| format!("{sample}\n"))
        .collect()
}

fn from_text(text: &str, size: usize) -> Vec<Vec<i128>> {
    let samples: Vec<i128> = text
        .split_whitespace()
        .map(|word| word.parse().unwrap())
        .collect();
    samples.chunks(size).map(<[i128]>::to_vec).collect()
}

/// One direction of one transform in one language.
struct Emitted<'a> {
    lab: &'a Lab,
    code: String,
    is_c: bool,
    is_inverse: bool,
}

impl<'a> Emitted<'a> {
    fn both(lab: &'a Lab, transform: &str, language: &str) -> [Self; 2] {
        [false, true].map(|is_inverse| {
            let flag = if is_inverse { "--inverse" } else { "" };
            let line = format!("emit {transform} --lang {language} --name m --width 9 {flag}");
            let code = lab.run(&line).ok().out;
            Self {
                lab,
                code,
                is_c: language == "c",
                is_inverse,
            }
        })
    }

    /// A Verilog core is given inputs of `width` bits.
    fn apply(&self, vectors: &[Vec<i128>], width: u32) -> Vec<Vec<i128>> {
        let (direction, input, output) = if self.is_inverse {
            ("inverse", 'y', 'x')
        } else {
            ("forward", 'x', 'y')
        };
        let lab = self.lab;
        let size = vectors[0].len();
        lab.write("in.txt", as_text(vectors));
        if self.is_c {
            lab.write(
                "m.c",
                self.code.clone()
                    + &C_MAIN
                        .replace("DIRECTION", direction)
                        .replace("SIZE", &size.to_string()),
            );
            lab.tool(
                "cc",
                "-std=c99 -Wall -Wextra -Werror -pedantic -O1 m.c -o m",
            )
            .ok();
            return from_text(&lab.tool("sh", "-c './m < in.txt'").ok().out, size);
        }
        let each = |pattern: &str| {
            (0..8)
                .map(|at| pattern.replace('#', &at.to_string()))
                .collect::<Vec<_>>()
                .join(", ")
        };
        let bench = BENCH
            .replace("DIRECTION", direction)
            .replace("WIDTH", &width.to_string())
            .replace("INPUTS", &each("in#"))
            .replace("PORTS", &each(&format!(".{input}#(in#)")))
            .replace("OUTPUTS", &each(&format!("core.{output}#")));
        lab.write("m.v", self.code.clone() + &bench)
            .tool("iverilog", "-s bench -o m.vvp m.v")
            .ok();
        from_text(&lab.tool("vvp", "-n m.vvp").ok().out, size)
    }

    /// As its head states it.
    fn diagonal(&self) -> Vec<i128> {
        let stated = Regex::new(r"D = diag\((.*)\)")
            .unwrap()
            .captures(&self.code)
            .unwrap();
        stated[1]
            .split(", ")
            .map(|entry| entry.parse().unwrap())
            .collect()
    }
}

const C_MAIN: &str = r#"
#include <stdio.h>
int main(void) {
    int32_t values[SIZE];
    long sample;
    int at = 0;
    while (scanf("%ld", &sample) == 1) {
        values[at++] = (int32_t)sample;
        if (at < SIZE) continue;
        m_DIRECTION(values, values);
        for (at = 0; at < SIZE; at++) printf("%ld\n", (long)values[at]);
        at = 0;
    }
    return 0;
}
"#;

const BENCH: &str = r#"
module bench;
    reg clk = 0, rst = 1, valid = 0;
    reg signed [WIDTH-1:0] INPUTS;
    integer file, idle = 0;
    m_DIRECTION #(.W(WIDTH)) core (.clk(clk), .rst(rst), .in_valid(valid), PORTS);
    initial begin
        file = $fopen("in.txt", "r");
        while (idle < 50) begin
            #1 clk = 1;
            #1 clk = 0;
            rst = 0;
            if (core.out_valid) $display("%0d %0d %0d %0d %0d %0d %0d %0d", OUTPUTS);
            valid = $fscanf(file, "%d %d %d %d %d %d %d %d", INPUTS) == 8;
            idle = idle + !valid;
        end
    end
endmodule
"#;

#[test]
fn the_inverse_and_its_stated_diagonal_undo_the_forward_transform() {
    let lab = Lab::new();
    for transform in ["t1", "sdct", "lo --algorithm hand", "bindct-l6"] {
        for language in ["c", "verilog"] {
            let [forward, inverse] = Emitted::both(&lab, transform, language);
            let diagonal = inverse.diagonal();
            // Dividing by the diagonal would leave fractions, so all is scaled by a multiple of it.
            let is_common = |scale: &i128| diagonal.iter().all(|entry| scale % entry == 0);
            let scale = (1..).find(is_common).unwrap();
            let mut coefficients = forward.apply(&vectors(8), 9);
            for (coefficient, entry) in coefficients
                .iter_mut()
                .flatten()
                .zip(diagonal.iter().cycle())
            {
                *coefficient *= scale / entry;
            }
            let scaled =
                |vector: Vec<i128>| vector.into_iter().map(|sample| scale * sample).collect();
            let expected: Vec<Vec<i128>> = vectors(8).into_iter().map(scaled).collect();
            assert!(
                inverse.apply(&coefficients, 30) == expected,
                "{transform} in {language}"
            );
        }
    }
}

#[test]
fn a_rounded_bindct_returns_every_vector_exactly() {
    let lab = Lab::new();
    for transform in ["bindct-c1 --rounded", "bindct-l6 --rounded"] {
        let [in_c, in_verilog] = ["c", "verilog"].map(|language| {
            let [forward, inverse] = Emitted::both(&lab, transform, language);
            let coefficients = forward.apply(&vectors(8), 9);
            assert!(
                inverse.apply(&coefficients, 13) == vectors(8),
                "{transform} in {language}"
            );
            coefficients
        });
        assert!(in_c == in_verilog, "{transform}");
        assert_eq!(in_c[0], [-2048, 0, 0, 0, 0, 0, 0, 0]);
    }
}

#[test]
fn each_shipped_circuit_is_lossless_within_its_additions_and_its_core_is_verified() {
    let lab = Lab::new();
    for (set, additions) in [
        ("lean", [21, 52, 94]),
        ("lifted", [24, 64, 160]),
        ("fine", [29, 77, 210]),
    ] {
        for (size, additions) in [8, 16, 32].into_iter().zip(additions) {
            let rounded = format!("{set}-{size} --rounded");
            let [forward, inverse] = Emitted::both(&lab, &rounded, "c");
            let coefficients = forward.apply(&vectors(size), 9);
            assert!(
                inverse.apply(&coefficients, 32) == vectors(size),
                "{rounded}"
            );
            for code in [forward.code, inverse.code] {
                assert!(
                    code.contains(&format!(" in {additions} additions")),
                    "{rounded}"
                );
            }
            assert_eq!(
                lab.rows(&format!("verify {rounded} --vectors 50"))[0]["passed"],
                true
            );
        }
    }
}

#[test]
fn each_form_is_verified_and_a_wrong_inverse_is_caught() {
    let lab = Lab::new();
    for line in [
        "sdct --inverse",
        "bindct-c7 --inverse",
        "bindct-c7 --rounded",
        "bindct-l7 --rounded --inverse --two-d",
    ] {
        let rows = lab.rows(&format!("verify {line} --width 4 --vectors 200"));
        assert_eq!(rows[0]["passed"], true, "{line}");
        for proof in &rows[1..] {
            let is_out_of_reach = proof["note"]
                .as_str()
                .is_some_and(|note| note.starts_with("not run"));
            assert_eq!(
                proof["passed"].is_null(),
                line.starts_with("bindct"),
                "{line}"
            );
            assert_eq!(proof["passed"].is_null(), is_out_of_reach);
        }
    }
    let core = lab
        .run("emit bindct-l6 --lang verilog --rounded --inverse")
        .ok()
        .out;
    lab.write("core.v", core.replacen(">>> 1", ">>> 2", 1));
    let line = "verify bindct-l6 --rounded --inverse --vectors 200 --core core.v";
    lab.run(line)
        .exits(1)
        .says("where the result of the steps is");
    let row = &lab.rows(
        "synth bindct-l7 --rounded --inverse --width 4 --vectors 200 --target ice40 --seeds 1",
    )[0];
    assert!(row["fmax_mhz"].is_f64());
}

#[test]
fn a_dense_inverse_of_64_points_is_refused_for_its_entries() {
    let mut random = fastrand::Rng::with_seed(64);
    let mut row = || (0..64).map(|_| random.i8(..)).collect();
    let rows: Vec<Vec<i8>> = (0..64).map(|_| row()).collect();
    Lab::new()
        .matrix("dense.txt", &rows)
        .refuses("cost dense.txt --inverse", "entries too large to derive");
}
