//! The course of a tuning, and how its budget is divided.

use super::candidates::Candidates;
use super::portfolio;
use super::race::{self, Finish, Race};
use super::split::{self, Instance, Split};
use super::trials::{Id, Trials, Until};
use crate::cli::{Result, terminal};
use crate::report::figures::counted;

/// The most of the budget for the starting configuration's first pass. Levels that it does not reach are left
/// out, since no later candidate could be run on all of them either.
const FIRST_PASS_SHARE: f64 = 0.2;
/// The most of the budget that is kept for the levels that are held out.
const HELD_OUT_SHARE: f64 = 0.25;
/// The part of the time for races that `--portfolio` takes.
const PORTFOLIO_SHARE: f64 = 0.3;
/// How many of a race's best become the parents of new candidates. More explore more, and refine less.
const ELITES: usize = 4;
/// A race that was broken off counts if it got through this part of the instances. Its first ones are those that
/// suit the incumbent least, so an earlier lead says too little.
const ENOUGH_OF_A_RACE: f64 = 0.25;

pub(super) struct Outcome {
    pub(super) start: Id,
    /// The start once more, in turns with the winner on the held-out levels, so that both meet the same machine.
    pub(super) control: Id,
    /// `None` if no candidate could be scored.
    pub(super) winner: Option<Id>,
    /// The training instances that were used, and the held-out ones on which both have run.
    pub(super) split: Split,
    /// How many levels were held out, scored or not.
    pub(super) held_out_levels: u64,
}

pub(super) struct Tuner<'a, 'b> {
    trials: &'a mut Trials<'b>,
    start: Id,
    /// With `--vary` it is only the yardstick, unless the lists hold it too.
    is_start_a_candidate: bool,
    split: Split,
    random: fastrand::Rng,
    /// The best so far, which is the first of the `elites`.
    incumbent: Option<Id>,
    elites: Vec<Id>,
}

impl<'a, 'b> Tuner<'a, 'b> {
    pub(super) fn new(trials: &'a mut Trials<'b>, start: Id, seed: u64) -> Self {
        trials.chosen.insert(start);
        Self {
            trials,
            start,
            is_start_a_candidate: false,
            split: Split::default(),
            random: fastrand::Rng::with_seed(seed),
            incumbent: None,
            elites: vec![start],
        }
    }

    pub(super) fn tune(mut self, mut candidates: Candidates<'_>, with_portfolio: bool) -> Result<Outcome> {
        self.first_pass()?;
        let held_out_levels = split::levels(&self.split.held_out);
        if !self.split.training.is_empty() {
            self.incumbent = candidates.are_drawn().then_some(self.start);
            let end = self.trials.budget - self.time_for_held_out();
            let for_portfolio =
                if with_portfolio { PORTFOLIO_SHARE * (end - self.trials.elapsed()) } else { 0.0 };
            self.races(&mut candidates, end - for_portfolio)?;
            if with_portfolio && !self.trials.is_interrupted() {
                self.portfolio(end)?;
            }
        }
        let is_any_solved = self.split.training.iter().any(|&it| self.trials.reference(it).is_solved());
        let winner = self.incumbent.filter(|_| is_any_solved);
        let (mut scored, mut control) = (0, self.start);
        if let Some(winner) = winner.filter(|&winner| winner != self.start) {
            "the levels that were held out".clone_into(&mut self.trials.activity);
            control = self.trials.add_again(self.start);
            let (pair, budget) = ([control, winner], self.trials.budget);
            scored = self.trials.run(&pair, &self.split.held_out, budget, Until::ItsLimits)?;
        }
        self.split.held_out.truncate(scored);
        Ok(Outcome { start: self.start, control, winner, split: self.split, held_out_levels })
    }

    /// A line that stays on the screen. Those of an earlier attempt are not repeated.
    fn note(&self, message: &str) {
        if !self.trials.is_catching_up() {
            terminal::note(format!("{:.0} s: {message}", self.trials.elapsed()));
        }
    }

    fn standing(&self, candidate: Id) -> String {
        let name = &self.trials.configuration(candidate).name;
        match super::report::mean(self.trials, candidate, &self.split.training) {
            Some(mean) => {
                format!("{name}, with a {} of {}", self.trials.measure.name(), self.trials.measure.show(mean))
            }
            None => name.clone(),
        }
    }

    /// Runs the starting configuration, which shows which levels are hard, and splits those that it reaches.
    fn first_pass(&mut self) -> Result<()> {
        "the starting configuration".clone_into(&mut self.trials.activity);
        let boards = split::boards(&self.trials.plan, &mut self.random);
        let (all, deadline) = (boards.concat(), FIRST_PASS_SHARE * self.trials.budget);
        let reached = self.trials.run(&[self.start], &all, deadline, Until::ItsLimits)?;
        let trials = &*self.trials;
        let hardness = |instance| {
            let (score, reference) = (trials.score(self.start, instance)?, trials.reference(instance));
            Some(if reference.is_solved() { score } else { trials.measure.worst(reference) })
        };
        self.split = Split::new(boards, hardness, &mut self.random);
        let (training, held_out) = (split::levels(&self.split.training), split::levels(&self.split.held_out));
        let mut message =
            format!("training on {}, and holding out {held_out}", counted(training, "level", "levels"));
        if let left_out @ 1.. = split::levels(&all[reached..]) {
            message = format!("{message}; the budget has no room for {left_out} more");
        }
        if !self.trials.is_interrupted() {
            self.note(&message);
        }
        Ok(())
    }

    /// Enough for the start, and for a winner that uses its whole time on every level.
    fn time_for_held_out(&self) -> f64 {
        let Split { training, held_out } = &self.split;
        let usual = self.trials.expected_time(training) / training.len() as f64;
        let limit = self.trials.configuration(self.start).time_limit.unwrap_or(f64::INFINITY);
        let needed = held_out.len() as f64 * (2.0 * usual + limit / self.trials.plan.jobs as f64) + limit;
        if held_out.is_empty() { 0.0 } else { needed.min(HELD_OUT_SHARE * self.trials.budget) }
    }

    fn order(&mut self) -> Vec<Instance> {
        let incumbent = self.incumbent.unwrap_or(self.start);
        race::hardest_first(self.trials, &self.split.training, incumbent, &mut self.random)
    }

    fn races(&mut self, candidates: &mut Candidates<'_>, deadline: f64) -> Result<()> {
        for round in 1.. {
            let (now, batches) = (self.trials.elapsed(), candidates.batches_left());
            let batch = candidates.next_batch(self.trials, &self.elites);
            if batch.is_empty() {
                break;
            }
            self.is_start_a_candidate |= candidates.are_drawn() || batch.contains(&self.start);
            let instances = self.order();
            let race = Race {
                incumbent: self.incumbent,
                instances: &instances,
                is_halving: candidates.are_drawn(),
                aim: now + (deadline - now) / batches as f64,
                deadline,
            };
            let finish = race.run(self.trials, &format!("race {round}"), &batch)?;
            self.crown(&finish);
            if let Some(best) = self.incumbent.filter(|_| !finish.ranking.is_empty()) {
                let tried = counted(self.trials.tried() as u64, "configuration", "configurations");
                self.note(&format!("the best of {tried} is {}", self.standing(best)));
            }
            if finish.is_broken_off {
                break;
            }
        }
        Ok(())
    }

    fn crown(&mut self, finish: &Finish) {
        let is_telling = finish.instances as f64 >= ENOUGH_OF_A_RACE * self.split.training.len() as f64;
        let is_first = self.incumbent.is_none();
        if !finish.ranking.is_empty() && (!finish.is_broken_off || is_telling || is_first) {
            self.elites = finish.ranking.iter().copied().take(ELITES).collect();
            self.incumbent = Some(self.elites[0]);
        }
    }

    /// Builds a portfolio from the runs, and races it against the incumbent, since the runs only predict how it does.
    fn portfolio(&mut self, deadline: f64) -> Result<()> {
        let Some(incumbent) = self.incumbent else { return Ok(()) };
        let (instances, halfway) = (self.order(), f64::midpoint(self.trials.elapsed(), deadline));
        let barred = (!self.is_start_a_candidate).then_some(self.start);
        let Some(built) = portfolio::build(self.trials, incumbent, barred, &instances, halfway)? else {
            self.note("no portfolio of these candidates promises to beat the best of them");
            return Ok(());
        };
        let race = Race {
            incumbent: Some(incumbent),
            instances: &instances,
            is_halving: false,
            aim: deadline,
            deadline,
        };
        let finish = race.run(self.trials, "the portfolio", &[built])?;
        self.crown(&finish);
        self.note(&if self.incumbent == Some(built) {
            format!("the best is now {}", self.standing(built))
        } else {
            "the portfolio did not beat the best of its members".to_owned()
        });
        Ok(())
    }
}
