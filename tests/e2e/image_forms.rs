//! Pictures in the rarer forms that public files have. tifffile, Pillow and ImageMagick wrote the
//! fixtures of `image-forms`, and NumPy the grey of `plain.pgm`.

use crate::lab::{Lab, close, repository, tree};
use serde_json::{Value, json};
use tiff::encoder::TiffEncoder;
use tiff::encoder::colortype::RGBA16;

const END_OF_IMAGE: [u8; 2] = [0xff, 0xd9];
const TWELVE_BITS: &str = "Warning: only the low 12 bits of 16 are used in twelve-bit.png.";

fn with_fixtures(folder: &str) -> Lab {
    let lab = Lab::new();
    for (name, bytes) in tree(repository(&format!("tests/fixtures/{folder}")).as_ref()) {
        lab.write(&name, bytes);
    }
    lab
}

fn measures(lab: &Lab, image: &str) -> Value {
    let row = &lab.rows(&format!("images dct --keep 3 --images {image}"))[0];
    json!([row["mse"], row["psnr"], row["ssim"]])
}

#[test]
fn a_tiled_planar_tiff_and_a_padded_jpeg_give_the_results_of_their_twins() {
    let lab = with_fixtures("cases");
    let tiled = measures(&lab, "planar-tiled.tif");
    close(&tiled[0], 5319.40, 0.005);
    assert_eq!(tiled, measures(&lab, "twin.png"));
    assert_eq!(measures(&lab, "padded.jpg"), measures(&lab, "ok.jpg"));
}

#[test]
fn each_form_gives_the_result_of_the_plain_file_or_names_the_cause() {
    let lab = with_fixtures("image-forms");
    let expected = measures(&lab, "plain.pgm");
    let mut names: Vec<String> = tree(&lab.path("")).into_keys().collect();
    names.retain(|name| name.starts_with("same"));
    assert_eq!(names.len(), 14);
    for name in names {
        assert_eq!(measures(&lab, &name), expected, "{name}");
    }
    lab.refuses("images t1 --images packed-12.tif", "packed in 12 bits");
    lab.refuses(
        "images t1 --images lab.tif",
        "its colours are not grey, RGB",
    );
}

#[test]
fn a_tiff_without_all_its_tiles_is_refused() {
    let lab = with_fixtures("cases");
    let bytes = std::fs::read(lab.path("planar-tiled.tif")).unwrap();
    lab.write("cut.tif", &bytes[..bytes.len() - 300]);
    lab.refuses(
        "images t1 --images cut.tif",
        "cut.tif: not a readable image: it is empty or cut short",
    );
}

#[test]
fn a_jpeg_may_have_padding_before_any_marker_but_may_lack_no_data() {
    let lab = with_fixtures("image-forms");
    let progressive = std::fs::read(lab.path("progressive-restarts.jpg")).unwrap();
    let baseline = std::fs::read(repository("tests/fixtures/cases/ok.jpg")).unwrap();
    for whole in [progressive, baseline] {
        let expected = measures(lab.write("whole.jpg", &whole), "whole.jpg");
        let mut padded = Vec::new();
        for (at, &byte) in whole.iter().enumerate() {
            if matches!(whole[at..], [0xff, 0xc4 | 0xd9 | 0xda | 0xdb, ..]) {
                padded.extend([0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xff]);
            }
            padded.push(byte);
        }
        padded.extend(b"A trailer \xff\xd8");
        assert_eq!(measures(lab.write("p.jpg", &padded), "p.jpg"), expected);

        // Some of these cuts fall just before a restart marker.
        for lost in 3..=10 {
            let cut = &whole[..whole.len() - lost];
            for damaged in [cut.to_vec(), [cut, &END_OF_IMAGE].concat()] {
                lab.write("p.jpg", damaged);
                lab.refuses("images t1 --images p.jpg", "cut short");
            }
        }
    }
}

#[test]
fn a_kind_of_jpeg_that_is_not_read_is_not_called_damaged() {
    let lab = with_fixtures("cases");
    let whole = std::fs::read(lab.path("ok.jpg")).unwrap();
    let frame = memchr::memmem::find(&whole, &[0xff, 0xc0]).unwrap();
    for (at, value, kind) in [
        (1, 0xc9, "arithmetic-coded"),
        (1, 0xc3, "lossless"),
        (4, 12, "12-bit"),
    ] {
        let mut bytes = whole.clone();
        bytes[frame + at] = value;
        lab.write("p.jpg", bytes);
        lab.refuses(
            "images t1 --images p.jpg",
            &format!("kind of JPEG is {kind}"),
        );
    }
}

#[test]
fn twelve_bits_in_sixteen_get_a_warning_until_their_depth_is_given() {
    let lab = with_fixtures("cases");
    let command = "images dct --keep 3 --images twelve-bit.png --format json";
    for _computed_then_cached in 0..2 {
        let run = lab.run(command).ok().says(TWELVE_BITS).says("--bits 12");
        close(&run.json()[0]["psnr"], 34.94, 0.005);
    }
    for (bits, psnr) in [(12, 10.87), (16, 34.94)] {
        let run = lab.run(&format!("{command} --bits {bits}")).ok();
        assert!(!run.err.contains("Warning"), "{}", run.err);
        close(&run.json()[0]["psnr"], psnr, 0.005);
    }
    lab.refuses(
        &format!("{command} --bits 10"),
        "twelve-bit.png: its samples use 12 bits",
    );
    lab.refuses(&format!("{command} --bits 17"), "from 8 to 16, not 17");
    lab.refuses("jpeg t1 --images twin.png --bits 12", "`twin.png` has none");
}

#[test]
fn the_depth_in_use_is_that_of_the_brightest_colour_and_not_of_alpha() {
    let lab = Lab::new();
    for (blue, warning) in [
        (200, Some(8)),
        (1023, Some(10)),
        (16383, Some(14)),
        (16384, None),
    ] {
        let file = std::fs::File::create(lab.path("p.tif")).unwrap();
        let mut encoder = TiffEncoder::new(file).unwrap();
        let pixel = [1, 2, blue, u16::MAX];
        encoder.write_image::<RGBA16>(1, 1, &pixel).unwrap();
        let run = lab.run("images t1 --keep 1 --images p.tif").ok();
        match warning {
            Some(bits) => drop(run.says(&format!("only the low {bits} bits of 16"))),
            None => assert!(!run.err.contains("Warning"), "{}", run.err),
        }
    }
}

#[test]
fn every_step_that_reads_pictures_warns_in_the_report_and_takes_bits() {
    let lab = with_fixtures("cases");
    for (keys, view) in [
        ("kind: images, transforms: [t1], keep: [3]", "means"),
        ("kind: jpeg, transforms: [t1]", "points"),
        ("kind: stills, transforms: [t1], keep: 3", "table"),
        ("kind: correlation", "table"),
        (
            "kind: frontier, alphabet: [0, 1], size: 4, quality: psnr",
            "table",
        ),
    ] {
        let step = format!("{keys}, images: twelve-bit.png");
        let report = format!("report: [{{show: s.{view}, name: shown}}]");
        lab.write("e.yaml", format!("steps: {{s: {{{step}}}}}\n{report}"));
        lab.run("run e.yaml").ok().says(TWELVE_BITS);
        assert!(
            lab.read("reports/e/index.html").contains(TWELVE_BITS),
            "{keys}"
        );
        let as_sixteen = lab.read("reports/e/tables/shown.csv");

        lab.edit("e.yaml", ".png", ".png, bits: 12")
            .run("run e.yaml")
            .ok();
        assert!(
            !lab.read("reports/e/index.html").contains("Warning"),
            "{keys}"
        );
        assert_ne!(lab.read("reports/e/tables/shown.csv"), as_sixteen, "{keys}");
    }
}
