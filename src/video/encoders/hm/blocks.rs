//! The sizes of luma transform that HM can choose under a configuration.
//!
//! A picture is cut into coding units, each of which may be halved a few times. A unit is then cut
//! into transform blocks by a tree of its own. All sizes here are logarithms to base 2, and the
//! rules are those of `TComDataCU::getQuadtreeTULog2MinSizeInCU`.

use super::settings::HmSettings;
use crate::video::config::Config;

const LARGEST_TRANSFORM: &str = "QuadtreeTULog2MaxSize";
const SMALLEST_TRANSFORM: &str = "QuadtreeTULog2MinSize";
const UNIT_LEVELS: &str = "MaxPartitionDepth";

/// The setting that keeps luma from ever taking a transform of `points`, if one does.
pub fn barring_setting(
    settings: &HmSettings,
    config: Config,
    points: usize,
) -> Option<&'static str> {
    // The defaults are HM's. It refuses a value that is out of range itself.
    let number = |name: &str, default: i64| settings.number(name).unwrap_or(default).clamp(0, 8);
    let size = i64::from(points.ilog2());
    let largest = number(LARGEST_TRANSFORM, 6);
    if size > largest {
        return Some(LARGEST_TRANSFORM);
    }
    if size < number(SMALLEST_TRANSFORM, 2) {
        return Some(SMALLEST_TRANSFORM);
    }

    let width = settings.last_number(&["MaxCUWidth", "MaxCUSize"]);
    let largest_unit = i64::from(width.unwrap_or(64).max(1).ilog2());
    let smallest_unit = largest_unit + 1 - number(UNIT_LEVELS, 4);
    // An intra unit of the smallest size may be predicted in quarters, which is one more halving.
    let mut halvings = number("QuadtreeTUMaxDepthIntra", 1);
    if config != Config::Ai {
        // An inter unit that is predicted in parts is halved once, even where its tree has one level.
        halvings = halvings.max(number("QuadtreeTUMaxDepthInter", 2) - 1);
    }
    // A unit is always cut down to the largest transform, however few halvings it has.
    let smallest_reached = (smallest_unit - halvings).min(largest);
    (size < smallest_reached).then_some(UNIT_LEVELS)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::video::encoder::ConfigFile;

    #[test]
    fn a_size_is_barred_by_the_limits_of_the_tree_or_by_its_depth() {
        let whole_units = "MaxPartitionDepth : 1\nQuadtreeTULog2MaxSize : 5";
        let deep_inter = "MaxPartitionDepth : 1\nQuadtreeTUMaxDepthInter : 3";
        let small_units = "MaxCUWidth : 64\nMaxCUSize : 16\nMaxPartitionDepth : 1";
        for (text, config, barred) in [
            ("", Config::Ai, &[][..]),
            ("QuadtreeTULog2MaxSize : 2", Config::Ai, &[8, 16, 32]),
            ("QuadtreeTULog2MaxSize : 4.0", Config::Ra, &[32]),
            ("QuadtreeTULog2MinSize : 4", Config::Ai, &[8]),
            (whole_units, Config::Ai, &[8, 16]),
            (deep_inter, Config::Ai, &[8, 16]),
            (deep_inter, Config::LdP, &[8]),
            (small_units, Config::Ai, &[]),
        ] {
            let file = ConfigFile {
                path: "a.cfg".into(),
                text: text.to_owned(),
            };
            let mut sizes = vec![8, 16, 32];
            sizes.retain(|&size| barring_setting(&HmSettings(&file), config, size).is_some());
            assert_eq!(sizes, barred, "{text}");
        }
    }
}
