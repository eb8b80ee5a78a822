//! The commands that turn a fast algorithm into code, and that check and measure its core: `emit`,
//! `verify` and `synth`.

use super::algorithm::AlgorithmFlags;
use super::evaluate;
use crate::cli::options::Options;
use crate::cli::output;
use crate::code::{CodeNames, Identifier, c};
use crate::error::{Result, bad_input};
use crate::experiment::steps::cost::{Chosen, SizeCheck, check_rounding};
use crate::experiment::steps::hardware::{GivenCore, HardwareSpec, LibertyFiles, origin_notice};
use crate::experiment::{Experiment, Planner};
use crate::hardware::{Core, Shape, Target, Width};
use crate::still::Bits;
use crate::words::{pattern, say};
use crate::{engine, files};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
struct CoreForm {
    /// The bits of each input [default: 8 for a core]
    #[arg(long, value_name = "BITS")]
    width: Option<u32>,
    /// The N×N core, with its transpose buffer
    #[arg(long)]
    two_d: bool,
    #[command(flatten)]
    choice: AlgorithmFlags,
}

impl CoreForm {
    fn spec(self, transforms: Vec<String>) -> Result<HardwareSpec> {
        Ok(HardwareSpec {
            transforms,
            width: self.width.map_or(Ok(Width::default()), Width::try_from)?,
            two_d: self.two_d,
            algorithm: self.choice.algorithm,
            max_shifts: self.choice.max_shifts,
            max_depth: self.choice.max_depth,
            inverse: self.choice.inverse,
            rounded: self.choice.rounded,
            ..HardwareSpec::default()
        })
    }
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Language {
    C,
    Verilog,
}

#[derive(clap::Args)]
pub struct EmitCommand {
    #[arg(value_name = "T")]
    transform: String,
    #[arg(long)]
    lang: Language,
    /// The function or module is ID_forward, or ID_inverse [default: the transform's name]
    #[arg(long, value_name = "ID")]
    name: Option<String>,
    #[command(flatten)]
    form: CoreForm,
}

impl EmitCommand {
    pub fn run(self, options: &Options) -> Result<u8> {
        let given_width = self.form.width;
        let spec = self.form.spec(vec![self.transform])?;
        if spec.two_d && self.lang == Language::C {
            return Err(bad_input!("--two-d is for Verilog"));
        }
        let experiment = Experiment::empty()?;
        let settings = options.settings(false)?;
        let mut planner = Planner::new(&experiment, &settings);
        let subject = planner.some_subjects(&spec.transforms)?.remove(0);
        check_rounding(&planner, std::slice::from_ref(&subject), spec.choice().form)?;
        let chosen = Chosen::new(&mut planner, &subject, spec.choice())?;
        let size_check = match self.lang {
            Language::C => None,
            Language::Verilog => SizeCheck::new(&mut planner, &subject, spec.choice())?,
        };
        for notice in &planner.notices {
            say!("{notice}");
        }
        let name = match &self.name {
            Some(given) => Identifier::new(given)?,
            None => Identifier::like(&subject.name),
        };

        let results = engine::run(planner.graph, &settings.resources, engine::Executor::Local)?;
        let datapath = &chosen.in_view(&results)?.datapath;
        let label = &subject.label;
        let code = match self.lang {
            Language::C => {
                let c::EmittedC { text, warning } = c::emit(datapath, &name, label, given_width)?;
                if let Some(warning) = warning {
                    say!("{warning}");
                }
                text
            }
            Language::Verilog => {
                Core::generate(datapath, &name, label, spec.width, Shape::of(spec.two_d))?.text
            }
        };
        let smaller = size_check.and_then(|check| check.notice(label, &results));
        let origin = origin_notice(&subject, &chosen, &results);
        for notice in smaller.into_iter().chain(origin) {
            say!("{notice}");
        }
        output::write(&code)?;
        Ok(output::SUCCESS)
    }
}

#[derive(clap::Args)]
pub struct SynthCommand {
    #[arg(value_name = "T", required_unless_present = "import")]
    transforms: Vec<String>,
    /// [default: all that are installed]
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    target: Option<Vec<Target>>,
    /// How many placements to route [default: 5]
    #[arg(long, value_name = "N")]
    seeds: Option<u32>,
    /// Vivado's part [default: xc7a100tcsg324-1]
    #[arg(long)]
    part: Option<String>,
    /// The Liberty file of the cells for asic, once for each file of the library [default: qflow's
    /// osu018]
    #[arg(long, value_name = "FILE")]
    liberty: Vec<String>,
    /// Measure power on asic with the rows of an image, a folder of them, or a data set
    #[arg(long, value_name = "PATH")]
    images: Option<String>,
    /// The true depth of pictures with 16-bit samples, such as 12 [default: 16]
    #[arg(long, value_name = "N")]
    bits: Option<u32>,
    /// How many vectors to simulate, and to measure power on [default: 100000]
    #[arg(long, value_name = "N")]
    vectors: Option<usize>,
    /// A folder of Vivado's reports, from a run made elsewhere
    #[arg(long, value_name = "DIR")]
    import: Vec<String>,
    #[command(flatten)]
    form: CoreForm,
}

impl SynthCommand {
    pub fn run(self, options: &Options) -> Result<u8> {
        let spec = HardwareSpec {
            targets: self.target,
            seeds: self.seeds,
            part: self.part,
            liberty: (!self.liberty.is_empty()).then_some(LibertyFiles::Several(self.liberty)),
            images: self.images,
            bits: self.bits.map(Bits::try_from).transpose()?,
            vectors: self.vectors,
            import: self.import,
            prove: Some(false),
            ..self.form.spec(self.transforms)?
        };
        evaluate(spec, "table", options)
    }
}

#[derive(clap::Args)]
pub struct VerifyCommand {
    #[arg(value_name = "T", required = true)]
    transforms: Vec<String>,
    /// Check this Verilog in place of the generated core; it has the same ports and latency
    #[arg(long, value_name = "FILE")]
    core: Option<PathBuf>,
    /// How many random vectors to simulate [default: 100000]
    #[arg(long, value_name = "N")]
    vectors: Option<usize>,
    /// Simulate only
    #[arg(long)]
    no_proof: bool,
    #[command(flatten)]
    form: CoreForm,
}

impl VerifyCommand {
    pub fn run(self, options: &Options) -> Result<u8> {
        let spec = self.form.spec(self.transforms)?;
        let direction = CodeNames::of(spec.choice().form).direction;
        let given = self
            .core
            .as_deref()
            .map(|path| read_core(path, &direction, spec.two_d))
            .transpose()?;
        let spec = HardwareSpec {
            targets: Some(Vec::new()),
            vectors: self.vectors,
            prove: self.no_proof.then_some(false),
            given,
            ..spec
        };
        evaluate(spec, "verification", options)
    }
}

fn read_core(path: &Path, direction: &str, two_d: bool) -> Result<GivenCore> {
    let text = files::read_long_text(path)?;
    let ending = format!("_{direction}{}", if two_d { "_2d" } else { "" });
    let modules = pattern!(r"(?m)^\s*module\s+(?<name>\w+)").captures_iter(&text);
    let modules: Vec<String> = modules.map(|module| module["name"].to_owned()).collect();
    let Some(name) = modules.iter().find_map(|name| name.strip_suffix(&ending)) else {
        return Err(bad_input!(
            "{} has no module named like t1{ending}; give --two-d and --inverse as they were \
             given to `emit`",
            path.display()
        ));
    };
    let name = Identifier::new(name)?;
    Ok(GivenCore { name, text })
}
