//! Text for pdfLaTeX with no package of fonts. What it cannot set is given by its code point.

use crate::words::{self, pattern};
use unicode_normalization::UnicodeNormalization;

/// Each word is a letter, and then how it is written in a formula.
const GREEK: &str = r"α\alpha β\beta γ\gamma δ\delta ε\epsilon ϵ\epsilon ζ\zeta η\eta θ\theta
    ι\iota κ\kappa λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ρ\rho σ\sigma ς\varsigma τ\tau υ\upsilon
    φ\phi ϕ\phi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta ∆\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma
    Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega Α\mathrm{A} Β\mathrm{B} Ε\mathrm{E} Ζ\mathrm{Z} Η\mathrm{H}
    Ι\mathrm{I} Κ\mathrm{K} Μ\mathrm{M} Ν\mathrm{N} Ο\mathrm{O} Ρ\mathrm{P} Τ\mathrm{T} Χ\mathrm{X}";
/// The same, of symbols.
const MATH: &str = r"<< >> || −- ±\pm ×\times ÷\div ·\cdot •\bullet ≤\le ≥\ge ≠\ne ≈\approx ≪\ll
    ≫\gg ∞\infty √\surd †\dagger ‡\ddagger ‖\| →\to ←\gets ⊗\otimes ⊕\oplus ′{}' ″{}'' °{}^\circ
    ⁰{}^0 ¹{}^1 ²{}^2 ³{}^3 ⁴{}^4 ⁵{}^5 ⁶{}^6 ⁷{}^7 ⁸{}^8 ⁹{}^9 ⁻{}^- ⁺{}^+ ⁿ{}^n ᵀ{}^\top ½\frac12
    ¼\frac14 ¾\frac34 ⅛\frac18 $\$ {\{ }\} \\backslash ~\sim §\S";
/// Each word is a character, and then how it is written in text. A bracket or a star after `\\`
/// would be read as its option.
const TEXT: &str = r#"#\# %\% &\& _\_ [{[} ]{]} *{*} ^\^{} "'' `{'} –-- ‐{-} ‑{-} ©(c) ʼ' ŉ'n ſs
    ĸ\textsc{k} ŀl\(\cdot\) ĿL\(\cdot\) ª\textsuperscript{a} º\textsuperscript{o}"#;
/// The same, of letters that no font of LaTeX's has, and that are put together from others.
const ASSEMBLED: &str = r"ħ\makebox[0pt][l]{\raisebox{0.8ex}{-}}h
    Ħ\makebox[0pt][l]{\raisebox{0.65ex}{\makebox[0.75em]{--\kern-0.3em--}}}H
    ŧ\makebox[0pt][l]{-}t Ŧ\makebox[0pt][l]{\raisebox{0.2ex}{\kern0.11em--}}T
    ǥ\makebox[0pt][l]{\raisebox{-0.8ex}{--}}g Ǥ\makebox[0pt][l]{\raisebox{-0.25ex}{\kern0.45em-}}G
    ə\protect\rotatebox[origin=c]{180}{e} Ə\protect\rotatebox[origin=c]{180}{\protect\scalebox{1.5}{e}}
    ʒ\raisebox{-0.45ex}{3} Ʒ3";

/// What LaTeX reads as it stands, besides ASCII and the accented letters up to U+017F.
const PLAIN: &str = "‘’“”…—¡¿£€¥®™ßÆæØøıĲĳŁłŒœȘșȚțẞ";
/// What it sets only from a font in the encoding T1, which every installation has.
const IN_T1: &str = "«»‹›„‚ÐðÞþĐđŊŋĄąĘęĮįŲųďťĽľ";

/// A combining mark, with its command in text, and in a formula if it goes above the letter.
const ACCENTS: [(char, &str, Option<&str>); 15] = [
    ('\u{300}', "`", Some("grave")),
    ('\u{301}', "'", Some("acute")),
    ('\u{302}', "^", Some("hat")),
    ('\u{303}', "~", Some("tilde")),
    ('\u{304}', "=", Some("bar")),
    ('\u{306}', "u", Some("breve")),
    ('\u{307}', ".", Some("dot")),
    ('\u{308}', "\"", Some("ddot")),
    ('\u{30a}', "r", Some("mathring")),
    ('\u{30b}', "H", None),
    ('\u{30c}', "v", Some("check")),
    ('\u{323}', "d", None),
    ('\u{326}', "textcommabelow", None),
    ('\u{327}', "c", None),
    ('\u{331}', "b", None),
];
const OGONEK: char = '\u{328}';
const HORN: char = '\u{31b}';
/// A soft hyphen, and spaces of no width. They come with pasted text, and show nothing there either.
const INVISIBLE: &str = "\u{ad}\u{200b}\u{2060}\u{feff}";

pub fn escape(text: &str) -> String {
    if text.chars().all(super::is_safe_everywhere) {
        return text.to_owned();
    }
    let characters = composed(text);
    let takes_mark = |_: &char, next: &char| ('\u{300}'..='\u{36f}').contains(next);
    let has_double_hyphen = characters.array_windows().any(|pair| pair == &['-', '-']);
    let written = characters.chunk_by(takes_mark).map(|letter| match *letter {
        // Two hyphens would join into a dash.
        ['-'] if has_double_hyphen => "{-}".to_owned(),
        [alone] => whole(alone).unwrap_or_else(|| accented(letter)),
        _ => accented(letter),
    });
    written.collect()
}

/// With each accent on its letter, and the plain letters in place of a digraph, a ligature or a
/// full-width form.
fn composed(text: &str) -> Vec<char> {
    let mut plain = String::new();
    for c in text.chars().filter(|&c| !INVISIBLE.contains(c)) {
        match c {
            'Ǆ'..='ǌ' | 'Ǳ'..='ǳ' | 'ﬀ'..='ﬆ' | '！'..='～' => plain.extend(c.nfkd()),
            _ => plain.push(c),
        }
    }
    plain.nfc().collect()
}

/// A character that LaTeX has in one piece.
fn whole(c: char) -> Option<String> {
    let look_up = |table: &'static str| {
        let mut words = table.split_whitespace();
        words.find_map(|word| word.strip_prefix(c))
    };
    let is_accented_latin = ('À'..='ž').contains(&c);
    if c.is_ascii_alphanumeric() {
        Some(c.to_string())
    } else if c.is_control() || c.is_whitespace() {
        Some(" ".to_owned())
    } else if let Some(text) = look_up(TEXT).or_else(|| look_up(ASSEMBLED)) {
        Some(text.to_owned())
    } else if let Some(formula) = look_up(MATH).or_else(|| look_up(GREEK)) {
        Some(format!("\\({formula}\\)"))
    } else if ('₀'..='₉').contains(&c) {
        Some(format!("\\({{}}_{}\\)", u32::from(c) - u32::from('₀')))
    } else if IN_T1.contains(c) {
        Some(in_t1(&c.to_string()))
    } else {
        (c.is_ascii() || is_accented_latin || PLAIN.contains(c)).then(|| c.to_string())
    }
}

fn in_t1(text: &str) -> String {
    format!("{{\\fontencoding{{T1}}\\selectfont {text}}}")
}

/// A letter and its marks, built up with LaTeX's accents.
fn accented(letter: &[char]) -> String {
    let mut parts = letter.iter().copied().nfd();
    let base = parts.next().expect("a letter has a character");
    let marks: Vec<char> = parts.collect();
    let Some(mut text) = whole(base) else {
        return letter.iter().copied().map(code_point).collect();
    };
    let accent = |mark: char| ACCENTS.into_iter().find(|accent| accent.0 == mark);
    let goes_above = |mark: &char| accent(*mark).is_some_and(|accent| accent.2.is_some());
    let (above, others): (Vec<char>, Vec<char>) = marks.into_iter().partition(goes_above);
    if !above.is_empty() && "ij".contains(base) {
        text = format!("\\{base}");
    }

    // An accent of text can stand only over a bare letter. That of a formula can stand over any box.
    let mut is_bare = base.is_ascii_alphabetic();
    for mark in above.into_iter().chain(others) {
        text = match accent(mark) {
            Some((_, _, Some(name))) if !is_bare => format!("\\(\\{name}{{\\mbox{{{text}}}}}\\)"),
            Some((_, command, _)) => format!("\\{command}{{{text}}}"),
            None if mark == OGONEK => in_t1(&format!("\\k{{{text}}}")),
            None if mark == HORN => text + "\\kern-0.12em{'}",
            None => text + &code_point(mark),
        };
        is_bare = false;
    }
    text
}

fn code_point(c: char) -> String {
    format!("{{[}}U+{:04X}{{]}}", u32::from(c))
}

/// Names the characters that these LaTeX texts give by their code points, if there are any.
pub fn notice_of_code_points<'a>(texts: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let code_point = pattern!(r"\{\[\}U\+([0-9A-F]{4,6})\{\]\}");
    let found = texts
        .into_iter()
        .flat_map(|text| code_point.captures_iter(text));
    let character =
        |found: regex::Captures| char::from_u32(u32::from_str_radix(&found[1], 16).ok()?);
    let lacking = words::distinct(found.filter_map(character));
    (!lacking.is_empty()).then(|| {
        format!(
            "pdfLaTeX's fonts lack {}, so the LaTeX has code points in their place. To avoid that, \
             write each `label`, title and caption in Latin letters.",
            super::name_characters(lacking)
        )
    })
}
