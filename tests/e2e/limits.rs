//! Limits, names that try to be more than names, and output that goes to a pipe.

use crate::lab::{Lab, Run, tree};
use crate::video::CLIP;
use std::process::Stdio;

/// With 1 GB of address space.
pub fn capped(lab: &Lab, line: &str) -> Run {
    let script = format!(
        "ulimit -v 1000000; exec '{}' --jobs 2 {line}",
        env!("CARGO_BIN_EXE_dctlab")
    );
    lab.tool("sh", &format!("-c {}", shell_words::quote(&script)))
}

#[test]
fn each_limit_is_refused_by_name_in_bounded_memory() {
    let lab = Lab::new();
    let numbered =
        |count: usize, item: &dyn Fn(usize) -> String| (0..count).map(item).collect::<String>();
    let laughs = numbered(40, &|at| {
        format!("x-{}: &a{0} [{}]\n", at + 1, format!("*a{at},").repeat(9))
    });
    let chain = numbered(5000, &|at| {
        format!("  s{at}: {{kind: merit, transforms: [s{}]}}\n", at + 1)
    });
    let designs = numbered(1000, &|at| format!("d{at}: {{8: t1}}, "));
    let qps = numbered(52, &|qp| format!("{qp},"));
    let encodes = format!(
        "kind: video, clips: {CLIP}, qps: [{qps}], configs: [ai, ra, ld-p, ld-b], per_size: \
         {{{designs}}}"
    );
    lab.clip(CLIP, 1);
    for (line, text, limit) in [
        (
            "metrics f.txt",
            "1 ".repeat(3 << 20),
            "the limit for such a file is 4 MiB",
        ),
        ("metrics /dev/zero", String::new(), "4 MiB"),
        (
            "metrics f.txt",
            "1 ".repeat(2_000_000),
            "at most 64 columns",
        ),
        (
            "metrics f.txt",
            "1 1\n".repeat(1_000_000),
            "at most 64 rows",
        ),
        ("metrics f.txt", "[1,1],".repeat(600_000), "at most 64 rows"),
        (
            "metrics f.txt",
            "1 1\n1 1e10".to_owned(),
            "beyond the limit of ±1000000000",
        ),
        (
            "metrics f.txt",
            "1 1\n1 1e999999999".to_owned(),
            "an exponent of up to 40",
        ),
        (
            "metrics f.txt",
            format!("1 1\n1 0.{}", "3".repeat(1_000_000)),
            "at most 100 characters",
        ),
        (
            "metrics f.yaml",
            format!("matrix: {}", "[".repeat(1_000_000)),
            "nest at most 32 deep",
        ),
        (
            "metrics f.yaml",
            format!("matrix:\n{}1", "- ".repeat(100_000)),
            "nest at most 32 deep",
        ),
        ("metrics f.yaml", format!("x-0: &a0 1\n{laughs}"), "aliases"),
        (
            "metrics f.yaml",
            format!(
                "x-a: &a {}\nx-b: [{}]",
                "x".repeat(1 << 20),
                "*a,".repeat(5000)
            ),
            "500000 values and 8 MiB",
        ),
        (
            "metrics f.yaml",
            format!("matrix: [{}]", "1,".repeat(2_000_000)),
            "500000 values",
        ),
        (
            "metrics f.yaml",
            format!("name: {}\ndct: 8", "n".repeat(101)),
            "1 to 100 characters",
        ),
        ("metrics dct@65", String::new(), "2 to 64 points"),
        (
            "run f.yaml",
            format!("steps:\n{chain}"),
            "at most 100 sets and steps",
        ),
        (
            "run f.yaml",
            format!("steps: {{v: {{{encodes}}}}}"),
            "the limit is 200000",
        ),
        (
            "images t1 --images f.pgm",
            "P5 60000 60000 255\n".to_owned(),
            "the limit is 200 megapixels",
        ),
        (
            "video t1 --clip f.y4m",
            "YUV4MPEG2 W99999 H99999 F30:1\n".to_owned(),
            "a side of 1 to 8192",
        ),
        (
            "search --alphabet 0,1,2,3,4,5,6,7,8,9",
            String::new(),
            "at most 9 magnitudes",
        ),
        (
            "search --alphabet 0,1 --size 64",
            String::new(),
            "points, not 64",
        ),
    ] {
        for name in line.split(' ').filter(|word| word.starts_with("f.")) {
            lab.write(name, &text);
        }
        let errors = capped(&lab, line).exits(2).says(limit).err;
        assert!(errors.len() < 400, "{line}: {}", &errors[..400]);
    }
}

#[test]
fn a_matrix_at_each_limit_is_read() {
    let lab = Lab::new();
    let unit: Vec<Vec<usize>> = (0..64)
        .map(|row| (0..64).map(|at| usize::from(at == row)).collect())
        .collect();
    let numbered = unit
        .iter()
        .enumerate()
        .map(|(at, row)| [&[at], &row[..]].concat());
    let factors = "[[1, 0], [0, 1]], ".repeat(32);
    lab.matrix(
        "numbered.txt",
        &[(0..64).collect()]
            .into_iter()
            .chain(numbered)
            .collect::<Vec<_>>(),
    )
    .write("rows.yaml", format!("matrix: {unit:?}"))
    .write(
        "factors.yaml",
        format!(
            "name: {}\nmatrix: [[1, 0], [0, 1]]\nfactors: [{factors}]",
            "n".repeat(100)
        ),
    )
    .write(
        "numbers.txt",
        format!("1e-40 1000000000\n0.{} 0", "3".repeat(98)),
    );
    let rows = lab.rows("metrics numbered.txt rows.yaml factors.yaml numbers.txt");
    assert_eq!(
        rows.iter().map(|row| &row["size"]).collect::<Vec<_>>(),
        [64, 64, 2, 2]
    );
}

#[test]
fn sets_that_double_at_each_step_are_resolved_once() {
    let sets: String = (0..40)
        .map(|at| format!("  s{at}: [s{0}, s{0}@8]\n", at + 1))
        .collect();
    let lab = Lab::new();
    lab.write(
        "e.yaml",
        format!("transforms:\n{sets}  s40: [t1]\nsteps: {{a: {{kind: merit, transforms: [s0]}}}}"),
    );
    assert_eq!(lab.rows("graph e.yaml")[0]["jobs"], 1);
}

#[test]
fn a_name_is_never_a_path_an_option_or_shell_code() {
    let lab = Lab::new();
    let name = "--help ../../up/$(touch made); `touch made` \\input{x} <b>";
    lab.write(
        "in/m.yaml",
        format!("name: '{name}'\nmatrix: {:?}", crate::lab::rows_of("mrdct")),
    )
    .clip("in/-$(touch made)_64x64_30.yuv", 1);
    let steps = "v: {kind: video, transforms: [m.yaml], clips: '-$(touch made)_64x64_30.yuv'}, h: \
                 {kind: hardware, transforms: [m.yaml], targets: [xc6v], vectors: 5, prove: false}";
    lab.write("in/e.yaml", format!("steps: {{{steps}}}"))
        .run("run in/e.yaml --out a/b/out")
        .ok();
    // The apostrophe keeps a spreadsheet from taking it for a formula.
    assert_eq!(
        lab.csv("a/b/out/tables/v-table.csv")[0]["transform"],
        format!("'{name}")
    );
    lab.run("video in/m.yaml --clip in --save a/b/saved").ok();
    let files = tree(&lab.path(""));
    let is_ours = |path: &&String| {
        ["in/", "cache/v1/", "a/b/out/", "a/b/saved/"]
            .iter()
            .any(|folder| path.starts_with(folder))
    };
    assert!(
        files
            .keys()
            .all(|path| is_ours(&path) && !path.ends_with("made")),
        "{:?}",
        files.keys()
    );
    assert_eq!(
        std::fs::read_dir(lab.path("a/b/saved")).unwrap().count(),
        16
    );
    lab.write("d.yaml", "{title: t, folder: ../x, files: [{name: a}]}")
        .refuses("data fetch d.yaml", "a plain name");
}

#[test]
fn a_reader_that_stops_ends_nothing_badly_and_a_pipe_gets_no_colour() {
    let lab = Lab::new();
    for line in [
        "metrics t1",
        "images t1 --images sample-images --per-image --keep 1",
        "emit mrdct --lang c",
        "--help",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = lab.command(env!("CARGO_BIN_EXE_dctlab"), line);
        let status = command
            .stdin(Stdio::null())
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .status();
        assert_eq!(status.unwrap().code(), Some(0), "{line}");
    }
    lab.write("e.yaml", "steps: {a: {kind: cost, transforms: [t1, lo]}}");
    for line in ["run e.yaml", "--help", "metrics --wrong", "metrics t1"] {
        let Run { out, err, .. } = lab.run(line);
        assert!(!(out + &err).contains(['\u{1b}', '\r', '█']), "{line}");
    }
}
