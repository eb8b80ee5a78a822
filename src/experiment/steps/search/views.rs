//! The tables, the figure and the files of the search step.

use crate::catalogue::Transform;
use crate::circuit::Cost;
use crate::engine::{Input, Results};
use crate::error::Result;
use crate::experiment::steps::columns::{
    self, ADDITIONS, CODING_GAIN, EFFICIENCY, ERROR_ENERGY, MATRIX, MERIT_MSE, SHIFTS,
};
use crate::experiment::steps::found::{self, CATALOGUE, Origin, PromisedMatrix};
use crate::experiment::{Exact, Saved, Subject};
use crate::merit::Rho;
use crate::report::figure::trail;
use crate::report::{Basis, Cell, Column, Figure, Table, TableBuilder};
use crate::search::{Found, SearchOutcome};
use crate::transform::Matrix;
use crate::words;

const ALPHABET: Column = Column::text("alphabet", "Alphabet").key();
const ORDERS: Column = Column::integer("orders", "Orders");
const VECTORS: Column = Column::integer("vectors", "Vectors");
const ALL_ORDERS: Column = Column::integer("orders", "Row orders");
const MATRICES: Column = Column::integer("matrices", "Matrices");
const DEAD_ENDS: Column = Column::integer("dead_ends", "Dead ends");
const COVERED: Column = Column::integer("covered", "Orders covered");
/// The figures of merit that a reader is shown.
const SHOWN: [Column; 4] = [ERROR_ENERGY, MERIT_MSE, CODING_GAIN, EFFICIENCY];

/// The search over one alphabet.
pub struct AlphabetSearch {
    /// As a reader sees it.
    pub alphabet: String,
    /// What finds the same matrices again.
    pub command: String,
    /// How many there are over the alphabet.
    pub vectors: f64,
    pub named: Vec<PromisedMatrix>,
    pub outcome: Input<SearchOutcome>,
    /// One for each matrix found, or none if they were not asked for.
    pub costs: Input<Vec<Cost>>,
}

pub struct Planned {
    pub searches: Vec<AlphabetSearch>,
    pub catalogue: Vec<Transform>,
    pub exact: Exact,
    /// The same, for the files that are saved.
    pub approximates: Option<String>,
    pub rho: Rho,
}

/// One row of the main table.
struct CostedMatrix {
    found: Found,
    cost: Option<Cost>,
}

impl Planned {
    pub fn with_matrices(&self, results: &Results) -> Result<Table> {
        self.table(results, MATRIX)
    }

    pub fn brief(&self, results: &Results) -> Result<Table> {
        self.table(results, MATRIX.hidden())
    }

    fn table(&self, results: &Results, matrix: Column) -> Result<Table> {
        let mut basis = Basis::about(format!(
            "At ρ = {}, against {}.",
            self.rho.get(),
            self.exact.in_words()
        ))
        .note(
            "Orders are the row orders that lead to the matrix. At a tie, one order leads to \
             several.",
        );
        let mut rows = Vec::new();
        for search in &self.searches {
            let outcome_and_costs =
                || Ok((results.get(&search.outcome)?, results.get(&search.costs)?));
            let (outcome, costs) = match outcome_and_costs() {
                Ok(both) => both,
                Err(error) => {
                    rows.push(((Cell::Blank, search), Err(error)));
                    continue;
                }
            };
            self.say_what_was_covered(search, &outcome, &mut basis);
            for (place, found) in outcome.found.into_iter().enumerate() {
                let (name, label) = self.name_and_label(search, place, &found.matrix);
                let cost = costs.get(place).copied();
                rows.push((
                    (Cell::Labelled(name, label), search),
                    Ok(CostedMatrix { found, cost }),
                ));
            }
        }
        let is_shown = |column: Column| SHOWN.iter().any(|shown| shown.name == column.name);
        let merit = columns::all_of_merit()
            .map(|field| field.with_column(|column| column.shown_if(is_shown(column))));
        TableBuilder::new(&rows)
            .given(Subject::NAME, |(name, _)| name.clone())
            .given(ALPHABET, |(_, search)| &search.alphabet)
            .result(CATALOGUE.hidden(), |row| {
                found::in_catalogue(&self.catalogue, &row.found.matrix)
            })
            .results(merit, |row| &row.found.merit)
            .result(ORDERS, |row| Cell::count(row.found.orders))
            .result(ADDITIONS, |row| row.cost.map(|cost| cost.additions))
            .result(SHIFTS, |row| row.cost.map(|cost| cost.shifts))
            .result(matrix, |row| row.found.matrix.entries())
            .given(Exact::COLUMN.hidden().only_if(!self.exact.is_dct()), |_| {
                self.exact.cell()
            })
            .reasons()
            .best_within(|_| Some(()))
            .finish(basis)
    }

    fn say_what_was_covered(
        &self,
        search: &AlphabetSearch,
        outcome: &SearchOutcome,
        basis: &mut Basis,
    ) {
        let alphabet = &search.alphabet;
        let orders = words::large(outcome.orders);
        if outcome.matrices == 0 && !outcome.found.is_empty() {
            basis.notices.push(format!(
                "Over {alphabet}, each of the {} row orders that were followed is a dead end. \
                 These are instead the nearest orthogonal matrices that a bounded search found, \
                 which may take a choice back.",
                words::large(outcome.covered)
            ));
        } else if !outcome.complete {
            basis.notices.push(shortfall(alphabet, outcome));
        } else if outcome.found.is_empty() {
            basis.notices.push(format!(
                "Over {alphabet}, all {orders} row orders are dead ends."
            ));
        } else if self.searches.len() == 1 {
            basis.about += &format!(" All {orders} row orders were covered.");
        }
    }

    /// Those that the step gives the matrix at `place`, or else the catalogue's, or else its
    /// number.
    fn name_and_label(
        &self,
        search: &AlphabetSearch,
        place: usize,
        matrix: &Matrix,
    ) -> (String, String) {
        if let Some(PromisedMatrix { subject, .. }) =
            search.named.get(place).filter(|named| named.fits(matrix))
        {
            return (subject.name.clone(), subject.label.clone());
        }
        match self
            .catalogue
            .iter()
            .find(|known| known.matrix.has_rows_of(matrix))
        {
            Some(known) => (known.name.clone(), known.label.clone()),
            None => (format!("found-{}", place + 1), format!("No. {}", place + 1)),
        }
    }

    pub fn summary(&self, results: &Results) -> Result<Table> {
        let rows: Vec<_> = self
            .searches
            .iter()
            .map(|search| (search, results.get(&search.outcome)))
            .collect();
        let basis = Basis {
            notices: self.shortfalls(results),
            ..Basis::about(format!("Against {}.", self.exact.in_words()))
        };
        TableBuilder::new(&rows)
            .given(ALPHABET, |search| &search.alphabet)
            .given(VECTORS, |search| Cell::count(search.vectors))
            .result(ALL_ORDERS, |outcome| Cell::count(outcome.orders))
            .result(MATRICES, |outcome| outcome.matrices)
            .result(DEAD_ENDS, |outcome| Cell::count(outcome.dead_ends))
            .result(COVERED, |outcome| Cell::count(outcome.covered))
            .reasons()
            .finish(basis.note(
                "A dead end is an order that runs out of orthogonal vectors, whichever way its \
                 ties go.",
            ))
    }

    fn shortfalls(&self, results: &Results) -> Vec<String> {
        let of_one = |search: &AlphabetSearch| {
            let outcome = results.get(&search.outcome).ok()?;
            (!outcome.complete).then(|| shortfall(&search.alphabet, &outcome))
        };
        self.searches.iter().filter_map(of_one).collect()
    }

    pub fn trail(&self, results: &Results) -> Result<Figure> {
        let mut drawn = Vec::new();
        for search in &self.searches {
            let mut outcome = results.get(&search.outcome)?;
            // A matrix that no order led to has no trail.
            outcome.found.truncate(outcome.matrices);
            let label = |(place, found): (usize, &Found)| {
                self.name_and_label(search, place, &found.matrix).1
            };
            let labels = outcome.found.iter().enumerate().map(label).collect();
            drawn.push(trail::TracedSearch {
                alphabet: search.alphabet.clone(),
                outcome,
                labels,
            });
        }
        let notices = self.shortfalls(results);
        let coverage = if notices.is_empty() {
            "Every order and every tie is followed"
        } else {
            "Only some orders are followed"
        };
        let exact = self.exact.in_words();
        let about = format!(
            "Each row of {exact} in turn gets the vector at the least angle to it, among those \
             orthogonal to the rows so far. {coverage}; each column is the first order that ended \
             that way."
        );
        Ok(Figure::new(
            trail::draw(&drawn),
            Basis {
                notices,
                ..Basis::about(about)
            },
        ))
    }

    pub fn files(&self, results: &Results) -> Result<Vec<(String, Saved)>> {
        let mut files = Vec::new();
        for search in &self.searches {
            let origin = Origin {
                source: search.command.clone(),
                approximates: self.approximates.clone(),
            };
            for (place, Found { matrix, .. }) in
                results.get(&search.outcome)?.found.iter().enumerate()
            {
                let (name, _) = self.name_and_label(search, place, matrix);
                files.push(found::file(&name, &origin, matrix, None)?);
            }
        }
        Ok(files)
    }
}

/// What to say of a search that did not cover every order.
fn shortfall(alphabet: &str, outcome: &SearchOutcome) -> String {
    let matrices = outcome.matrices;
    let kept = outcome.found.len().min(matrices);
    let result = if kept == 0 {
        "They gave no matrix".to_owned()
    } else if kept < matrices {
        format!("The best {kept} of the {matrices} matrices that they gave are kept")
    } else {
        "Every matrix that they gave is kept".to_owned()
    };
    format!(
        "Not complete: over {alphabet}, {} of {} row orders were covered, and {} of those are \
         dead ends. {result}; more effort covers more.",
        words::large(outcome.covered),
        words::large(outcome.orders),
        words::large(outcome.dead_ends),
    )
}
