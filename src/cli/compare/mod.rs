//! `anystar compare`.
//!
//! `plan` turns the flags into a grid, each of whose runs is this program again, as a `worker`.
//! `outputs` keeps the journal and writes the files.

mod outputs;
mod plan;
pub(super) mod worker;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use super::flags::LimitFlags;
use super::inputs::{self, Selection};
use super::{Exit, Result, signals, terminal};
use crate::compare::pool::Pool;
use crate::compare::{Cell, Comparison, Shard, tables};
use crate::report::figures::{count, counted};
use crate::{Cancel, Registry};
use outputs::{Journal, Outputs};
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
    /// Level files, folders of them, or - for standard input; with --merge, files written by --jsonl
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Levels by position in the file, from 1: N, A-B or A,B [default: all]
    #[arg(long, value_name = "N")]
    level: Option<Selection>,
    /// Run N at once; they share the cores and the default memory [default: 1]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Run only share I of N, counted from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Run nothing: join result files, and name the runs that are missing
    #[arg(long, conflicts_with_all = ["level", "jobs", "shard", "Axes", "LimitFlags"])]
    merge: bool,
    #[command(flatten)]
    outputs: Outputs,
    #[command(flatten)]
    axes: Axes,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The grid (every combination is run)")]
struct Axes {
    /// A TOML file or a preset; give it once for each [default: auto]
    #[arg(short, long, value_name = "FILE|PRESET")]
    config: Vec<PathBuf>,
    /// Strategies
    #[arg(short, long, value_name = "NAME[,NAME...]", value_delimiter = ',')]
    strategy: Vec<String>,
    /// Heuristics or .rhai scripts
    #[arg(long, value_name = "NAME[,NAME...]", value_delimiter = ',')]
    heuristic: Vec<String>,
    /// Objectives
    #[arg(long, value_name = "NAME[,NAME...]", value_delimiter = ',')]
    objective: Vec<String>,
    /// Override one key of every configuration; the value is TOML, or a bare word
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

pub(super) fn run(args: &Args, registry: &Registry) -> Result {
    let mut files = inputs::files(&args.files)?;
    files.retain(|file| args.files.contains(file) || !args.outputs.include(file));
    let (shard, mut comparison) = (args.shard.unwrap_or(Shard::WHOLE), Comparison::default());
    let mut journal = None;
    if args.merge {
        // A folder of results also holds logs, and earlier versions.
        files.retain(|file| {
            args.files.contains(file) || file.extension().is_some_and(|ending| ending == "jsonl")
        });
        args.outputs.prepare(&files)?;
        files.iter().try_for_each(|file| comparison.merge(file))?;
        if files.is_empty() {
            return Err("there is no .jsonl file to merge".into());
        }
    } else {
        let plan = Plan::new(args, &files, registry)?;
        args.outputs.prepare(&[files, plan.other_inputs()].concat())?;
        comparison.grid = plan.grid.clone();
        let journal = journal.insert(args.outputs.resume(&mut comparison, shard)?);
        work(&plan, shard, &mut comparison, journal, &signals::cancel_on_signal())?;
    }
    // Whatever becomes of one output, the others are still written.
    let shown = terminal::print(&tables::write(&comparison, terminal::paint()));
    args.outputs.write(&comparison)?;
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

/// Runs what is missing, until all is done or a signal comes.
fn work(
    plan: &Plan,
    shard: Shard,
    comparison: &mut Comparison,
    journal: &mut Journal,
    cancel: &Cancel,
) -> Result<()> {
    let (mut waiting, mut pool) = (comparison.missing(shard).into_iter(), Pool::new());
    let total = plan.grid.cells(shard).count();
    while !cancel.is_cancelled() {
        let idle = plan.jobs - pool.running().len();
        for cell in waiting.by_ref().take(idle) {
            let (mut command, time) = plan.command(cell);
            pool.start(cell, &mut command, time)
                .map_err(|error| format!("cannot start {}: {error}", plan.grid.describe(cell)))?;
        }
        let Some(oldest) = pool.running().next() else { break };
        terminal::show_live_line(|| {
            let done = total - waiting.len() - pool.running().len();
            let bar = "█".repeat(BAR * done / total) + &"░".repeat(BAR - BAR * done / total);
            format!("{bar} {done}/{total}  {}", plan.grid.describe(oldest))
        });
        let Some((cell, run)) = pool.next(&plan.grid) else { continue };
        if run.was_interrupted() || run.has_crashed() {
            std::thread::sleep(SIGNAL_LAG);
            if cancel.is_cancelled() {
                break;
            }
        }
        if let Some(message) = run.failure() {
            terminal::warning(format!("{}: {message}", plan.grid.describe(cell)));
        }
        journal.add(&run);
        comparison.runs.insert(cell, run);
    }
    Ok(())
}
