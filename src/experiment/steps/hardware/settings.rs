//! Finds the files that the step's keys name, and gives each target the settings that it reads.

use super::programs::Programs;
use super::spec::HardwareSpec;
use crate::engine::Content;
use crate::error::Result;
use crate::experiment::Planner;
use crate::experiment::steps::image_input::ImageInput;
use crate::hardware::{self, CellLibrary, Setup, Target, TargetSetting};
use crate::report::Basis;
use std::path::PathBuf;

pub struct TargetSettings<'a> {
    spec: &'a HardwareSpec,
    /// If none is given or installed, only the targets that need one are not run.
    library: Result<Vec<PathBuf>>,
    images: Vec<Content>,
    /// What to say of the images.
    pub basis: Basis,
}

impl<'a> TargetSettings<'a> {
    pub fn resolve(spec: &'a HardwareSpec, planner: &mut Planner) -> Result<Self> {
        let library = match &spec.liberty {
            Some(given) => Ok(checked_library(given.paths(), planner)?),
            None => hardware::usual_library().map(|path| vec![path]),
        };
        let (images, basis) = match &spec.images {
            Some(images) => ImageInput::all(planner, images, None, spec.bits)?,
            None => Default::default(),
        };
        Ok(Self {
            spec,
            library,
            images: images.into_iter().map(|image| image.file).collect(),
            basis,
        })
    }

    /// Those that are installed, and any that the user has given a file for.
    pub fn default_targets(&self, programs: &mut Programs) -> Vec<Target> {
        let mut targets = Target::ALL.to_vec();
        targets.retain(|&target| self.is_installed(target, programs) || self.has_file_for(target));
        targets
    }

    fn is_installed(&self, target: Target, programs: &mut Programs) -> bool {
        if target.reads(TargetSetting::Liberty) && self.library.is_err() {
            return false;
        }
        match target.flow().only_by_default_with() {
            // One that is too old still gets a row, which says so.
            Some(program) => programs.get(program.of_any_age()).is_ok(),
            None => true,
        }
    }

    fn has_file_for(&self, target: Target) -> bool {
        (self.spec.liberty.is_some() && target.reads(TargetSetting::Liberty))
            || (self.spec.images.is_some() && target.reads(TargetSetting::Activity))
    }

    pub fn setup(&self, target: Target, planner: &mut Planner) -> Result<Setup<Content>> {
        let mut setup = Setup::EMPTY;
        for setting in target.flow().settings() {
            match setting {
                TargetSetting::Part => setup.part = Some(self.spec.part().to_owned()),
                TargetSetting::Liberty => {
                    let files = self.library.clone()?;
                    setup.liberty = files.iter().map(|path| planner.input(path)).collect();
                }
                TargetSetting::Activity => {
                    setup.vectors = Some(self.spec.vectors());
                    setup.images = self.images.clone();
                    setup.bits = self.spec.bits;
                }
            }
        }
        Ok(setup)
    }
}

fn checked_library(given: &[String], planner: &Planner) -> Result<Vec<PathBuf>> {
    let paths: Vec<PathBuf> = given.iter().map(|path| planner.path(path)).collect();
    let place_in_yaml = given.first().map_or("liberty", String::as_str);
    CellLibrary::read(&paths).map_err(|error| error.about(place_in_yaml))?;
    Ok(paths)
}
