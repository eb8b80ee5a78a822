//! Reads the text of a Liberty file into its tree of groups.

use super::syntax::{Attribute, LibertyGroup};
use crate::error::{Error, Result, bad_input};
use crate::words::{self, pattern};

/// Real libraries go about six deep.
const MAX_DEPTH: usize = 32;
const PUNCTUATION: &str = "(){}:;,";

impl LibertyGroup {
    /// A group that holds all that the text has at its top level.
    pub fn parse(text: &str) -> Result<Self> {
        let mut reader = LibertyReader { text, at: 0 };
        let mut file = Self::default();
        while reader.peek().is_some() {
            reader.statement(&mut file, 0)?;
        }
        Ok(file)
    }
}

struct LibertyReader<'a> {
    text: &'a str,
    /// The byte that comes next.
    at: usize,
}

impl LibertyReader<'_> {
    /// Reads one attribute or one group into `parent`.
    fn statement(&mut self, parent: &mut LibertyGroup, depth: usize) -> Result<()> {
        let name = self.word()?;
        if self.take(':') {
            let value = self.simple_value()?;
            parent.attributes.push(Attribute::simple(&name, &value));
        } else if self.take('(') {
            let values = self.arguments()?;
            if self.take('{') {
                parent.groups.push(self.group(name, values, depth + 1)?);
            } else {
                parent.attributes.push(Attribute::list(&name, values));
            }
        } else {
            return Err(self.expected("`:` or `(`"));
        }
        // Many libraries leave out some of their semicolons, or double them.
        while self.take(';') {}
        Ok(())
    }

    fn group(&mut self, kind: String, names: Vec<String>, depth: usize) -> Result<LibertyGroup> {
        if depth > MAX_DEPTH {
            return Err(self.expected("groups that are less deeply nested"));
        }
        let mut group = LibertyGroup {
            kind,
            names,
            ..LibertyGroup::default()
        };
        while !self.take('}') {
            self.statement(&mut group, depth)?;
        }
        Ok(group)
    }

    fn arguments(&mut self) -> Result<Vec<String>> {
        let mut values = Vec::new();
        while !self.take(')') {
            // The colon is that of a range of bits, as in `pin (D[0:7])`.
            if !self.take(',') && !self.take(':') {
                values.push(self.word()?);
            }
        }
        Ok(values)
    }

    /// One that has no quotes may have spaces, as in `vih : 0.7 * VDD`.
    fn simple_value(&mut self) -> Result<String> {
        if self.peek() == Some('"') {
            return self.word();
        }
        let rest = &self.text[self.at..];
        let end = pattern!(r"[;}\n]|/\*|//").find(rest);
        let length = end.map_or(rest.len(), |end| end.start());
        self.at += length;
        Ok(rest[..length].trim().to_owned())
    }

    /// A name, a number, or what is between quotes.
    fn word(&mut self) -> Result<String> {
        self.skip_blanks();
        let rest = &self.text[self.at..];
        if let Some(quoted) = rest.strip_prefix('"') {
            let length = quoted
                .find('"')
                .ok_or_else(|| self.expected("a closing quote"))?;
            self.at += length + 2;
            return Ok(quoted[..length].to_owned());
        }
        let ends_it = |c: char| c.is_whitespace() || PUNCTUATION.contains(c);
        let length = rest.find(ends_it).unwrap_or(rest.len());
        if length == 0 {
            return Err(self.expected("a name or a value"));
        }
        self.at += length;
        Ok(rest[..length].to_owned())
    }

    /// Passes this character, if it comes next.
    fn take(&mut self, punctuation: char) -> bool {
        let is_next = self.peek() == Some(punctuation);
        if is_next {
            self.at += 1;
        }
        is_next
    }

    fn peek(&mut self) -> Option<char> {
        self.skip_blanks();
        self.text[self.at..].chars().next()
    }

    /// Passes spaces, comments, and the backslashes that continue a line.
    fn skip_blanks(&mut self) {
        let is_blank = |c: char| c.is_whitespace() || c == '\\';
        loop {
            let rest = self.text[self.at..].trim_start_matches(is_blank);
            self.at = self.text.len() - rest.len();
            let end_of_comment = match rest.get(..2) {
                Some("/*") => "*/",
                Some("//") => "\n",
                _ => return,
            };
            let after = rest[2..]
                .split_once(end_of_comment)
                .map_or("", |(_, after)| after);
            self.at = self.text.len() - after.len();
        }
    }

    fn expected(&self, what: &str) -> Error {
        let line = self.text[..self.at].matches('\n').count() + 1;
        let rest = &self.text[self.at..];
        if rest.is_empty() {
            return bad_input!("line {line}: the file ends too soon; is it whole?");
        }
        let found = words::excerpt(words::first_line(rest));
        bad_input!("line {line}: expected {what}, but found `{found}`; is it a Liberty file?")
    }
}
