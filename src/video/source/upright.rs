//! Turns and flips frames as their file says that a player should.

use super::Layout;

/// A way to lay a frame down again with its sides level: it is flipped, and then transposed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reorientation {
    reverses_rows: bool,
    reverses_columns: bool,
    transposes: bool,
}

/// How a clip's frames are to be shown.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(not(feature = "ffmpeg"), allow(dead_code))]
pub enum Posture {
    #[default]
    Upright,
    Turned(Reorientation),
    /// By an angle that is no multiple of 90°.
    Tilted,
}

impl Posture {
    /// From the corner of a display matrix, which shows the pixel (x, y) at (ax + cy, bx + dy).
    #[cfg_attr(not(feature = "ffmpeg"), allow(dead_code))]
    pub fn of_matrix([a, b, c, d]: [i32; 4]) -> Self {
        let turn = |of_x: i32, of_y: i32, transposes| Reorientation {
            reverses_rows: of_x < 0,
            reverses_columns: of_y < 0,
            transposes,
        };
        match (a, b, c, d) {
            (0.., 0, 0, 0..) => Self::Upright,
            (_, 0, 0, _) => Self::Turned(turn(a, d, false)),
            (0, _, _, 0) => Self::Turned(turn(b, c, true)),
            _ => Self::Tilted,
        }
    }

    /// What is done about it, as the end of a sentence.
    pub fn notice(self) -> Option<&'static str> {
        match self {
            Self::Upright => None,
            Self::Turned(_) => Some("is turned or flipped upright, as its file asks"),
            Self::Tilted => {
                Some("is marked as tilted by no right angle, and is coded as it is stored")
            }
        }
    }

    /// The width and height of frames that are stored with these.
    pub fn sides_shown(self, (width, height): (usize, usize)) -> (usize, usize) {
        match self {
            Self::Turned(turn) if turn.transposes => (height, width),
            _ => (width, height),
        }
    }

    /// `frame` is 8-bit 4:2:0, and is stored with these `sides`.
    pub fn shown(self, frame: Vec<u8>, sides: (usize, usize)) -> Vec<u8> {
        let Self::Turned(turn) = self else {
            return frame;
        };
        let mut upright = Vec::with_capacity(frame.len());
        for (width, height) in Layout::PLAIN.planes(sides) {
            let plane = &frame[upright.len()..];
            let (columns, rows) = self.sides_shown((width, height));
            for (row, column) in itertools::iproduct!(0..rows, 0..columns) {
                let (x, y) = if turn.transposes {
                    (row, column)
                } else {
                    (column, row)
                };
                let x = if turn.reverses_rows { width - 1 - x } else { x };
                let y = if turn.reverses_columns {
                    height - 1 - y
                } else {
                    y
                };
                upright.push(plane[y * width + x]);
            }
        }
        upright
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_pixel_goes_where_the_display_matrix_puts_it() {
        // Luma is 1 2 3 over 4 5 6, and each plane of chroma is two samples wide.
        let frame = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
        for (matrix, expected) in [
            ([1, 0, 0, 1], frame),
            ([-1, 0, 0, 1], [3, 2, 1, 6, 5, 4, 8, 7, 10, 9]),
            ([1, 0, 0, -1], [4, 5, 6, 1, 2, 3, 7, 8, 9, 10]),
            ([-1, 0, 0, -1], [6, 5, 4, 3, 2, 1, 8, 7, 10, 9]),
            ([0, 1, 1, 0], [1, 4, 2, 5, 3, 6, 7, 8, 9, 10]),
            ([0, -1, 1, 0], [3, 6, 2, 5, 1, 4, 8, 7, 10, 9]),
            ([0, 1, -1, 0], [4, 1, 5, 2, 6, 3, 7, 8, 9, 10]),
            ([0, -1, -1, 0], [6, 3, 5, 2, 4, 1, 8, 7, 10, 9]),
        ] {
            let shown = Posture::of_matrix(matrix).shown(frame.to_vec(), (3, 2));
            assert_eq!(shown, expected, "{matrix:?}");
        }
        assert_eq!(Posture::of_matrix([7, 7, -7, 7]), Posture::Tilted);
    }
}
