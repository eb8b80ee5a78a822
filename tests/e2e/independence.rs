//! A row's number depends on that row alone.

use crate::lab::{Lab, close, tree};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

/// Good and poor ones, one that is not orthogonal, steps, pruned ones, and other sizes.
const POOL: [&str; 10] = [
    "t1",
    "rdct",
    "sdct",
    "bindct-l6",
    "t1:2",
    "t1:1",
    "rdct@16",
    "dct",
    "small.txt",
    "poor.txt",
];

/// A step of each kind that measures transforms, with each of its optional tables.
const STEPS: &str = "
  matrices: {kind: matrices, transforms: [all]}
  merit: {kind: merit, transforms: [all], sweep: [all], fitted_to: pictures}
  cost: {kind: cost, transforms: [all], front: true}
  standing: {kind: standing, transforms: [all], rivals: [mrdct]}
  hardware: {kind: hardware, transforms: [all], targets: [xc6v], vectors: 20, prove: false, width: 3}
  images: {kind: images, transforms: [all], images: pictures, keep: [1, 3]}
  jpeg: {kind: jpeg, transforms: [all], images: pictures}
  stills: {kind: stills, transforms: [all], images: pictures, keep: 1}
  video:
    {kind: video, transforms: [all], clips: clips, qps: [22, 27], method: pchip, still: {qp: 22}}
";

/// These say where a row stands among the others, and are no measurements.
const STANDINGS: [&str; 4] = ["rank", "of", "dominated_by", "dominates"];

fn furnished() -> Lab {
    let lab = Lab::new();
    lab.write("small.txt", "1 1 1 1\n2 1 -1 -2\n1 -1 -1 1\n1 -2 2 -1\n");
    let identity: Vec<Vec<u8>> = (0..8)
        .map(|row| (0..8).map(|column| u8::from(row == column)).collect())
        .collect();
    lab.matrix("poor.txt", &identity);

    // From smooth to rough, so that some transforms have a delta on only some of them.
    let mut random = fastrand::Rng::with_seed(3);
    for (name, noise) in [("smooth", 2), ("middling", 10), ("rough", 90)] {
        let pixels =
            (0..32 * 32).map(|at| (2 * (at % 32) + 3 * (at / 32)) as u8 + random.u8(..noise));
        let file: Vec<u8> = b"P5 32 32 255\n".iter().copied().chain(pixels).collect();
        lab.write(&format!("pictures/{name}.pgm"), file);
    }
    let mut ramp: Vec<u8> = (0..64 * 64)
        .map(|at| (40 + at % 64 * 2 + at / 64) as u8)
        .collect();
    ramp.resize(64 * 96, 128);
    lab.write("clips/Ramp_64x64_30.yuv", ramp)
        .clip("clips/Waves_64x64_30.yuv", 1);
    lab
}

/// A table, a transform, which of that transform's rows, and a column.
type Place = (String, String, usize, String);

/// Every cell of the report of these transforms.
fn cells(lab: &Lab, transforms: &[&str]) -> BTreeMap<Place, String> {
    let experiment = format!("transforms: {{all: {transforms:?}}}\nsteps:{STEPS}");
    lab.write("e.yaml", experiment)
        .run("run e.yaml --no-pictures --out o")
        .ok();
    let mut cells = BTreeMap::new();
    let files = tree(&lab.path("o/tables")).into_keys();
    for table in files.filter(|file| file.ends_with(".csv")) {
        let mut rows_so_far: BTreeMap<String, usize> = BTreeMap::new();
        for row in lab.csv(&format!("o/tables/{table}")) {
            let name = row.get("transform").or(row.get("name"));
            let name = name.unwrap_or_else(|| panic!("{table} names no transform"));
            // The stock encoder is spared if it has no transform to be compared with.
            if name == "stock" && row["note"].contains("nothing would use it") {
                continue;
            }
            let nth = rows_so_far.entry(name.clone()).or_default();
            *nth += 1;
            for (column, value) in &row {
                if !(table.starts_with("standing") && STANDINGS.contains(&column.as_str())) {
                    let place = (table.clone(), name.clone(), *nth, column.clone());
                    cells.insert(place, value.clone());
                }
            }
        }
    }
    cells
}

#[test]
fn adding_removing_or_reordering_other_transforms_changes_no_row() {
    let lab = furnished();
    let among_all = cells(&lab, &POOL);
    let tables: BTreeSet<&String> = among_all.keys().map(|(table, ..)| table).collect();

    // Means are put to the test only if some transform lacks some deltas.
    for (table, count) in [
        ("jpeg-table.csv", "images"),
        ("video-means.csv", "bd_psnr_covers"),
    ] {
        let counts = among_all.iter().filter(|((at, _, _, column), value)| {
            at == table && column == count && !value.is_empty()
        });
        let counts: BTreeSet<&String> = counts.map(|(_, value)| value).collect();
        assert!(counts.len() > 1, "{table}: {counts:?}");
    }

    let mut random = fastrand::Rng::with_seed(22);
    let mut compared = BTreeSet::new();
    for length in [1, 2, 2, 3, 4, 6, POOL.len()] {
        let mut some = POOL;
        random.shuffle(&mut some);
        let some = &some[..length];
        for (place, value) in cells(&lab, some) {
            assert_eq!(
                among_all.get(&place),
                Some(&value),
                "{place:?} among {some:?}"
            );
            compared.insert(place.0);
        }
    }
    assert!(compared.iter().eq(tables));
}

#[test]
fn every_kind_of_step_that_measures_transforms_is_held_to_that() {
    let schema = Lab::new().run("schema experiment").ok().out;
    let schema: Value = serde_json::from_str(&schema).unwrap();
    let kinds = schema["properties"]["steps"]["additionalProperties"]["oneOf"].as_array();
    for keys in kinds.unwrap().iter().map(|kind| &kind["properties"]) {
        let kind = keys["kind"]["const"].as_str().unwrap();
        // A diagram has no table.
        let measures = !keys["transforms"].is_null() && kind != "diagram";
        assert_eq!(
            measures,
            STEPS.contains(&format!("kind: {kind},")),
            "{kind}"
        );
    }
}

#[test]
fn a_transform_without_a_delta_takes_no_image_from_the_others() {
    let lab = Lab::new();
    let run = lab.run("jpeg t1 lo t6 t1:2 t1:1 --images sample-images --format json");
    let rows = run.says("do not all cover the same set").json();
    for (row, loss) in rows.iter().zip([8.3417, 20.9978, 21.2882]) {
        close(&row["bd_rate"], loss, 5e-5);
        assert_eq!(row["images"], 8);
    }
    let [.., partial, gap] = &rows[..] else {
        panic!("{rows:?}");
    };
    assert!(partial["images"].as_u64().unwrap() < 8);
    assert!(partial["note"].as_str().unwrap().contains(" of 8 images"));
    assert!(gap["bd_rate"].is_null());
}
