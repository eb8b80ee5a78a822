//! Counts the restart markers of a JPEG's scans.
//!
//! They cut a scan into intervals, each of a fixed number of units of blocks. The decoder takes a
//! scan that stops after any interval for a whole one. The segments are those of ITU-T T.81, B.2.

const RESTART_INTERVAL: u8 = 0xdd;
const BLOCK_SIDE: usize = 8;

/// What the segments so far say of how the next scan is cut up.
#[derive(Default)]
pub struct ScanPlan {
    width: usize,
    height: usize,
    components: Vec<JpegComponent>,
    /// The units in an interval, or 0 for no restarts.
    interval: usize,
}

/// A plane, with its blocks across and down in a unit that holds every plane.
struct JpegComponent {
    name: u8,
    across: usize,
    down: usize,
}

impl ScanPlan {
    /// Takes note of a segment, which starts with its marker and its length.
    pub fn note(&mut self, segment: &[u8]) {
        let number = |at: usize| usize::from(u16::from_be_bytes([segment[at], segment[at + 1]]));
        match segment {
            [_, RESTART_INTERVAL, _, _, _, _] => self.interval = number(4),
            [_, 0xc0..=0xc2, _, _, _, _, _, _, _, _, components @ ..] => {
                self.height = number(5);
                self.width = number(7);
                let component = |&[name, factors, _]: &[u8; 3]| JpegComponent {
                    name,
                    across: usize::from(factors >> 4),
                    down: usize::from(factors & 0xf),
                };
                self.components = components.as_chunks().0.iter().map(component).collect();
            }
            _ => {}
        }
    }

    /// Whether the scan with this header has fewer intervals in its data than its picture needs.
    pub fn lacks_intervals(&self, header: &[u8], data: &[u8]) -> bool {
        let is_restart = |pair: &&[u8; 2]| matches!(pair, [0xff, 0xd0..=0xd7]);
        let intervals = 1 + data.array_windows().filter(is_restart).count();
        self.interval > 0 && intervals < self.units(header).div_ceil(self.interval)
    }

    /// In a scan of one plane alone, each block is a unit.
    fn units(&self, header: &[u8]) -> usize {
        let alone = match header {
            [_, _, _, _, 1, name, ..] => self.components.iter().find(|one| one.name == *name),
            _ => None,
        };
        let along = |pixels: usize, blocks: fn(&JpegComponent) -> usize| {
            let most = self.components.iter().map(blocks).fold(1, usize::max);
            (pixels * alone.map_or(1, blocks)).div_ceil(BLOCK_SIDE * most)
        };
        along(self.width, |one| one.across) * along(self.height, |one| one.down)
    }
}
