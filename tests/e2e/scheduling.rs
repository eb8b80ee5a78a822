//! How many jobs run at once, in what order, and what a long one shows.

use crate::lab::{Lab, Started, eventually, tree};
use rustix::process::Signal;

/// A simulation of each of three matrices, whose starts and ends are logged.
fn logged(flags: &str) -> String {
    let lab = Lab::new();
    lab.write("a.txt", "1 1\n1 -1\n")
        .write("b.txt", "2 1\n1 -2\n")
        .write("c.txt", "4 1\n1 -4\n");
    lab.wrap("vvp", "printf '(' >> log && sleep 1.5 && printf ')' >> log");
    lab.run(&format!(
        "verify a.txt b.txt c.txt --no-proof --vectors 5 {flags}"
    ))
    .ok();
    lab.read("log")
}

fn most_at_once(log: &str) -> usize {
    (0..=log.len())
        .map(|at| log[..at].matches('(').count() - log[..at].matches(')').count())
        .max()
        .unwrap()
}

#[test]
fn jobs_keep_within_the_threads_and_the_memory() {
    // A simulation is reckoned at 200 MB.
    for (flags, most) in [
        ("--jobs 3", 3),
        ("--jobs 2", 2),
        ("--jobs 3 --memory 0.45G", 2),
        ("--jobs 3 --memory 10M", 1),
    ] {
        assert_eq!(most_at_once(&logged(flags)), most, "{flags}");
    }
    Lab::new().refuses("metrics t1 --memory 16", "such as 800M");
}

#[test]
fn the_longest_job_goes_first() {
    let lab = Lab::new();
    let step = |name: &str, vectors: usize| {
        format!(
            "  {name}: {{kind: hardware, transforms: [m.txt], targets: [], prove: false, vectors: \
             {vectors}}}\n"
        )
    };
    lab.write("m.txt", "1 1\n1 -1\n").write(
        "e.yaml",
        format!(
            "steps:\n{}{}{}",
            step("a", 100),
            step("b", 9000),
            step("c", 3000)
        ),
    );
    lab.wrap("vvp", "wc -l < \"$OLDPWD/inputs.hex\" >> log")
        .run("run e.yaml --jobs 1")
        .ok();
    let lengths: Vec<usize> = lab
        .read("log")
        .lines()
        .map(|line| line.trim().parse().unwrap())
        .collect();
    assert!(
        lengths.len() == 3 && lengths.is_sorted_by(|a, b| a > b),
        "{lengths:?}"
    );
}

#[test]
fn an_early_table_is_computed_first_and_printed_while_the_rest_goes_on() {
    let lab = Lab::new();
    lab.write("mine.txt", "1 1\n1 -1\n")
        .write("rival.txt", "2 1\n1 -2\n");
    let check = "kind: hardware, targets: [], prove: false";
    // The rival's is the longer job, so it would go first if no table were early.
    lab.write(
        "e.yaml",
        format!(
            "steps:\n  rival: {{{check}, transforms: [rival.txt], vectors: 2000}}\n  mine: \
             {{{check}, transforms: [mine.txt], vectors: 5}}\nearly: {{mine.verification: My \
             check}}"
        ),
    );
    // The second simulation fails unless the table is printed while it waits.
    let is_printed = "grep -q 'My check' printed";
    lab.wrap(
        "vvp",
        &format!(
            "{{ mkdir first || timeout 60 sh -c \"until {is_printed}; do sleep 0.1; done\"; }}"
        ),
    );
    let dctlab = env!("CARGO_BIN_EXE_dctlab");
    lab.script(
        "run",
        &format!("exec '{dctlab}' run e.yaml --jobs 1 2> printed"),
    );
    let run = lab.tool("sh", "run").ok();
    assert!(!run.out.contains("My check"));
    let printed = lab.read("printed");
    assert!(
        printed.contains("mine  simulation") && !printed.contains("rival "),
        "{printed}"
    );

    assert!(
        !lab.run("run e.yaml --only rival")
            .ok()
            .err
            .contains("My check")
    );
    lab.edit("e.yaml", "mine.verification", "mine.nothing")
        .refuses("run e.yaml", "nothing");
}

#[test]
fn a_long_computation_is_named_and_ends_at_a_signal() {
    // It would take many minutes, and never looks for a signal of its own accord.
    let lab = Lab::new();
    let search = "search --alphabet 0,1,2,3 --size 32 --effort 100 --no-cache";
    let line = format!(
        "-c 'exec \"$0\" {search} 2> log' '{}'",
        env!("CARGO_BIN_EXE_dctlab")
    );
    std::fs::create_dir(lab.path("tmp")).unwrap();
    let mut command = lab.command("sh", &line);
    command.env("TMPDIR", lab.path("tmp"));
    let running = Started::of(command);
    let log = || std::fs::read_to_string(lab.path("log")).unwrap_or_default();
    eventually("a sign of life", || log().contains("so far on: search"));

    running.send(Signal::TERM);
    eventually("the end", || log().contains("Interrupted"));
    running.finish().exits(130);
    assert!(tree(&lab.path("tmp")).is_empty());
}
