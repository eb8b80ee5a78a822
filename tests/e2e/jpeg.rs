//! The JPEG mode.

use crate::images::grey;
use crate::lab::{Lab, close, repository};

/// Grey, and with sides that are multiples of 8 and others that are not.
fn greys(lab: &Lab) -> [&'static str; 3] {
    ["camera", "gravel", "chelsea"].map(|name| {
        let grey = image::open(repository(&format!("datasets/samples/{name}.png")))
            .unwrap()
            .into_luma8();
        let head = format!("P5 {} {} 255\n", grey.width(), grey.height());
        lab.write(
            &format!("greys/{name}.pgm"),
            [head.as_bytes(), &grey].concat(),
        );
        name
    })
}

#[test]
fn with_the_dct_it_is_within_one_per_cent_and_a_twentieth_of_a_decibel_of_libjpeg() {
    let lab = Lab::new();
    for name in greys(&lab) {
        let rows = lab.rows(&format!(
            "jpeg dct --images greys/{name}.pgm --quality 5,25,50,75,90 --show per-image"
        ));
        assert_eq!(rows.len(), 5);
        for row in rows {
            lab.tool(
                "cjpeg",
                &format!(
                    "-baseline -quality {} -outfile coded.jpg greys/{name}.pgm",
                    row["quality"]
                ),
            )
            .ok();
            lab.tool("djpeg", "-outfile decoded.pgm coded.jpg").ok();
            let bytes = lab.path("coded.jpg").metadata().unwrap().len() as f64;
            let open = |file: &str| image::open(lab.path(file)).unwrap().into_luma8();
            let before = open(&format!("greys/{name}.pgm"));
            let after = open("decoded.pgm");
            let error: f64 = before
                .iter()
                .zip(&*after)
                .map(|(&a, &b)| f64::from(a.abs_diff(b)).powi(2))
                .sum();
            close(&row["bytes"], bytes, bytes / 100.0);
            close(
                &row["bpp"],
                8.0 * row["bytes"].as_f64().unwrap() / before.len() as f64,
                1e-12,
            );
            close(
                &row["psnr"],
                10.0 * (255.0 * 255.0 * before.len() as f64 / error).log10(),
                0.05,
            );
        }
    }
}

#[test]
fn the_delta_is_that_of_the_points_and_a_coarser_transform_loses_more() {
    let lab = Lab::new();
    greys(&lab);
    let deltas = lab.rows("jpeg dct t1 mrdct --images greys/camera.pgm");
    let rates: Vec<f64> = deltas
        .iter()
        .map(|row| row["bd_rate"].as_f64().unwrap())
        .collect();
    assert!(
        rates[0] == 0.0 && rates[1] > 1.0 && rates[2] > 2.0 * rates[1],
        "{rates:?}"
    );
    let points = lab.rows("jpeg t1 --images greys/camera.pgm --show points");
    for name in ["dct", "t1"] {
        let own = points.iter().filter(|row| row["transform"] == name);
        lab.write(
            &format!("{name}.csv"),
            own.map(|row| format!("{},{}\n", row["bpp"], row["psnr"]))
                .collect::<String>(),
        );
    }
    close(
        &lab.rows("bd dct.csv t1.csv --method pchip")[0]["bd_rate"],
        rates[1],
        1e-9,
    );
}

#[test]
fn the_scale_of_a_row_is_folded_into_the_steps() {
    let lab = Lab::new();
    let mut rows = crate::lab::rows_of("rdct");
    for entry in &mut rows[1] {
        *entry = (3 * entry.parse::<i32>().unwrap()).to_string();
    }
    greys(lab.matrix("scaled.txt", &rows));
    let deltas = lab.rows("jpeg rdct scaled.txt --images greys");
    close(
        &deltas[1]["bd_rate"],
        deltas[0]["bd_rate"].as_f64().unwrap(),
        1e-9,
    );
}

#[test]
fn an_image_with_no_curve_is_named_in_each_mean_that_lacks_it() {
    let lab = Lab::new();
    greys(lab.write(
        "greys/flat.pgm",
        [&b"P5 16 16 255\n"[..], &[128; 256]].concat(),
    ));
    let rows = lab.rows("jpeg t1 lo --images greys");
    assert_eq!(rows.len(), 2);
    for row in rows {
        assert_eq!(row["images"], 3);
        let note = row["note"].as_str().unwrap();
        assert!(note.starts_with("the means cover 3 of 4 images; flat.pgm: no delta"));
    }
}

#[test]
fn what_jpeg_lacks_is_refused() {
    let lab = Lab::new();
    lab.refuses(
        "jpeg t1@16 --images sample-choosing",
        "JPEG's tables are for 8 points, not 16",
    );
    lab.refuses(
        "jpeg t1 --images sample-choosing --quality 0",
        "from 1 to 100",
    );
}

/// Pictures whose levels no coder's rounding can change: one is made from sparse levels, and one
/// has exact halves.
#[test]
fn with_the_same_levels_it_has_libjpegs_size_to_the_byte() {
    let lab = Lab::new();
    let mut random = fastrand::Rng::with_seed(1);
    let wave =
        |k: usize, at: usize| (std::f64::consts::PI * (k * (2 * at + 1)) as f64 / 16.0).cos() / 2.0;
    // Rows, columns and steps of the standard table.
    let places = [
        (1, 1, 12.0),
        (2, 5, 57.0),
        (6, 2, 78.0),
        (5, 6, 113.0),
        (7, 7, 99.0),
    ];
    let blocks: Vec<_> = (0..1024)
        .map(|_| (random.i8(-12..=12), places.map(|_| random.i8(-1..=1))))
        .collect();
    let sparse = |x: usize, y: usize| {
        let (dc, levels) = blocks[y / 8 * 32 + x / 8];
        let waves = places.iter().zip(levels).map(|(&(u, v, step), level)| {
            f64::from(level) * step * wave(u, y % 8) * wave(v, x % 8)
        });
        (128.5 + 2.0 * f64::from(dc) + waves.sum::<f64>()) as u8
    };
    for picture in [
        grey(256, 256, sparse),
        grey(64, 64, |x, _| [127, 129][x / 8 % 2]),
    ] {
        lab.write("p.pgm", picture)
            .tool("cjpeg", "-baseline -quality 50 -outfile p.jpg p.pgm")
            .ok();
        let rows = lab.rows("jpeg dct --images p.pgm --quality 50 --show per-image");
        assert_eq!(
            rows[0]["bytes"],
            lab.path("p.jpg").metadata().unwrap().len()
        );
    }
}

#[test]
fn a_decoded_half_goes_up_and_the_padding_is_not_measured() {
    let lab = Lab::new();
    let rows = lab
        .write("p.pgm", grey(9, 11, |_, _| 131))
        .rows("jpeg dct --images p.pgm --quality 10,40 --show per-image");
    // The steps of the mean are 10 and 2.5, so 131 comes back as 128 and as 130.5.
    close(&rows[0]["psnr"], 20.0 * (255.0f64 / 3.0).log10(), 1e-9);
    assert!(rows[1]["psnr"].is_null(), "{rows:?}");
}
