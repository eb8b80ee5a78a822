//! A datapath as portable C.

use super::{CodeNames, Identifier, head};
use crate::circuit::{Datapath, Operand};
use crate::embedded;
use crate::error::{Result, unsuitable};
use serde::Serialize;
use serde_json::json;

/// Samples of 9 bits, which is what a video codec transforms.
const USUAL_LIMIT: i64 = 256;

/// The integers that the code works in.
#[derive(Clone, Copy, Serialize)]
struct CWord {
    bits: u32,
    /// An unsigned type with at least that many bits, and the suffix of its constants.
    unsigned: &'static str,
    suffix: &'static str,
}

const WORDS: [CWord; 2] = [
    CWord {
        bits: 32,
        unsigned: "unsigned long",
        suffix: "ul",
    },
    CWord {
        bits: 64,
        unsigned: "unsigned long long",
        suffix: "ull",
    },
];

impl CWord {
    fn most(self) -> i64 {
        i64::MAX >> (64 - self.bits)
    }

    /// The narrower word in which a rounded pair returns inputs up to `needed` in magnitude.
    fn of_pair(needed: i64, datapath: &Datapath) -> Option<Self> {
        let pair = datapath.rounded_pair()?;
        let mut words = WORDS.into_iter();
        words.find(|word| pair.round_trip_limit(word.most()) >= needed)
    }

    /// The narrower word that holds the results for inputs up to `needed` in magnitude, with the
    /// greatest magnitude for which it does. It is no narrower than `least`.
    fn holding(needed: i64, datapath: &Datapath, least: Option<Self>) -> Option<(Self, i64)> {
        let is_allowed = |word: &Self| least.is_none_or(|least| word.bits >= least.bits);
        let with_limit = |word: Self| (word, datapath.input_limit(word.most()));
        let mut words = WORDS.into_iter().filter(is_allowed).map(with_limit);
        words.find(|&(_, limit)| limit >= needed)
    }
}

pub struct EmittedC {
    pub text: String,
    pub warning: Option<String>,
}

/// It takes 32 bits, unless those cannot hold the results for inputs of `width` bits. With no
/// width, any input but 0 will do.
pub fn emit(
    datapath: &Datapath,
    name: &Identifier,
    label: &str,
    width: Option<u32>,
) -> Result<EmittedC> {
    let needed = width.map_or(1, |bits| 1 << (bits - 1));
    // Inputs of that width must come back, so it is the pair that decides both directions' word.
    let least = width.and_then(|_| CWord::of_pair(needed, datapath));
    let Some((word, own_limit)) = CWord::holding(needed, datapath, least) else {
        let inputs = width.map_or(String::new(), |bits| format!(" for inputs of {bits} bits"));
        return Err(unsuitable!(
            "the result does not fit in 64 bits{inputs}; Verilog has no such limit{}",
            narrower_form(datapath)
        ));
    };
    let round_trip_limit = datapath.rounded_pair().map(|pair| {
        // The two directions may still differ in their word, and x must pass through both.
        let word_of = |half| CWord::holding(needed, half, least).map_or(word, |(word, _)| word);
        let most = [&pair.forward, &pair.inverse].map(|half| word_of(half).most());
        pair.round_trip_limit(most[0].min(most[1]))
    });
    let form = datapath.computes.form();
    // The forward code states one limit on x, which is good for both directions.
    let limit = match round_trip_limit {
        Some(limit) if !form.inverse => limit,
        _ => own_limit,
    };
    let names = CodeNames::of(form);
    // The helpers of the two directions differ in name, so that both can go in one file.
    let prefix = format!(
        "{}{}",
        name.as_str(),
        if form.inverse { "_inverse" } else { "" }
    );
    let writer = CWriter {
        word,
        prefix: &prefix,
    };
    let nodes: Vec<String> = datapath.nodes.iter().map(|node| writer.sum(node)).collect();
    let outputs: Vec<String> = datapath
        .outputs
        .chunks(1)
        .map(|output| writer.sum(output))
        .collect();
    let operands = || datapath.nodes.iter().flatten().chain(&datapath.outputs);
    let is_unused = |&input: &usize| operands().all(|operand| operand.signal != input);
    let unused: Vec<usize> = (0..datapath.inputs).filter(is_unused).collect();
    let values = json!({
        "name": name,
        "names": names,
        "prefix": prefix,
        "description": head(datapath, label),
        "word": word,
        "inputs": datapath.inputs,
        "limit": limit,
        "round_trip_limit": round_trip_limit,
        "width": width.filter(|_| limit >= needed),
        "unused": unused,
        "rounds": operands().any(|operand| operand.right > 0),
        "nodes": nodes,
        "outputs": outputs,
    });
    let bits = word.bits;
    let warning = (bits > 32 || limit < width.map_or(USUAL_LIMIT, |_| needed)).then(|| {
        format!(
            "Warning: the values are so large that the code takes int{bits}_t, and is right only \
             for inputs up to {limit}{}.",
            narrower_form(datapath)
        )
    });
    let text = embedded::render("transform.c", values)?;
    Ok(EmittedC { text, warning })
}

/// The end of a message about values that are too wide.
fn narrower_form(datapath: &Datapath) -> &'static str {
    if datapath.computes.form().rounded {
        ""
    } else {
        "; a transform of `steps` has a narrow form with --rounded"
    }
}

struct CWriter<'a> {
    word: CWord,
    prefix: &'a str,
}

impl CWriter<'_> {
    fn sum(&self, operands: &[Operand]) -> String {
        let mut text = String::new();
        for &operand in operands {
            text += &match (text.is_empty(), operand.negative) {
                (true, false) => String::new(),
                (true, true) => format!("0{} - ", self.word.suffix),
                (false, false) => " + ".to_owned(),
                (false, true) => " - ".to_owned(),
            };
            text += &self.magnitude(operand);
        }
        text
    }

    fn magnitude(&self, operand: Operand) -> String {
        // The longest shift that C defines leaves only the sign, as any longer one would.
        let value = match operand.right.min(self.word.bits - 1) {
            0 => format!("s{}", operand.signal),
            right => format!("{}_floor(s{}, {right})", self.prefix, operand.signal),
        };
        match operand.left {
            0 => value,
            // C does not define so long a shift, which leaves none of the bits that count.
            left if left >= self.word.bits => format!("({value} & 0)"),
            left => format!("({value} << {left})"),
        }
    }
}
