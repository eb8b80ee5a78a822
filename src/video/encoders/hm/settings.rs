//! One of HM's configuration files: the settings that break what is assumed of an encode, and how
//! far ahead its temporal filter reads.

use crate::error::{Result, bad_input};
use crate::video::config::Config;
use crate::video::encoder::ConfigFile;
use crate::words;
use std::path::Path;

/// Settings that must be absent or have one of a few values.
struct SettingRule {
    names: &'static [&'static str],
    /// The first is the one to suggest.
    allowed: &'static [&'static str],
    why: &'static str,
}

/// The settings that HM's command line does not override.
const RULES: [SettingRule; 11] = [
    SettingRule {
        names: &[
            "InternalBitDepth",
            "InternalBitDepthC",
            "MSBExtendedBitDepth",
            "MSBExtendedBitDepthC",
            "OutputBitDepth",
            "OutputBitDepthC",
            "InputBitDepthC",
        ],
        allowed: &["8", "0"],
        why: "clips are coded and measured at 8 bits",
    },
    SettingRule {
        names: &["InputChromaFormat", "ChromaFormatIDC"],
        allowed: &["420", "0"],
        why: "clips reach the encoder as 4:2:0",
    },
    SettingRule {
        names: &["FrameSkip"],
        allowed: &["0"],
        why: "it is --first-frame, or `first_frame` in an experiment, that chooses where to start",
    },
    SettingRule {
        names: &["TemporalSubsampleRatio"],
        allowed: &["1"],
        why: "every frame is coded and measured",
    },
    SettingRule {
        names: &["FieldCoding"],
        allowed: &["0"],
        why: "clips are coded as whole frames",
    },
    SettingRule {
        names: &["InputColourSpaceConvert"],
        allowed: &["UNCHANGED"],
        why: "pictures are measured against the source as it is",
    },
    SettingRule {
        names: &[
            "ClipInputVideoToRec709Range",
            "ClipOutputVideoToRec709Range",
        ],
        allowed: &["0"],
        why: "pictures are measured against the source as it is",
    },
    SettingRule {
        names: &["ConformanceWindowMode", "ConformanceMode"],
        allowed: &["1", "0", "2"],
        why: "the whole picture is measured",
    },
    SettingRule {
        names: &["RateControl"],
        allowed: &["0"],
        why: "each point of a curve is coded at its own QP",
    },
    SettingRule {
        names: &["CUTransquantBypassFlagForce"],
        allowed: &["0"],
        why: "lossless coding uses no transform",
    },
    SettingRule {
        names: &["CostMode"],
        allowed: &["lossy", "mixed_lossless_lossy", "sequence_level_lossless"],
        why: "it sets QP 0 for every point of a curve",
    },
];

const ALL_INTRA: SettingRule = SettingRule {
    names: &["IntraPeriod"],
    allowed: &["1"],
    why: "this file's results are reported as all intra",
};

/// HM filters nothing below this QP.
const LEAST_FILTERED_QP: u8 = 17;
/// The versions whose filter reads two frames ahead. Later ones read four.
const SHORT_SIGHTED: [&str; 3] = ["HM 16.21", "HM 16.22", "HM 16.23"];

/// A configuration file, read as HM reads it.
pub struct HmSettings<'a>(pub &'a ConfigFile);

/// A line such as `GOPSize : 8  # A comment`.
struct Setting<'a> {
    /// From 1.
    line: usize,
    name: &'a str,
    value: &'a str,
}

impl<'a> Setting<'a> {
    fn on_line(line: usize, text: &'a str) -> Option<Self> {
        let before_comment = text.split('#').next()?;
        let (name, value) = before_comment.split_once(':')?;
        let name = name.trim();
        let value = value.trim();
        (!value.is_empty()).then_some(Self { line, name, value })
    }

    /// HM reads as many digits as there are, and ignores what follows.
    fn number(&self) -> Option<i64> {
        let digits = words::pattern!(r"^[-+]?[0-9]+").find(self.value)?;
        digits.as_str().parse().ok()
    }

    fn is(&self, value: &str) -> bool {
        match self.number() {
            Some(number) => number.to_string() == value,
            None => self.value == value,
        }
    }
}

impl HmSettings<'_> {
    fn settings(&self) -> impl Iterator<Item = Setting<'_>> {
        let lines = (1..).zip(self.0.text.lines());
        lines.filter_map(|(line, text)| Setting::on_line(line, text))
    }

    /// Of several lines with one name, HM takes the last.
    fn setting(&self, name: &str) -> Option<Setting<'_>> {
        let named = self.settings().filter(|setting| setting.name == name);
        named.last()
    }

    pub fn number(&self, name: &str) -> Option<i64> {
        self.setting(name)?.number()
    }

    /// Of a setting that has several names.
    pub fn last_number(&self, names: &[&str]) -> Option<i64> {
        let named = self
            .settings()
            .filter(|setting| names.contains(&setting.name));
        named.last()?.number()
    }

    /// A setting with its place, as the start of a message.
    pub fn quoted(&self, name: &str) -> String {
        let path = self.0.path.display();
        match self.setting(name) {
            Some(Setting { line, value, .. }) => {
                format!("{path}:{line}: HM's `{name} : {}`", words::excerpt(value))
            }
            None => format!("{path}: HM's default `{name}`"),
        }
    }

    /// Refuses the first setting with which results would be wrong, or could not be measured.
    pub fn check(&self, config: Config) -> Result<()> {
        for rule in &RULES {
            self.check_rule(rule)?;
        }
        if config == Config::Ai {
            self.check_rule(&ALL_INTRA)?;
        }
        self.check_paths()
    }

    fn check_rule(&self, rule: &SettingRule) -> Result<()> {
        for setting in rule.names.iter().filter_map(|name| self.setting(name)) {
            if !rule.allowed.iter().any(|value| setting.is(value)) {
                let way_out = format!("set it to {}", rule.allowed[0]);
                return self.refuse(&setting, rule.why, &way_out);
            }
        }
        Ok(())
    }

    /// HM runs in a folder of its own, where it would not find the user's files.
    fn check_paths(&self) -> Result<()> {
        if let Some(prefix) = self.setting("InputPathPrefix") {
            return self.refuse(&prefix, "it is --clip that gives the input", "remove it");
        }
        let reads_lists = self.number("ScalingList") == Some(2);
        let lists = self.setting("ScalingListFile").filter(|_| reads_lists);
        for file in lists.into_iter().chain(self.setting("dQPFile")) {
            if Path::new(file.value).is_relative() {
                return self.refuse(&file, "HM runs in another folder", "give the whole path");
            }
        }
        Ok(())
    }

    fn refuse(&self, setting: &Setting, why: &str, way_out: &str) -> Result<()> {
        Err(bad_input!(
            "{} cannot be used, since {why}; {way_out}, here or in a copy of the folder given as \
             --hm-config",
            self.quoted(setting.name)
        ))
    }

    /// Whether the temporal filter of this `version` would read a frame after the first `frames`.
    pub fn filters_past(&self, frames: usize, qp: u8, version: &str) -> bool {
        let is_on = |name| self.number(name).is_some_and(|value| value != 0);
        // BIM sets each block's QP from the filter's analysis, with or without the filter.
        if qp < LEAST_FILTERED_QP || !(is_on("TemporalFilter") || is_on("BIM")) {
            return false;
        }
        let last = frames - 1;
        let reach = self.frames_ahead(version);
        // `TemporalFilterStrengthFrame8` has every eighth frame filtered.
        let mut periods = self.settings().filter_map(|setting| {
            let period = setting.name.strip_prefix("TemporalFilterStrengthFrame")?;
            period.parse::<usize>().ok().filter(|&period| period > 0)
        });
        periods.any(|period| last % period < reach)
    }

    fn frames_ahead(&self, version: &str) -> usize {
        // From 16.21 to 16.25 there is a switch, and from 16.26 a count.
        if let Some(count) = self.number("TemporalFilterFutureRefs") {
            count.try_into().unwrap_or(0)
        } else if self.number("TemporalFilterFutureReference") == Some(0) {
            0
        } else if SHORT_SIGHTED.contains(&version) {
            2
        } else {
            4
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn file(text: &str) -> ConfigFile {
        ConfigFile {
            path: "a.cfg".into(),
            text: text.to_owned(),
        }
    }

    #[test]
    fn only_the_last_line_of_a_name_counts_and_no_comment_does() {
        let passes = |text| HmSettings(&file(text)).check(Config::Ai).is_ok();
        assert!(passes(
            "FrameSkip : 5\n FrameSkip:0 # not 5\n#RateControl : 1"
        ));
        assert!(passes("ScalingList : 0\nScalingListFile : a.txt"));
        assert!(!passes("FrameSkip : 0\nFrameSkip\t: 5"));
    }

    #[test]
    fn the_filter_reads_ahead_from_the_last_frame_that_it_filters() {
        let lengths = |setting: &str, qp, version| -> Vec<usize> {
            let on = "TemporalFilter : 1\nTemporalFilterStrengthFrame8 : 0.9";
            let file = file(&format!("{on}\n{setting}"));
            let settings = HmSettings(&file);
            let past = (96..=104).filter(|&frames| settings.filters_past(frames, qp, version));
            past.collect()
        };
        let ahead = "TemporalFilterFutureReference : 1";
        assert_eq!(lengths(ahead, 17, "HM 16.23"), [97, 98]);
        assert_eq!(lengths(ahead, 17, "HM 16.24"), [97, 98, 99, 100]);
        assert_eq!(
            lengths("TemporalFilterFutureRefs : 1", 17, "HM 16.26"),
            [97]
        );
        assert!(lengths(ahead, 16, "HM 16.24").is_empty());
        for off in ["TemporalFilter : 0", "TemporalFilterFutureReference : 0"] {
            assert!(lengths(off, 32, "HM 16.24").is_empty());
        }
    }
}
