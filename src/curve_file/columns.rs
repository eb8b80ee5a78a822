//! Decides which columns hold the rate and the PSNR, says why, and asks unless just one is known.

use super::bare;
use super::choice::{self, ColumnChoice};
use super::lines::SheetLine;
use super::logs::OTHER_LOGS;
use super::meaning::{LUMA, Meaning, SheetColumn};
use super::numbers;
use crate::error::{Result, bad_input};
use crate::words;
use itertools::Itertools;

pub const RATE_ADVICE: &str = "choose with --rate-column the rate or size that was measured";
const PSNR_ADVICE: &str = "choose with --psnr-column the same measure in both files";

/// The columns of the rate and the PSNR.
pub fn choose(
    columns: &[SheetColumn],
    data: &[&SheetLine],
    choice: &ColumnChoice,
    notices: &mut Vec<String>,
) -> Result<[SheetColumn; 2]> {
    let find = |option, name: &Option<String>| match name {
        Some(name) => choice::find(option, name, columns).map(|column| Some(column.at)),
        None => Ok(None),
    };
    let rate = find("--rate-column", &choice.rate)?;
    let mut named = [rate, find("--psnr-column", &choice.psnr)?];
    let mut by_values = "";
    if columns.iter().all(|column| column.heading.is_empty()) && named.contains(&None) {
        if named == [None; 2] {
            by_values = ", since there are no headings and this order suits the values";
        }
        named = bare::find(data, columns.len(), named)?.map(Some);
    }

    // A column with no numbers is no rival to one that has them.
    let has_numbers = |at| data.iter().any(|line| numbers::is_number(line.cell(at)));
    let candidates = |named: Option<usize>, wanted| match named {
        Some(at) => vec![&columns[at]],
        None => {
            let all = columns.iter().filter(|column| column.meaning() == wanted);
            all.max_set_by_key(|column| has_numbers(column.at))
        }
    };
    let rates = candidates(named[0], Meaning::Rate);
    let psnrs = candidates(named[1], Meaning::Psnr);

    // A unit alone settles the rate only where no other column could hold it.
    let mut unknown = columns.iter().filter(|column| column.may_be_any_measure());
    match (&rates[..], unknown.find(|column| has_numbers(column.at))) {
        ([only], None) if only.is_known_by_unit() => named[0] = Some(only.at),
        ([only], Some(rival)) if named[0].is_none() && only.may_be_speed() => {
            let doubt = format!("{only} may be a speed, and {rival} the rate");
            return Err(bad_input!("{doubt}; {RATE_ADVICE}"));
        }
        _ => {}
    }
    let choose = |named: Option<usize>, wanted, own, partners| match named {
        Some(at) => Ok((&columns[at], String::new())),
        None => pick(wanted, columns, own, partners),
    };
    let (rate, why_rate) = choose(named[0], Meaning::Rate, &rates, &psnrs)?;
    let (psnr, why_psnr) = choose(named[1], Meaning::Psnr, &psnrs, &rates)?;
    if rate.at == psnr.at || rate.meaning() == Meaning::Psnr || psnr.meaning() == Meaning::Rate {
        return Err(bad_input!(
            "the rate cannot be {rate} with the PSNR in {psnr}; if the files differ, give each \
             option twice: for the anchor, then for the test"
        ));
    }
    let account = format!("the rate is {rate}{why_rate}, and the PSNR is {psnr}{why_psnr}");
    notices.push(account + by_values);
    Ok([rate.clone(), psnr.clone()])
}

/// The one candidate, or the one that is preferred and why, if its heading is known. `partners` are
/// the candidates for the other column.
fn pick<'a>(
    wanted: Meaning,
    all: &[SheetColumn],
    candidates: &[&'a SheetColumn],
    partners: &[&SheetColumn],
) -> Result<(&'a SheetColumn, String)> {
    let (what, advice, merit) = match wanted {
        Meaning::Rate => ("rate", RATE_ADVICE, "a bit rate"),
        _ => ("PSNR", PSNR_ADVICE, "the luma's"),
    };
    // Beside another rate, a plain `rate` may be the encoder's setting.
    let is_plain = |column: &SheetColumn| column.words == ["rate"] && column.unit.is_none();
    let preferred = candidates.iter().filter(|column| match wanted {
        Meaning::Rate => column.is_bit_rate() && !column.may_be_speed(),
        _ => column.has(&[LUMA]),
    });
    match (candidates, preferred.collect_array()) {
        ([only], _) if only.is_known_beside(partners) => Ok((only, String::new())),
        ([] | [_], _) => {
            let headings = words::excerpt(&all.iter().map(|column| &column.heading).join(", "));
            Err(bad_input!(
                "expected the headings of a rate and a luma PSNR, but none of `{headings}` is \
                 known as the {what}; {advice}. {OTHER_LOGS}"
            ))
        }
        (_, Some([best])) if best.is_known_beside(partners) && !is_plain(best) => {
            let others = words::some_of(candidates.iter().filter(|other| other.at != best.at));
            Ok((best, format!(", which is {merit}, rather than {others}")))
        }
        _ => {
            let either = words::join(candidates, " or ");
            Err(bad_input!("the {what} could be {either}; {advice}"))
        }
    }
}
