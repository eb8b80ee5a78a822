//! The transform that a matrix is judged against.

use super::{Planner, Subject};
use crate::catalogue::{Approximates, Transform};
use crate::error::{Result, bad_input};
use crate::files;
use crate::merit::Rho;
use crate::report::{Cell, Column};
use crate::transform::{Formula, Matrix, likeness};
use std::path::Path;

/// What `approximates` names. It is most often an exact transform, but may be any matrix.
#[derive(Clone)]
pub struct Exact {
    pub name: String,
    pub label: String,
    /// The name or the path that a user gave for it.
    pub as_given: String,
    matrix: Matrix,
    /// A formula takes the size of what it judges, unless it was named with one.
    takes_any_size: bool,
    follows_rho: bool,
    is_in_catalogue: bool,
}

impl Default for Exact {
    fn default() -> Self {
        let matrix = Matrix::dct(8).expect("8 is a size");
        Self {
            label: "DCT".to_owned(),
            ..Transform::bare("dct", matrix).into()
        }
    }
}

impl From<Transform> for Exact {
    fn from(transform: Transform) -> Self {
        Self {
            as_given: transform.name.clone(),
            name: transform.name,
            label: transform.label,
            takes_any_size: transform.matrix.formula().is_some(),
            matrix: transform.matrix,
            follows_rho: transform.follows_rho,
            is_in_catalogue: transform.path.is_none(),
        }
    }
}

impl Exact {
    pub const COLUMN: Column = Column::text("approximates", "Against");

    pub fn cell(&self) -> Cell {
        Cell::labelled(&self.name, &self.label)
    }

    /// As a sentence names it: `the DCT`, or `T₁`.
    pub fn in_words(&self) -> String {
        match self.matrix.formula() {
            Some(_) => format!("the {}", self.label),
            None => self.label.clone(),
        }
    }

    pub fn is_dct(&self) -> bool {
        self.matrix.is_dct()
    }

    pub fn follows_rho(&self) -> bool {
        self.follows_rho
    }

    /// The size of a search for which none is given.
    pub fn size(&self) -> usize {
        self.matrix.size()
    }

    pub fn matrix(&self, size: usize, rho: Rho) -> Result<Matrix> {
        if size != self.size() && !self.takes_any_size {
            return Err(bad_input!(
                "a matrix of {size} points cannot approximate {}, which has {}",
                self.name,
                self.size()
            ));
        }
        if self.follows_rho {
            return Ok(Matrix::exact(Formula::Klt { rho: rho.get() }, size)?);
        }
        Ok(self.matrix.scaled(size)?)
    }

    /// Itself as a transform of the same shape as `like`.
    pub fn subject_like(&self, like: &Subject, rho: Rho) -> Result<Subject> {
        let matrix = self
            .matrix(like.size, rho)
            .map_err(|error| error.within(&like.name))?;
        let mut subject = Subject::from(Transform::bare(&self.name, matrix));
        subject.label = self.label.clone();
        if like.size != self.size() {
            subject.rename_as_scaled();
        }
        subject.follows_rho = self.follows_rho;
        subject.approximates = Some(self.clone());
        subject.pruned(like.height, None)
    }

    /// The value of `approximates` in a file that is saved elsewhere: a name that the catalogue
    /// has, or else rows, since a path would not hold there. The DCT needs none.
    pub fn in_yaml(&self, size: usize, rho: Rho) -> Result<Option<String>> {
        if self.is_dct() {
            return Ok(None);
        }
        if self.is_in_catalogue {
            return Ok(Some(self.name.clone()));
        }
        let rows = self
            .matrix(size, rho)?
            .to_string()
            .replace("; ", "],[")
            .replace(' ', ", ");
        Ok(Some(format!("[[{}]]", rows.replace("],[", "], ["))))
    }
}

impl Planner<'_> {
    /// Has all that is planned from now on judged against the transform that `text` names.
    pub fn judge_against(&mut self, text: Option<&str>) -> Result<()> {
        let base = &self.experiment.base;
        self.approximates = None;
        if let Some(text) = text {
            self.approximates = Some(Exact {
                as_given: text.to_owned(),
                ..self.exact_named(text, base)?
            });
        }
        Ok(())
    }

    /// What a search in the current step is to approximate.
    pub(super) fn exact(&self) -> Exact {
        self.approximates.clone().unwrap_or_default()
    }

    /// A name or a path from `base`, perhaps with `@N`.
    pub(super) fn exact_named(&mut self, text: &str, base: &Path) -> Result<Exact> {
        let sized = text.rsplit_once('@').filter(|_| !base.join(text).is_file());
        if let Some((unscaled, Ok(size))) = sized.map(|(name, size)| (name, size.parse())) {
            let exact = self.exact_named(unscaled, base)?;
            return Ok(Exact {
                name: format!("{}@{size}", exact.name),
                label: format!("{} ({size})", exact.label),
                matrix: exact.matrix.scaled(size)?,
                takes_any_size: false,
                ..exact
            });
        }
        let transform = self.catalogue.resolve(text, base, std::iter::empty())?;
        if transform.matrix.is_pruned() {
            return Err(
                bad_input!("`{text}` is not square, so nothing can approximate it").about(text),
            );
        }
        self.notify(&transform.warnings);
        Ok(transform.into())
    }

    /// What a transform's own file says that it approximates.
    pub(super) fn exact_of(&mut self, transform: &Transform) -> Result<Option<Exact>> {
        let path = transform.path.as_deref().unwrap_or(Path::new(""));
        let exact = match &transform.approximates {
            None => return Ok(None),
            Some(Approximates::Named(text)) => self.exact_named(text, files::folder_of(path)),
            Some(Approximates::Rows(matrix)) => Ok(Exact {
                is_in_catalogue: false,
                ..Transform::bare(&format!("{}'s model", transform.name), matrix.clone()).into()
            }),
        };
        exact
            .map(Some)
            .map_err(|error| error.within(format!("{}: approximates", path.display())))
    }

    /// Warns of any sign that a user's matrix was wrongly copied, or approximates something else.
    pub(super) fn warn_of_doubts(&mut self, subject: &Subject) {
        let Some((name, matrix)) = subject.as_read.as_deref() else {
            return;
        };
        if let Some(row) = matrix.first_nearly_dependent_row() {
            self.notices.insert(format!(
                "Warning: {name} is all but singular, since row {} nearly depends on those above \
                 it, so rounding may swamp what is measured on pictures.",
                row + 1
            ));
            return;
        }
        let likelier = likeness::likelier_than_the_dct(matrix);
        if let (None, Some(likelier)) = (&subject.approximates, likelier.map(Formula::name)) {
            self.notices.insert(format!(
                "Warning: {name} is more like `{likelier}` than like the DCT. To have it judged \
                 against that, give `--approximates {likelier}`, or `approximates: {likelier}` in \
                 YAML."
            ));
            // The 4-point DTT is all but a DCT with every other row negated, so both may fit.
            if !likeness::may_be_a_miscopied_dct(matrix) {
                return;
            }
        }
        let exact = subject.exact();
        let Ok(model) = exact.matrix(matrix.size(), Rho::default()) else {
            return;
        };
        for doubt in likeness::doubts(matrix, &model.pruned(matrix.height())) {
            let doubt = doubt.in_words(&exact.in_words());
            self.notices
                .insert(format!("Warning: {name} {doubt}. It is used as given."));
        }
    }
}
