//! Pictures on which a number could be plausible and wrong.

use crate::lab::{Lab, Run, close};
use tiff::encoder::TiffEncoder;
use tiff::encoder::colortype::Gray16;

/// Of the picture that several of the files hold, with three coefficients kept.
const MSE: f64 = 568.291;

fn measured(lab: &Lab, image: &str) -> Run {
    lab.run(&format!(
        "images dct --keep 3 --format json --images {image}"
    ))
    .ok()
}

fn write_16_bits(lab: &Lab, samples: &[u16]) {
    let file = std::fs::File::create(lab.path("p.tif")).unwrap();
    let mut encoder = TiffEncoder::new(file).unwrap();
    encoder.write_image::<Gray16>(64, 48, samples).unwrap();
}

#[test]
fn a_flat_picture_that_comes_back_has_an_ssim_of_1() {
    let lab = Lab::with_cases("results", &["flat-254.pgm"]);
    assert_eq!(
        lab.rows("images dct --images flat-254.pgm --keep 1")[0]["ssim"],
        1.0
    );
}

#[test]
fn a_black_block_at_the_finest_step_takes_the_bytes_that_libjpeg_gives() {
    let lab = Lab::with_cases("results", &["stripes.pgm"]);
    let rows = lab.rows("jpeg dct --images stripes.pgm --quality 97,98,99,100 --show per-image");
    let bytes: Vec<_> = rows.iter().map(|row| &row["bytes"]).collect();
    assert_eq!(bytes, [586; 4]);
}

#[test]
fn a_narrow_band_of_16_bits_gets_a_warning_whose_advice_gives_the_right_error() {
    let lab = Lab::with_cases("readers", &["ct-offset.png"]);
    measured(&lab, "ct-offset.png")
        .says("ct-offset.png (11 bits, from 31824 to 33704)")
        .says("too high a PSNR");
    assert!(
        !measured(&lab, "ct-offset.png --bits 16")
            .err
            .contains("Warning")
    );

    let mut samples = image::open(lab.path("ct-offset.png"))
        .unwrap()
        .into_luma16()
        .into_raw();
    let from_zero: Vec<u16> = samples.iter().map(|sample| sample - 31824).collect();
    write_16_bits(&lab, &from_zero);
    close(
        &measured(&lab, "p.tif --bits 11").json()[0]["mse"],
        MSE,
        0.0005,
    );

    // A dead pixel and a bright label do not hide the band.
    samples[..3].copy_from_slice(&[0, u16::MAX, u16::MAX]);
    write_16_bits(&lab, &samples);
    measured(&lab, "p.tif").says("narrow band");
}

#[test]
fn a_thumbnail_is_passed_over_for_the_picture_itself() {
    let names = [
        "thumbnail-first.tif",
        "thumbnail-above.tif",
        "thumbnail-alone.tif",
    ];
    let lab = Lab::with_cases("readers", &names);
    for name in &names[..2] {
        let run = measured(&lab, name).says("The thumbnail that comes before the picture");
        assert!(!run.err.contains("first page"), "{}", run.err);
        close(&run.json()[0]["mse"], MSE, 0.0005);
    }
    measured(&lab, names[2]).says("Warning: the only picture in the file is marked as a reduced");
}

#[test]
fn ycbcr_gives_the_error_of_the_colours_that_libtiff_reads() {
    let lab = Lab::with_cases("readers", &["ffmpeg-frame.tif"]);
    // libtiff truncates in places where this rounds.
    close(
        &measured(&lab, "ffmpeg-frame.tif").json()[0]["mse"],
        759.844,
        0.5,
    );
}

#[test]
fn spare_bytes_in_a_pnm_file_never_shift_its_pixels() {
    let lab = Lab::with_cases("readers", &["crlf.pgm"]);
    close(&measured(&lab, "crlf.pgm").json()[0]["mse"], MSE, 0.0005);

    let file = std::fs::read(lab.path("crlf.pgm")).unwrap();
    let pixels = &file[file.len() - 64 * 48..];
    let write = |before: &str, pixels: &[u8], after: &str| {
        lab.write(
            "p.pgm",
            [b"P5 64 48 255", before.as_bytes(), pixels, after.as_bytes()].concat(),
        );
    };
    for (before, after, notice) in [
        ("\r", "", ""),
        ("\n", "\n", ""),
        ("\r\n", "\r\n", "not taken for pixels"),
        (" \n", "", "not taken for pixels"),
        ("\n# made by hand\n", "", "not taken for pixels"),
        ("\n", "the end", "more bytes than pixels"),
        ("\n", "P5 1 1 255\nx", "Only the first page"),
    ] {
        write(before, pixels, after);
        close(
            &measured(&lab, "p.pgm").says(notice).json()[0]["mse"],
            MSE,
            0.0005,
        );
    }
    write("\r\n", &[b"\r\n", &pixels[1..]].concat(), "");
    lab.refuses("images dct --images p.pgm", "changed to CR LF");
}
