//! The mean deltas over the clips, for each transform in each configuration.

use super::Planned;
use super::columns::{CONFIG, config_cell};
use crate::engine::Results;
use crate::error::Result;
use crate::experiment::Subject;
use crate::experiment::steps::mean_deltas::{self, MeanDeltas, NamedDeltas};
use crate::report::{self, Column, Table, TableBuilder};
use crate::video::Config;
use crate::words;

const CLIPS: Column = Column::integer("clips", "Clips");

impl Planned {
    pub(super) fn means(&self, results: &Results) -> Result<Table> {
        let configs = words::distinct(self.cases.iter().map(|case| case.config));
        let mut rows = Vec::new();
        for (contender, variant) in self.injected_variants().iter().enumerate() {
            for &config in &configs {
                rows.push(((variant, config), self.mean(results, contender, config)));
            }
        }

        let notice_for = |config: &Config| {
            let rivals = rows.iter().filter(|((_, own), _)| own == config);
            mean_deltas::notice_if_unlike(rivals.flat_map(|(_, means)| means))
        };
        let mut basis = self.luma_basis();
        basis.notices.extend(configs.iter().find_map(notice_for));

        let table = TableBuilder::new(&rows)
            .given(Subject::TRANSFORM, |(variant, _)| variant.cell())
            .given(CONFIG, |(_, config)| config_cell(*config));
        mean_deltas::with_means(table, CLIPS).finish(basis)
    }

    /// `contender` counts the variants but the stock encoder.
    fn mean(&self, results: &Results, contender: usize, config: Config) -> Result<MeanDeltas> {
        let mut outcomes = Vec::new();
        for case in self.cases.iter().filter(|case| case.config == config) {
            let both = self.luma_deltas(results, case, &case.tests()[contender]);
            outcomes.push((case.clip.title.as_str(), both.map(|both| both.usual)));
        }
        if let Some((_, Err(why))) = outcomes.first()
            && outcomes.iter().all(|(_, outcome)| outcome.is_err())
        {
            return Err(why.clone());
        }

        let named: Vec<NamedDeltas> = outcomes
            .into_iter()
            .map(|(clip, outcome)| (clip, outcome.map_err(|error| report::reason(&error))))
            .collect();
        let mut means = MeanDeltas::of(&named, "clip");
        for deltas in named.iter().flat_map(|(_, outcome)| outcome) {
            let caveats = deltas.caveats.iter().map(ToString::to_string);
            means.remarks.extend(caveats);
        }
        Ok(means)
    }
}
