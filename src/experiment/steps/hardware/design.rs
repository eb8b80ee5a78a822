//! Declares the jobs of one transform: its core, the checks of the core, and a build for each
//! target. A job that cannot be declared, as when its program is missing, leaves the reason why.

use super::jobs::{
    Generate, Implement, ProofPrograms, ProveCore, Route, Simulate, SimulationPrograms, Synthesise,
};
use super::programs::Programs;
use super::settings::TargetSettings;
use super::spec::HardwareSpec;
use crate::code::Identifier;
use crate::engine::{Content, Input, JobId};
use crate::error::Result;
use crate::experiment::steps::cost::{Chosen, SizeCheck};
use crate::experiment::{Planner, Subject};
use crate::hardware::{
    ABC, Core, IVERILOG, Router, Shape, Simulated, Synthesised, Target, VVP, YOSYS,
};
use std::collections::BTreeMap;

pub struct Design {
    pub subject: Subject,
    pub chosen: Chosen,
    pub core: Input<Core>,
    pub simulation: Result<Input<Simulated>>,
    pub proof: Option<Result<Input<bool>>>,
    pub builds: BTreeMap<Target, Result<Build>>,
    pub size_check: Option<SizeCheck>,
}

pub struct Build {
    pub synthesis: Input<Synthesised<Content>>,
    /// Each gives the highest clock of one placement. A target with no router has none.
    pub routes: Result<Vec<Input<f64>>>,
}

pub struct Designer<'a, 'plan> {
    pub spec: &'a HardwareSpec,
    pub settings: &'a TargetSettings<'a>,
    pub targets: &'a [Target],
    pub programs: &'a mut Programs<'plan>,
    pub planner: &'a mut Planner<'plan>,
}

impl Designer<'_, '_> {
    pub fn design(&mut self, subject: &Subject) -> Result<Design> {
        let name = &subject.name;
        let chosen = Chosen::new(self.planner, subject, self.spec.choice())?;
        let core = self.generate(subject, chosen.clone())?;
        let simulation = self.simulate(name, &core);
        let is_proven = self.spec.proves(subject.size);
        let proof = is_proven.then(|| self.prove(name, &core));

        let mut builds = BTreeMap::new();
        for &target in self.targets {
            // A core that computes something else must get no figures.
            let build = match &simulation {
                Ok(simulation) => self.build(name, &core, target, simulation.job().as_slice()),
                Err(error) => Err(error.clone()),
            };
            builds.insert(target, build);
        }
        let mut size_check = None;
        if !builds.is_empty() {
            size_check = SizeCheck::new(self.planner, subject, self.spec.choice())?;
        }
        Ok(Design {
            subject: subject.clone(),
            chosen,
            core,
            simulation,
            proof,
            builds,
            size_check,
        })
    }

    fn generate(&mut self, subject: &Subject, algorithm: Chosen) -> Result<Input<Core>> {
        let given = self.spec.given.as_ref();
        let name = match given {
            Some(given) => given.name.clone(),
            // One name for every module, so that renaming a transform changes no result.
            None => Identifier::like("core"),
        };
        let task = Generate {
            algorithm,
            name,
            width: self.spec.width,
            shape: Shape::of(self.spec.two_d),
            text: given.map(|given| given.text.clone()),
        };
        self.planner.add(&subject.name, task)
    }

    fn simulate(&mut self, name: &str, core: &Input<Core>) -> Result<Input<Simulated>> {
        let task = Simulate {
            core: core.clone(),
            vectors: self.spec.vectors(),
            programs: SimulationPrograms {
                iverilog: self.programs.get(IVERILOG)?,
                vvp: self.programs.get(VVP)?,
            },
        };
        self.planner.add(name, task)
    }

    fn prove(&mut self, name: &str, core: &Input<Core>) -> Result<Input<bool>> {
        let task = ProveCore {
            core: core.clone(),
            programs: ProofPrograms {
                yosys: self.programs.get(YOSYS)?,
                abc: self.programs.get(ABC)?,
            },
        };
        self.planner.add(name, task)
    }

    fn build(
        &mut self,
        name: &str,
        core: &Input<Core>,
        target: Target,
        after: &[JobId],
    ) -> Result<Build> {
        let label = format!("{name}, {}", target.name());
        let mut programs = BTreeMap::new();
        for &program in target.flow().programs() {
            programs.insert(program.name().to_owned(), self.programs.get(program)?);
        }
        let task = Synthesise {
            core: core.clone(),
            target,
            setup: self.settings.setup(target, self.planner)?,
            programs,
        };
        let synthesis = if target == Target::Vivado {
            self.planner.add_after(&label, Implement(task), after)?
        } else {
            self.planner.add_after(&label, task, after)?
        };
        let routes = match target.flow().router() {
            Some(router) => self.route(&label, &synthesis, target, router),
            None => Ok(Vec::new()),
        };
        Ok(Build { synthesis, routes })
    }

    fn route(
        &mut self,
        label: &str,
        synthesis: &Input<Synthesised<Content>>,
        target: Target,
        router: &dyn Router,
    ) -> Result<Vec<Input<f64>>> {
        if let Some(program) = router.prerequisite() {
            self.programs.get(program)?;
        }
        let nextpnr = self.programs.get(router.program())?;
        let mut routes = Vec::new();
        for seed in 1..=self.spec.seeds() {
            let task = Route {
                netlist: synthesis.clone(),
                target,
                seed,
                nextpnr: nextpnr.clone(),
            };
            routes.push(self.planner.add(&format!("{label}, seed {seed}"), task)?);
        }
        Ok(routes)
    }
}
