//! x265 is run with its assembly, and gives the streams that it gives without.

use crate::lab::Lab;

/// As the manual gives them.
const FLAGS: &str = "--preset slow --tune psnr --no-info --no-scenecut --frame-threads 1 --pools \
                     none --no-wpp --input-res 64x64 --fps 25";
const CLIP: &str = "Harsh_64x64_25.yuv";
const FRAME_BYTES: usize = 64 * 64 * 3 / 2;
/// A shorter clip is not worth the assembly.
const FRAMES: usize = 40;

/// Codes a clip that starts with `harsh` frames and goes on in plain grey, at a QP at which x265's
/// whole assembly gives another stream than its C.
#[track_caller]
fn assert_is_coded_as_in_c(mut harsh: Vec<u8>, config: &str, structure: &str, qp: u8) {
    let lab = Lab::new();
    harsh.resize(FRAMES * FRAME_BYTES, 128);
    lab.write(CLIP, harsh);
    let read = |name: &str| std::fs::read(lab.path(name)).unwrap();
    let by_hand = |flag: &str| {
        let line = format!("--input {CLIP} {FLAGS} {structure} --qp {qp} {flag} -o own.hevc");
        lab.tool("x265", &line).ok();
        read("own.hevc")
    };
    let in_c = by_hand("--no-asm");
    if is_x86_feature_detected!("avx2") {
        assert!(by_hand("") != in_c, "the clip is not harsh enough");
    }

    let points = format!("--qp {qp},51 --method pchip --show points --save saved");
    lab.run(&format!(
        "video t1 --clip {CLIP} --config {config} {points}"
    ));
    let stem = format!("saved/stock-Harsh-x265-{config}-qp{qp}");
    assert!(read(&format!("{stem}.hevc")) == in_c);
    assert!(lab.read(&format!("{stem}.log")).contains("SSE2"));
}

#[test]
fn the_mean_of_two_predictions_does_not_overflow_on_black_and_white_noise() {
    let mut random = fastrand::Rng::with_seed(1);
    let noise = std::iter::repeat_with(|| 255 * u8::from(random.bool()));
    let structure = "--keyint 24 --bframes 7 --b-adapt 0";
    assert_is_coded_as_in_c(noise.take(10 * FRAME_BYTES).collect(), "ra", structure, 27);
}

#[test]
fn x265_runs_with_its_assembly_both_stock_and_injected() {
    let lab = Lab::new();
    lab.clip("Waves_64x64_30.yuv", 40);
    let line = "video t1 --clip Waves_64x64_30.yuv --frames 40 --config ra --show points";
    lab.run(line).ok();
    let cache = crate::lab::tree(&lab.path("cache"));
    let texts = cache.values().filter(|bytes| bytes.len() < 100_000);
    let logs: Vec<_> = texts
        .map(|bytes| String::from_utf8_lossy(bytes))
        .filter(|text| text.contains("using cpu capabilities"))
        .collect();
    assert_eq!(logs.len(), 8);
    assert!(logs.iter().all(|log| log.contains("SSE2")), "{logs:?}");
}
