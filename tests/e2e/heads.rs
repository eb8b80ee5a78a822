//! The head of emitted code is true. Each test feeds the code as its head says, and takes what to
//! expect from the head too.

use crate::lab::Lab;
use itertools::Itertools;
use regex::Regex;

type Block = Vec<Vec<i64>>;

const ROUNDED: [&str; 5] = ["fine-8", "lifted-8", "lean-8", "bindct-l6", "bindct-c7"];

/// Code that has been emitted under the name `a`.
struct Code<'a> {
    lab: &'a Lab,
    text: String,
}

impl<'a> Code<'a> {
    fn emit(lab: &'a Lab, flags: &str) -> Self {
        let text = lab.run(&format!("emit {flags} --name a")).ok().out;
        Self { lab, text }
    }

    /// What the pattern's one group matches.
    #[track_caller]
    fn says(&self, pattern: &str) -> String {
        let found = Regex::new(pattern).unwrap().captures(&self.text);
        found.unwrap_or_else(|| panic!("{pattern} in {}", self.text))[1].to_owned()
    }

    #[track_caller]
    fn number(&self, pattern: &str) -> i64 {
        self.says(pattern).parse().unwrap()
    }

    fn matrix(&self, name: &str) -> Block {
        let lines = self.says(&format!(r"// {name} =\n((?://[-\d ]+\n)+)"));
        lines.lines().map(|line| numbers(&line[2..])).collect()
    }

    /// The names of the ports for values, which are `input` or `output`.
    fn ports(&self, direction: &str) -> Vec<String> {
        let port = Regex::new(&format!(r"{direction} +wire signed \S+ (\w+)")).unwrap();
        let names = port
            .captures_iter(&self.text)
            .map(|port| port[1].to_owned());
        names.unique().collect()
    }

    /// The vectors that come out, and the clock of the first. The first input is at clock 0.
    fn simulate(&self, module: &str, width: i64, vectors: &[Vec<i64>]) -> (Block, i64) {
        let inputs = self.ports("input");
        let outputs = self.ports("output");
        let each = |names: &[String], pattern: &str, separator| {
            let mut filled = names.iter().map(|name| pattern.replace('#', name));
            filled.join(separator)
        };
        let bench = include_str!("../fixtures/driver.v")
            .replace("MODULE", module)
            .replace("WIDTH", &width.to_string())
            .replace("INPUTS", &each(&inputs, "#", ", "))
            .replace("PORTS", &each(&inputs, ".#(#)", ", "))
            .replace("SCANNED", &each(&inputs, "%d", " "))
            .replace("PRINTED", &each(&outputs, "%0d", " "))
            .replace("OUTPUTS", &each(&outputs, "core.#", ", "));
        self.lab
            .write("in.txt", vectors.iter().flatten().join("\n"))
            .write("bench.v", self.text.clone() + &bench)
            .tool("iverilog", "-s bench -o bench.vvp bench.v")
            .ok();
        let printed = self.lab.tool("vvp", "-n bench.vvp").ok().out;
        let lines: Block = printed.lines().map(numbers).collect();
        let values = lines.iter().map(|line| line[1..].to_vec());
        (values.collect(), lines[0][0])
    }

    fn on_vectors(&self, width: i64, vectors: &[Vec<i64>]) -> Block {
        let (results, first) = self.simulate(&self.says(r"module (a_\w+) #"), width, vectors);
        assert_eq!(first, self.number(r"a latency of (\d+)"));
        results
    }

    /// The blocks follow each other with no gap.
    fn on_blocks(&self, width: i64, blocks: &[Block]) -> Vec<Block> {
        let as_lines = |line: &str, block: &[Vec<i64>]| match line {
            "row" => block.to_vec(),
            _ => transposed(block),
        };
        let taken = self.says(r"takes the next (row|column) of");
        let given = self.says(r"The (row|column)s of . come out");
        let vectors = blocks.iter().flat_map(|block| as_lines(&taken, block));
        let module = self.says(r"(\w+) takes \d+ by \d+ blocks");
        let (results, first) = self.simulate(&module, width, &vectors.collect_vec());

        let last_line = blocks[0].len() as i64 - 1;
        assert_eq!(first - last_line, self.number(r"(\d+) clocks after"));
        let results = results.chunks(self.number(r"come out on (\d+) clock") as usize);
        results.map(|lines| as_lines(&given, lines)).collect()
    }
}

fn numbers(line: &str) -> Vec<i64> {
    let words = line.split_whitespace();
    words.map(|word| word.parse().unwrap()).collect()
}

fn transposed(block: &[Vec<i64>]) -> Block {
    let column = |at| block.iter().map(|row| row[at]).collect();
    (0..block[0].len()).map(column).collect()
}

fn product(left: &[Vec<i64>], right: &[Vec<i64>]) -> Block {
    let columns = transposed(right);
    let dot = |a: &[i64], b: &[i64]| a.iter().zip(b).map(|(a, b)| a * b).sum();
    let row_of = |row: &Vec<i64>| columns.iter().map(|column| dot(row, column)).collect();
    left.iter().map(row_of).collect()
}

/// Flat blocks at each end of the range, then some of those ends alone, and then random ones.
fn blocks(lowest: i64, highest: i64) -> Vec<Block> {
    let mut random = fastrand::Rng::with_seed(3);
    let mut sample = |block| match block {
        0 => lowest,
        1 => highest,
        2..5 => [lowest, highest][random.usize(..2)],
        _ => random.i64(lowest..=highest),
    };
    let mut row = |block| (0..8).map(|_| sample(block)).collect();
    (0..8)
        .map(|block| (0..8).map(|_| row(block)).collect())
        .collect()
}

#[test]
fn an_exact_core_gives_the_product_that_its_head_states() {
    let lab = Lab::new();
    let blocks = blocks(-128, 127);
    for (flags, name) in [
        ("t1", "T"),
        ("t1:3", "T"),
        ("lo --algorithm hand", "T"),
        ("lean-8", "T"),
        ("sdct --inverse", "U"),
        ("lean-8 --inverse", "U"),
    ] {
        let flat = Code::emit(&lab, &format!("{flags} --lang verilog"));
        let matrix = flat.matrix(name);
        let rows = blocks.concat();
        let expected = product(&rows, &transposed(&matrix));
        assert_eq!(flat.on_vectors(8, &rows), expected, "{flags}");

        let square = Code::emit(&lab, &format!("{flags} --lang verilog --two-d"));
        assert_eq!(square.says(r"So . = (.) . .'"), name);
        let both_ways = |block: &Block| product(&product(&matrix, block), &transposed(&matrix));
        let expected = blocks.iter().map(both_ways).collect_vec();
        assert_eq!(square.on_blocks(8, &blocks), expected, "{flags}");
    }
}

#[test]
fn a_rounded_pair_of_cores_returns_its_input_within_the_range_of_each_head() {
    let lab = Lab::new();
    for (name, shape) in itertools::iproduct!(ROUNDED, ["", "--two-d"]) {
        let flags = format!("{name} --lang verilog --rounded {shape}");
        let apply = |code: &Code, width, blocks: &[Block]| match shape {
            "" => vec![code.on_vectors(width, &blocks.concat())],
            _ => code.on_blocks(width, blocks),
        };
        let forward = Code::emit(&lab, &format!("{flags} --width 9"));
        let width = 9 + forward.number(r"at least this W \+ (\d+)");
        let inverse = Code::emit(&lab, &format!("{flags} --inverse --width {width}"));

        // The first blocks are all that the forward head allows, and the second all that the other
        // does, which is why they go through a wider forward core.
        let limit = inverse.number(r"no x exceeds (\d+)");
        assert!(limit >= 255, "{flags}: {limit}");
        for (blocks, own_width) in [(blocks(-256, 255), 9), (blocks(-limit, limit), width)] {
            let coefficients = apply(&forward, own_width, &blocks);
            let returned = apply(&inverse, width, &coefficients);
            assert_eq!(returned.concat(), blocks.concat(), "{flags}");
        }
    }
}

#[test]
fn a_rounded_pair_in_c_returns_its_input_up_to_the_limit_of_both_heads() {
    let lab = Lab::new();
    lab.write(
        "main.c",
        include_str!("../fixtures/cases/results/round-trip.c"),
    );
    // At each magnitude, the coefficients of these signs fit in 32 bits, but x does not come back.
    for (name, too_large, signs) in [
        ("fine-8", 268_435_455, "+---++--"),
        ("fine-16", 134_217_727, "-+--++----++----"),
        ("fine-32", 66_076_419, "++-+++-+--++---+-+--++--+-++--++"),
    ] {
        let forward = Code::emit(&lab, &format!("{name} --lang c --rounded"));
        let inverse = Code::emit(&lab, &format!("{name} --lang c --rounded --inverse"));
        let limit = forward.number(r"no x exceeds (\d+)");
        assert_eq!(limit, inverse.number(r"exactly if no x exceeds (\d+)"));
        assert!((too_large / 4..too_large).contains(&limit), "{limit}");

        lab.write("pair.c", forward.text + &inverse.text)
            .tool("cc", "-o trip main.c pair.c")
            .ok();
        let comes_back = |magnitude: i64, signs: &str| {
            let program = lab.path("trip");
            let run = lab.tool(program.to_str().unwrap(), &format!("{magnitude} {signs}"));
            run.ok().out.starts_with("0 of")
        };
        assert!(!comes_back(too_large, signs), "{name}");
        for signs in [signs, &signs.replace('-', "+"), &signs.replace('+', "-")] {
            assert!(comes_back(limit, signs), "{name} {signs}");
        }
    }
}

#[test]
fn c_holds_inputs_of_the_width_that_is_asked_for_or_is_refused() {
    let lab = Lab::new();
    for (width, word) in [(16, "int32_t"), (32, "int64_t")] {
        let code = Code::emit(&lab, &format!("t1 --lang c --width {width}"));
        assert_eq!(code.says(r"a_forward\(const (\w+)"), word);
        assert!(code.number(r"no x exceeds (\d+)") >= 1 << (width - 1));
    }
    let steps = "steps: [x0 += 4096 x1, x1 += 4096 x0, x0 += 4096 x1]\noutputs: [x0, x1]";
    lab.write("steep.yaml", steps).refuses(
        "emit steep.yaml --lang c --width 32",
        "does not fit in 64 bits for inputs of 32 bits",
    );
}

#[test]
fn the_limit_of_a_long_chain_of_steps_is_found_in_little_memory() {
    let lab = Lab::new();
    let steps = "  - x0 += 85/256 x1\n  - x1 -= 85/256 x0\n".repeat(1000);
    lab.write("chain.yaml", format!("steps:\n{steps}outputs: [x0, x1]\n"));
    let line = format!(
        "ulimit -v 1000000; exec '{}' --jobs 1 emit chain.yaml --lang c --rounded",
        env!("CARGO_BIN_EXE_dctlab")
    );
    let run = lab.tool("sh", &format!("-c {}", shell_words::quote(&line)));
    let text = run.ok().out;
    let code = Code { lab: &lab, text };
    assert_eq!(code.number(r"in (\d+) additions"), 8000);
    // The steps go round an ellipse, so the values stay near the inputs.
    assert!(code.number(r"no x exceeds (\d+)") > 1 << 20);
}

#[test]
fn a_rounded_pair_in_c_returns_inputs_of_the_width_that_is_asked_for() {
    let lab = Lab::new();
    for (width, word) in [(27, "int32_t"), (29, "int64_t"), (30, "int64_t")] {
        for direction in ["", "--inverse"] {
            let line = format!("emit fine-8 --lang c --rounded --width {width} {direction}");
            let code = lab.run(&line).ok().out;
            assert!(code.contains(&format!("(const {word} ")), "{line}");
        }
        let forward = Code::emit(&lab, &format!("fine-8 --lang c --rounded --width {width}"));
        assert!(forward.number(r"no x exceeds (\d+)") >= 1 << (width - 1));
    }
}
