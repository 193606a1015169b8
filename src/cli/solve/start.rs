//! Where the search of a level starts: after which moves, and from which plan.

use std::path::Path;

use super::Args;
use super::after::Opening;
use super::output::Turn;
use crate::cli::{self, inputs};
use crate::formats::{Entry, PlanFile};
use crate::report::{Record, sok};
use crate::search::Objective;
use crate::source::SourceError;

pub(super) struct Start {
    /// What `--from` gave.
    known: Option<PlanFile>,
    /// What `--after` gave.
    played: Option<PlanFile>,
    /// Whether a level's own solutions are known plans too.
    takes_saved: bool,
}

impl Start {
    pub(super) fn read(args: &Args) -> cli::Result<Self> {
        let plans = args.from.iter().chain(&args.after).map(Path::new);
        let paths = args.files.iter().map(AsRef::as_ref).chain(plans);
        if paths.filter(|path| path.as_os_str() == "-").count() > 1 {
            return Err("standard input can be read only once, but `-` is given twice".into());
        }
        let known = args.from.as_deref().map(inputs::open_plan).transpose()?;
        let played = args.after.as_deref().filter(|moves| !moves.trim().is_empty());
        Ok(Self { known, played: played.map(inputs::open_plan).transpose()?, takes_saved: args.in_place })
    }

    /// The moves to play first, and the rest of the best known plan that begins with them.
    pub(super) fn of(
        &self,
        turn: &Turn,
        entry: &Entry,
        objective: Objective,
    ) -> Result<(Option<Opening>, Option<String>), SourceError> {
        let opening =
            self.played.as_ref().map_or(Ok(None), |played| Opening::read(played, entry, objective))?;
        let rest_of =
            |plan: &str| opening.as_ref().map_or(Some(plan), |it| it.rest_of(plan)).map(str::to_owned);
        let saved = entry.plans.iter().filter(|_| self.takes_saved);
        let mut plans: Vec<_> = saved.filter_map(|saved| sok::replayed(&entry.level, saved)).collect();
        if let Some(known) = &self.known
            && let Some(plan) = given_plan(known, turn, entry, objective)?
        {
            rest_of(&plan)
                .ok_or_else(|| known.source().error("it does not begin with the moves of --after"))?;
            plans.extend(entry.level.replay(&plan).map(|tally| (tally, plan)));
        }
        plans.sort_by_key(|(tally, _)| tally.search_cost(objective));
        let known_plan = plans.iter().find_map(|(_, plan)| rest_of(plan));
        Ok((opening, known_plan))
    }
}

/// A plan that fails is an error. A level that an earlier run left without one starts afresh.
fn given_plan(
    known: &PlanFile,
    turn: &Turn,
    entry: &Entry,
    objective: Objective,
) -> Result<Option<String>, SourceError> {
    if known.attempts(entry).unwrap_or_default().iter().all(|attempt| attempt.plan.is_err()) {
        let warning = known.source().error(format!("no plan for level {} to start from", entry.number));
        turn.record(Record::Warning(warning.to_string()));
        return Ok(None);
    }
    known.best_plan(entry, objective).map(Some)
}
