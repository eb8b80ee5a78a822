//! A wide matrix that was printed in blocks of columns, one under another.

use super::fault::at;
use super::row::PastedRow;
use crate::error::{Result, bad_input};
use crate::words;

/// Where the block starts, if this is the `Columns 1 through 7` of MATLAB or Octave.
pub fn first_column(cells: &[String]) -> Option<usize> {
    let [word, first, ..] = cells else {
        return None;
    };
    let is_heading = ["Column", "Columns"].contains(&word.as_str()) && cells.len() <= 4;
    let number = first.trim_end_matches(':').parse().ok();
    number.filter(|_| is_heading)
}

/// Puts the blocks side by side. `title` is the line of words above the rows. Labels are kept once.
pub fn join(
    title: Option<&PastedRow>,
    rows: Vec<PastedRow>,
    remarks: &mut Vec<String>,
) -> Result<Vec<PastedRow>> {
    let with_title: Vec<PastedRow> = title.into_iter().chain(&rows).cloned().collect();
    let is_heading = |row: &PastedRow| first_column(&row.cells).is_some();
    let is_numbered = rows.first().is_some_and(is_heading);
    let blocks: Vec<&[PastedRow]> = match labelled(&rows).or_else(|| labelled(&with_title)) {
        _ if is_numbered => rows.chunk_by(|_, row| !is_heading(row)).collect(),
        Some(blocks) => blocks,
        None => return Ok(rows),
    };
    let mut joined: Vec<PastedRow> = Vec::new();
    for block in &blocks {
        let due = joined.get(1).map_or(0, |row| row.cells.len()) + 1;
        let first = first_column(&block[0].cells).unwrap_or(due);
        let fault = if first != due {
            format!("starts at column {first}, where column {due} is due")
        } else if block.len() != blocks[0].len() {
            let found = words::count(block.len() - 1, "row");
            format!("has {found} where the first has {}", blocks[0].len() - 1)
        } else {
            for (index, (whole, part)) in joined.iter_mut().zip(*block).enumerate() {
                let labels = usize::from(!is_numbered && index > 0);
                whole.cells.extend_from_slice(&part.cells[labels..]);
            }
            joined.extend_from_slice(&block[joined.len()..]);
            continue;
        };
        let error = bad_input!("this block {fault}; paste all the blocks of one matrix, in order");
        return Err(at(block[0].line, error));
    }
    let remark = format!("joined from {} blocks of columns", blocks.len());
    remarks.extend((blocks.len() > 1).then_some(remark));
    Ok(joined.split_off(usize::from(is_numbered)))
}

/// R and pandas head each block with its columns' labels, and repeat the rows' labels in each.
fn labelled(rows: &[PastedRow]) -> Option<Vec<&[PastedRow]>> {
    let goes_on = |row: &PastedRow, heading: &PastedRow, first: &PastedRow| {
        row.cells[0] == first.cells[0] && row.cells.len() == heading.cells.len() + 1
    };
    let starts_a_block = |&at: &usize| goes_on(&rows[at + 1], &rows[at], &rows[1]);
    let length = (2..rows.len().saturating_sub(1)).find(starts_a_block)?;
    let is_like_the_first = |block: &[PastedRow]| {
        let mut pairs = block.iter().zip(rows).skip(1);
        block.len() == length && pairs.all(|(row, first)| goes_on(row, &block[0], first))
    };
    let labels = rows.chunks(length).flat_map(|block| &block[0].cells);
    let fits = rows.chunks(length).all(is_like_the_first) && words::repeated(labels).is_none();
    fits.then(|| rows.chunks(length).collect())
}
