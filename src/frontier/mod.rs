//! The best quality at each cost.
//!
//! The *frontier* is the matrices that nothing beats. One matrix beats another if it is better in
//! additions or in quality, and worse in neither.
//!
//! # Words
//!
//! - A *band* is some rows of the exact transform, as a smaller problem of their own.
//! - A *block* is a square matrix that stands for one band. A picture's blocks are another thing.
//! - A *frame* is a set of mutually orthogonal vectors that span a given space. A frame of the
//!   whole space is an orthogonal block.
//! - A block's *loss* is its share of the shortfall in quality, so lower is better.
//! - A *price* is the loss that a search charges for a unit of cost, to weigh cost against quality.
//!   The unit is an addition in `clique`, and an entry other than 0 in `oblique`.
//! - A *class* is a set of matrices that differ only in wiring, and so cost the same.
//! - *Oblique* means not orthogonal.
//!
//! # How it is searched
//!
//! A matrix's quality is quick to compute, but its additions are known only once a fast algorithm
//! has been derived, which takes up to half a second. There are far too many matrices to derive
//! them all. So a bounded search derives up to 80 at the default effort (40 from 16 points up), and
//! keeps the ones that no other beats.
//!
//! 1. **Split.** The DCT's rows are even and odd about their middle in turn, so the first half of
//!    each row gives the rest. An even row is orthogonal to an odd one whatever their entries. So
//!    the even rows and the odd rows are two bands of half the size. The even band splits again if
//!    its size is even and above 4. Only matrices with this symmetry are searched, if the exact
//!    transform has it.
//! 2. **Search each band,** as the table below says. Each block's rows get the order and the signs
//!    that best match the band's, and then the block gets its loss.
//! 3. **Shortlist.** The promising blocks get a quick estimate of their additions. Those that are
//!    *nearest* to the frontier go on: first the frontier by loss and estimate, then the frontier
//!    of what is left, and so on. Even blocks are joined with odd ones, and the nearest pairs go on
//!    in turn. Joining adds up the losses and the estimates, and adds the butterflies' additions.
//!    At 8 points, the best pairs are then estimated afresh.
//! 4. **Derive, and choose.** Each proposed matrix gets its true cost from
//!    [`circuit::derive`](crate::circuit::derive), and its true quality. The frontier of those is
//!    the result.
//!
//! | A band that is not split | The modules that find its blocks |
//! | --- | --- |
//! | Up to 4 points | `frames` lists every orthogonal one |
//! | Larger, with few enough vectors to rate them all | `rotations` and `clique` |
//! | Larger still | `rotations`, and seeded refits in `orthogonal` |
//! | Any size, if rows need not be orthogonal | As above, and seeded annealing in `oblique` |
//!
//! A [`complete`](Frontier::complete) search needs no step 3. Every even block is paired with every
//! odd one, and the best of each class is derived, which may be some hundreds of matrices. A search
//! is complete if all of these hold, as they do for the 8-point DCT over {0, ±1, ±2}:
//!
//! - The rows must be orthogonal, and the measure is not the PSNR.
//! - The size is 2, 4, 6 or 8, and the exact transform's rows are even and odd in turn.
//! - Each half has at most 3200 blocks, whatever the effort.
//! - There are at most 400 classes for each unit of effort, or 1600 below 8 points.
//!
//! ```
//! use dctlab::frontier::{self, FrontierOptions};
//! use dctlab::{search::Alphabet, transform::Matrix};
//!
//! let alphabet = Alphabet::new(&[0, 1, 2])?;
//! let found = frontier::search(&Matrix::dct(4)?, &alphabet, &FrontierOptions::default())?;
//! assert!(found.complete);
//!
//! // The best of all is the transform of H.264.
//! let best = found.members.last().expect("there is one at least");
//! assert_eq!(best.matrix, "1 1 1 1; 2 1 -1 -2; 1 -1 -1 1; 1 -2 2 -1".parse()?);
//! assert_eq!(best.cost.additions, 8);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod band;
mod clique;
mod error;
mod frames;
mod layers;
pub(crate) mod lifting;
mod members;
mod mirrored;
mod oblique;
mod on_pictures;
mod orthogonal;
mod propose;
mod query;
mod rotations;
mod scores;
pub(crate) mod standing;
#[cfg(test)]
mod tests;
mod whole;

pub use error::FrontierError;
pub use members::Member;
pub(crate) use members::{Selection, contenders, settle};
pub(crate) use on_pictures::{fit_model, scores_on};
pub(crate) use propose::{Proposals, mirrored_levels, propose};
pub use query::Measure;
pub(crate) use query::{Query, SearchSpace};
pub(crate) use scores::{CommonGround, PictureScores};
pub use whole::{Frontier, FrontierOptions, search};
pub(crate) use whole::{checked_keep, nearest_orthogonal};
