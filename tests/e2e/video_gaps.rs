//! What the video step does where a transform is refused, or a clip gives no delta.

use crate::lab::{Lab, close};
use crate::raw_clips::with_fixture;
use crate::video::CLIP;
use std::collections::BTreeMap;

const FRAME_BYTES: usize = 64 * 64 * 3 / 2;

/// The labels of the encodes that the report's run computed.
fn encodes(lab: &Lab) -> Vec<String> {
    let provenance: serde_json::Value =
        serde_json::from_str(&lab.read("reports/e/provenance.json")).unwrap();
    let jobs = provenance["jobs"].as_array().unwrap().iter();
    jobs.filter(|job| job["kind"] == "encode" && !job["seconds"].is_null())
        .map(|job| job["label"].to_string())
        .collect()
}

#[test]
fn no_anchor_is_encoded_for_transforms_that_are_all_refused() {
    let lab = Lab::new();
    let video = "kind: video, qps: [30, 40], method: pchip";
    lab.clip(CLIP, 1)
        .write("three.txt", "1 1 1\n1 0 -1\n1 -2 1");
    let run = |transforms: &str| {
        let steps = format!(
            "found: {{kind: frontier, alphabet: [0, 1], size: 4, within: {{mine: 4}}}}, v: \
             {{{video}, clips: {CLIP}, transforms: [{transforms}]}}"
        );
        lab.write("e.yaml", format!("steps: {{{steps}}}"))
            .run("run e.yaml")
            .ok();
        encodes(&lab).len()
    };
    assert_eq!(run("bas-2011, three.txt"), 0);
    assert_eq!(run("found.mine"), 0);
    assert_eq!(run("found.mine, bas-2011, t1"), 4);
}

#[test]
fn each_mean_covers_the_clips_on_which_its_own_transform_has_a_delta() {
    let lab = Lab::new();
    // On so smooth a picture, T₁'s curve shares no rate with the stock encoder's.
    let mut ramp: Vec<u8> = (0..64 * 64)
        .map(|at| (40 + at % 64 * 2 + at / 64) as u8)
        .collect();
    ramp.resize(FRAME_BYTES, 128);
    lab.write("clips/Ramp_64x64_30.yuv", ramp)
        .clip(&format!("clips/{CLIP}"), 1);
    let step = "kind: video, transforms: [t1, bas-2011], per_size: {mild: {8: dct}}, clips: \
                clips, qps: [22, 27], method: pchip";
    lab.write("e.yaml", format!("steps: {{v: {{{step}}}}}"))
        .run("run e.yaml")
        .ok();
    let table = lab.csv("reports/e/tables/v-table.csv");
    let [t1_ramp, t1_waves, _, _, mild_ramp, mild_waves] = &table[..] else {
        panic!("{table:?}");
    };
    assert!(t1_ramp["bd_psnr"].is_empty() && !mild_ramp["bd_psnr"].is_empty());

    let means = lab.csv("reports/e/tables/v-means.csv");
    let [t1, refused, mild] = &means[..] else {
        panic!("{means:?}");
    };
    let gap = |row: &BTreeMap<String, String>| row["bd_psnr"].parse::<f64>().unwrap();
    assert_eq!((&*t1["bd_psnr_covers"], gap(t1)), ("1", gap(t1_waves)));
    assert!(t1["note"].starts_with("the BD-rate covers 2 of 2 clips, and the BD-PSNR 1; Ramp"));
    assert!(refused["note"].contains("butterfly symmetry"));
    let of_both = (gap(mild_ramp) + gap(mild_waves)) / 2.0;
    assert_eq!((&*mild["bd_psnr_covers"], gap(mild)), ("2", of_both));
}

#[test]
fn a_lossless_frame_is_named_with_a_way_out_that_works() {
    let lab = Lab::new();
    let name = "black-first_64x64_30.yuv";
    let line = format!("video t1 --sizes 8 --clip {name}");
    with_fixture(&lab, name)
        .run(&line)
        .exits(2)
        .says("frame 1 of black-first is lossless in luma at QP 22")
        .says("give --first-frame 2 --frames 2");

    let bytes = std::fs::read(lab.path(name)).unwrap();
    let (black, rest) = bytes.split_at(FRAME_BYTES);
    lab.write("rest_64x64_30.yuv", rest);
    let expected = &lab.rows("video t1 --sizes 8 --clip rest_64x64_30.yuv")[0]["bd_rate"];
    assert!(expected.is_number());
    let rows = lab.rows(&format!("{line} --first-frame 2 --frames 2"));
    assert_eq!(&rows[0]["bd_rate"], expected);

    // Frames keep their numbers in the file.
    lab.write(name, [rest, black, rest, black].concat());
    lab.run(&format!("{line} --first-frame 2"))
        .says("frames 3, 6 of black-first are lossless")
        .says("give --first-frame 4 --frames 2");
    let step = format!("kind: video, transforms: [t1], sizes: [8], clips: {name}");
    let yaml = format!("steps: {{v: {{{step}, first_frame: 4, frames: 2}}}}");
    lab.write("e.yaml", yaml).run("run e.yaml").ok();
    let delta = &lab.csv("reports/e/tables/v-table.csv")[0]["bd_rate"];
    close(expected, delta.parse().unwrap(), 1e-9);
    assert_eq!(lab.csv("reports/e/tables/v-frames.csv")[0]["frame"], "4");

    for (flags, message) in [
        ("--first-frame 0", "counted from 1"),
        ("--first-frame 7", "has no frame 7"),
        (
            "--first-frame 5 --frames 3",
            "2 frames from frame 5 on, not 3",
        ),
        ("--first-frame 6", "or another clip"),
    ] {
        lab.refuses(&format!("{line} {flags}"), message);
    }
}

#[test]
fn a_clip_is_skipped_and_shown_by_its_file_name_too() {
    let lab = Lab::new();
    lab.clip("clips/A_64x64_30.yuv", 1)
        .clip("clips/B_64x64_30.yuv", 1);
    let step = "kind: video, transforms: [t1], clips: clips, qps: [30, 40], method: pchip, \
                configs: [ai, ld-p], skip: {A_64x64_30.yuv: [ai], B: [ld-p]}, still: {clip: \
                B_64x64_30.yuv, qp: 30}";
    lab.write("e.yaml", format!("steps: {{v: {{{step}}}}}"))
        .run("run e.yaml")
        .ok();
    let rows = lab.csv("reports/e/tables/v-table.csv");
    let cases: Vec<_> = rows
        .iter()
        .map(|row| [&row["clip"], &row["config"]])
        .collect();
    assert_eq!(cases, [["A", "ld-p"], ["B", "ai"]]);
    assert_eq!(
        lab.csv("reports/e/tables/v-still-values.csv")[0]["clip"],
        "B"
    );
    assert!(!lab.read("reports/e/README.md").contains("stands in for"));
}
