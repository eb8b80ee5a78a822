//! Shows where a derived algorithm was built in place of one that an author wrote.

use super::Planned;
use super::design::Design;
use crate::circuit::{AlgorithmOrigin, Preference};
use crate::engine::Results;
use crate::experiment::Subject;
use crate::experiment::steps::columns::ORIGIN;
use crate::experiment::steps::cost::Chosen;
use crate::report::Column;

/// What to say if the algorithm is derived, where the user may expect factors or steps.
pub fn origin_notice(subject: &Subject, chosen: &Chosen, results: &Results) -> Option<String> {
    let is_derived = || Some(chosen.in_view(results).ok()?.origin == AlgorithmOrigin::Derived);
    if !chosen.may_replace_what_is_written(subject) || !is_derived()? {
        return None;
    }
    let label = &subject.label;
    Some(match chosen.choice.preference {
        Preference::Hand => format!(
            "Warning: {label} has no hand factorisation that gives this circuit, so a derived \
             algorithm is built."
        ),
        _ => format!(
            "The smallest core of {label} does not follow its steps, but is derived from their \
             product."
        ),
    })
}

impl Design {
    /// As the table of costs has it.
    pub(super) fn origin(&self, results: &Results) -> Option<&'static str> {
        Some(self.chosen.in_view(results).ok()?.origin.name())
    }
}

impl Planned {
    pub(super) fn origin_column(&self) -> Column {
        let is_in_doubt =
            |design: &Design| design.chosen.may_replace_what_is_written(&design.subject);
        ORIGIN.only_if(self.designs.iter().any(is_in_doubt))
    }

    pub(super) fn origin_notices(&self, results: &Results) -> Vec<String> {
        let notice = |design: &Design| origin_notice(&design.subject, &design.chosen, results);
        self.designs.iter().filter_map(notice).collect()
    }
}
