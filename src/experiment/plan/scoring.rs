//! Holds an experiment's published values against its tables: once before any job runs, to find
//! what is wrongly written, and once with the results.

use super::Plan;
use crate::engine::Results;
use crate::error::{Error, Result};
use crate::report::scorecard::{IndexedTable, Scorecard};
use std::collections::BTreeMap;

impl Plan<'_> {
    /// Scores tables that have no results yet. They have all their columns, and most of their rows.
    pub(super) fn rehearse_scoring(&mut self) -> Result<()> {
        let cache = &self.planner.settings.resources.cache;
        let pending = Results::pending(&self.planner.graph, cache);
        if let Some((_, doubts)) = self.score(&pending)? {
            let warnings = doubts.iter().map(|doubt| format!("Warning: {doubt}"));
            self.planner.notices.extend(warnings);
        }
        Ok(())
    }

    pub(super) fn scorecard(&self, results: &Results) -> Result<Option<Scorecard>> {
        Ok(self.score(results)?.map(|(scorecard, _)| scorecard))
    }

    /// With the doubts that the checks raise: names that no row has, and notes that no item takes.
    fn score(&self, results: &Results) -> Result<Option<(Scorecard, Vec<Error>)>> {
        let Some((document, published)) = &self.published else {
            return Ok(None);
        };
        let mut scorecard = Scorecard::new(published, self.planner.namesakes.clone());
        let mut doubts = Vec::new();
        let mut tables: BTreeMap<String, IndexedTable> = BTreeMap::new();
        for (part, checks) in &published.parts {
            for (at, check) in checks.iter().enumerate() {
                let place = |error| document.place(&["parts", part, &at.to_string()], error);
                let of_costs = check.from.as_ref().filter(|_| check.at_most);
                let front = of_costs.and_then(|from| self.front_beside(from));
                for name in check.from.iter().chain(&front) {
                    if !tables.contains_key(name) {
                        tables.insert(name.clone(), self.table(name, results).map_err(place)?);
                    }
                }
                let table = check.from.as_ref().map(|name| &tables[name]);
                let front = front.map(|name| &tables[&name]);
                let found = scorecard.check(part, check, table, front).map_err(place)?;
                doubts.extend(found.into_iter().map(place));
            }
        }
        Ok(Some((scorecard, doubts)))
    }

    /// The view with each transform's other algorithms, if `from` shows only one of them.
    fn front_beside(&self, from: &str) -> Option<String> {
        let front = format!("{}.front", from.strip_suffix(".table")?);
        self.view(&front).is_ok().then_some(front)
    }

    fn table(&self, from: &str, results: &Results) -> Result<IndexedTable> {
        let named = self.view(from)?;
        let table = named.step.table(named.view_name, results)?;
        Ok(IndexedTable::new(table))
    }
}
