//! One row of a table against its rivals.
//!
//! A rival may be too close to rank. A claim then fails only if it would fail on whichever side
//! that rival stood. If it depends on the side, its finding has a doubt, and so is not comparable.

use super::printed::Finding;
use super::published::Test;
use super::scope::Scope;
use crate::error::{Result, bad_input};
use crate::noise::nearly_equal;
use crate::report::Table;
use crate::words;

pub struct Contest<'a> {
    scope: &'a Scope<'a>,
    who: usize,
    /// There is at least one.
    rivals: Vec<usize>,
}

impl<'a> Contest<'a> {
    /// `None` if `rows` lack the row of `who`, or have no other.
    pub fn among(scope: &'a Scope<'a>, rows: &[usize]) -> Result<Option<Self>> {
        let Some(name) = &scope.who else {
            return Ok(None);
        };
        let is_own = |row: &usize| name.has(scope.table, *row);
        let (own, rivals): (Vec<usize>, Vec<usize>) = rows.iter().copied().partition(is_own);
        match own[..] {
            [who] if !rivals.is_empty() => Ok(Some(Self { scope, who, rivals })),
            [] | [_] => Ok(None),
            _ => Err(bad_input!(
                "`{}` is in {} rows, not one",
                name.values[0],
                own.len()
            )),
        }
    }

    pub fn rival_count(&self) -> usize {
        self.rivals.len()
    }

    /// The value of `who` over that of the first rival, or why there is no such number.
    pub fn ratio(&self) -> Result<f64, String> {
        let Scope { table, columns, .. } = self.scope;
        let value = |row| table.number(row, columns[0]).unwrap_or(f64::NAN);
        let without_a_ratio = |row: usize, value: &str| {
            let name = table.columns[columns[0]].name;
            let title = table.title(row);
            Err(format!("no ratio, since {name} is {value} for {title}"))
        };
        let rival = self.rivals[0];
        if nearly_equal(value(rival), 0.0) {
            return without_a_ratio(rival, "0");
        }
        match [self.who, rival]
            .into_iter()
            .find(|&row| !value(row).is_finite())
        {
            Some(row) => without_a_ratio(row, &value(row).to_string()),
            None => Ok(value(self.who) / value(rival)),
        }
    }

    /// Whether `who` is ahead of all its rivals, or for `beats-most` of more than half.
    pub fn beats(&self) -> Finding {
        let Scope { check, table, .. } = self.scope;
        let unbeaten = self.rivals_that(|rival| !self.is_ahead_in_all(self.who, rival));
        let all = self.rivals.len();
        let mut computed = format!("ahead of {} of {all}", all - unbeaten.len());
        if !unbeaten.is_empty() {
            let titles = unbeaten.iter().map(|&row| table.title(row));
            computed += &format!(", but not of {}", words::join(titles, "; "));
        }
        let holds_despite = |unbeaten: usize| match check.test {
            Test::BeatsMost => 2 * unbeaten < all,
            _ => unbeaten == 0,
        };
        let may_hold = holds_despite(unbeaten.len() - self.too_close().len());
        Finding {
            doubt: self.doubt_unless(holds_despite(unbeaten.len())),
            ..Finding::new(computed, may_hold)
        }
    }

    pub fn beaten(&self) -> Finding {
        let better = self.rivals_that(|rival| self.is_ahead_in_all(rival, self.who));
        let computed = format!("behind {} of {}", better.len(), self.rivals.len());
        let is_sure = !better.is_empty();
        Finding {
            doubt: self.doubt_unless(is_sure),
            ..Finding::new(computed, is_sure || !self.too_close().is_empty())
        }
    }

    /// Whether `who` has the claimed place in every column, or for `top` that or a better one.
    pub fn place(&self, claimed: usize) -> Finding {
        let Scope { check, columns, .. } = self.scope;
        let places: Vec<usize> = columns.iter().map(|&at| self.place_in(at)).collect();
        let fits = |place: usize| match check.test {
            Test::Top => place <= claimed,
            _ => place == claimed,
        };
        // Each rival that is too close to rank may be ahead.
        let possible = |place: usize| place..=place + self.too_close().len();
        let may_hold = places.iter().all(|&place| possible(place).any(fits));
        let is_sure = places.iter().all(|&place| possible(place).all(fits));

        let rows = self.rivals.len() + 1;
        Finding {
            lack: (claimed > rows).then(|| format!("{rows} rows for {claimed} places")),
            doubt: self.doubt_unless(is_sure),
            ..Finding::new(words::join(places, ", "), may_hold)
        }
    }

    fn too_close(&self) -> Vec<usize> {
        self.rivals_that(|rival| {
            self.scope.table.are_too_close(self.who, rival)
                || tie_at_infinity(self.scope, self.who, &[rival]).is_some()
        })
    }

    fn doubt_unless(&self, is_sure: bool) -> Option<String> {
        if is_sure {
            None
        } else {
            too_close_to_rank(self.scope.table, self.who, &self.rivals)
                .or_else(|| tie_at_infinity(self.scope, self.who, &self.rivals))
        }
    }

    /// Equal values share a place, and the next follows on.
    fn place_in(&self, column: usize) -> usize {
        let value = |row| self.scope.table.number(row, column).unwrap_or(f64::NAN);
        let ties = |a, b| !self.is_ahead(a, b, column) && !self.is_ahead(b, a, column);
        let mut better = self.rivals_that(|rival| self.is_ahead(rival, self.who, column));
        better.sort_by(|&a, &b| value(a).total_cmp(&value(b)));
        better.dedup_by(|a, b| ties(*a, *b));
        1 + better.len()
    }

    fn rivals_that(&self, test: impl Fn(usize) -> bool) -> Vec<usize> {
        let rivals = self.rivals.iter().copied();
        rivals.filter(|&rival| test(rival)).collect()
    }

    fn is_ahead_in_all(&self, a: usize, b: usize) -> bool {
        let mut columns = self.scope.columns.iter();
        columns.all(|&column| self.is_ahead(a, b, column))
    }

    /// Whether row `a` is better than row `b`, by more than noise and the table's margin.
    fn is_ahead(&self, a: usize, b: usize, column: usize) -> bool {
        let table = self.scope.table;
        let better = table.columns[column].better;
        let score = |row| Some(better?.score(table.number(row, column)?));
        match (score(a), score(b)) {
            (Some(x), Some(y)) => x > y && !nearly_equal(x, y) && !table.are_too_close(a, b),
            _ => false,
        }
    }
}

/// What keeps `row` from being ranked among `rivals`, if anything does.
pub fn too_close_to_rank(table: &Table, row: usize, rivals: &[usize]) -> Option<String> {
    let rival = rivals
        .iter()
        .find(|&&rival| table.are_too_close(row, rival))?;
    Some(format!(
        "{} is too close to {} to rank",
        table.title(row),
        table.title(*rival)
    ))
}

/// Says so, if `row` and a rival are both infinite. One lossless picture does that to every mean
/// PSNR, which hides their order.
pub fn tie_at_infinity(scope: &Scope, row: usize, rivals: &[usize]) -> Option<String> {
    let Scope { table, columns, .. } = scope;
    let is_infinite = |row, column| table.number(row, column).is_some_and(f64::is_infinite);
    let mut pairs = itertools::iproduct!(columns, rivals);
    let (&column, &rival) =
        pairs.find(|&(&column, &rival)| is_infinite(row, column) && is_infinite(rival, column))?;
    Some(format!(
        "{} is infinite for {} and for {}",
        table.columns[column].name,
        table.title(row),
        table.title(rival)
    ))
}
