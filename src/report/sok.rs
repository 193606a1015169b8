//! Levels and their plans as a SOK collection.

use std::sync::Arc;

use crate::formats::{Entry, Level, SavedPlan, Verbatim, sok_writer};
use crate::search::{Objective, Solution, Tally};

/// Writes levels one after another into one collection.
#[derive(Clone, Default)]
pub(crate) struct Writer {
    /// The header of the collection that the last level came from. `None` before the first.
    header: Option<Arc<str>>,
}

/// The text of a level, cut where a new solution goes.
pub(crate) struct LevelText {
    pub(crate) above: String,
    pub(crate) below: String,
}

impl Writer {
    /// A writer that adds to a collection with this header.
    pub(crate) fn under(header: Arc<str>) -> Self {
        Self { header: Some(header) }
    }

    pub(crate) fn level(&mut self, entry: &Entry) -> LevelText {
        let mut entry = Entry { title: Some(title(entry)), ..entry.clone() };
        let header = match self.header.replace(entry.header.clone()) {
            None => sok_writer::header(&entry.header),
            Some(header) if header == entry.header => String::new(),
            // A file has one header, so that of a further collection goes among the notes of its first level.
            Some(_) => {
                entry.notes.extend(entry.header.lines().filter(|line| !line.is_empty()).map(str::to_owned));
                String::new()
            }
        };
        let plans: String = entry.plans.iter().map(sok_writer::saved_plan).collect();
        LevelText { above: header + &sok_writer::board_and_notes(&entry), below: plans + "\n" }
    }

    pub(crate) fn copy(&mut self, level: &Verbatim) -> String {
        let header = if self.header.is_none() { sok_writer::header(&level.header) } else { String::new() };
        self.header.get_or_insert_with(|| level.header.clone());
        format!("{header}{}\n\n", level.text)
    }
}

/// Every level gets a title: without one, other readers would take the last note above it for that.
pub(crate) fn title(entry: &Entry) -> String {
    entry.title.clone().unwrap_or_else(|| format!("Level {}", entry.number))
}

/// What a saved plan counts and its canonical form, if it solves the level.
pub(crate) fn replayed(level: &Level, saved: &SavedPlan) -> Option<(Tally, String)> {
    let plan = level.read_plan(&saved.moves).ok()?;
    Some((level.replay(&plan).ok()?, plan))
}

/// The solutions that a level had before its search.
#[derive(Clone, Default)]
pub(crate) struct Saved {
    pub(crate) objective: Objective,
    /// What the best of them counts.
    pub(crate) best: Option<Tally>,
    /// A new plan with one of these counts is no news, and is not written.
    known: Vec<Tally>,
}

impl Saved {
    /// The first `in_output` plans of `entry` are in the file that is being written.
    pub(crate) fn new(entry: &Entry, objective: Objective, in_output: usize) -> Self {
        let mut saved = Self { objective, ..Self::default() };
        for (index, plan) in entry.plans.iter().enumerate() {
            let Some((tally, _)) = replayed(&entry.level, plan) else { continue };
            if saved.is_bettered_by(tally) {
                saved.best = Some(tally);
            }
            if index < in_output || plan.name.starts_with(&sok_writer::heading(tally)) {
                saved.known.push(tally);
            }
        }
        saved
    }

    pub(crate) fn is_bettered_by(&self, tally: Tally) -> bool {
        self.best.is_none_or(|best| tally.search_cost(self.objective) < best.search_cost(self.objective))
    }

    /// The best of them, if it is better than a plan with these counts.
    pub(crate) fn better_than(&self, tally: Tally) -> Option<Tally> {
        self.best.filter(|best| best.search_cost(self.objective) < tally.search_cost(self.objective))
    }

    /// The text of a new plan, to stand above them.
    pub(crate) fn text_of(&self, solution: &Solution) -> String {
        if self.known.contains(&solution.tally) {
            return String::new();
        }
        let mut heading = sok_writer::heading(solution.tally);
        if self.better_than(solution.tally).is_some() {
            heading += ", a better one follows";
        }
        sok_writer::solution(&heading, &solution.plan)
    }
}
