//! Configurations under which HM never uses a size of transform that is injected.

use crate::hm::{fake, hm};
use crate::lab::Lab;
use crate::video::CLIP;

const CONFIG: &str = "my hm/cfg/encoder_intra_main.cfg";

#[test]
fn a_size_that_hm_would_never_use_is_refused_before_anything_runs() {
    let lab = fake("");
    for (setting, transforms, size) in [
        ("QuadtreeTULog2MaxSize : 2", "t1", 8),
        ("QuadtreeTULog2MaxSize : 4", "t1@32", 32),
        ("QuadtreeTULog2MaxSize : 4", "t1 --sizes 16,32", 32),
        ("QuadtreeTULog2MaxSize : 3", "t1 t1@16 --together", 16),
        ("QuadtreeTULog2MinSize : 4", "t1 --sizes 8", 8),
        ("MaxPartitionDepth : 1", "t1 --sizes 16", 16),
    ] {
        lab.write(CONFIG, format!("QP : 32\n{setting}\n")).refuses(
            &format!("video {transforms} --hm 'my hm' --clip {CLIP}"),
            &format!("main.cfg:2: HM's `{setting}` leaves luma no {size}-point transform"),
        );
    }
    assert!(!lab.path("calls").exists());
}

#[test]
fn a_size_that_is_injected_only_by_default_gets_a_warning() {
    let lab = fake("");
    lab.write(CONFIG, "QuadtreeTULog2MaxSize : 4");
    let line = format!("video t1 --hm 'my hm' --clip {CLIP}");
    lab.run(&line)
        .says("no 32-point transform, so no result is of that size");
    assert!(lab.path("calls").exists());
    assert!(
        !lab.run(&format!("{line} --sizes 8,16"))
            .err
            .contains("32-point")
    );
}

#[test]
#[ignore = "needs DCTLAB_HM"]
fn needs_hm_each_size_that_is_not_refused_changes_the_stream() {
    let lab = Lab::new();
    let found = lab.rows(&format!("doctor --hm '{}'", hm()));
    let intra = found.iter().find(|row| row["item"] == "hm ai").unwrap();
    let stock = std::fs::read_to_string(intra["detail"].as_str().unwrap()).unwrap();
    let line = format!(
        "video t1 --clip {CLIP} --qp 30,40 --method pchip --hm '{}' --hm-config cfg",
        hm()
    );
    lab.clip(CLIP, 1);
    // Units of 32 pixels or more, which only a prediction in quarters cuts further.
    let mine = "MaxPartitionDepth : 2\nQuadtreeTUMaxDepthIntra : 1";
    lab.write("cfg/encoder_intra_main.cfg", format!("{stock}\n{mine}\n"));
    lab.refuses(&format!("{line} --sizes 8"), "no 8-point transform");
    for size in [16, 32] {
        assert_ne!(
            lab.rows(&format!("{line} --sizes {size}"))[0]["bd_rate"],
            0.0
        );
    }
}
