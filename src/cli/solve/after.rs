//! `--after`: the search gets the level that some moves leave, and its results get those moves back.

use crate::Status;
use crate::formats::{Entry, Level, PlanFile};
use crate::report::Record;
use crate::report::figures::counted;
use crate::search::{Cost, Objective, Solution, Tally};
use crate::source::SourceError;

/// The moves that every plan must begin with.
pub(super) struct Opening {
    /// In canonical form, and never empty.
    moves: String,
    /// What stands between two moves.
    separator: &'static str,
    tally: Tally,
    cost: Cost,
    rest: Level,
}

impl Opening {
    /// The last game that `played` has for the level. `None` if that has no moves.
    pub(super) fn read(
        played: &PlanFile,
        entry: &Entry,
        objective: Objective,
    ) -> Result<Option<Self>, SourceError> {
        let fault =
            |cause: String| played.source().error(format!("--after, in level {}: {cause}", entry.number));
        let text = played.attempts(entry)?.into_iter().rev().find_map(|attempt| attempt.plan.ok());
        let text = text.ok_or_else(|| fault("it holds no moves".to_owned()))?;
        // A saved game stands at its `*`.
        let text = text.split_once('*').map_or(text.as_str(), |(played, _)| played);
        let moves = entry.level.read_plan(text).map_err(|error| fault(error.to_string()))?;
        let separator = entry.level.notation().separator();
        let (rest, tally) = entry.level.dispatch().after(&entry.level.notation().split(&moves));
        Ok((tally.moves > 0).then(|| Self { moves, separator, tally, cost: tally.cost(objective), rest }))
    }

    /// The level that the moves leave.
    pub(super) fn rest(&self) -> &Level {
        &self.rest
    }

    /// What follows the opening in a whole plan, if it begins so.
    pub(super) fn rest_of<'a>(&self, plan: &'a str) -> Option<&'a str> {
        let rest = plan.strip_prefix(&self.moves)?;
        if rest.is_empty() { Some(rest) } else { rest.strip_prefix(self.separator) }
    }

    /// Turns news of the [`rest`](Self::rest) into news of the whole level.
    pub(super) fn prepend(&self, mut record: Record) -> Record {
        let raised = |cost: Option<Cost>| cost.map(|cost| cost.saturating_add(self.cost));
        match &mut record {
            Record::Solution(solution) => self.prepend_to_plan(solution),
            Record::Bound(rise) => rise.lower_bound = rise.lower_bound.saturating_add(self.cost),
            Record::Snapshot(now) => {
                (now.cost, now.lower_bound) = (raised(now.cost), raised(now.lower_bound));
            }
            Record::Outcome(outcome) => {
                outcome.best.iter_mut().for_each(|best| self.prepend_to_plan(best));
                outcome.lower_bound = raised(outcome.lower_bound);
                outcome.opening.clone_from(&self.moves);
                outcome.notes.insert(0, self.note(outcome.status));
            }
            _ => {}
        }
        record
    }

    fn prepend_to_plan(&self, solution: &mut Solution) {
        let Solution { plan, cost, tally, lower_bound, .. } = solution;
        *plan = format!("{}{}{plan}", self.moves, if plan.is_empty() { "" } else { self.separator });
        *cost += self.cost;
        *lower_bound = lower_bound.map(|bound| bound.saturating_add(self.cost));
        *tally += self.tally;
    }

    fn note(&self, status: Status) -> String {
        let moves = counted(self.tally.moves, "move", "moves");
        match status {
            Status::Unsolvable => format!("the game is lost: no plan begins with the {moves} of --after"),
            _ => format!("any bound or proof is only about plans that begin with the {moves} of --after"),
        }
    }
}
