//! The commands that code pictures and clips with a transform: `images`, `jpeg` and `video`.

use super::{evaluate, evaluate_and_save};
use crate::bd::Method;
use crate::cli::options::Options;
use crate::error::Result;
use crate::experiment::steps::{images, jpeg, video};
use crate::still::{Bits, SsimKind};
use crate::video::source::Layout;
use crate::video::{Config, EncoderKind, Rate, Size};
use crate::yaml::Scalar;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct ImagesCommand {
    #[arg(value_name = "T", required = true)]
    transforms: Vec<String>,
    /// An image, a folder of them, or a data set
    #[arg(long, value_name = "PATH")]
    images: String,
    /// The true depth of pictures with 16-bit samples, such as 12 [default: 16]
    #[arg(long, value_name = "N")]
    bits: Option<u32>,
    /// Values and ranges of r, such as 3,10-14 [default: from 1 to one less than a block has]
    #[arg(long, value_name = "R")]
    keep: Vec<String>,
    #[arg(long, default_value = "downsampled")]
    ssim: SsimKind,
    /// A row for each image, in place of the means
    #[arg(long)]
    per_image: bool,
}

impl ImagesCommand {
    pub fn run(self, options: &Options) -> Result<u8> {
        let keep = self.keep.into_iter().map(Scalar).collect();
        let spec = images::ImagesSpec {
            transforms: self.transforms,
            images: self.images,
            except: None,
            bits: self.bits.map(Bits::try_from).transpose()?,
            keep,
            ssim: self.ssim,
        };
        let view = if self.per_image { "per-image" } else { "means" };
        evaluate(spec, view, options)
    }
}

#[derive(clap::Args)]
pub struct JpegCommand {
    #[arg(value_name = "T", required = true)]
    transforms: Vec<String>,
    /// An image, a folder of them, or a data set
    #[arg(long, value_name = "PATH")]
    images: String,
    /// The true depth of pictures with 16-bit samples, such as 12 [default: 16]
    #[arg(long, value_name = "N")]
    bits: Option<u32>,
    /// From 1 to 100 [default: 15,30,45,60,75,90]
    #[arg(long, value_name = "Q", value_delimiter = ',')]
    quality: Vec<u8>,
    /// How curves are fitted [default: pchip]
    #[arg(long)]
    method: Option<Method>,
    /// The deltas against the DCT, the mean at each quality, or each file's size and PSNR
    #[arg(long, default_value = "table", value_parser = ["table", "points", "per-image"])]
    show: String,
}

impl JpegCommand {
    pub fn run(self, options: &Options) -> Result<u8> {
        let qualities = self
            .quality
            .into_iter()
            .map(TryInto::try_into)
            .collect::<Result<_, _>>()?;
        let spec = jpeg::JpegSpec {
            transforms: self.transforms,
            images: self.images,
            except: None,
            bits: self.bits.map(Bits::try_from).transpose()?,
            qualities,
            method: self.method,
        };
        evaluate(spec, &self.show, options)
    }
}

#[derive(clap::Args)]
pub struct VideoCommand {
    #[arg(value_name = "T", required = true)]
    transforms: Vec<String>,
    /// Raw frames named like Foreman_352x288_30.yuv, Y4M, a file that FFmpeg decodes, a folder or
    /// a data set
    #[arg(long, value_name = "FILE")]
    clip: String,
    /// [default: hm if --hm is given, or else x265]
    #[arg(long)]
    encoder: Option<EncoderKind>,
    #[arg(long, value_delimiter = ',', default_value = "ai")]
    config: Vec<Config>,
    /// Start at this frame, counted from 1 [default: 1]
    #[arg(long, value_name = "N")]
    first_frame: Option<usize>,
    /// Encode only N frames [default: all]
    #[arg(long, value_name = "N")]
    frames: Option<usize>,
    /// [default: 22,27,32,37]
    #[arg(long, value_delimiter = ',')]
    qp: Vec<u8>,
    /// The sizes to inject; the others stay stock [default: 8,16,32]
    #[arg(long, value_name = "N", value_delimiter = ',')]
    sizes: Option<Vec<usize>>,
    /// Inject the transforms as one design, each at its own size; a size that none has stays stock
    #[arg(long, conflicts_with = "sizes")]
    together: bool,
    /// A raw clip's size, or what to scale a coded one to
    #[arg(long, value_name = "WxH")]
    size: Option<Size>,
    /// Frames per second, such as 50 or 30000/1001
    #[arg(long)]
    fps: Option<Rate>,
    /// Of a raw clip, such as yuv422p10le [default: what its name says, or else yuv420p]
    #[arg(long, value_name = "NAME", alias = "pix-fmt")]
    pixel_format: Option<Layout>,
    /// How curves are fitted
    #[arg(long, default_value = "cubic")]
    method: Method,
    /// The luma deltas, their means, every channel and fit, the points of the curves, each frame,
    /// or the proof
    #[arg(long, default_value = "table")]
    #[arg(value_parser = ["table", "means", "methods", "points", "frames", "proof"])]
    show: String,
    /// Keep the streams and logs here; a file of the same name that differs is kept beside them
    #[arg(long, value_name = "DIR")]
    save: Option<PathBuf>,
}

impl VideoCommand {
    pub fn run(self, options: &Options) -> Result<u8> {
        let paths = options.encoder_paths();
        let encoder = self.encoder.unwrap_or(EncoderKind::default_for(&paths));
        encoder.check_options(&paths)?;
        let spec = video::VideoSpec {
            transforms: self.transforms,
            sizes: self.sizes,
            clips: self.clip,
            first_frame: self.first_frame,
            frames: self.frames,
            exact_frames: true,
            together: self.together,
            size: self.size,
            fps: self.fps,
            pixel_format: self.pixel_format,
            encoder: Some(encoder),
            configs: self.config,
            qps: self.qp,
            method: self.method,
            ..video::VideoSpec::default()
        };
        evaluate_and_save(spec, &self.show, self.save.as_deref(), options)
    }
}
