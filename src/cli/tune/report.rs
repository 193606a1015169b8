//! What a tuning came to: the winner against the starting configuration, and the winner's file.

use std::fmt::Write;

use super::split::{self, Instance};
use super::trials::{Id, Trials};
use super::tuner::Outcome;
use crate::compare::table::{Row, Table};
use crate::compare::{Cell, Comparison, Grid, Interval};
use crate::report::figures::{count, counted};
use crate::report::paint::{Paint, STRONG};
use crate::source::harmless;

const NO_WINNER: &str = "no candidate had solved a level when the tuning ended";

pub(super) struct Report<'a> {
    trials: &'a Trials<'a>,
    outcome: &'a Outcome,
}

/// The scores on those of the instances that count. `None` if there are none, or the candidate has not run on all.
fn scores(trials: &Trials<'_>, candidate: Id, instances: &[Instance]) -> Option<Vec<f64>> {
    let counted = instances.iter().filter(|&&instance| trials.measure.counts(trials.reference(instance)));
    let scores = counted.map(|&instance| trials.score(candidate, instance)).collect::<Option<Vec<_>>>();
    scores.filter(|scores| !scores.is_empty())
}

pub(super) fn mean(trials: &Trials<'_>, candidate: Id, instances: &[Instance]) -> Option<f64> {
    scores(trials, candidate, instances).map(|scores| Interval::of(&scores).mean)
}

impl<'a> Report<'a> {
    pub(super) fn new(trials: &'a Trials<'a>, outcome: &'a Outcome) -> Self {
        Self { trials, outcome }
    }

    /// The start, and then the winner if that is another.
    fn finalists(&self) -> Vec<Id> {
        let Outcome { start, winner, .. } = *self.outcome;
        [start].into_iter().chain(winner.filter(|&winner| winner != start)).collect()
    }

    /// Whose runs on the held-out levels stand for a finalist.
    fn stand_in(&self, finalist: Id) -> Id {
        if finalist == self.outcome.start { self.outcome.control } else { finalist }
    }

    /// The finalists on the held-out levels, or on the training levels where none were scored.
    pub(super) fn held_out_runs(&self) -> Comparison {
        let (split, finalists) = (&self.outcome.split, self.finalists());
        let mut instances = if split.held_out.is_empty() { &split.training } else { &split.held_out }.clone();
        instances.sort_by_key(|instance| instance.level);
        let all = &self.trials.archive().grid;
        let configurations = finalists.iter().map(|&id| self.trials.configuration(id).clone()).collect();
        let grid = Grid { configurations, levels: Vec::new(), ..all.clone() };
        let mut comparison = Comparison { grid, ..Comparison::default() };
        for (level, seeds) in instances.chunk_by(|a, b| a.level == b.level).enumerate() {
            comparison.grid.levels.push(all.levels[seeds[0].level].clone());
            for (configuration, &id) in finalists.iter().enumerate() {
                let id = if split.held_out.is_empty() { id } else { self.stand_in(id) };
                let run = |&instance: &Instance| {
                    let cell = Cell { level, configuration, repeat: instance.repeat };
                    Some((cell, self.trials.run_of(id, instance)?.clone()))
                };
                comparison.runs.extend(seeds.iter().filter_map(run));
            }
        }
        comparison
    }

    /// Sentences on how the winner did on the levels that were held out.
    fn verdict(&self, winner: Id) -> Vec<String> {
        let (Outcome { start, split, held_out_levels, .. }, measure) = (self.outcome, self.trials.measure);
        if winner == *start {
            return vec!["No candidate beat the starting configuration.".to_owned()];
        }
        let [before, after] =
            [*start, winner].map(|id| scores(self.trials, self.stand_in(id), &split.held_out));
        let Some((before, after)) = before.zip(after) else {
            let cause = match (held_out_levels, split.held_out.len()) {
                (0, _) => "there are too few levels to hold any out",
                (_, 0) => "the tuning ended before that",
                _ => "none of them was solved",
            };
            return vec![format!("It is not scored on held-out levels: {cause}.")];
        };
        let [old, new] = [&before, &after].map(|scores| Interval::of(scores).mean);
        let is_better = new < old;
        let change = match (measure.value(new) / measure.value(old) - 1.0) * 100.0 {
            percent if !percent.is_finite() || percent.abs() < 0.5 => String::new(),
            percent => format!(": {:.0}% {}", percent.abs(), if percent < 0.0 { "less" } else { "more" }),
        };
        let mut levels = counted(*held_out_levels, "held-out level", "held-out levels");
        if split::levels(&split.held_out) < *held_out_levels {
            levels = format!("{} of the {levels}", count(split::levels(&split.held_out)));
        }
        let (name, old, new) = (measure.name(), measure.show(old), measure.show(new));
        let damped_gain = |&instance: &Instance| {
            let [before, after] =
                [self.stand_in(*start), winner].map(|id| self.trials.damped_score(id, instance));
            Some(before? - after?)
        };
        let gains: Vec<_> = split.held_out.iter().filter_map(damped_gain).collect();
        let gain = Interval::of(&gains);
        let is_sure = gains.len() > 1 && if is_better { gain.low() > 0.0 } else { gain.high() < 0.0 };
        let doubt = if old == new || is_sure && is_better {
            None
        } else if is_sure {
            Some("The starting configuration does better on them.")
        } else {
            Some("Few levels make that difference, so it may be chance.")
        };
        let score = format!("On {levels} its {name} is {new}, against {old} at the start{change}.");
        [score].into_iter().chain(doubt.map(str::to_owned)).collect()
    }

    fn table(&self) -> Table {
        let split = &self.outcome.split;
        let row = |id: Id| {
            let mut cells = vec![harmless(&self.trials.configuration(id).name).into_owned()];
            for (id, instances) in [(id, &split.training), (self.stand_in(id), &split.held_out)] {
                let runs: Vec<_> = instances.iter().filter_map(|&it| self.trials.run_of(id, it)).collect();
                let solved = runs.iter().filter(|run| run.has_plan()).count();
                let score = mean(self.trials, id, instances).map(|mean| self.trials.measure.show(mean));
                let solved = (!runs.is_empty()).then(|| format!("{solved}/{}", runs.len()));
                cells.extend([score, solved].map(|cell| cell.unwrap_or("-".to_owned())));
            }
            Row { cells, is_alarming: false }
        };
        let header = vec![self.trials.measure.name(), "training", "solved", "held out", "solved"];
        Table { figures: 1..header.len(), header, rows: self.finalists().into_iter().map(row).collect() }
    }

    /// The winner as a file for `solve -c`, or why there is none.
    pub(super) fn best_toml(&self) -> Result<String, &'static str> {
        let winner = self.outcome.winner.ok_or(NO_WINNER)?;
        let tried = counted(self.trials.tried() as u64, "configuration", "configurations");
        let levels = counted(split::levels(&self.outcome.split.training), "level", "levels");
        let mut text = format!("# The best of {tried} that `anystar tune` raced on {levels}.\n");
        self.verdict(winner).iter().for_each(|sentence| _ = writeln!(text, "# {sentence}"));
        Ok(format!("{text}\n{}", self.settings(winner)))
    }

    fn settings(&self, candidate: Id) -> String {
        self.trials.plan.variants[candidate].short_toml(self.trials.plan.registry)
    }

    pub(super) fn text(&self, paint: Paint) -> String {
        let tried = counted(self.trials.tried() as u64, "configuration", "configurations");
        let (runs, seconds) = (count(self.trials.runs() as u64), self.trials.elapsed());
        let mut text = format!("Raced {tried} in {runs} runs and {seconds:.0} s.\n\n");
        let Some(winner) = self.outcome.winner else {
            return format!("{text}There is no winner: {NO_WINNER}.\n");
        };
        let name = harmless(&self.trials.configuration(winner).name);
        let verdict = paint.apply(STRONG, format!("Best: {name}. {}", self.verdict(winner).join(" ")));
        _ = writeln!(text, "{}\n{verdict}\n", self.table().text(paint));
        self.settings(winner).lines().for_each(|line| _ = writeln!(text, "{}", harmless(line)));
        text
    }
}
