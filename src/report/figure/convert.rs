//! SVG to PNG and PDF, with the built-in font only, so that every machine gives the same bytes.

use super::canvas::FONT;
use crate::error::{Error, Result, failed};
use regex::bytes::{Captures, Regex};
use resvg::{tiny_skia, usvg};
use std::fmt::Display;

const DOTS_PER_INCH: f32 = 220.0;
/// With this, a unit of the tree is a point.
const POINTS_PER_INCH: f32 = 72.0;
/// The longest side of a PNG that browsers show. It also bounds the memory that drawing one takes.
const MAX_DOTS: f32 = 32_000.0;
/// The longest side of a page that PDF allows. LaTeX cannot measure much more.
const MAX_POINTS: f32 = 14_400.0;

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

/// In points.
fn longest_side(tree: &usvg::Tree) -> f32 {
    tree.size().width().max(tree.size().height())
}

fn png(tree: &usvg::Tree) -> Result<Vec<u8>> {
    let scale = (DOTS_PER_INCH / POINTS_PER_INCH).min(MAX_DOTS / longest_side(tree));
    let dots = |points: f32| (points * scale) as u32;
    let pixmap = tiny_skia::Pixmap::new(dots(tree.size().width()), dots(tree.size().height()));
    let mut pixmap = pixmap.ok_or_else(|| fault("it has no area"))?;
    let scaling = tiny_skia::Transform::from_scale(scale, scale);
    resvg::render(tree, scaling, &mut pixmap.as_mut());
    pixmap.encode_png().map_err(fault)
}

fn pdf(tree: &usvg::Tree) -> Result<Vec<u8>> {
    let conversion = svg2pdf::ConversionOptions::default();
    let shrinkage = (longest_side(tree) / MAX_POINTS).max(1.0);
    let page = svg2pdf::PageOptions {
        dpi: POINTS_PER_INCH * shrinkage,
    };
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_very_tall_figure_is_shrunk_to_what_each_format_allows() {
        let svg = r#"<svg xmlns="http://www.w3.org/2000/svg" width="10pt" height="28800pt"/>"#;
        let [png, pdf] = png_and_pdf(svg).unwrap();
        let picture = tiny_skia::Pixmap::decode_png(&png).unwrap();
        assert_eq!((picture.width(), picture.height()), (11, 32_000));
        assert!(String::from_utf8_lossy(&pdf).contains("/MediaBox [0 0 5 14400]"));
    }
}
