//! Pairs each curve of the test with the anchor's curve for the same sequence and configuration.

use super::curves::Sheet;
use super::labels::{Label, LabelRole};
use super::meaning::Meaning;
use super::numbers::mean;
use crate::bd::Point;
use crate::error::{Error, Result, bad_input};
use crate::words;
use indexmap::IndexSet;
use itertools::Itertools;

/// A doubling of the rate moves a point about as far along its curve as this many dB.
const DB_PER_DOUBLING: f64 = 3.0;
/// Each curve's place in the order is checked against this many of the curves after it.
const NEIGHBOURS: usize = 200;
/// The places of the two files, in every array that has something of each.
const ANCHOR: usize = 0;
const TEST: usize = 1;
const SIDES: [usize; 2] = [ANCHOR, TEST];
const FILES: [&str; 2] = ["the anchor", "the test"];

pub struct CurvePair {
    /// `None` if each file holds just one curve.
    pub name: Option<String>,
    pub anchor: Vec<Point>,
    pub test: Vec<Point>,
}

/// What the two files have to compare.
#[derive(Default)]
pub struct Pairs {
    /// In the anchor's order.
    pub both: Vec<CurvePair>,
    /// A sentence for each curve that only one file has.
    pub unpaired: Vec<String>,
}

/// One label as the anchor has it, and as the test has it.
type Shared<'a> = [&'a Label; 2];

pub fn pair(files: &[Sheet; 2], notices: &mut Vec<String>) -> Result<Pairs> {
    let mut pairs = Pairs::default();
    let mut add = |curves: [usize; 2], name: Option<String>| {
        notices.extend(warn_of_lengths(files, curves, name.as_deref()));
        let rows = |side: usize| &files[side].curves[curves[side]];
        let [anchor, test] = SIDES.map(|side| files[side].rows.points_of(rows(side)));
        pairs.both.push(CurvePair { name, anchor, test });
    };
    if files.iter().all(|file| file.curves.len() == 1) {
        add([0, 0], None);
        notices.extend(warn_of_two_sequences(files));
        return Ok(pairs);
    }
    let shared = shared_labels(files);
    let keys = SIDES.map(|side| keys_of(&shared, files, side));
    let naming = fewest_labels(&shared, files);
    for (side, other) in [(ANCHOR, TEST), (TEST, ANCHOR)] {
        if keys[side].len() < files[side].curves.len() {
            return Err(mismatch(files));
        }
        for (curve, key) in keys[side].iter().enumerate() {
            let name = name_of(naming.iter().map(|label| label[side]), curve);
            let file = FILES[side];
            match keys[other].get_index_of(key) {
                None => pairs.unpaired.push(format!("`{name}` is only in {file}")),
                Some(partner) if side == ANCHOR => add([curve, partner], Some(name)),
                Some(_) => {}
            }
        }
    }
    let is_by_order = shared.iter().any(|[it, _]| it.role == LabelRole::Position);
    if pairs.both.is_empty() || is_by_order && !pairs.unpaired.is_empty() {
        return Err(mismatch(files));
    }
    if is_by_order {
        refuse_another_order(&pairs.both)?;
        notices.push("Curves with no label are paired in the order in which they come.".to_owned());
    }
    Ok(pairs)
}

fn name_of<'a>(labels: impl Iterator<Item = &'a Label>, curve: usize) -> String {
    let values = labels.map(|label| &label.values[curve]);
    match values.filter(|value| !value.is_empty()).join(", ") {
        name if name.is_empty() => "unnamed".to_owned(),
        name => name,
    }
}

fn warn_of_lengths(files: &[Sheet; 2], curves: [usize; 2], name: Option<&str>) -> Option<String> {
    let frames = SIDES.map(|side| {
        let rows = &files[side].rows;
        let mut columns = rows.table.other_columns();
        let column = columns.find(|column| column.meaning() == Meaning::Frames);
        let curve = files[side].curves[curves[side]].iter();
        let cells = curve.filter_map(|&row| Some(rows.all[row].line.cell(column?.at)));
        words::distinct(cells.filter(|cell| !cell.is_empty()))
    });
    let told = SIDES.into_iter().filter(|&side| !frames[side].is_empty());
    let mut told = told.map(|side| match &frames[side][..] {
        ["1"] => format!("{} has 1 frame", FILES[side]),
        counts => format!("{} has {} frames", FILES[side], counts.join(" or ")),
    });
    let subject = name.map_or(String::new(), |name| format!(", for {name}"));
    let differ = !frames.iter().flatten().all_equal();
    differ.then(|| format!("Warning{subject}: {}.", told.join(", and ")))
}

fn warn_of_two_sequences(files: &[Sheet; 2]) -> Option<String> {
    let is_sequence = |label: &&Label| label.role == LabelRole::Sequence;
    let [anchor, test] = SIDES.map(|side| files[side].labels.iter().find(is_sequence));
    let differ = anchor?.key(0) != test?.key(0);
    let (anchor, test) = (&anchor?.values[0], &test?.values[0]);
    differ.then(|| format!("Warning: the anchor is of `{anchor}`, but the test is of `{test}`."))
}

/// Labels are matched by their values, since their headings and order may differ. One with no value
/// in common, such as the name of the encoder, has no match.
fn shared_labels(files: &[Sheet; 2]) -> Vec<Shared<'_>> {
    let mut unmatched: Vec<&Label> = files[TEST].labels.iter().collect();
    let mut shared = Vec::new();
    for anchor in &files[ANCHOR].labels {
        let keys: IndexSet<String> = anchor.keys().collect();
        let likeness = |test: &&Label| {
            let in_common = test.keys().unique().filter(|key| keys.contains(key));
            (in_common.count(), anchor.source == test.source)
        };
        let best = unmatched.iter().map(likeness).position_max();
        if let Some(best) = best.filter(|&best| likeness(&unmatched[best]).0 > 0) {
            shared.push([anchor, unmatched.remove(best)]);
        }
    }
    shared
}

/// For each curve of one file, the values of its labels in the form in which they are compared.
/// Curves that they do not tell apart come only once.
fn keys_of(labels: &[Shared], files: &[Sheet; 2], side: usize) -> IndexSet<Vec<String>> {
    let keys = |curve: usize| labels.iter().map(move |label| label[side].key(curve));
    let curves = 0..files[side].curves.len();
    curves.map(|curve| keys(curve).collect()).collect()
}

/// The labels that name a row. A sequence's class or size adds nothing to its name.
fn fewest_labels<'a>(shared: &[Shared<'a>], files: &[Sheet; 2]) -> Vec<Shared<'a>> {
    let count_names = |labels: &[Shared]| {
        let [anchor, test] = SIDES.map(|side| keys_of(labels, files, side));
        anchor.union(&test).count()
    };
    let mut labels = shared.to_vec();
    // The surest labels come first, so the others are the first to go.
    for at in (0..labels.len()).rev() {
        let fewer = [&labels[..at], &labels[at + 1..]].concat();
        if count_names(&fewer) == count_names(&labels) {
            labels = fewer;
        }
    }
    labels
}

fn mismatch(files: &[Sheet; 2]) -> Error {
    // Such as "2 curves (`a`, `b`)".
    let [anchor, test] = files.each_ref().map(|Sheet { curves, labels, .. }| {
        let count = words::count(curves.len(), "curve");
        let telling = labels.iter().filter(|it| curves.len() == 1 || it.varies());
        let telling = telling.collect_vec();
        let name = |at| words::excerpt(&name_of(telling.iter().copied(), at));
        let names = (0..curves.len()).map(|at| format!("`{}`", name(at)));
        match telling.is_empty() {
            true => format!("{count} with no label"),
            false => format!("{count} ({})", words::some_of(names)),
        }
    });
    bad_input!(
        "the curves cannot be paired: the anchor has {anchor}, and the test has {test}; give them \
         the same labels in both files, or name the labels with --label-column"
    )
}

/// From one sequence to another, a curve moves much the same way in both files. If it moves
/// opposite ways, the order of the files is in doubt.
fn refuse_another_order(pairs: &[CurvePair]) -> Result<()> {
    let centre = |points: &[Point]| {
        let rates = points.iter().map(|it| DB_PER_DOUBLING * it.rate.log2());
        let psnrs = points.iter().map(|point| point.psnr);
        [mean(&rates.collect_vec()), mean(&psnrs.collect_vec())]
    };
    let both_centres = |pair: &CurvePair| [centre(&pair.anchor), centre(&pair.test)];
    let centres = pairs.iter().map(both_centres).collect_vec();
    for from in 0..pairs.len() {
        for to in (from + 1..pairs.len()).take(NEIGHBOURS) {
            let step =
                |side: usize, axis: usize| centres[to][side][axis] - centres[from][side][axis];
            if step(ANCHOR, 0) * step(TEST, 0) + step(ANCHOR, 1) * step(TEST, 1) < -1e-9 {
                let [from, to] = [from, to].map(|at| pairs[at].name.as_deref().unwrap_or_default());
                return Err(bad_input!(
                    "the curves have no labels, and `{from}` and `{to}` seem to come in another \
                     order in the test than in the anchor; label them in a column of both files"
                ));
            }
        }
    }
    Ok(())
}
