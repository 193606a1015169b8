//! `anystar compare`.
//!
//! `plan` reads the `levels` and the `scripts`, and makes a grid of them and of the `variants` that the `axes`
//! ask for, with `vary` and `ablation`. Each run is this `program` again, as a `worker`. `outputs` keeps the
//! journal and writes the files. `tune` shares all of that.

mod ablation;
pub(super) mod axes;
mod levels;
pub(super) mod outputs;
pub(super) mod plan;
pub(super) mod program;
mod scripts;
pub(super) mod variants;
mod vary;
pub(super) mod worker;

use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::RangedU64ValueParser;

use super::files::is_stream;
use super::flags::LimitFlags;
use super::inputs::{self, ReadFlags, Selection};
use super::{Exit, Result, picks, signals, terminal};
use crate::compare::journal::Joined;
use crate::compare::pool::Pool;
use crate::compare::{Cell, Comparison, MOST_REPEATS, Run, Shard, digest, tables};
use crate::report::figures::{count, counted};
use crate::{Cancel, Registry};
use axes::Axes;
use outputs::{Contents, Journal, Outputs};
use plan::Plan;

/// How many missing runs are named.
const MOST_NAMED: usize = 50;
const BAR: usize = 24;
/// A scheduler signals a job's processes one after another, so a run may hear of it first.
const SIGNAL_LAG: Duration = Duration::from_millis(200);

#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 every run has a row, 1 two runs contradict each other, 2 bad input, 3 runs are missing."
)]
pub(super) struct Args {
    /// Level files, folders of them, or - for standard input; add :1-10 to choose levels of one. With --merge, files written by --jsonl
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Run only share I of N, counted from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Run nothing: join result files, and name the runs that are missing
    #[arg(long, conflicts_with_all = ["level", "jobs", "repeat", "shard", "Axes", "LimitFlags", "ReadFlags"])]
    merge: bool,
    #[command(flatten)]
    experiment: Experiment,
}

// The flags that `compare` and `tune` share.
#[derive(clap::Args)]
pub(super) struct Experiment {
    /// Levels by position, from 1, in each file that chooses none itself: N, A-B or A,B [default: all]
    #[arg(long, value_name = "N")]
    level: Option<Selection>,
    /// Run N at once; they share the cores and the memory [default: 1]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Run each configuration with N seeds, counting up from --seed, and report them as one [default: 1]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::from(1..=MOST_REPEATS as u64))]
    repeat: Option<usize>,
    #[command(flatten)]
    pub(super) outputs: Outputs,
    #[command(flatten)]
    pub(super) axes: Axes,
    #[command(flatten)]
    pub(super) limits: LimitFlags,
    #[command(flatten)]
    read: ReadFlags,
}

impl Experiment {
    /// Reads every input, and makes sure that the outputs can be written.
    pub(super) fn plan<'a>(
        &self,
        files: &[PathBuf],
        shard: Option<Shard>,
        registry: &'a Registry,
    ) -> Result<Plan<'a>> {
        let mut picks = picks::read(files, self.level.as_ref())?;
        picks.retain(|pick| pick.is_named || !self.outputs.include(&pick.file));
        let plan = Plan::new(self, &picks, shard, registry)?;
        let inputs = picks.into_iter().map(|pick| pick.file).chain(self.axes.config.iter().cloned());
        self.outputs.prepare(&inputs.chain(plan.scripts()).collect::<Vec<_>>())?;
        Ok(plan)
    }
}

/// What the hidden journal of a comparison is named after.
fn journal_name(comparison: &Comparison, shard: Shard) -> String {
    let grid = &comparison.grid;
    let columns: Vec<_> = grid.configurations.iter().map(|configuration| &configuration.name).collect();
    let levels: Vec<_> = grid.levels.iter().map(|subject| (&subject.file, subject.level)).collect();
    format!("compare-{}", digest((columns, levels, shard)))
}

pub(super) fn run(args: &Args, registry: &Registry) -> Result {
    let (shard, mut comparison) = (args.shard.unwrap_or(Shard::WHOLE), Comparison::default());
    let (outputs, mut journal) = (&args.experiment.outputs, None);
    if args.merge {
        // A folder of results also holds logs, and earlier versions.
        let is_result =
            |file: &PathBuf| file.extension().is_some_and(|it| it == "jsonl") && !outputs.include(file);
        let mut files = inputs::files(&args.files)?;
        files.retain(|file| args.files.contains(file) || is_result(file));
        outputs.prepare(&files)?;
        for file in &files {
            if comparison.merge(file)? == Joined::OnTrust {
                let cause =
                    "is of another version than the results before, so equal names are taken on trust";
                terminal::warning(format!("{} {cause}", file.display()));
            }
        }
        if files.is_empty() {
            return Err("there is no .jsonl file to merge".into());
        }
    } else {
        let plan = args.experiment.plan(&args.files, Some(shard), registry)?;
        comparison.grid = plan.grid();
        let name = journal_name(&comparison, shard);
        let journal = journal.insert(outputs.resume(&mut comparison, &name, Comparison::resume)?);
        work(&plan, shard, &mut comparison, journal, &signals::cancel_on_signal())?;
    }
    // Whatever becomes of one output, the others are still written. Files come first: a reader can block the rest.
    let contents = Contents { runs: &comparison, report: &comparison, best: &|| comparison.best_toml() };
    let mut failures = outputs.write(&contents, |path| !is_stream(path));
    let shown = terminal::print(&tables::write(&comparison, terminal::paint()));
    failures.extend(outputs.write(&contents, is_stream));
    if !failures.is_empty() {
        return Err(failures.join("\n").into());
    }
    let missing = comparison.missing(shard);
    if missing.is_empty() {
        journal.into_iter().for_each(Journal::close);
    } else {
        report_missing(&comparison, &missing, args.merge);
    }
    shown?;
    Ok(match (comparison.contradictions().is_empty(), missing.is_empty()) {
        (false, _) => Exit::Refuted,
        (true, false) => Exit::Undecided,
        (true, true) => Exit::Success,
    })
}

fn report_missing(comparison: &Comparison, missing: &[Cell], name_them: bool) {
    let runs = counted(missing.len() as u64, "run is", "runs are");
    if !name_them {
        return terminal::warning(format!("{runs} left; the same command resumes"));
    }
    let names = missing.iter().take(MOST_NAMED).map(|&cell| comparison.grid.describe(cell));
    let more = (missing.len() > MOST_NAMED)
        .then(|| format!("and {} more", count((missing.len() - MOST_NAMED) as u64)));
    terminal::warning(format!("{runs} missing:\n  {}", names.chain(more).collect::<Vec<_>>().join("\n  ")));
}

/// `done` is from 0 to 1.
pub(super) fn progress_bar(done: f64) -> String {
    let filled = ((BAR as f64 * done) as usize).min(BAR);
    "█".repeat(filled) + &"░".repeat(BAR - filled)
}

/// Whether the run ended by the signal that also ends this process, and so must be made again.
pub(super) fn is_lost_to_a_signal(run: &Run, cancel: &Cancel) -> bool {
    if !run.was_interrupted() && !run.has_crashed() {
        return false;
    }
    std::thread::sleep(SIGNAL_LAG);
    cancel.is_cancelled()
}

/// Runs what is missing, until all is done or a signal comes.
fn work(
    plan: &Plan<'_>,
    shard: Shard,
    comparison: &mut Comparison,
    journal: &mut Journal,
    cancel: &Cancel,
) -> Result<()> {
    let (mut waiting, mut pool) = (comparison.missing(shard).into_iter(), Pool::new());
    let Comparison { grid, runs } = comparison;
    let total = grid.cells(shard).count();
    let mut warned = HashSet::new();
    while !cancel.is_cancelled() {
        let idle = plan.jobs - pool.running().len();
        for cell in waiting.by_ref().take(idle) {
            pool.start(cell, plan.launch(cell))
                .map_err(|error| format!("cannot start {}: {error}", grid.describe(cell)))?;
        }
        let Some(oldest) = pool.running().next() else { break };
        terminal::show_live_line(|| {
            let done = total - waiting.len() - pool.running().len();
            let bar = progress_bar(done as f64 / total as f64);
            format!("{bar} {done}/{total}  {}", grid.describe(oldest))
        });
        let Some(ended) = pool.next() else { continue };
        let cell = ended.cell;
        let run = ended.into_run(&grid.levels[cell.level], &grid.labels(cell));
        if is_lost_to_a_signal(&run, cancel) {
            break;
        }
        // A configuration would say the same on every level.
        let news =
            run.warnings().iter().filter(|&warning| warned.insert((cell.configuration, warning.clone())));
        for message in news.map(String::as_str).chain(run.failure()) {
            terminal::warning(format!("{}: {message}", grid.describe(cell)));
        }
        journal.add(&run);
        runs.insert(cell, run);
    }
    Ok(())
}
