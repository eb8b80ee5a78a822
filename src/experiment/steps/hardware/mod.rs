//! The hardware step. Each transform becomes a core, which is verified and then built for each
//! target.

mod design;
pub(super) mod jobs;
mod origin;
mod programs;
mod settings;
mod spec;
mod synthesis_table;
mod verification_table;

use super::cost;
use crate::error::Result;
use crate::experiment::{Planner, Spec, Step};
use crate::hardware::{CoreFigures, vivado_reports};
use crate::report::Basis;
use crate::{files, words};
use design::{Design, Designer};
pub use origin::origin_notice;
use programs::Programs;
use settings::TargetSettings;
pub use spec::{GivenCore, HardwareSpec, LibertyFiles};
use std::collections::BTreeMap;

/// A run of Vivado that was made elsewhere.
struct Imported {
    name: String,
    figures: CoreFigures,
}

struct Planned {
    designs: Vec<Design>,
    imported: Vec<Imported>,
    /// The programs that were found and used.
    versions: BTreeMap<&'static str, String>,
    /// What kind of cores these are, for captions.
    about: String,
    /// What to say of the images that power is measured on, if there are any.
    images: Basis,
    /// Those images, as the user named them.
    images_name: String,
}

impl Spec for HardwareSpec {
    fn plan(self, planner: &mut Planner) -> Result<Step> {
        let subjects = planner.subjects(&self.transforms)?;
        self.check(subjects.len())?;
        cost::check_rounding(planner, &subjects, self.choice().form)?;
        let settings = TargetSettings::resolve(&self, planner)?;
        let mut programs = Programs::new(&planner.settings.resources.cache);
        let targets = match &self.targets {
            Some(targets) => words::distinct(targets.clone()),
            None => settings.default_targets(&mut programs),
        };
        let sizes: Vec<usize> = subjects.iter().map(|subject| subject.size).collect();
        planner.notify(&self.idle_keys(&targets, &sizes));

        let mut designer = Designer {
            spec: &self,
            settings: &settings,
            targets: &targets,
            programs: &mut programs,
            planner,
        };
        let designs = subjects.iter().map(|subject| designer.design(subject));
        let designs = designs.collect::<Result<_>>()?;
        let imported = self.import.iter().map(|folder| import(folder, planner));
        let imported = imported.collect::<Result<_>>()?;

        let versions = programs.versions();
        planner.tools.extend(versions.values().cloned());
        let planned = Planned {
            designs,
            imported,
            versions,
            about: describe(&self),
            images: settings.basis,
            images_name: self.images.clone().unwrap_or_default(),
        };
        Step::over(planned)
            .table("table", Planned::synthesis_table)
            .table("verification", Planned::verification_table)
            .offering(subjects)
    }
}

fn import(folder: &str, planner: &Planner) -> Result<Imported> {
    let path = planner.path(folder);
    let figures = vivado_reports::read(&path).map_err(|error| error.about(folder))?;
    let name = files::name(&path.canonicalize().unwrap_or(path));
    Ok(Imported { name, figures })
}

fn describe(spec: &HardwareSpec) -> String {
    let shape = if spec.two_d { "2-D" } else { "1-D" };
    let bits = spec.width.bits();
    let algorithm = cost::describe(spec.choice());
    format!("{shape} cores with {bits}-bit inputs. {algorithm}")
}
