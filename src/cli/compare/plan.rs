//! From the flags to a grid, and from each of its runs to a worker. Every input is read here, once.

use std::collections::{BTreeSet, HashSet};
use std::path::PathBuf;
use std::thread;

use super::Args;
use super::levels::{Input, Levels};
use super::program::Program;
use super::scripts::Scripts;
use super::variants::{Resolver, Variant};
use super::worker::Job;
use crate::Registry;
use crate::cli::{Result, terminal};
use crate::compare::pool::Launch;
use crate::compare::{Cell, Configuration, Grid, Shard};
use crate::config::{Settings, show};
use crate::formats::Level;
use crate::report::figures;
use crate::solver::memory;

/// No search can start with less, and no configuration may ask for less.
const LEAST_MEMORY: usize = 1 << 20;

pub(super) struct Plan<'a> {
    pub(super) grid: Grid,
    /// How many runs go on at once.
    pub(super) jobs: usize,
    registry: &'a Registry,
    program: Program,
    scripts: Scripts,
    /// By the grid's levels.
    inputs: Vec<Input>,
    /// By the grid's configurations.
    variants: Vec<Variant>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(args: &Args, files: &[PathBuf], registry: &'a Registry) -> Result<Self> {
        let combinations = args.axes.combinations()?;
        args.axes.refuse_overridden_limits(&args.limits, registry)?;
        let Levels { inputs, samples } =
            Levels::read(files, &args.level.clone().unwrap_or_default(), &args.read, registry)?;
        let resolver = Resolver { registry, limits: &args.limits, samples: &samples };
        let mut scripts = Scripts::default();
        let mut variants = Vec::new();
        for combination in &combinations {
            variants.extend(resolver.variants(combination, &scripts.read(&combination.config)?)?);
        }
        let puzzles = || samples.iter().map(Level::puzzle_name);
        let overridden = combinations
            .iter()
            .flat_map(|it| puzzles().flat_map(|puzzle| it.config.warnings(registry, puzzle)));
        overridden
            .map(|warning| warning.to_string())
            .collect::<BTreeSet<_>>()
            .iter()
            .for_each(terminal::warning);
        if args.axes.ablate {
            variants = variants.into_iter().flat_map(|whole| resolver.ablate(whole)).collect();
        }
        number_namesakes(&mut variants);

        let program = Program::find()?;
        let grid = Grid {
            program: program.fingerprint.clone(),
            configurations: variants.iter().map(|variant| describe(variant, registry)).collect(),
            levels: inputs.iter().map(|input| input.subject.clone()).collect(),
        };
        let runs = grid.cells(args.shard.unwrap_or(Shard::WHOLE)).count();
        let jobs = args.jobs.map_or(1, usize::from).min(runs).max(1);
        let plan = Self { grid, jobs, registry, program, scripts, inputs, variants };
        plan.warn_of_less_memory();
        Ok(plan)
    }

    pub(super) fn scripts(&self) -> impl Iterator<Item = PathBuf> {
        self.scripts.originals()
    }

    /// A job's memory: what was asked for or its share of the default, within its share of what all may have.
    fn memory(&self, asked: Option<usize>) -> usize {
        memory::limit_for_each(self.jobs, asked).max(LEAST_MEMORY)
    }

    fn warn_of_less_memory(&self) {
        let searches = self.variants.iter().flat_map(|variant| &variant.searches);
        let asked = searches.filter_map(|search| search.settings.as_ref().ok()?.limits.memory).max();
        if let Some(asked) = asked.filter(|&asked| self.memory(Some(asked)) < asked) {
            let [asked, granted] = [asked, self.memory(Some(asked))].map(figures::memory);
            let jobs = figures::counted(self.jobs as u64, "job", "jobs");
            terminal::warning(format!("there is no room for {jobs} of {asked}, so each run gets {granted}"));
        }
    }

    /// What a run searches with, given its share of the cores and of the memory.
    fn settings(&self, cell: Cell) -> std::result::Result<Settings, String> {
        let puzzle = self.inputs[cell.level].puzzle;
        let mut searches = self.variants[cell.configuration].searches.iter();
        let search = searches.find(|search| Some(search.puzzle) == puzzle).ok_or("the level is bad")?;
        let headline = |message: String| message.lines().next().unwrap_or_default().to_owned();
        let mut settings = search.settings.clone().map_err(headline)?;
        let cores = thread::available_parallelism().map_or(1, usize::from);
        settings.limits.threads.get_or_insert((cores / self.jobs).max(1));
        settings.limits.memory = Some(self.memory(settings.limits.memory));
        Ok(settings)
    }

    pub(super) fn launch(&self, cell: Cell) -> Launch {
        let Input { subject, source, puzzle } = &self.inputs[cell.level];
        let settings = self.settings(cell);
        let time = settings.as_ref().ok().and_then(|settings| settings.limits.time);
        let writer = show::Writer { registry: self.registry, puzzle: puzzle.unwrap_or_default() };
        let job = Job {
            ignored: settings.as_ref().map(|settings| settings.setups[0].excused_parts()).unwrap_or_default(),
            settings: settings.map(|settings| self.scripts.with_copies(writer.document(&settings))),
            scripts: self.scripts.copies(),
            fingerprint: subject.fingerprint.clone(),
            symbols: source.symbols().to_string(),
            reading: source.settings().clone(),
            companions: source.companion_texts(),
            bytes: source.text().len() as u64,
        };
        let mut command = self.program.command();
        command.arg("compare-worker");
        command.args([format!("--file={}", subject.file), format!("--level={}", subject.level)]);
        Launch { command, input: job.with_text(source.text()), time }
    }
}

/// Runs are filed by name, so the second `astar` becomes `astar (2)`.
fn number_namesakes(variants: &mut [Variant]) {
    let mut taken = HashSet::new();
    for variant in variants {
        let plain = variant.name.clone();
        for copy in 2.. {
            if taken.insert(variant.name.clone()) {
                break;
            }
            variant.name = format!("{plain} ({copy})");
        }
    }
}

/// What the grid records of a variant.
fn describe(variant: &Variant, registry: &Registry) -> Configuration {
    let mut searches = variant.searches.iter();
    let suited = searches.find_map(|search| Some((search.puzzle, search.settings.as_ref().ok()?)));
    let (puzzle, settings) = suited.expect("a variant suits some puzzle");
    Configuration {
        name: variant.name.clone(),
        fingerprint: variant.fingerprint.clone(),
        objective: Some(settings.objective.name().to_owned()),
        time_limit: settings.limits.time.map(|time| time.as_secs_f64()),
        toml: Some(show::Writer { registry, puzzle }.document(settings)),
    }
}
