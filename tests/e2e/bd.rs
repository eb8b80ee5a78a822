//! Bjøntegaard deltas.

use crate::lab::{Lab, close};
use serde_json::Value;

const ANCHOR: &str = "rate,psnr\n100,30\n200,33\n400,36\n800,39\n";

#[test]
fn deltas_agree_with_the_bjontegaard_package() {
    let lab = Lab::new();
    for case in serde_json::from_str::<Vec<Value>>(include_str!("../fixtures/bd.json")).unwrap() {
        for name in ["anchor", "test"] {
            let points = case[name]
                .as_array()
                .unwrap()
                .iter()
                .map(|point| format!("{},{}\n", point[0], point[1]));
            lab.write(name, format!("rate,psnr\n{}", points.collect::<String>()));
        }
        let Some(methods) = case["bjontegaard_1.3.0"].as_object() else {
            lab.refuses("bd anchor test --method pchip", "not monotonic");
            continue;
        };
        for (method, expected) in methods {
            let found = &lab.rows(&format!("bd anchor test --method {method}"))[0];
            close(
                &found["bd_rate"],
                expected["bd_rate_percent"].as_f64().unwrap(),
                1e-8,
            );
            close(
                &found["bd_psnr"],
                expected["bd_psnr_db"].as_f64().unwrap(),
                1e-8,
            );
        }
    }
}

#[test]
fn a_tenth_more_bits_is_a_loss_of_ten_per_cent_in_any_order() {
    let lab = Lab::new();
    lab.write("a", ANCHOR).write(
        "b",
        "PSNR-Y;QP;Bitrate (kbps)\n36,0;27;440\n30;37;110\n39;22;880\n33;32;220\n",
    );
    for row in lab.rows("bd a b --method cubic,pchip,akima") {
        close(&row["bd_rate"], 10.0, 1e-9);
        close(&row["overlap"], 1.0, 1e-12);
    }
}

#[test]
fn doubtful_curves_never_give_a_bare_number() {
    let lab = Lab::new();
    lab.write("a", ANCHOR);
    lab.write("b", "700,38\n1400,41\n2800,44\n5600,47\n")
        .run("bd a b")
        .ok()
        .says("overlap in only 6 % of their PSNR range");
    lab.write("b", "100,30\n105,35.9\n700,36\n800,39\n")
        .run("bd a b")
        .ok()
        .says("swings");
    assert!(!lab.run("bd a a").ok().err.contains("swings"));
    lab.write("b", "800,39\n1600,42\n3200,45\n6400,48\n")
        .refuses("bd a b", "do not overlap");
    lab.write("b", "0,30\n200,33\n400,36\n800,39\n")
        .refuses("bd a b", "above 0");
    lab.write("b", "100,30\n200,33\n200,36\n800,39\n")
        .refuses("bd a b", "not monotonic");
    lab.write("b", "100,30\n200,33\n400,33\n800,39\n")
        .refuses("bd a b", "not monotonic");
    lab.write("b", "1000,40\n2000,43\n4000,46\n8000,49\n")
        .refuses("bd a b", "do not overlap");
    lab.write("b", "100,30\n200,33\n400,36\n800,inf\n")
        .refuses("bd a b", "infinite");
    lab.write("b", "100,30\n200,33\n400,36\n")
        .refuses("bd a b", "needs 4 points");
    lab.write("b", "# A comment.\n#N/A,30\n200,33\n400,36\n")
        .refuses("bd a b --method pchip", "line 2");
}

#[test]
fn a_curve_reads_the_same_however_it_is_written() {
    let lab = Lab::new();
    lab.write("a", "kbps,psnr\n500,30.5\n1000,33\n2000,36\n4000,39\n");
    for text in [
        "550,30.5\n1100,33\n2200,36\n4400,39",
        "Run 2 of T1\n\n550 30.5\n1.1e3 33\n2200   36\n4400 39",
        "550 30,5\n1100 33\n2200 36\n4400 39,0",
        "\u{feff}T1,,\r\nPSNR (U),\"Bitrate, kbit/s\",PSNR \
         (Y)\r\n40,550,30.5\r\n41,\"1,100\",33\r\n42,\"2,200.0\",36\r\n43,4400,39\r\n,,\r\n",
        "sep=;\nQP;KBPS;Y-PSNR;PSNR\n37;550;30,5;1\n32;1.100;33;2\n27;2\u{a0}200,0;36;3\n22;4400;\
         39;4\n",
        "rate [Mb/s]\tpsnr_y (dB)\n0.55\t30.5\n1.100\t33\n2.2\t36\n4.4\t39",
        "Rate (kbps) Y-PSNR U-PSNR\n550 30.5 40\n1100 33 41\n2200 36 42\n4400 39 43",
        "Rate (kB/s),psnr\n68.75,30.5\n137.5,33\n275,36\n550,39",
        "# psnr rate\n30.5 550\n33 1100\n# a note\n36 2200\n39 4400",
        "# psnr rate\n30.5 550.0\n# rate psnr\n33 1100\n# QP 27\n36 2200\n39 4400",
        "# rate psnr\npsnr rate\n30.5 550\n33 1100\n36 2200\n39 4400",
        "Second run,,\n550,30.5\n1100,33\n2200,36\n4400,39",
        "rate control,bytes,kbps,psnr\n0,1,550,30.5\n0,2,1100,33\n0,3,2200,36\n0,4,4400,39",
        "| bps | PSNR |\n|--:|--:|\n| 550000 | 30.5 |\n| 1100000 | 33 |\n| 2200000 | 36 |\n| \
         4400000 | 39 |",
    ] {
        let run = lab.write("b", text).run("bd a b --format json");
        assert!(run.status == 0, "{text}: {}", run.err);
        close(&run.json()[0]["bd_rate"], 10.0, 1e-9);
    }
    for (text, message) in [
        (
            "1,100;33\n2,200;36\n4,400;39\n8,800;42",
            "found `1,100`; its comma may or may not be decimal",
        ),
        ("rate,psnr\n30,550\n33,1100", "b: line 2: 550 is no PSNR"),
        (
            "quality,size\n30,55\n33,110\n36,120\n39,140",
            "b: line 1: expected the headings",
        ),
        ("22,550,30\n27,1100,33", "line 1: there are no headings"),
        (
            "55O,30\n1100,33\n2200,36\n4400,39\n8800,42",
            "line 1: expected the rate in column 1, found `55O`",
        ),
        (
            "rate,psnr,rate,psnr\n1,30,2,31",
            "line 1: the rate could be column 1 (`rate`) or column 3",
        ),
        ("rate,psnr\n550,30,5\n1100,33,1", "line 2: expected 2 cells"),
        (
            "Bit rate Y-PSNR U-PSNR V-PSNR\n20 30 40 41\n40 33 41 42",
            "line 2: expected 5 cells",
        ),
        (
            "rate,psnr\npsnr,rate\n30,55\n33,110\n36,120\n39,140",
            "line 2: expected the rate in column 1 (`rate`), found `psnr`",
        ),
        (
            "rate;psnr\n5.5;30,5\n1100;33\n2200;36\n4400;39",
            "found `5.5`; write it with a decimal comma",
        ),
        ("rate,psnr", "there are no points"),
        (
            "bpp,psnr\n1,30\n2,33\n3,36\n4,39",
            "a has rates in kbps, and b in bpp",
        ),
    ] {
        lab.write("b", text).refuses("bd a b", message);
    }
}

#[test]
fn each_delta_needs_only_its_own_overlap() {
    let lab = Lab::new();
    lab.write("a", "100,30\n110,33\n120,36\n130,39\n")
        .write("twice", "200,30\n220,33\n240,36\n260,39\n");
    let run = lab.run("bd a twice --format json").ok();
    let row = &run.says("no BD-PSNR").says("in one unit").json()[0];
    close(&row["bd_rate"], 100.0, 1e-9);
    assert!(row["bd_psnr"].is_null());

    lab.write("a", "100,30\n200,31\n400,32\n800,33\n")
        .write("better", "100,34\n200,35\n400,36\n800,37\n");
    let run = lab.run("bd a better --format json").ok();
    let row = &run.says("no BD-rate").json()[0];
    close(&row["bd_psnr"], 4.0, 1e-9);
    assert!(row["bd_rate"].is_null());
}
