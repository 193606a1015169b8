//! `anystar verify`.

use std::path::PathBuf;

use super::inputs::{self, ReadFlags, Selection};
use super::{Exit, Result, terminal};
use crate::Registry;
use crate::config::Config;
use crate::formats::{Attempt, Entry, PlanFile, SavedPlan};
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
    /// What the cost counts. Sokoban: cost, moves, pushes. Rush Hour: moves, steps [default: cost]
    #[arg(long, value_name = "NAME")]
    objective: Option<String>,
    #[command(flatten)]
    read: ReadFlags,
}

/// A plan to check, and whether it may stop short, as a saved game may.
struct Claim {
    attempt: Attempt,
    is_solution: bool,
}

pub(super) fn run(args: &Args, registry: &Registry) -> Result {
    let (source, mut config) = (args.read.open(&args.file)?, Config::default());
    let plans = args.plan.as_deref().map(inputs::open_plan).transpose()?;
    if let Some(objective) = &args.objective {
        config.set_names("objective", "--objective", objective)?;
    }
    let (mut exit, mut lack) = (None, None);
    for (_, entry) in args.level.clone().unwrap_or_default().levels(&source) {
        let Ok(entry) = entry.map_err(terminal::error) else {
            exit = Some(Exit::BadInput);
            continue;
        };
        entry.warnings.iter().for_each(terminal::warning);
        let objective = config.resolve(registry, entry.level.puzzle_name())?.objective;
        let claims = match claims(&entry, plans.as_ref()) {
            Ok(claims) => claims,
            // A file of plans need not cover every level.
            Err(error) => {
                lack.get_or_insert(error);
                continue;
            }
        };
        for claim in &claims {
            let (verdict, judged) = judge(&entry, claim, objective);
            let name = claim.attempt.name.as_ref().map(|name| format!(" ({})", harmless(name)));
            let heading = text::heading(source.name(), &entry);
            exit = exit.max(Some(judged));
            terminal::print(&format!("{heading}{}: {verdict}\n", name.unwrap_or_default()))?;
        }
        // Bare moves do not say which level they are for.
        if args.level.is_none() && matches!(claims.as_slice(), [only] if only.attempt.name.is_none()) {
            break;
        }
    }
    let none = || source.error("it holds no saved plan; give one after the file's name");
    Ok(exit.ok_or_else(|| lack.unwrap_or_else(none))?)
}

fn claims(entry: &Entry, plans: Option<&PlanFile>) -> std::result::Result<Vec<Claim>, SourceError> {
    let saved = |saved: &SavedPlan| Claim { attempt: saved.clone().into(), is_solution: saved.is_solution() };
    let Some(plans) = plans else { return Ok(entry.plans.iter().map(saved).collect()) };
    Ok(plans.attempts(entry)?.into_iter().map(|attempt| Claim { attempt, is_solution: true }).collect())
}

fn judge(entry: &Entry, claim: &Claim, objective: Objective) -> (String, Exit) {
    let replay = |plan: &String| entry.level.read_plan(plan).and_then(|plan| entry.level.replay(&plan));
    let (style, word, detail, exit) = match claim.attempt.plan.as_ref().map(replay) {
        Ok(Ok(tally)) => (GOOD, "valid", text::cost(tally, objective), Exit::Success),
        Ok(Err(PlanError::Unfinished(rest))) if !claim.is_solution => {
            (GOOD, "legal so far", rest, Exit::Success)
        }
        Ok(Err(error)) => (BAD, "invalid", error.to_string(), Exit::Refuted),
        Err(verdict) => (DOUBTFUL, "no plan", verdict.clone(), Exit::Undecided),
    };
    (format!("{}, {}", terminal::paint().apply(style, word), harmless(&detail)), exit)
}
