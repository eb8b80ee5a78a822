//! Figures as SVG, in points at their printed size. PNG and PDF are made from the SVG.

mod axes;
mod backend;
mod canvas;
pub mod convert;
mod edge_labels;
pub mod flow;
mod lanes;
mod legend;
pub mod pictures;
pub mod plot;
pub mod scatter;
pub mod trail;

use super::{Basis, escape};

pub struct Figure {
    pub svg: String,
    pub basis: Basis,
    /// The page shows these at full size, in place of the SVG.
    pub pictures: Vec<pictures::CaptionedPicture>,
}

impl Figure {
    pub fn new(svg: String, basis: Basis) -> Self {
        Self {
            svg,
            basis,
            pictures: Vec::new(),
        }
    }

    /// A browser has fonts of its own for the SVG. The other forms have only the built-in one.
    pub fn notice_of_boxes(&self) -> Option<String> {
        let lacking = canvas::lacking_glyphs(&self.svg);
        (!lacking.is_empty()).then(|| {
            format!(
                "The font of the PNG and the PDF lacks {}, so they have empty boxes there. Use the \
                 SVG, or give each transform a `label` in Latin, Greek or Cyrillic letters.",
                escape::name_characters(lacking)
            )
        })
    }
}
