//! `anystar solve`.

use std::path::PathBuf;

use super::flags::SearchFlags;
use super::inputs::{self, Selection};
use super::{Exit, Result, signals, terminal};
use crate::report::{Subject, jsonl};
use crate::{Event, Registry, Solver};

#[derive(clap::Args)]
pub(super) struct Args {
    /// Level files, folders of them, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Levels by position in the file, from 1: N, A-B or A,B [default: all]
    #[arg(long, value_name = "N")]
    level: Option<Selection>,
    /// Start from a known plan (a string or a file) and improve it
    #[arg(long, value_name = "PLAN")]
    from: Option<String>,
    /// How results are written
    #[arg(long, default_value = "jsonl", value_parser = ["jsonl"])]
    format: String,
    #[command(flatten)]
    search: SearchFlags,
}

pub(super) fn run(args: &Args, registry: Registry) -> Result {
    let (config, selection) = (args.search.config()?, args.level.clone().unwrap_or_default());
    let (mut solver, mut exit) = (Solver::default(), Exit::Success);
    (solver.registry, solver.cancel) = (registry, signals::cancel_on_signal());
    let known = args.from.as_deref().map(inputs::open_plan).transpose()?;
    for path in inputs::files(&args.files)? {
        let source = inputs::open(&path)?;
        for (number, entry) in selection.levels(&source) {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) => {
                    terminal::print(&jsonl::error(source.name(), Some(number), &error.headline()))?;
                    terminal::error(error);
                    exit = Exit::BadInput;
                    continue;
                }
            };
            entry.warnings.iter().for_each(terminal::warning);
            let settings = args.search.settings(&config, &solver.registry, entry.level.puzzle_name())?;
            for setup in &settings.setups {
                (solver.setup, solver.limits) = (setup.clone(), settings.limits.clone());
                let plan = known.as_ref().map(|known| inputs::best_plan(known, &entry, settings.objective));
                solver.known_plan = plan.transpose()?;
                let subject = Subject { file: source.name(), entry: &entry, strategy: &setup.strategy.name };
                let outcome = solver.solve_level(&entry.level, settings.objective, |event| {
                    if let Event::Solution(solution) = event {
                        _ = terminal::print(&jsonl::solution(subject, solution));
                    }
                });
                outcome.error.iter().for_each(terminal::error);
                terminal::print(&jsonl::result(subject, &outcome))?;
                exit = exit.max(outcome.status.into());
                if solver.cancel.is_cancelled() {
                    return Ok(exit);
                }
            }
        }
    }
    Ok(exit)
}
