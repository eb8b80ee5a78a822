//! How a transform does on still pictures.
//!
//! A picture is cut into blocks of N×N pixels, and each block is transformed. In the experiment of
//! Oliveira et al. (2018), a block *keeps* only its first r coefficients, in the zig-zag order of
//! JPEG, which runs from low frequencies to high. The picture is then rebuilt, and compared with
//! the original. [`sweep`] does that for many values of r at once. [`jpeg`] codes the picture for
//! real.
//!
//! ```
//! use dctlab::still::{self, Picture, SsimKind};
//! use dctlab::{catalogue, transform::Matrix};
//!
//! // A smooth slope. `Picture::open` reads a file instead.
//! let pixels = (0..32 * 32).map(|at| (3 * (at % 32) + 4 * (at / 32)) as u8).collect();
//! let picture = Picture::new(32, 32, pixels)?;
//!
//! let exact = still::sweep(&picture, &Matrix::dct(8)?, &[1, 3], SsimKind::Full)?;
//! let t1 = still::sweep(&picture, &catalogue::matrix("t1")?, &[1, 3], SsimKind::Full)?;
//! assert!(t1[0].psnr() < t1[1].psnr() && t1[1].psnr() < exact[1].psnr());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod blocks;
mod correlation;
mod error;
mod fidelity;
mod file;
pub mod jpeg;
mod model;
mod picture;
mod plain;
mod ssim;
mod sweep;
mod vector;

pub(crate) use correlation::{Correlations, MeanCorrelation};
pub use error::StillError;
pub use fidelity::Fidelity;
pub(crate) use fidelity::{MeanFidelity, psnr};
pub use file::PictureFileError;
pub(crate) use file::{Bits, BitsOutOfRange, Header, NarrowRange, is_image, narrow_range, png};
pub(crate) use model::RateModel;
pub use picture::Picture;
pub(crate) use picture::megabytes;
pub use ssim::SsimKind;
pub(crate) use sweep::mse;
pub use sweep::{reconstruct, sweep};
