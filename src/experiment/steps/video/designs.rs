//! What the video step is to inject: for each transform, or each entry of `per_size`, the matrix at
//! each size.

use super::spec::VideoSpec;
use crate::engine::Input;
use crate::error::{Result, bad_input};
use crate::experiment::{Planner, Subject};
use crate::transform::{Matrix, jam};
use crate::video::SIZES;
use crate::words;
use std::collections::BTreeMap;

/// In `per_size`, a size that keeps the standard transform; in tables, the anchor.
pub const STOCK: &str = "stock";

const PRUNED: &str =
    "a pruned transform cannot be injected, since an encoder's tables need every row";

pub struct InjectedDesign {
    pub name: String,
    pub label: String,
    /// Whether any of its transforms is given as lifting steps.
    pub has_steps: bool,
    /// One for each of [`SIZES`], with `None` for a size that stays stock. If the transform
    /// reaches no size, this is the sentence that says so.
    pub matrices: Result<Vec<Option<Input<Matrix>>>, String>,
}

pub fn plan(
    spec: &VideoSpec,
    subjects: &[Subject],
    planner: &mut Planner,
) -> Result<Vec<InjectedDesign>> {
    let sizes = spec.sizes.as_deref().unwrap_or(&SIZES);
    for size in sizes {
        check_size(&size.to_string())?;
    }
    for size in spec.per_size.values().flat_map(BTreeMap::keys) {
        check_size(size)?;
    }
    if spec.sizes.is_some() && subjects.is_empty() {
        planner.notify(&["Warning: `sizes` has no effect without `transforms`.".to_owned()]);
    }

    let mut designs = Vec::new();
    if spec.together {
        designs.push(of_set(subjects)?);
    } else {
        for subject in subjects {
            designs.push(of_transform(subject, sizes, planner)?);
        }
    }
    for (name, chosen) in &spec.per_size {
        designs.push(of_parts(name, chosen, planner)?);
    }
    if designs.is_empty() {
        return Err(bad_input!("give `transforms` or `per_size`"));
    }
    let names = designs.iter().map(|design| design.name.as_str());
    if let Some(name) = words::repeated(names.chain([STOCK])) {
        return Err(bad_input!("the name `{name}` is taken; rename the transform").about(name));
    }
    Ok(designs)
}

fn check_size(size: &str) -> Result<()> {
    if SIZES.iter().any(|known| known.to_string() == size) {
        return Ok(());
    }
    Err(bad_input!("transforms are injected at 8, 16 and 32 points, not {size}").about(size))
}

/// One transform, at each of `sizes` that it scales to.
fn of_transform(
    subject: &Subject,
    sizes: &[usize],
    planner: &mut Planner,
) -> Result<InjectedDesign> {
    if subject.is_pruned() {
        return Ok(InjectedDesign {
            name: subject.name.clone(),
            label: subject.label.clone(),
            has_steps: subject.lifting.is_some(),
            matrices: Err(PRUNED.to_owned()),
        });
    }
    let mut matrices = Vec::new();
    for size in SIZES {
        let scales = subject.is_exact() || jam::doublings(subject.size, size).is_ok();
        if scales && sizes.contains(&size) {
            matrices.push(Some(subject.scaled(size, planner)?.matrix));
        } else {
            matrices.push(None);
        }
    }
    let matrices = if matrices.iter().any(Option::is_some) {
        Ok(matrices)
    } else {
        Err(format!(
            "a {}-point matrix does not scale to {} points",
            subject.size,
            words::join(sizes, " or ")
        ))
    };
    Ok(InjectedDesign {
        name: subject.name.clone(),
        label: subject.label.clone(),
        has_steps: subject.lifting.is_some(),
        matrices,
    })
}

/// One design of transforms that have different sizes.
fn of_set(subjects: &[Subject]) -> Result<InjectedDesign> {
    for subject in subjects {
        check_size(&subject.size.to_string()).map_err(|error| error.within(&subject.name))?;
        if subject.is_pruned() {
            return Err(bad_input!("{PRUNED}"));
        }
    }
    if let Some(size) = words::repeated(subjects.iter().map(|subject| subject.size)) {
        return Err(bad_input!(
            "--together takes one transform of each size, but two have {size} points"
        ));
    }
    let of_size = |size| {
        Some(
            subjects
                .iter()
                .find(|subject| subject.size == size)?
                .matrix
                .clone(),
        )
    };
    Ok(InjectedDesign {
        name: words::join(subjects.iter().map(|subject| &subject.name), "+"),
        label: words::join(subjects.iter().map(|subject| &subject.label), " + "),
        has_steps: subjects.iter().any(|subject| subject.lifting.is_some()),
        matrices: Ok(SIZES.map(of_size).into()),
    })
}

/// An entry of `per_size`, which has `chosen` a transform for each size.
fn of_parts(
    name: &str,
    chosen: &BTreeMap<String, String>,
    planner: &mut Planner,
) -> Result<InjectedDesign> {
    let mut parts = Vec::new();
    for size in SIZES {
        match chosen.get(&size.to_string()) {
            Some(transform) if transform != STOCK => {
                parts.push(Some(part(transform, size, planner)?));
            }
            _ => parts.push(None),
        }
    }
    check_name(name, &parts, planner)?;
    if parts.iter().all(Option::is_none) {
        return Err(bad_input!("`{name}` leaves every size stock"));
    }
    let has_steps = parts.iter().flatten().any(|part| part.lifting.is_some());
    let matrices = parts.into_iter().map(|part| part.map(|part| part.matrix));
    Ok(InjectedDesign {
        name: name.to_owned(),
        label: name.to_owned(),
        has_steps,
        matrices: Ok(matrices.collect()),
    })
}

fn part(transform: &str, size: usize, planner: &mut Planner) -> Result<Subject> {
    let subjects = planner.subjects(&[transform.to_owned()])?;
    let [subject] = &subjects[..] else {
        return Err(bad_input!("`{transform}` is not one transform").about(transform));
    };
    if subject.is_pruned() {
        return Err(bad_input!("{PRUNED}").about(transform));
    }
    let scaled = subject.scaled(size, planner);
    scaled.map_err(|error| error.about(transform))
}

/// A design of `per_size` may have a name of the catalogue only if it injects that transform alone.
fn check_name(name: &str, parts: &[Option<Subject>], planner: &Planner) -> Result<()> {
    let Some(meant) = planner.catalogue.meant_by(name)? else {
        return Ok(());
    };
    let is_meant = |part: &Subject| {
        part.label == meant.label || part.label == format!("{} ({})", meant.label, part.size)
    };
    if parts.iter().flatten().all(is_meant) {
        return Ok(());
    }
    let message = format!("`{name}` is the catalogue's name for another matrix");
    Err(bad_input!("{message}; choose another name").about(name))
}
