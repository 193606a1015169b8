//! `anystar verify`.

use std::path::PathBuf;

use super::inputs::{self, ReadFlags, Selection};
use super::{Exit, Result, terminal};
use crate::Registry;
use crate::config::Config;
use crate::formats::{Attempt, Entry, PlanFile};
use crate::report::paint::{BAD, DOUBTFUL, GOOD};
use crate::report::text;
use crate::search::{Objective, PlanError};
use crate::source::{SourceError, harmless};

#[derive(clap::Args)]
pub(super) struct Args {
    /// A level file, or - for standard input
    file: PathBuf,
    /// The moves, or a file in any output format [default: the plans saved in FILE]
    plan: Option<String>,
    /// Levels by position in the file, from 1: N, A-B or A,B [default: all that have a plan]
    #[arg(long, value_name = "N")]
    level: Option<Selection>,
    /// What the cost counts. Sokoban: cost, moves, pushes, moves-pushes, pushes-moves. Rush Hour: moves, steps. Tiles: cost, moves [default: cost]
    #[arg(long, value_name = "NAME")]
    objective: Option<String>,
    #[command(flatten)]
    read: ReadFlags,
}

pub(super) fn run(args: &Args, registry: &Registry) -> Result {
    let (source, mut config) = (args.read.open(&args.file)?, Config::default());
    let plans = args.plan.as_deref().map(inputs::open_plan).transpose()?;
    let plans = plans.map(|plans| plans.for_one_level(registry.levels(&source).nth(1).is_none()));
    if let Some(objective) = &args.objective {
        config.set_names("objective", "--objective", objective)?;
    }
    let (mut exit, mut lack) = (None, None);
    for (_, entry) in args.level.clone().unwrap_or_default().levels(registry.levels(&source)) {
        let Ok(entry) = entry.map_err(terminal::error) else {
            exit = Some(Exit::BadInput);
            continue;
        };
        entry.warnings.iter().for_each(terminal::warning);
        let objective = config.resolve(registry, entry.level.puzzle_name())?.objective;
        let attempts = match attempts(&entry, plans.as_ref()) {
            Ok(attempts) => attempts,
            // A file of plans need not cover every level.
            Err(error) => {
                lack.get_or_insert(error);
                continue;
            }
        };
        for attempt in &attempts {
            let (verdict, judged) = judge(&entry, attempt, objective);
            let name = attempt.name.as_ref().map(|name| format!(" ({})", harmless(name)));
            let heading = text::heading(source.name(), &entry);
            exit = exit.max(judged);
            terminal::print(&format!("{heading}{}: {verdict}\n", name.unwrap_or_default()))?;
        }
        // Bare moves do not say which level they are for.
        if args.level.is_none() && matches!(attempts.as_slice(), [only] if only.name.is_none()) {
            break;
        }
    }
    let none = || source.error("it holds no saved plan; give one after the file's name");
    Ok(exit.ok_or_else(|| lack.unwrap_or_else(none))?)
}

fn attempts(entry: &Entry, plans: Option<&PlanFile>) -> std::result::Result<Vec<Attempt>, SourceError> {
    plans.map_or_else(
        || Ok(entry.plans.iter().cloned().map(Attempt::from).collect()),
        |plans| plans.attempts(entry),
    )
}

/// The verdict, and the exit status unless the attempt is skipped.
fn judge(entry: &Entry, attempt: &Attempt, objective: Objective) -> (String, Option<Exit>) {
    let replay = |plan: &String| entry.level.read_plan(plan).and_then(|plan| entry.level.replay(&plan));
    let (style, word, detail, exit) = match attempt.plan.as_ref().map(replay) {
        Ok(Ok(tally)) => (GOOD, "valid", text::cost(tally, objective), Some(Exit::Success)),
        Ok(Err(PlanError::Unfinished(rest))) if attempt.is_saved_game => {
            (GOOD, "legal so far", rest, Some(Exit::Success))
        }
        Ok(Err(error)) => (BAD, "invalid", error.to_string(), Some(Exit::Refuted)),
        Err(reason) if attempt.is_saved_game => (DOUBTFUL, "skipped", reason.clone(), None),
        Err(verdict) => (DOUBTFUL, "no plan", verdict.clone(), Some(Exit::Undecided)),
    };
    (format!("{}, {}", terminal::paint().apply(style, word), harmless(&detail)), exit)
}
