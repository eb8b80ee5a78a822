//! The command that repeats a search, for the `source:` of the files that it saves.

use crate::experiment::Planner;
use crate::merit::Rho;
use crate::search::Effort;
use crate::words;
use crate::yaml::Scalar;

/// It has every flag that shapes the search, but for those that are left as they usually are.
pub struct CommandLine(Vec<String>);

impl CommandLine {
    pub fn new(command: &str) -> Self {
        Self(vec!["dctlab".to_owned(), command.to_owned()])
    }

    pub fn switch(mut self, name: &str, is_on: bool) -> Self {
        self.0.extend(is_on.then(|| format!("--{name}")));
        self
    }

    pub fn flag(mut self, name: &str, value: Option<impl ToString>) -> Self {
        if let Some(value) = value {
            self.0.extend([format!("--{name}"), value.to_string()]);
        }
        self
    }

    pub fn alphabet(self, entries: &[Scalar]) -> Self {
        let texts = entries.iter().map(|Scalar(text)| text);
        self.flag(
            "alphabet",
            (!entries.is_empty()).then(|| words::join(texts, ",")),
        )
    }

    /// Adds the flags that every search has.
    pub fn space(self, planner: &Planner, size: Option<usize>, rho: Rho, effort: Effort) -> Self {
        let exact = planner.approximates.as_ref();
        let effort = effort.times(1);
        self.flag("size", size)
            .flag("approximates", exact.map(|exact| &exact.as_given))
            .flag("rho", (rho != Rho::default()).then(|| rho.get()))
            .flag("effort", (effort > 1).then_some(effort))
    }

    /// With quotes where a shell would need them.
    pub fn text(&self) -> String {
        shell_words::join(&self.0)
    }
}
