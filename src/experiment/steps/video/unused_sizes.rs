//! A table that the encoder never reads would show as no loss. This finds such tables before any
//! encode.

use super::designs::InjectedDesign;
use super::spec::VideoSpec;
use super::variants::StockEncoder;
use crate::error::{Result, bad_input};
use crate::video::SIZES;
use crate::words;

/// Refuses a design with a size that was asked for and is never used, or with none that is used.
/// For a size that is injected only by default, it gives a notice.
pub fn check(
    spec: &VideoSpec,
    designs: &[InjectedDesign],
    encoder: &StockEncoder,
) -> Result<Vec<String>> {
    let Ok(found) = encoder.installation() else {
        return Ok(Vec::new());
    };
    let mut notices = Vec::new();
    for config in spec.distinct_configs() {
        let why_unused = |size: usize| encoder.kind.why_unused(found, config, size);
        for design in designs {
            let sizes = injected_sizes(design);
            let reasons: Vec<String> = sizes.iter().filter_map(|&size| why_unused(size)).collect();
            let Some(first) = reasons.first() else {
                continue;
            };
            if reasons.len() == sizes.len() || spec.names_the_sizes_of(&design.name) {
                return Err(bad_input!(
                    "{first}, so that of {} would not be measured; change that setting, or inject \
                     only the sizes that it allows",
                    design.name
                ));
            }
            let notice =
                |reason: &String| format!("Warning: {reason}, so no result is of that size.");
            notices.extend(reasons.iter().map(notice));
        }
    }
    Ok(words::distinct(notices))
}

fn injected_sizes(design: &InjectedDesign) -> Vec<usize> {
    let matrices = design.matrices.iter().flatten();
    let pairs = SIZES.into_iter().zip(matrices);
    pairs
        .filter_map(|(size, matrix)| matrix.is_some().then_some(size))
        .collect()
}
