//! Writes SVG. Coordinates are points, from the top left.

use crate::report::escape;
use crate::words;
use base64::prelude::{BASE64_STANDARD, Engine};
use std::sync::LazyLock;

/// The text block of a letter page with margins of an inch.
pub const WIDTH: f64 = 468.0;
pub const FONT: &str = "DejaVu Sans";
pub const INK: &str = "#000000";
pub const GREY: &str = "#555555";
pub const PAPER: &str = "#ffffff";

/// A place or a size on the canvas, or the two values of a point of a curve.
pub type Xy = (f64, f64);

#[derive(Clone, Copy)]
pub struct Pen<'a> {
    pub colour: &'a str,
    pub width: f64,
    /// Empty for a solid line.
    pub dash: &'a str,
}

impl<'a> Pen<'a> {
    pub const THIN: Self = Self {
        colour: INK,
        width: 0.5,
        dash: "",
    };

    pub fn coloured(self, colour: &'a str) -> Self {
        Self { colour, ..self }
    }

    pub fn dashed(self, dash: &'a str) -> Self {
        Self { dash, ..self }
    }

    fn attributes(self) -> String {
        let dash = if self.dash.is_empty() {
            String::new()
        } else {
            format!(r#" stroke-dasharray="{}""#, self.dash)
        };
        format!(
            r#"stroke="{}" stroke-width="{}"{dash}"#,
            self.colour, self.width
        )
    }
}

#[derive(Clone, Copy)]
pub struct Font<'a> {
    pub size: f64,
    /// `start`, `middle` or `end`.
    pub anchor: &'a str,
    pub colour: &'a str,
    /// Whether it reads upwards.
    pub upright: bool,
}

impl<'a> Font<'a> {
    pub const fn new(size: f64, anchor: &'static str) -> Self {
        Self {
            size,
            anchor,
            colour: INK,
            upright: false,
        }
    }

    pub fn coloured(self, colour: &'a str) -> Self {
        Self { colour, ..self }
    }

    /// Smaller, if `text` would be wider than `room`.
    pub fn fitting(self, text: &str, room: f64) -> Self {
        Self {
            size: self.size * room / text_width(text, self.size).max(room),
            ..self
        }
    }
}

static FACE: LazyLock<ttf_parser::Face> = LazyLock::new(|| {
    ttf_parser::Face::parse(dejavu::sans::regular(), 0).expect("the font is built in")
});

/// The characters of a finished drawing's texts that the built-in font lacks.
pub fn lacking_glyphs(svg: &str) -> Vec<char> {
    let texts = svg.lines().filter(|element| element.starts_with("<text"));
    let is_lacking = |c: &char| FACE.glyph_index(*c).is_none();
    words::distinct(texts.flat_map(str::chars).filter(is_lacking))
}

pub fn text_width(text: &str, size: f64) -> f64 {
    let advance = |c: char| {
        FACE.glyph_index(c)
            .and_then(|glyph| FACE.glyph_hor_advance(glyph))
            .unwrap_or(FACE.units_per_em())
    };
    let units: f64 = text.chars().map(|c| f64::from(advance(c))).sum();
    size * units / f64::from(FACE.units_per_em())
}

#[derive(Default)]
pub struct Canvas {
    elements: Vec<String>,
}

impl Canvas {
    pub fn line(&mut self, points: &[Xy], pen: Pen) {
        let points = words::join(points.iter().map(|(x, y)| format!("{x:.2},{y:.2}")), " ");
        self.elements.push(format!(
            r#"<polyline points="{points}" fill="none" stroke-linejoin="round" {}/>"#,
            pen.attributes()
        ));
    }

    pub fn rectangle(&mut self, corner: Xy, size: Xy, fill: &str, pen: Option<Pen>) {
        let stroke = pen.map(Pen::attributes).unwrap_or_default();
        let frame = frame(corner, size);
        self.elements
            .push(format!(r#"<rect {frame} fill="{fill}" {stroke}/>"#));
    }

    pub fn circle(&mut self, (x, y): Xy, radius: f64, fill: &str, pen: Option<Pen>) {
        let stroke = pen.map(Pen::attributes).unwrap_or_default();
        self.elements.push(format!(
            r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius}" fill="{fill}" {stroke}/>"#
        ));
    }

    /// A head whose tip is at `to`, on a line from `from`.
    pub fn arrowhead(&mut self, from: Xy, to: Xy, colour: &str) {
        let (sin, cos) = (to.1 - from.1).atan2(to.0 - from.0).sin_cos();
        let corner = |side: f64| {
            format!(
                "{:.2},{:.2}",
                to.0 - 3.6 * cos + side * sin,
                to.1 - 3.6 * sin - side * cos
            )
        };
        self.elements.push(format!(
            r#"<polygon points="{} {} {:.2},{:.2}" fill="{colour}"/>"#,
            corner(1.2),
            corner(-1.2),
            to.0,
            to.1
        ));
    }

    /// `at` is level with the middle of a digit.
    pub fn text(&mut self, (x, y): Xy, text: &str, font: Font) {
        let Font {
            size,
            anchor,
            colour,
            upright,
        } = font;
        let turn = if upright {
            format!(r#" transform="rotate(-90 {x:.2} {y:.2})""#)
        } else {
            String::new()
        };
        let baseline = y + 0.36 * size;
        let place = format!(r#"x="{x:.2}" y="{baseline:.2}""#);
        let style = format!(r#"font-size="{size:.2}" text-anchor="{anchor}" fill="{colour}""#);
        let text = escape::xml(text);
        self.elements
            .push(format!("<text {place} {style}{turn}>{text}</text>"));
    }

    pub fn image(&mut self, corner: Xy, size: Xy, png: &[u8]) {
        let data = BASE64_STANDARD.encode(png);
        let frame = frame(corner, size);
        self.elements.push(format!(
            r#"<image {frame} xlink:href="data:image/png;base64,{data}"/>"#
        ));
    }

    /// What `draw` draws, in a group with `data-` attributes for the page's script.
    pub fn group(&mut self, data: &[(&str, &str)], draw: impl FnOnce(&mut Self)) {
        let attributes = data
            .iter()
            .map(|(name, value)| format!(r#" data-{name}="{}""#, escape::xml(value)));
        self.elements
            .push(format!("<g{}>", attributes.collect::<String>()));
        draw(self);
        self.elements.push("</g>".to_owned());
    }

    pub fn finish(self, height: f64) -> String {
        let height = height.ceil();
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" \
             xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
             width=\"{WIDTH}pt\" height=\"{height}pt\" viewBox=\"0 0 {WIDTH} {height}\" \
             font-family=\"{FONT}, Verdana, sans-serif\">\n\
             <rect width=\"{WIDTH}\" height=\"{height}\" fill=\"{PAPER}\"/>\n{}\n</svg>\n",
            self.elements.join("\n")
        )
    }
}

/// The attributes that place a rectangle or an image.
fn frame((x, y): Xy, (width, height): Xy) -> String {
    format!(r#"x="{x:.2}" y="{y:.2}" width="{width:.2}" height="{height:.2}""#)
}
