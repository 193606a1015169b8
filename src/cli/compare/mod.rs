//! `anystar compare`.
//!
//! `plan` reads the `levels` and the `scripts`, and makes a grid of them and of the `variants` that the `axes`
//! ask for, with `vary` and `ablation`. Each run is this `program` again, as a `worker`. `outputs` keeps the
//! journal and writes the files.

mod ablation;
mod axes;
mod levels;
mod outputs;
mod plan;
pub(super) mod program;
mod scripts;
mod variants;
mod vary;
pub(super) mod worker;

use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use super::files::is_stream;
use super::flags::LimitFlags;
use super::inputs::{self, ReadFlags, Selection};
use super::{Exit, Result, signals, terminal};
use crate::compare::journal::Joined;
use crate::compare::pool::Pool;
use crate::compare::{Cell, Comparison, Shard, tables};
use crate::report::figures::{count, counted};
use crate::{Cancel, Registry};
use axes::Axes;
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
    /// Run N at once; they share the cores and the memory [default: 1]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Run only share I of N, counted from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Run nothing: join result files, and name the runs that are missing
    #[arg(long, conflicts_with_all = ["level", "jobs", "shard", "Axes", "LimitFlags", "ReadFlags"])]
    merge: bool,
    #[command(flatten)]
    outputs: Outputs,
    #[command(flatten)]
    axes: Axes,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    read: ReadFlags,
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
        let plan = Plan::new(args, &files, registry)?;
        files.extend(args.axes.config.iter().cloned().chain(plan.scripts()));
        args.outputs.prepare(&files)?;
        comparison.grid = plan.grid.clone();
        let journal = journal.insert(args.outputs.resume(&mut comparison, shard)?);
        work(&plan, shard, &mut comparison, journal, &signals::cancel_on_signal())?;
    }
    // Whatever becomes of one output, the others are still written. Files come first: a reader can block the rest.
    let mut failures = args.outputs.write(&comparison, |path| !is_stream(path));
    let shown = terminal::print(&tables::write(&comparison, terminal::paint()));
    failures.extend(args.outputs.write(&comparison, is_stream));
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

/// Runs what is missing, until all is done or a signal comes.
fn work(
    plan: &Plan<'_>,
    shard: Shard,
    comparison: &mut Comparison,
    journal: &mut Journal,
    cancel: &Cancel,
) -> Result<()> {
    let (mut waiting, mut pool) = (comparison.missing(shard).into_iter(), Pool::new());
    let total = plan.grid.cells(shard).count();
    let mut warned = HashSet::new();
    while !cancel.is_cancelled() {
        let idle = plan.jobs - pool.running().len();
        for cell in waiting.by_ref().take(idle) {
            pool.start(cell, plan.launch(cell))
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
        // A configuration would say the same on every level.
        let news =
            run.warnings().iter().filter(|&warning| warned.insert((cell.configuration, warning.clone())));
        for message in news.map(String::as_str).chain(run.failure()) {
            terminal::warning(format!("{}: {message}", plan.grid.describe(cell)));
        }
        journal.add(&run);
        comparison.runs.insert(cell, run);
    }
    Ok(())
}
