//! A token of pasted text, and the ways to look at a run of tokens.

use itertools::Itertools;
use std::iter::once;

/// The signs of a number, as they are typed and as they are typeset.
pub const SIGNS: &str = "- + − – \u{f02d}";
pub const OPERATORS: &str = "+ - * / @ · × .* ./ %*%";
/// Brackets that lie deeper than this are not paired, so that no recursion goes deep.
const MAX_DEPTH: usize = 32;

/// A number, a name such as `np.array`, a LaTeX command, a string, a mark or a line end. A pair of
/// brackets is one token too, such as `[]`, with others `inside` it.
#[derive(Clone, Default)]
pub struct Token<'a> {
    pub text: &'a str,
    pub inside: Vec<Token<'a>>,
    /// Whether its brackets hold entries or rows, and not code or a call's arguments.
    pub is_list: bool,
    /// What parts it from the token before: nothing, a space or a tab.
    pub gap: &'a str,
    pub line: usize,
    pub last_line: usize,
    /// Where it starts in the text.
    pub offset: usize,
}

impl<'a> Token<'a> {
    /// Whether it is one of these texts, which spaces part.
    pub fn is(&self, choices: &str) -> bool {
        choices.split(' ').contains(self.text)
    }

    pub fn is_number(&self) -> bool {
        let text = self.text.trim_start_matches('.');
        text.starts_with(char::is_numeric)
    }

    pub fn is_word(&self) -> bool {
        let text = self.text.trim_start_matches(['.', '_']);
        text.starts_with(char::is_alphabetic)
    }

    /// A name without its module, in lower case: `array` for `np.array`. Quotes are single.
    pub fn stem(&self) -> String {
        let last = self.text.rsplit(['.', ':']).next();
        let name = last.filter(|_| self.is_word()).unwrap_or(self.text);
        name.replace('"', "'").to_lowercase()
    }

    pub fn has_stem(&self, choices: &str) -> bool {
        choices.split(' ').contains(self.stem().as_str())
    }

    /// Another token in the same place.
    pub fn with(&self, text: &'a str, inside: Vec<Self>) -> Self {
        Self {
            text,
            inside,
            ..*self
        }
    }
}

/// Makes one token of each pair of brackets. Prose may leave some open, as in `[0, 1)`.
pub fn nested<'a>(flat: impl Iterator<Item = Token<'a>>) -> Vec<Token<'a>> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    for token in flat {
        if let Some(pair) = ["()", "[]", "{}"].iter().find(|it| token.is(&it[1..]))
            && let Some(depth) = open.iter().rposition(|&at| tokens[at].is(&pair[..1]))
        {
            let start = open.split_off(depth)[0];
            let inside = tokens.split_off(start + 1);
            tokens[start] = tokens[start].with(pair, inside);
            tokens[start].last_line = token.line;
            continue;
        }
        open.extend((token.is("( [ {") && open.len() < MAX_DEPTH).then_some(tokens.len()));
        tokens.push(token);
    }
    tokens
}

/// Opens the brackets on the way to each wanted token, so that all its neighbours stand beside it.
pub fn opened<'a>(tokens: &[Token<'a>], is_wanted: &impl Fn(&Token) -> bool) -> Vec<Token<'a>> {
    let open = |token: &Token<'a>| {
        if is_wanted(token) || !deep(&token.inside).any(is_wanted) {
            return vec![token.clone()];
        }
        let (left, right) = token.text.split_at(token.text.len() / 2);
        let [left, right] = [left, right].map(|mark| vec![token.with(mark, Vec::new())]);
        [left, opened(&token.inside, is_wanted), right].concat()
    };
    tokens.iter().flat_map(open).collect()
}

/// Each token, and after it those inside it.
pub fn deep<'t, 'a>(tokens: &'t [Token<'a>]) -> Box<dyn Iterator<Item = &'t Token<'a>> + 't> {
    let with_inside = |token: &'t Token<'a>| once(token).chain(deep(&token.inside));
    Box::new(tokens.iter().flat_map(with_inside))
}

pub fn split<'t, 'a>(tokens: &'t [Token<'a>], marks: &str) -> Vec<&'t [Token<'a>]> {
    tokens.split(|token| token.is(marks)).collect()
}

/// What comes before the first of these marks.
pub fn until<'t, 'a>(tokens: &'t [Token<'a>], marks: &str) -> &'t [Token<'a>] {
    &tokens[..tokens.iter().take_while(|token| !token.is(marks)).count()]
}

/// What comes after the last of these marks.
pub fn since<'t, 'a>(tokens: &'t [Token<'a>], marks: &str) -> &'t [Token<'a>] {
    let last = tokens.iter().rposition(|token| token.is(marks));
    &tokens[last.map_or(0, |last| last + 1)..]
}

/// Without any of these marks at its start.
pub fn skip<'t, 'a>(tokens: &'t [Token<'a>], marks: &str) -> &'t [Token<'a>] {
    &tokens[tokens.iter().take_while(|token| token.is(marks)).count()..]
}

pub fn starts(tokens: &[Token], choices: &str) -> bool {
    tokens.first().is_some_and(|token| token.is(choices))
}

pub fn ends(tokens: &[Token], choices: &str) -> bool {
    tokens.last().is_some_and(|token| token.is(choices))
}

pub fn has(tokens: &[Token], choices: &str) -> bool {
    tokens.iter().any(|token| token.is(choices))
}

/// Whether any of these names is there, at any depth and in any module.
pub fn names(tokens: &[Token], stems: &str) -> bool {
    deep(tokens).any(|token| token.has_stem(stems))
}

/// The tokens as they were written.
pub fn text_of(tokens: &[Token]) -> String {
    let written = |token: &Token| {
        let (left, right) = token.text.split_at(usize::from(token.is("() [] {}")));
        [token.gap, left, &text_of(&token.inside), right].concat()
    };
    let text: String = tokens.iter().map(written).collect();
    text.trim_start_matches([' ', '\t']).to_owned()
}
