//! Clips that are interlaced or turned, and the files that `--save` writes.

use crate::lab::{Lab, close};
use crate::video::CLIP;
use serde_json::Value;

fn deltas(rows: &[Value]) -> Vec<&Value> {
    rows.iter().map(|row| &row["bd_rate"]).collect()
}

#[test]
fn each_field_of_an_interlaced_clip_keeps_its_own_chroma() {
    let lab = Lab::with_cases("outputs", &["fields-422.y4m", "fields-422-twin.y4m"]);
    let rows = lab.rows("video t1 --clip fields-422.y4m --show methods");
    let twin = lab.rows("video t1 --clip fields-422-twin.y4m --show methods");
    assert_eq!(deltas(&rows), deltas(&twin));
    for (channel, expected) in [("y", 23.63), ("u", 28.77), ("v", 28.68)] {
        let is_meant = |row: &&Value| row["channel"] == channel && row["method"] == "cubic";
        close(
            &rows.iter().find(is_meant).unwrap()["bd_rate"],
            expected,
            0.005,
        );
    }
}

#[test]
#[cfg(feature = "ffmpeg")]
fn a_clip_is_turned_as_its_file_says() {
    let lab = Lab::with_cases("outputs", &["portrait.mp4", "portrait-twin.y4m"]);
    let run = lab.run("video t1 --clip portrait.mp4 --format json").ok();
    let rows = run
        .says("64x96")
        .says("portrait is turned or flipped upright")
        .json();
    assert_eq!(
        deltas(&rows),
        deltas(&lab.rows("video t1 --clip portrait-twin.y4m"))
    );
    close(&rows[0]["bd_rate"], 41.90, 0.005);
}

#[test]
fn a_saved_file_that_the_user_has_changed_is_kept() {
    let lab = Lab::new();
    let line = format!("video t1 --clip {CLIP} --qp 30,40 --method pchip --save out");
    lab.clip(CLIP, 1).run(&line).ok();
    let first = crate::lab::tree(&lab.path("out"));
    assert!(!lab.run(&line).ok().err.contains("kept"));

    let log = first.keys().find(|name| name.ends_with(".log")).unwrap();
    let kept = log.replace(".log", ".kept-1.log");
    lab.write(&format!("out/{log}"), "my notes");
    lab.run(&line).ok().says(&kept);
    let mut second = crate::lab::tree(&lab.path("out"));
    assert_eq!(second.remove(&kept).unwrap(), b"my notes");
    assert!(second == first);
}

#[test]
fn a_saved_transform_may_differ_from_its_file_in_the_command_alone() {
    let lab = Lab::new();
    let line = "search --alphabet 0,1 --size 4 --save out";
    lab.run(line).ok();
    let first = crate::lab::tree(&lab.path("out"));
    let file = format!("out/{}", first.keys().next().unwrap());
    lab.edit(&file, "dctlab search", "dctlab search over")
        .run(line)
        .ok();
    assert!(crate::lab::tree(&lab.path("out")) == first);
    lab.edit(&file, "dctlab search", "Doe, by search");
    lab.refuses(line, "holds another transform");
}
