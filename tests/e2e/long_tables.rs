//! A long table is whole in its CSV and in what a command prints. A report's pages show its head.

use crate::lab::Lab;
use crate::latex::{TEN_TRANSFORMS, compile, write_pictures};
use crate::limits::capped;

#[test]
fn the_pages_show_the_head_and_say_where_the_rest_is() {
    let lab = Lab::new();
    write_pictures(&lab, 9);
    let steps = "steps: {p: {kind: images, transforms: [t1], images: set}}";
    lab.write(
        "e.yaml",
        format!("{steps}\nreport: [{{show: p.per-image, name: p}}]"),
    );
    lab.run("run e.yaml --out o").ok();

    assert_eq!(lab.csv("o/tables/p.csv").len(), 567);
    for file in ["index.html", "README.md", "tables/p.md", "tables/p.tex"] {
        let text = lab.read(&format!("o/{file}")).replace("&#x2f;", "/");
        let sentence = "Only the first 100 of 567 rows are shown; tables/p.csv has them all.";
        assert!(text.contains(sentence), "{file}");
        assert_eq!(text.matches(".pgm").count(), 100, "{file}");
    }

    for format in ["table", "csv", "json", "latex", "markdown"] {
        let line = format!("images t1 --images set --per-image --format {format}");
        let printed = lab.run(&line).ok().out;
        assert_eq!(printed.matches(".pgm").count(), 567, "{format}");
        if format == "markdown" {
            let grid = printed.lines().skip_while(|line| !line.starts_with('|'));
            assert_eq!(
                grid.take_while(|line| line.starts_with('|')).count(),
                2 + 567
            );
        }
    }
}

#[test]
fn a_report_of_440_images_and_14_transforms_fits_a_gigabyte_and_has_small_pages() {
    let lab = Lab::new();
    write_pictures(&lab, 440);
    let transforms = format!("{TEN_TRANSFORMS}, bas-2009, bas-2011, bas-2013, h264");
    let step = format!("kind: images, transforms: [{transforms}], images: set");
    lab.write("e.yaml", format!("steps: {{p: {{{step}}}}}"));
    capped(&lab, "run e.yaml --out o").ok();

    let rows = lab.read("o/tables/p-per-image.csv").lines().count() - 1;
    assert_eq!(rows, 440 * 14 * 63);
    for page in ["index.html", "jobs.html", "README.md", "report.tex"] {
        assert!(lab.read(&format!("o/{page}")).len() < 1 << 20, "{page}");
    }
}

#[test]
fn a_gap_past_the_head_is_still_mentioned_and_its_job_is_listed() {
    let lab = Lab::new();
    write_pictures(&lab, 56);
    let whole = std::fs::read(lab.path("set/0.pgm")).unwrap();
    lab.write("set/cut.pgm", &whole[..100]);
    let step = format!("kind: images, transforms: [{TEN_TRANSFORMS}], images: set, keep: [1, 2]");
    let report = "report: [{show: p.per-image}]";
    lab.write("e.yaml", format!("steps: {{p: {{{step}}}}}\n{report}"));
    assert_ne!(lab.run("run e.yaml --out o").status, 0);

    let note = "The CSV has a note on 20 of the other rows.";
    assert!(lab.read("o/README.md").contains(note));
    let jobs = lab.read("o/jobs.html");
    assert!(jobs.contains("Only 100 of its 570 jobs are shown"));
    assert_eq!(jobs.matches(", cut.pgm</td>").count(), 10);
}

#[test]
fn the_summary_shows_the_head_of_a_long_list() {
    let lab = Lab::new();
    let rows: Vec<String> = (1..=501).map(|keep| format!("[{keep}, -1.5]")).collect();
    let check = format!(
        "from: p.means, by: [keep], columns: [mse], rows: [{}]",
        rows.join(", ")
    );
    write_pictures(&lab, 1);
    let steps = "steps: {p: {kind: images, transforms: [t1@32], images: set, keep: [1-501]}}";
    lab.write("p.yaml", format!("parts: {{Part: [{{{check}}}]}}"))
        .write("e.yaml", format!("published: p.yaml\n{steps}"));
    lab.run("run e.yaml --out o").ok();
    assert_eq!(lab.csv("o/scorecard.csv").len(), 501);
    for page in ["index.html", "README.md", "report.tex"] {
        let text = lab.read(&format!("o/{page}"));
        assert!(text.contains("Only the first 100 are shown"), "{page}");
        assert_eq!(text.matches(", MSE").count(), 100, "{page}");
    }
    compile(&lab.path("o"), "report");
}

#[test]
fn what_would_not_fit_in_memory_is_refused_before_the_work() {
    let lab = Lab::new();
    write_pictures(&lab, 1000);
    let steps = "steps: {p: {kind: images, transforms: [dct@32, t1@32], images: set}}";
    lab.write("e.yaml", steps);
    let message = "the 2046000 rows of `per-image` would take about";
    lab.refuses("run e.yaml --memory 500M", message);
    let run = capped(&lab, "run e.yaml").exits(2);
    run.says(message).says("390 MB may be used");
    let command = "images dct@32 t1@32 --images set --memory 500M";
    lab.refuses(&format!("{command} --per-image"), message);
    lab.refuses(
        &command.replace("@32", "@64"),
        "the 8190000 results would take about",
    );
    assert!(!lab.path("cache/v1/jobs").exists());

    lab.write("e.yaml", format!("{steps}\nreport: [{{show: p.means}}]"));
    lab.run("run e.yaml --memory 500M --dry-run").ok();
}
