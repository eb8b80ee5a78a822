//! MATLAB's `[1 1; 1 -1]`, and the nested lists of Python, NumPy, JSON, C and other languages.

use super::dialect::Dialect;
use super::fault::{about, at, beside};
use super::row::{self, PastedRow};
use super::statements::Statement;
use super::token::{Token, deep, ends, has, names, opened};
use super::{MAX_FOUND, Sighting, lists, storage, wrapping};
use crate::error::{Result, bad_input};
use crate::words;

/// A single row counts only if the code makes a matrix of it, or if this `is_last_resort`.
pub fn find(text: &str, statements: &[Statement], is_last_resort: bool) -> Result<Vec<Sighting>> {
    let mut all = Vec::new();
    for (index, statement) in statements.iter().enumerate() {
        let value = &statement.value;
        let is_folded = is_last_resort
            || names(value, "reshape view matrix <<")
            || (has(value, "{}") && storage::sizes(&statement.tokens, |_| None).len() >= 2);
        let is_long = |list: &Token| {
            let numbers = deep(&list.inside).filter(|token| token.is_number());
            (lists::is_flat(list) || (list.is_list && is_last_resort)) && numbers.count() >= 4
        };
        let is_wanted = |list: &Token| lists::is_matrix(list) || (is_folded && is_long(list));
        let value = opened(value, &is_wanted);
        if let Some(place) = value.iter().position(is_wanted)
            && !names(&value[..place], "diag diagm diagonal")
            && all.len() < MAX_FOUND
        {
            all.push(read(text, &statements[..=index], &value, place)?);
        }
    }
    Ok(all)
}

/// The list is token number `at` in the `value` of the last of these statements.
fn read(text: &str, statements: &[Statement], value: &[Token], at: usize) -> Result<Sighting> {
    let (statement, above) = statements.split_last().expect("it has its own");
    let (before, list, after) = (&value[..at], &value[at], &value[at + 1..]);
    if after.iter().any(lists::is_matrix) {
        return Err(about(value, "holds more than one matrix; give one alone"));
    }
    // R's `matrix` fills its columns first, unless it is told otherwise.
    let says_by_rows = |it: &[Token]| it[0].is("byrow") && it[2].is("T TRUE");
    let is_filled = after.windows(3).any(says_by_rows) || ends(before, "<<");
    if ends(before, "c") && names(before, "matrix array") && !has(before, "rbind") && !is_filled {
        return Err(beside(before));
    }
    if statement.has_altering_target() {
        return Err(beside(&statement.target));
    }
    wrapping::check(before, after)?;

    let dialect = Dialect::of(text, statement, before, list);
    let mut code = [before, after].concat();
    // Unless they are a declaration, the words before a name may be a title's.
    if dialect.is_typed || has(&statement.target, "[] <") {
        code.splice(..0, statement.declaration(above));
        storage::check_order(&statement.declaration(above))?;
    }
    let constant = |name: &str| above.iter().rev().find_map(|it| it.value_of(name));
    let numbers = deep(&code).flat_map(|token| token.text.parse()).map(Some);
    let sizes = match (is_filled, dialect.is_typed) {
        (true, _) => numbers.collect(),
        (false, true) => storage::sizes(&code, constant),
        (false, false) => Vec::new(),
    };

    let mut remarks = Vec::new();
    let matrix = dialect.rows(list, &code).and_then(|mut rows| {
        if !lists::is_nested(list) && dialect.needs_commas {
            rows = folded(rows, &sizes, is_filled, &mut remarks)?;
        }
        let matrix = row::matrix(&rows)?;
        check_size(&rows, &sizes).map(|()| matrix)
    });
    Ok(Sighting {
        name: statement.name(),
        star_is_product: !dialect.needs_commas,
        ..Sighting::new(matrix, &statement.tokens, remarks)
    })
}

/// The rows of a list in which line ends mean nothing. They are those of a square if the code says
/// so, and otherwise the lines, unless a square would fit too.
fn folded(
    lines: Vec<PastedRow>,
    sizes: &[Option<usize>],
    is_filled: bool,
    remarks: &mut Vec<String>,
) -> Result<Vec<PastedRow>> {
    let entries: Vec<String> = lines.iter().flat_map(|row| row.cells.clone()).collect();
    let (count, side) = (entries.len(), entries.len().isqrt());
    let (line, width) = (lines[0].line, lines[0].cells.len());
    let is_even = lines.len() > 1 && lines.iter().all(|row| row.cells.len() == width);
    let is_told = is_filled || sizes.len() >= 2 || (sizes == [Some(count)] && !is_even);
    let lines_are_rows = match is_told {
        true => !is_filled && width != side && sizes == [Some(lines.len()), Some(width)],
        false => side * side != count || (is_even && width == side),
    };
    let fits = |size: &usize| [side, count].contains(size);
    let fault = if lines_are_rows {
        remarks.push("with each line as a row".to_owned());
        return Ok(lines);
    } else if !is_told {
        format!(
            "make one list, whose lines need not be rows; if it is {side}×{side}, write {side} on \
             each line, and otherwise put each row in brackets"
        )
    } else if side * side == count && sizes.iter().flatten().all(fits) {
        remarks.push("filled row by row".to_owned());
        let rows = entries.chunks(side).map(<[_]>::to_vec);
        return Ok(rows.map(|cells| PastedRow { line, cells }).collect());
    } else {
        "do not fill a square of the size that the code gives; write every entry, zeros too".into()
    };
    Err(at(line, bad_input!("these {count} entries {fault}")))
}

/// C fills with zeros what an initialiser leaves out.
fn check_size(rows: &[PastedRow], sizes: &[Option<usize>]) -> Result<()> {
    let (height, width) = (rows.len(), rows[0].cells.len());
    let fits = match *sizes {
        [.., down, across] => [down.unwrap_or(height), across.unwrap_or(width)] == [height, width],
        [Some(size)] => size == height || size == height * width,
        _ => true,
    };
    let declared = words::join(sizes.iter().map(|size| size.unwrap_or(height)), "×");
    let error = bad_input!(
        "the matrix is declared {declared}, but its entries make it {height}×{width}; write every \
         entry, zeros too"
    );
    fits.then_some(()).ok_or(at(rows[0].line, error))
}
