//! The tables of the cost step.

use super::cited::Cited;
use super::{Chosen, describe, describe_form};
use crate::circuit::{
    Algorithm, AlgorithmChoice, AlgorithmOrigin, Algorithms, Cost, Preference, ShiftCount,
};
use crate::engine::{Input, Results};
use crate::error::{Result, unsuitable};
use crate::experiment::Subject;
use crate::experiment::steps::columns::{ADDITIONS, ORIGIN, SHIFTS, SIZE};
use crate::report::{Basis, Cell, Column, Table, TableBuilder};
use crate::words;

const MULTIPLICATIONS: Column = Column::integer("multiplications", "Multiplications");
const DEPTH: Column = Column::integer("depth", "Depth");
const HAND_ADDITIONS: Column = Column::integer("hand_additions", "By hand: additions");
const HAND_SHIFTS: Column = Column::integer("hand_shifts", "By hand: shifts");
const NEGATIONS: Column = Column::integer("negations", "Negations").hidden();

const BITS: Column = Column::integer("bits", "Core bits");

const ADDITIONS_SAVED: Column = saving("additions_saved", "Additions saved");
const SHIFTS_SAVED: Column = saving("shifts_saved", "Shifts saved");
const HAND_ADDITIONS_SAVED: Column = saving("hand_additions_saved", "By hand: additions saved");
const HAND_SHIFTS_SAVED: Column = saving("hand_shifts_saved", "By hand: shifts saved");

const fn saving(name: &'static str, heading: &'static str) -> Column {
    Column::decimal(name, heading, 1).unit("%")
}

pub struct Planned {
    pub cited: Vec<Cited>,
    pub counted: Vec<Counted>,
    pub choice: AlgorithmChoice,
}

pub struct Counted {
    pub subject: Subject,
    pub chosen: Chosen,
    /// If the front was asked for.
    pub alternatives: Option<Input<Vec<Algorithm>>>,
}

#[derive(Clone)]
struct CountedName {
    name: Cell,
    size: usize,
    height: usize,
}

/// A transform, and what one of its algorithms costs.
type CountsRow = (CountedName, Result<Counts>);

/// One row of the main table, whether it is cited or computed.
#[derive(Default)]
struct Counts {
    multiplications: Option<usize>,
    additions: usize,
    shifts: Option<usize>,
    depth: Option<usize>,
    negations: Option<usize>,
    bits: Option<u32>,
    hand: Option<Cost>,
    origin: &'static str,
    remarks: Vec<String>,
}

/// One row of the table of savings.
struct Savings {
    direct: Cost,
    fast: Cost,
    hand: Option<Cost>,
}

impl Planned {
    /// The one algorithm that was chosen for each transform.
    pub fn table(&self, results: &Results) -> Result<Table> {
        let rows = self.rows(results, |counted| {
            Ok(vec![counted.chosen.in_view(results)?])
        });
        let mut basis = self.basis();
        if self.choice.preference != Preference::Cheapest || self.choice.limits.are_set() {
            basis.about = describe(self.choice);
        } else {
            basis.about = describe_form(self.choice.form).unwrap_or_default();
        }
        let has_computed = !self.counted.is_empty();
        counts_table(&rows, ADDITIONS, DEPTH)
            .notes(|counts| counts.remarks.join("; "))
            .best_within(|row| has_computed.then_some((row.size, row.height)))
            .finish(basis)
    }

    /// Every algorithm that no other beats. Its additions and its depth tell one from another.
    pub fn front(&self, results: &Results) -> Result<Table> {
        let limits = self.choice.limits;
        let rows = self.rows(results, |counted| {
            let alternatives = counted.alternatives.as_ref();
            let alternatives = results.get(alternatives.expect("this view has them"))?;
            let known = results.get(&counted.chosen.algorithms)?;
            let front = known.front(&alternatives, ShiftCount::AsWritten);
            Ok(limits.members_of(&front)?.into_iter().cloned().collect())
        });
        let mut basis = self.basis().note(format!(
            "Core bits are those of the adders and registers of a pipeline with {}-bit inputs.",
            self.choice.width
        ));
        basis.about = "Each is an algorithm that no other found beats in additions, shifts and \
                       depth."
            .to_owned();
        if let Some(form) = describe_form(self.choice.form) {
            basis.about += &format!(" {form}");
        }
        if limits.are_set() {
            basis.about += &format!(" Only those with {limits} are shown.");
        }
        counts_table(&rows, ADDITIONS.key(), DEPTH.key())
            .result(BITS, |counts| counts.bits.map(u64::from))
            .notes(|counts| counts.remarks.join("; "))
            .finish(basis)
    }

    /// The cited rows, and then a row for each of the algorithms that are `shown` for a transform.
    fn rows(
        &self,
        results: &Results,
        shown: impl Fn(&Counted) -> Result<Vec<Algorithm>>,
    ) -> Vec<CountsRow> {
        let mut rows = Vec::new();
        for cited in &self.cited {
            let name = Cell::labelled(&cited.name, &cited.label);
            let size = cited.size as usize;
            rows.push((
                CountedName {
                    name,
                    size,
                    height: size,
                },
                Ok(Counts::cited(cited)),
            ));
        }
        for counted in &self.counted {
            let given = CountedName {
                name: counted.subject.cell(),
                size: counted.subject.size,
                height: counted.subject.height,
            };
            let found = || Ok((results.get(&counted.chosen.algorithms)?, shown(counted)?));
            match found() {
                Err(error) => rows.push((given, Err(error))),
                Ok((known, shown)) => {
                    for algorithm in &shown {
                        let counts = Counts::computed(algorithm, &known, self.choice.width);
                        rows.push((given.clone(), Ok(counts)));
                    }
                }
            }
        }
        rows
    }

    fn basis(&self) -> Basis {
        if self.counted.is_empty() {
            return Basis::default();
        }
        Basis::default().note(
            "A subtraction counts as an addition. A shift is one value moved by one distance, \
             however often it is then used. Depth is the additions on the longest path. A derived \
             count is what a search reached, not a proven minimum.",
        )
    }

    pub fn direct(&self, results: &Results) -> Result<Table> {
        let savings = |chosen: &Chosen| {
            let known = results.get(&chosen.algorithms)?;
            Ok(Savings {
                direct: known
                    .direct_cost()
                    .ok_or_else(|| unsuitable!("a rounded form is no product"))?,
                fast: chosen.in_view(results)?.cost,
                hand: known.hand_cost(),
            })
        };
        let rows: Vec<_> = self
            .counted
            .iter()
            .map(|one| (&one.subject, savings(&one.chosen)))
            .collect();
        let about =
            "The product as it is written, with nothing shared, and what the fast algorithm saves.";
        TableBuilder::new(&rows)
            .given(Subject::NAME, |subject| subject.cell())
            .result(ADDITIONS.unranked(), |row| row.direct.additions)
            .result(SHIFTS, |row| row.direct.shifts)
            .result(ADDITIONS_SAVED, |row| {
                percent_saved(row.fast.additions, row.direct.additions)
            })
            .result(SHIFTS_SAVED, |row| {
                percent_saved(row.fast.shifts, row.direct.shifts)
            })
            .result(HAND_ADDITIONS_SAVED, |row| {
                percent_saved(row.hand?.additions, row.direct.additions)
            })
            .result(HAND_SHIFTS_SAVED, |row| {
                percent_saved(row.hand?.shifts, row.direct.shifts)
            })
            .reasons()
            .finish(Basis::about(about))
    }
}

fn counts_table(
    rows: &[CountsRow],
    additions: Column,
    depth: Column,
) -> TableBuilder<'_, CountedName, Counts> {
    TableBuilder::new(rows)
        .given(Subject::NAME, |row| row.name.clone())
        .given(SIZE.key(), |row| row.size)
        .result(MULTIPLICATIONS, |counts| counts.multiplications)
        .result(additions, |counts| counts.additions)
        .result(SHIFTS, |counts| counts.shifts)
        .result(depth, |counts| counts.depth)
        .result(HAND_ADDITIONS, |counts| {
            counts.hand.map(|hand| hand.additions)
        })
        .result(HAND_SHIFTS, |counts| counts.hand.map(|hand| hand.shifts))
        .result(ORIGIN, |counts| counts.origin)
        .result(NEGATIONS, |counts| counts.negations)
}

fn percent_saved(fast: usize, direct: usize) -> Option<f64> {
    (direct > 0).then(|| 100.0 * (1.0 - fast as f64 / direct as f64))
}

impl Counts {
    fn cited(cited: &Cited) -> Self {
        Self {
            multiplications: cited.multiplications.map(|count| count as usize),
            additions: cited.additions as usize,
            shifts: cited.shifts.map(|count| count as usize),
            origin: "cited",
            ..Self::default()
        }
    }

    fn computed(algorithm: &Algorithm, known: &Algorithms, width: u32) -> Self {
        Self {
            multiplications: Some(0),
            additions: algorithm.cost.additions,
            shifts: Some(algorithm.cost.shifts),
            depth: Some(algorithm.cost.depth),
            negations: Some(algorithm.datapath.negations()),
            bits: Some(algorithm.datapath.bits(width)),
            hand: known.hand_cost(),
            origin: algorithm.origin.name(),
            remarks: remarks(algorithm, known),
        }
    }
}

fn remarks(algorithm: &Algorithm, known: &Algorithms) -> Vec<String> {
    let datapath = &algorithm.datapath;
    let mut remarks = Vec::new();
    if let Some(scaling) = datapath.computes.scaling()
        && algorithm.origin != AlgorithmOrigin::Steps
    {
        remarks.push(format!("scaled to integers, {scaling}"));
    }
    if let Some(reduction) = datapath.computes.reduction() {
        remarks.push(format!("with {reduction}, which is left to the quantiser"));
    }
    if datapath.cost() != algorithm.cost {
        let shifts = words::count(datapath.cost().shifts, "shift");
        remarks.push(format!(
            "counted as written, but its code takes {shifts} to keep to integers"
        ));
    }
    let negations = datapath.negations();
    if negations > 0 {
        let noun = if datapath.computes.form().rounded {
            "value"
        } else {
            "output"
        };
        remarks.push(format!("{} negated besides", words::count(negations, noun)));
    }
    if algorithm.origin == AlgorithmOrigin::Hand
        && let Some(Algorithm { cost, .. }) = known.derived()
        && datapath.cost() < cost
    {
        remarks.push(format!(
            "the derivation reached {} additions and {} shifts",
            cost.additions, cost.shifts
        ));
    }
    if known.has_factors && known.hand_cost().is_none() {
        remarks.push("its factors do not give it in additions and left shifts".to_owned());
    }
    remarks
}
