//! From the flags to a grid, and from each of its runs to a worker. Every input is read here, once.

use std::collections::{BTreeSet, HashSet};
use std::path::PathBuf;
use std::thread;

use super::Experiment;
use super::axes::Combination;
use super::levels::{Input, Levels};
use super::program::Program;
use super::scripts::Scripts;
use super::variants::{Resolver, Variant};
use super::worker::Job;
use crate::Registry;
use crate::cli::flags::LimitFlags;
use crate::cli::picks::Pick;
use crate::cli::{Result, terminal};
use crate::compare::pool::Launch;
use crate::compare::{Cell, Configuration, Grid, RunLimits, Shard};
use crate::config::{Settings, show, units};
use crate::formats::Level;
use crate::report::figures;
use crate::solver::memory;

/// No search can start with less, and no configuration may ask for less.
const LEAST_MEMORY: usize = 1 << 20;

pub(in crate::cli) struct Plan<'a> {
    /// How many runs go on at once.
    pub(in crate::cli) jobs: usize,
    /// With how many seeds each variant runs on each level.
    pub(in crate::cli) repeats: usize,
    pub(in crate::cli) registry: &'a Registry,
    /// By the grid's levels.
    pub(in crate::cli) inputs: Vec<Input>,
    /// By the grid's configurations.
    pub(in crate::cli) variants: Vec<Variant>,
    /// What a run gets unless it asks, as it was at the start. It moves with what the machine has free.
    usual_memory: usize,
    program: Program,
    scripts: Scripts,
    /// A level of each puzzle.
    samples: Vec<Level>,
    /// The first combination as it was before `--vary`.
    unvaried: Combination,
}

impl<'a> Plan<'a> {
    /// `shard` is the part of the grid that will be run. It is `None` where the runs are not known yet.
    pub(super) fn new(
        args: &Experiment,
        picks: &[Pick],
        shard: Option<Shard>,
        registry: &'a Registry,
    ) -> Result<Self> {
        let combinations = args.axes.combinations()?;
        args.axes.refuse_overridden_limits(&args.limits, registry)?;
        let Levels { inputs, samples } = Levels::read(picks, &args.read, registry)?;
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

        let (program, unvaried) = (Program::find()?, combinations[0].without_vary());
        let repeats = args.repeat.unwrap_or(1);
        let runs = shard.map_or(usize::MAX, |shard| shard.size(inputs.len() * variants.len() * repeats));
        let jobs = args.jobs.map_or(1, usize::from).min(runs).max(1);
        let usual_memory = memory::limit_for_each(jobs, None).max(LEAST_MEMORY);
        let plan = Self {
            jobs,
            repeats,
            registry,
            inputs,
            variants,
            usual_memory,
            program,
            scripts,
            samples,
            unvaried,
        };
        plan.warn_of_less_memory();
        Ok(plan)
    }

    pub(in crate::cli) fn grid(&self) -> Grid {
        Grid {
            program: self.program.fingerprint.clone(),
            version: Some(env!("CARGO_PKG_VERSION").to_owned()),
            jobs: Some(self.jobs),
            configurations: self.variants.iter().map(|variant| self.describe(variant)).collect(),
            levels: self.inputs.iter().map(|input| input.subject.clone()).collect(),
        }
    }

    /// What the grid records of a variant.
    pub(in crate::cli) fn describe(&self, variant: &Variant) -> Configuration {
        let (puzzle, settings) = variant.settings().next().expect("a variant suits some puzzle");
        let limits = &settings.limits;
        Configuration {
            name: variant.name.clone(),
            fingerprint: variant.fingerprint.clone(),
            objective: Some(settings.objective.name().to_owned()),
            time_limit: limits.time.map(|time| time.as_secs_f64()),
            toml: Some(show::Writer { registry: self.registry, puzzle }.document(settings)),
            short_toml: Some(variant.short_toml(self.registry)),
            repeats: self.repeats,
            limits: Some(RunLimits {
                memory_mb: units::megabytes(
                    limits.memory.map_or(self.usual_memory, |asked| self.memory(Some(asked))),
                )
                .round(),
                nodes: limits.nodes,
                first: limits.first,
                gap: limits.gap.map(|gap| gap.to_string()),
                threads: limits.threads.unwrap_or_else(|| self.threads()),
                seed: limits.seed,
            }),
        }
    }

    /// The first configuration as it is without `--vary`, if it makes sense so.
    pub(in crate::cli) fn unvaried(&mut self, limits: &LimitFlags) -> Option<Variant> {
        let scripts = self.scripts.read(&self.unvaried.config).ok()?;
        let resolver = Resolver { registry: self.registry, limits, samples: &self.samples };
        resolver.variants(&self.unvaried, &scripts).ok()?.into_iter().next()
    }

    /// A job's share of the cores.
    pub(in crate::cli) fn threads(&self) -> usize {
        (thread::available_parallelism().map_or(1, usize::from) / self.jobs).max(1)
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
        settings.limits.threads.get_or_insert_with(|| self.threads());
        settings.limits.seed = settings.limits.seed.wrapping_add(cell.repeat as u64);
        settings.limits.memory = Some(self.memory(settings.limits.memory));
        Ok(settings)
    }

    pub(in crate::cli) fn launch(&self, cell: Cell) -> Launch {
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
        Launch { command, input: job.with_text(source.text()), time, target: None }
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
