//! The keys of the video step, with their defaults and limits.

use crate::bd::Method;
use crate::error::{Result, bad_input};
use crate::video::source::Layout;
use crate::video::{Config, EncoderKind, Rate, Size};
use crate::words;
use schemars::JsonSchema;
use serde::Deserialize;
use std::collections::BTreeMap;

/// Those of the common test conditions.
const QPS: [u8; 4] = [22, 27, 32, 37];
const MAX_QP: u8 = 51;

/// Rate and distortion in an HEVC encoder whose transforms have been replaced.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct VideoSpec {
    /// Each is injected at every one of `sizes` that JAM scaling reaches.
    #[serde(default)]
    pub transforms: Vec<String>,
    /// 8, 16 and 32 by default. The others stay stock.
    pub sizes: Option<Vec<usize>>,
    /// Named designs with a transform, or `stock`, for each size.
    #[serde(default)]
    pub per_size: BTreeMap<String, BTreeMap<String, String>>,
    /// A data set, a folder or a file.
    pub clips: String,
    /// The frame to start at, counted from 1.
    pub first_frame: Option<usize>,
    /// How many to encode. By default, all.
    pub frames: Option<usize>,
    /// Whether a clip with fewer is an error, and not a stand-in.
    #[serde(skip)]
    pub exact_frames: bool,
    /// Whether the transforms are one design, each at its own size.
    #[serde(skip)]
    pub together: bool,
    /// That of raw clips whose names do not say, or what to scale other clips to.
    pub size: Option<Size>,
    pub fps: Option<Rate>,
    /// Of raw clips whose names do not say, by FFmpeg's name: yuv420p by default.
    pub pixel_format: Option<Layout>,
    /// By default, HM if --hm is given, and otherwise x265.
    pub encoder: Option<EncoderKind>,
    /// All intra by default.
    #[serde(default)]
    pub configs: Vec<Config>,
    /// The configurations to leave out, by a clip's title or its file's name.
    #[serde(default)]
    pub skip: BTreeMap<String, Vec<Config>>,
    /// 22, 27, 32 and 37 by default.
    #[serde(default)]
    pub qps: Vec<u8>,
    /// How curves are fitted: cubic by default.
    #[serde(default)]
    pub method: Method,
    /// Whose tenth frame to show, and to give to a stock decoder.
    pub still: Option<Still>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Still {
    /// By default, or if it is missing, the first that is there.
    pub clip: Option<String>,
    pub qp: u8,
}

impl VideoSpec {
    /// How many frames of each clip come before the first that is coded.
    pub(super) fn skipped_frames(&self) -> Result<usize> {
        let skipped = self.first_frame.unwrap_or(1).checked_sub(1);
        skipped.ok_or_else(|| bad_input!("frames are counted from 1, so the first is not 0"))
    }

    /// Whether the user has said at which sizes the design of this name is injected.
    pub(super) fn names_the_sizes_of(&self, design: &str) -> bool {
        self.sizes.is_some() || self.together || self.per_size.contains_key(design)
    }

    pub(super) fn distinct_configs(&self) -> Vec<Config> {
        if self.configs.is_empty() {
            return vec![Config::Ai];
        }
        words::distinct(self.configs.clone())
    }

    /// Each once, from the lowest.
    pub(super) fn checked_qps(&self) -> Result<Vec<u8>> {
        let mut qps = words::distinct(self.qps.clone());
        if qps.is_empty() {
            qps = QPS.to_vec();
        }
        qps.sort_unstable();
        if let Some(qp) = qps.iter().find(|&&qp| qp > MAX_QP) {
            return Err(bad_input!("a QP is from 0 to {MAX_QP}, not {qp}").about(&qp.to_string()));
        }
        let needed = self.method.points_needed();
        if qps.len() < needed {
            let method = self.method.name();
            return Err(bad_input!("the {method} method needs {needed} QPs"));
        }
        Ok(qps)
    }
}
