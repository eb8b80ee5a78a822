//! HM: the real one where it is given, and scripts that misbehave in its place.

use crate::lab::{Lab, close, shared, tree};
use crate::video::CLIP;

pub fn hm() -> String {
    std::fs::canonicalize(std::env::var("DCTLAB_HM").unwrap())
        .unwrap()
        .display()
        .to_string()
}

/// An HM in `my hm/` whose encoder logs a line and then does `body`.
pub fn fake(body: &str) -> Lab {
    let lab = Lab::new();
    let banner = "echo 'HM software: Encoder Version [16.8]'\n[ $# = 0 ] && exit 1";
    lab.script(
        "my hm/bin/TAppEncoderStatic",
        &format!(
            "{banner}\necho >> '{}'\necho last words\n{body}",
            lab.path("calls").display()
        ),
    );
    lab.script("my hm/bin/TAppDecoderStatic", "")
        .write("my hm/cfg/encoder_intra_main.cfg", "")
        .clip(CLIP, 1);
    lab
}

#[test]
fn an_encoder_that_crashes_hangs_or_writes_too_little_fails_and_is_not_cached() {
    for (body, why) in [
        ("kill -SEGV $$", "signal: 11"),
        ("sleep 600", "stopped after 2 s"),
        (
            "echo x > reconstruction.yuv",
            "reconstruction.yuv has 2 bytes, where 1 frames have 6144",
        ),
    ] {
        let lab = fake(body);
        for calls in [4, 8] {
            let run = lab
                .run(&format!(
                    "video t1 --hm 'my hm' --clip {CLIP} --timeout 2 --jobs 4"
                ))
                .exits(1);
            run.says(why)
                .says("my hm/bin/TAppEncoderStatic' -c encoder.cfg")
                .says("last words")
                .says("tables cannot be found");
            assert_eq!(lab.read("calls").len(), calls);
        }
    }
}

#[test]
fn the_decoder_must_give_the_encoders_pictures() {
    let log = "POC 0 ( I-SLICE ) 64 bits [Y 999 dB U 999 dB V 999 dB]\nSUMMARY\nFrames\n1 a 2 \
               999\nBytes written to file: 8 (";
    let lab = fake(&format!(
        "cp source.yuv reconstruction.yuv\nprintf '\\0\\0\\1\\46abcd' > stream.hevc\necho '{log}'"
    ));
    let complains = [
        "cp source.yuv decoded.yuv",
        "head -c 6144 /dev/zero > decoded.yuv",
    ]
    .map(|decoder| {
        let run = lab
            .script("my hm/bin/TAppDecoderStatic", decoder)
            .run(&format!("video t1 --hm 'my hm' --clip {CLIP}"));
        run.err.contains("the decoder does not reproduce")
    });
    assert_eq!(complains, [false, true]);
}

#[test]
fn a_stock_decoder_that_gets_the_stock_stream_wrong_shows_nothing() {
    // The stream is lossy, and has no frame rate. The reconstruction and the log say that nothing
    // was lost.
    let lab = fake(
        "x265 --input source.yuv --input-res 64x64 --fps 1 --no-vui-timing-info --no-info -o \
         stream.hevc 2> /dev/null\ncp source.yuv reconstruction.yuv\nbytes=$(wc -c < \
         stream.hevc)\necho \"POC 0 ( I-SLICE ) $((8 * bytes)) bits [Y 999 dB U 999 dB V 999 \
         dB]\nSUMMARY\nFrames\n1 a 2 999\"\necho \"Bytes written to file: $bytes (\"",
    );
    lab.script("my hm/bin/TAppDecoderStatic", "cp source.yuv decoded.yuv");
    let step = format!(
        "kind: video, transforms: [t1], clips: {CLIP}, qps: [30, 40], method: pchip, still: {{qp: \
         30}}"
    );
    let run = lab
        .write("e.yaml", format!("steps: {{v: {{{step}}}}}"))
        .run("run e.yaml --hm 'my hm'");
    let row = &lab.csv("reports/e/tables/v-stock-decoder.csv")[0];
    assert!(
        row["note"].contains("does not reproduce the stock encoder's pictures"),
        "{row:?}"
    );
    assert!(row["reproduced"].is_empty() && !run.err.contains("Stand-in: x265"));
}

#[test]
fn the_release_build_is_found_where_cmake_puts_it() {
    let lab = fake("");
    let encoder = lab.read("my hm/bin/TAppEncoderStatic");
    for build in ["debug", "release"] {
        let folder = format!("deep/bin/umake/gcc/x86_64/{build}");
        lab.script(
            &format!("{folder}/TAppEncoder/TAppEncoder"),
            &encoder.replace("16.8", build),
        )
        .script(&format!("{folder}/TAppDecoder/TAppDecoder"), "");
    }
    lab.write("deep/TAppEncoder", "")
        .write("deep/cfg/encoder_intra_main.cfg", "");
    for hm in ["deep", "deep/bin/umake/gcc/x86_64/release/TAppEncoder"] {
        let run = lab.run(&format!("doctor --hm {hm} --format csv")).ok();
        let found = |item: &str| {
            run.out
                .lines()
                .any(|line| line.starts_with(item) && line.contains(",found"))
        };
        assert!(
            run.out.contains("HM release") && found("hm decoder") && found("hm ai"),
            "{}",
            run.out
        );
    }
}

#[test]
fn what_is_missing_of_hm_is_named() {
    let lab = fake("");
    let status = |item: &str| {
        lab.rows("doctor --hm 'my hm'")
            .into_iter()
            .find(|row| row["item"] == item)
            .unwrap()["status"]
            .clone()
    };
    assert_eq!(
        ["hm decoder", "hm ai", "hm ra"].map(status),
        ["found", "found", "missing"]
    );
    lab.refuses(
        &format!("video t1 --encoder hm --clip {CLIP}"),
        "needs --hm",
    );
    lab.refuses(
        &format!("video t1 --hm data --clip {CLIP}"),
        "there is no TAppEncoderStatic",
    );
    lab.refuses(
        &format!("video t1 --hm 'my hm' --hm-config data --clip {CLIP}"),
        "has no encoder_intra_main.cfg",
    );
    std::fs::rename(lab.path("my hm/cfg"), lab.path("elsewhere")).unwrap();
    lab.refuses(
        &format!("video t1 --hm 'my hm' --clip {CLIP}"),
        "is not near its encoder; give its folder",
    );
    lab.run("run --only video --hm 'my hm' --hm-config elsewhere --dry-run")
        .ok();
    lab.script("vtm", "echo 'VVCSoftware: VTM Encoder Version 9'")
        .refuses(
            &format!("video t1 --hm vtm --clip {CLIP}"),
            "not HM's encoder",
        );
    std::fs::remove_file(lab.path("my hm/bin/TAppDecoderStatic")).unwrap();
    lab.refuses(
        &format!("video t1 --hm 'my hm' --clip {CLIP}"),
        "TAppDecoder is not near",
    );
}

#[test]
fn without_hm_its_step_is_not_run_and_a_wrong_hm_is_an_error() {
    let lab = Lab::new();
    lab.clip(CLIP, 1).write(
        "e.yaml",
        format!("steps: {{v: {{kind: video, transforms: [t1], clips: {CLIP}, encoder: hm}}}}"),
    );
    lab.run("run e.yaml").ok();
    assert!(
        lab.csv("reports/e/tables/v-table.csv")[0]["note"].starts_with("not run: HM was not given")
    );
    lab.refuses(
        "run e.yaml --hm data --out other",
        "there is no TAppEncoderStatic",
    );
    assert!(!lab.path("other").exists());
}

#[test]
fn a_dry_run_of_the_whole_experiment_estimates_its_hours() {
    let lab = fake("");
    let clip = lab.path("data/video/RaceHorses_832x480_30.yuv");
    std::fs::create_dir(clip.parent().unwrap()).unwrap();
    std::fs::File::create(clip)
        .unwrap()
        .set_len(832 * 480 * 3 / 2 * 101)
        .unwrap();
    let run = lab
        .run("run --hm 'my hm' --dry-run --only video --format json")
        .ok()
        .says("PeopleOnStreet, BasketballDrive, BlowingBubbles");
    let hours: f64 = run
        .json()
        .iter()
        .map(|job| job["cpu_hours"].as_f64().unwrap())
        .sum();
    assert!(
        (0.5..5.0).contains(&hours) && !lab.path("calls").exists() && !lab.path("reports").exists(),
        "{hours}"
    );
}

#[test]
#[ignore = "needs DCTLAB_HM"]
fn needs_hm_every_configuration_runs_and_a_non_orthogonal_matrix_too() {
    let lab = Lab::new();
    let rows = lab.clip(CLIP, 3).rows(&format!(
        "video t1 sdct --config ai,ra,ld-b,ld-p --clip {CLIP} --hm '{}'",
        hm()
    ));
    assert!(
        rows.len() == 8
            && rows
                .iter()
                .all(|row| row["encoder"] == "hm" && row["bd_rate"].as_f64().unwrap() > 0.0),
        "{rows:?}"
    );
    assert_eq!(
        lab.rows(&format!(
            "video hevc --sizes 8 --clip {CLIP} --hm '{}'",
            hm()
        ))[0]["bd_rate"],
        0.0
    );
    let clip_bytes = std::fs::metadata(lab.path(CLIP)).unwrap().len() as usize;
    assert!(
        tree(&lab.path("cache"))
            .values()
            .all(|bytes| bytes.len() != clip_bytes)
    );
}

#[test]
#[ignore = "needs ../shared and DCTLAB_HM"]
fn needs_both_hm_gives_the_reference_loss() {
    let line = format!(
        "video t1 --encoder hm --hm '{}' --clip '{}'",
        hm(),
        shared("data/video/BlowingBubbles_416x240_50.yuv")
    );
    close(&Lab::new().rows(&line)[0]["bd_rate"], 1.15, 0.3);
}

#[test]
#[ignore = "needs HM"]
fn needs_hm_frames_after_those_that_are_coded_change_nothing() {
    let rates = |frames: usize| {
        let line = format!(
            "video t1 --hm '{}' --clip {CLIP} --frames 9 --config ra --show points",
            hm()
        );
        Lab::new().clip(CLIP, frames).rows(&line)
    };
    assert_eq!(rates(9), rates(14));
}

#[test]
fn a_setting_that_breaks_the_measurement_is_named_before_anything_runs() {
    let lab = fake("");
    for (setting, way_out) in [
        ("InternalBitDepth : 10", "set it to 8"),
        ("OutputBitDepth : 10", "set it to 8"),
        ("FrameSkip : 2", "--first-frame"),
        ("TemporalSubsampleRatio : 8", "set it to 1"),
        ("InputChromaFormat : 444", "set it to 420"),
        ("FieldCoding : 1", "set it to 0"),
        ("RateControl : 1", "set it to 0"),
        ("CostMode : lossless", "set it to lossy"),
        ("CUTransquantBypassFlagForce : 1", "uses no transform"),
        ("IntraPeriod : 8", "reported as all intra"),
        ("dQPFile : steps.txt", "give the whole path"),
    ] {
        let text = format!("QP : 32\r\n{setting}  # mine\r\n");
        lab.write("my hm/cfg/encoder_intra_main.cfg", text)
            .run(&format!("video t1 --hm 'my hm' --clip {CLIP}"))
            .exits(2)
            .says(&format!("encoder_intra_main.cfg:2: HM's `{setting}`"))
            .says(way_out);
    }
    assert!(!lab.path("calls").exists());
}

#[test]
fn a_refusal_is_reported_before_the_first_anchor_starts() {
    let lab = fake("");
    let first_words = "cp -n \"$LAB/said\" \"$LAB/seen\"";
    let encoder = lab.read("my hm/bin/TAppEncoderStatic") + first_words;
    lab.write("my hm/bin/TAppEncoderStatic", encoder);
    let line = format!(
        "LAB=$PWD '{}' video t1 bas-2011 --hm 'my hm' --clip {CLIP} 2> said",
        env!("CARGO_BIN_EXE_dctlab")
    );
    lab.script("start", &line).tool("sh", "start");
    assert!(lab.read("seen").contains("butterfly symmetry"));
}

#[test]
fn an_hm_that_cannot_be_told_the_last_frame_gets_none_after_it() {
    let filter = "GOPSize : 16\nTemporalFilter : 1\nTemporalFilterFutureReference : \
                  1\nTemporalFilterStrengthFrame8 : 0.95";
    // The filter reads ahead from frame 9, by two frames in 16.23 and by four in 16.25.
    for (version, coded, given) in [("16.23", 10, 10), ("16.23", 11, 14), ("16.25", 11, 11)] {
        let lab = fake("echo frames: $(($(wc -c < source.yuv) / 6144)).");
        let run = lab
            .edit("my hm/bin/TAppEncoderStatic", "16.8", version)
            .write("my hm/cfg/encoder_randomaccess_main.cfg", filter)
            .clip(CLIP, 14)
            .run(&format!(
                "video t1 --hm 'my hm' --clip {CLIP} --config ra --frames {coded}"
            ))
            .says(&format!("frames: {given}."));
        assert!(!run.err.contains("LastValidFrame"));
    }
}

#[test]
#[ignore = "needs DCTLAB_HM"]
fn needs_hm_settings_that_only_change_the_coding_do_not_fail_the_proof() {
    let lab = Lab::new();
    let found = lab.rows(&format!("doctor --hm '{}'", hm()));
    let intra = found.iter().find(|row| row["item"] == "hm ai").unwrap();
    let stock = std::fs::read_to_string(intra["detail"].as_str().unwrap()).unwrap();
    let mine = "AdaptiveQP : 1\nMaxCuDQPDepth : 2\nPCMEnabledFlag : 1\nFrameSkip : 0";
    lab.write("cfg/encoder_intra_main.cfg", format!("{stock}\n{mine}\n"));
    let rows = lab.clip(CLIP, 1).rows(&format!(
        "video t1 --clip {CLIP} --qp 30,40 --method pchip --hm '{}' --hm-config cfg",
        hm()
    ));
    assert!(rows[0]["bd_rate"].is_number(), "{rows:?}");
}
