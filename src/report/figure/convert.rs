//! SVG to PNG and PDF, with the built-in font only, so that every machine gives the same bytes.

use super::canvas::FONT;
use crate::error::{Error, Result, failed};
use regex::bytes::{Captures, Regex};
use resvg::{tiny_skia, usvg};
use std::fmt::Display;

const DOTS_PER_INCH: f32 = 220.0;
/// With this, a unit of the tree is a point.
const POINTS_PER_INCH: f32 = 72.0;

/// The PNG, and then the PDF.
pub fn png_and_pdf(svg: &str) -> Result<[Vec<u8>; 2]> {
    let mut options = usvg::Options {
        dpi: POINTS_PER_INCH,
        font_family: FONT.to_owned(),
        ..usvg::Options::default()
    };
    options
        .fontdb_mut()
        .load_font_data(dejavu::sans::regular().to_vec());
    let tree = usvg::Tree::from_str(svg, &options).map_err(fault)?;
    Ok([png(&tree)?, pdf(&tree)?])
}

fn fault(error: impl Display) -> Error {
    failed!("cannot convert a figure: {error}")
}

fn png(tree: &usvg::Tree) -> Result<Vec<u8>> {
    let scale = DOTS_PER_INCH / POINTS_PER_INCH;
    let dots = |points: f32| (points * scale) as u32;
    let pixmap = tiny_skia::Pixmap::new(dots(tree.size().width()), dots(tree.size().height()));
    let mut pixmap = pixmap.ok_or_else(|| fault("it has no area"))?;
    let scaling = tiny_skia::Transform::from_scale(scale, scale);
    resvg::render(tree, scaling, &mut pixmap.as_mut());
    pixmap.encode_png().map_err(fault)
}

fn pdf(tree: &usvg::Tree) -> Result<Vec<u8>> {
    let conversion = svg2pdf::ConversionOptions::default();
    let page = svg2pdf::PageOptions::default();
    let pdf = svg2pdf::to_pdf(tree, conversion, page).map_err(fault)?;
    let pdf = without_page_group(with_sorted_resources(&pdf));
    Ok(with_older_version(pdf))
}

/// svg2pdf makes its page a group for transparency, and pdfLaTeX warns of two such figures on one
/// page. Nothing in a figure is transparent. Spaces take the group's place, so that no object moves.
fn without_page_group(mut pdf: Vec<u8>) -> Vec<u8> {
    let group = Regex::new(r"(/Group <<[^<>]*>>)\s*/Contents").expect("the pattern is valid");
    if let Some(found) = group.captures(&pdf).and_then(|found| found.get(1)) {
        let range = found.range();
        pdf[range].fill(b' ');
    }
    pdf
}

/// svg2pdf declares PDF 1.7, and pdfLaTeX warns of any version after 1.5. A figure's lines, fonts
/// and pictures need nothing later than that.
fn with_older_version(mut pdf: Vec<u8>) -> Vec<u8> {
    const HEADER: &[u8] = b"%PDF-1.5";
    if pdf.starts_with(b"%PDF-1.7") {
        pdf[..HEADER.len()].copy_from_slice(HEADER);
    }
    pdf
}

/// svg2pdf lists resources in the order of a hash map. Sorting the lines of each list moves no
/// object.
fn with_sorted_resources(pdf: &[u8]) -> Vec<u8> {
    let list =
        Regex::new(r"(?m)(?:^ +/[a-z]{2}[0-9]+ [0-9]+ 0 R\n){2,}").expect("the pattern is valid");
    let sorted = |found: &Captures| {
        let mut lines: Vec<&[u8]> = found[0].split_inclusive(|&byte| byte == b'\n').collect();
        lines.sort_unstable();
        lines.concat()
    };
    list.replace_all(pdf, sorted).into_owned()
}
