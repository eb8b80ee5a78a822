//! Figures of merit, and the search.

use crate::lab::{Lab, close, csv, repository, rows_of, shared};
use serde_json::json;

#[test]
fn metrics_agree_with_values_computed_in_numpy() {
    let expected = csv(repository("tests/fixtures/merit.csv").as_ref());
    let names: Vec<&str> = expected.iter().map(|row| row["name"].as_str()).collect();
    let found = Lab::new().rows(&format!("metrics {}", names.join(" ")));
    assert_eq!(found.len(), 17);
    for (found, expected) in found.iter().zip(&expected) {
        for (column, value) in expected {
            if column != "name" {
                close(&found[column], value.parse().unwrap(), 1e-7);
            }
        }
    }
}

/// The lengths of their rows, as the quantisers of their implementations have them.
#[test]
fn the_later_transforms_agree_with_their_sources() {
    let lengths = |name: &str| -> Vec<f64> {
        let value = |entry: &String| entry.replace("1/2", "0.5").parse::<f64>().unwrap();
        rows_of(name)
            .iter()
            .map(|row| {
                row.iter()
                    .map(|entry| value(entry).powi(2))
                    .sum::<f64>()
                    .sqrt()
            })
            .collect()
    };
    // JM's first six forward and inverse scales, by the row and column that each stands for.
    let h264 = lengths("h264");
    let scales = [
        (0, 0, 13107, 20),
        (1, 1, 11428, 18),
        (2, 2, 20972, 32),
        (0, 1, 12222, 19),
        (0, 2, 16777, 25),
        (1, 2, 15481, 24),
    ];
    for (row, column, forward, inverse) in scales {
        let product = 2f64.powi(36) / (h264[row] * h264[column]).powi(2);
        assert_eq!((product / f64::from(inverse)).round(), f64::from(forward));
    }
    for (name, scale, printed) in [
        ("silveira-2022-j3", 1024.0, [2896, 2048, 2048, 2048]),
        ("silveira-2022-j7", 2048.0, [5792, 4344, 4096, 4344]),
    ] {
        assert_eq!(
            lengths(name)
                .iter()
                .map(|length| (length * scale) as u32)
                .collect::<Vec<_>>(),
            printed.repeat(2)
        );
    }
    let lab = Lab::new();
    let cost = &lab.rows("cost brahimi-2020")[0];
    assert_eq!(
        (&cost["additions"], &cost["shifts"]),
        (&json!(16), &json!(0))
    );
    assert!(
        lab.rows("metrics h264 brahimi-2020 silveira-2022-j3 silveira-2022-j7")
            .iter()
            .all(|row| row["orthogonal"] == true)
    );
}

#[test]
fn jam_scaling_has_the_known_merit() {
    let found = Lab::new().rows("metrics t1@16 t1@32 dct@16");
    for (row, energy, gain) in [(0, 13.7035, 8.8787), (1, 46.2658, 8.9505), (2, 0.0, 9.4555)] {
        close(&found[row]["error_energy"], energy, 1e-4);
        close(&found[row]["coding_gain"], gain, 1e-4);
    }
}

#[test]
fn fractions_must_be_orthogonal_exactly_and_long_decimals_nearly() {
    let lab = Lab::new();
    for (rows, orthogonal) in [
        ("1 1/2\n1 -2", true),
        ("1 1/2\n1 2", false),
        ("255 1/256\n0 1", false),
        ("1 1 1\n0.70711 0 -0.70711\n0.40825 -0.81649 0.40825", true),
        ("1 1 1\n0.70711 0 -0.70711\n0.40825 -0.81749 0.40825", false),
    ] {
        assert_eq!(
            lab.write("m.txt", rows).rows("metrics m.txt")[0]["orthogonal"],
            orthogonal,
            "{rows}"
        );
    }
}

#[test]
fn any_size_doubles_up_to_the_limit() {
    let rows = Lab::new()
        .write("m.txt", "1 1 1\n1 0 -1\n1 -2 1")
        .rows("metrics m.txt@6 t1@64");
    assert_eq!([&rows[0]["size"], &rows[1]["size"]], [6, 64]);
}

#[test]
fn white_noise_has_no_coding_gain() {
    close(
        &Lab::new().rows("metrics t1 --rho 0")[0]["coding_gain"],
        0.0,
        1e-12,
    );
}

#[test]
#[ignore = "needs ../shared"]
fn needs_shared_the_catalogue_is_the_reference() {
    let lab = Lab::new();
    let files = crate::lab::tree(shared("reference/matrices").as_ref());
    let names: Vec<&str> = files
        .keys()
        .filter_map(|file| file.strip_suffix(".txt"))
        .filter(|name| *name != "dct")
        .collect();
    assert_eq!(names.len(), 16);
    for name in names {
        let head = |transform: &str| {
            lab.run(&format!("emit '{transform}' --lang c"))
                .ok()
                .out
                .lines()
                .skip(2)
                .collect::<String>()
        };
        assert_eq!(
            head(name),
            head(&shared(&format!("reference/matrices/{name}.txt")))
        );
    }
}

#[test]
fn the_search_finds_the_papers_matrices() {
    let lab = Lab::new();
    let matrix = |name| {
        json!(
            rows_of(name)
                .iter()
                .map(|row| row.iter().map(|entry| entry.parse().unwrap()).collect())
                .collect::<Vec<Vec<i64>>>()
        )
    };
    for (flags, names, orders) in [
        ("0,1", ["t4", "rdct"], 720),
        ("0,1,2", ["t1", "t2"], 120),
        ("0,1 --free", ["t4", "rdct"], 40320),
        ("2,0,-4", ["t1", "t2"], 120),
    ] {
        let found = lab.rows(&format!("search --alphabet {flags}"));
        assert_eq!(
            found
                .iter()
                .map(|row| row["matrix"].clone())
                .collect::<Vec<_>>(),
            names.map(matrix),
            "{flags}"
        );
        assert!(found.iter().all(|row| row["orders"] == orders), "{flags}");
    }
    close(
        &lab.rows("search --alphabet 0,1,2,4")[0]["coding_gain"],
        8.6693,
        1e-4,
    );
}

#[test]
fn a_bad_argument_is_refused() {
    let lab = Lab::new();
    lab.refuses("metrics rdtc", "did you mean `rdct`?");
    lab.refuses("metrics t1@12", "cannot take 8 points to 12");
    lab.refuses("metrics t1 --rho 1", "strictly between -1 and 1");
    lab.refuses("metrics t1 --rho=-1", "strictly between -1 and 1");
    lab.refuses("search --alphabet 0,1 --effort 0", "the effort is from 1");
    lab.refuses("search --alphabet 0", "an entry other than 0");
}

#[test]
fn a_correlation_too_near_to_1_is_refused_and_the_nearest_that_is_taken_is_right() {
    let lab = Lab::new();
    for rho in ["0.9999999999999999", "-0.99999999999"] {
        lab.refuses(&format!("metrics t1 --rho {rho}"), "lost in rounding");
    }
    // The variances of the butterfly are 1 + ρ and 1 − ρ.
    lab.write("butterfly.txt", "1 1\n1 -1\n");
    let row = &lab.rows("metrics butterfly.txt --rho 0.9999999999")[0];
    close(&row["coding_gain"], -5.0 * 2e-10f64.log10(), 5e-5);
}
