//! One race: candidates run on ever more instances, and those that fall behind are dropped on the way.
//!
//! On most levels all sensible candidates do about equally well, and a few hard ones decide the mean. So the
//! instances are put in an order that brings those first, and a loser is known after a few runs. Until all have been
//! run, the scores are damped. The finalists are then judged by the measure itself.

use super::split::Instance;
use super::trials::{Id, Trials, Until};
use crate::cli::Result;
use crate::compare::Interval;
use crate::report::figures::counted;

/// The instances before anyone is dropped. Few leave time for more candidates, and lose good ones by chance.
const FIRST_STAGE_IF_HALVING: usize = 3;
const FIRST_STAGE: usize = 5;

pub(super) struct Race<'a> {
    /// The best so far. It is never dropped, and loses only on all instances or when time runs out.
    pub(super) incumbent: Option<Id>,
    pub(super) instances: &'a [Instance],
    /// Whether each stage drops half of the challengers, as pays where there are always more to try.
    pub(super) is_halving: bool,
    /// The time by which it should end, for which it drops as many as it must.
    pub(super) aim: f64,
    /// The time at which it is broken off.
    pub(super) deadline: f64,
}

pub(super) struct Finish {
    /// All that took part, from best to worst. It is empty if time ran out in the first stage.
    pub(super) ranking: Vec<Id>,
    /// On how many instances the first of them have run.
    pub(super) instances: usize,
    pub(super) is_broken_off: bool,
}

/// The instances in a random order that favours those where there is much to gain or to lose.
pub(super) fn hardest_first(
    trials: &Trials<'_>,
    instances: &[Instance],
    incumbent: Id,
    random: &mut fastrand::Rng,
) -> Vec<Instance> {
    let weight = |instance: Instance| {
        let reference = trials.reference(instance);
        if !reference.is_solved() {
            return trials.stake(instance);
        }
        let scores: Vec<_> =
            trials.runs_on(instance).map(|run| trials.measure.score(run, reference)).collect();
        Interval::of(&scores).mean + trials.score(incumbent, instance).unwrap_or(0.0)
    };
    // Sorting by these keys is drawing without replacement, in proportion to the squares of the weights. Without
    // the square, hundreds of easy levels would crowd out the few hard ones.
    let key =
        |&instance: &Instance| (-(1.0 - random.f64()).ln() / weight(instance).max(1e-12).powi(2), instance);
    let mut keyed: Vec<_> = instances.iter().map(key).collect();
    keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
    keyed.into_iter().map(|(_, instance)| instance).collect()
}

impl Race<'_> {
    pub(super) fn run(&self, trials: &mut Trials<'_>, title: &str, challengers: &[Id]) -> Result<Finish> {
        let mut field: Vec<_> = self.incumbent.into_iter().collect();
        field.extend(challengers.iter().filter(|&&challenger| Some(challenger) != self.incumbent));
        let (mut dropped, mut done, mut is_broken_off) = (Vec::new(), 0, false);
        let mut end = if self.is_halving { FIRST_STAGE_IF_HALVING } else { FIRST_STAGE };
        loop {
            end = end.min(self.instances.len());
            let left = counted(field.len() as u64, "candidate", "candidates");
            trials.activity = format!("{title}: {left} on {end} of {}", self.instances.len());
            let stage = &self.instances[done..end];
            let finished = trials.run(&field, stage, self.deadline, Until::Scored)?;
            is_broken_off |= finished < stage.len();
            done += finished;
            let mut losers = self.rank(trials, &mut field, done);
            let is_last = is_broken_off || done == self.instances.len();
            if !is_last {
                losers.splice(..0, self.drop_losers(trials, &mut field, done));
            }
            dropped.splice(..0, losers);
            if is_last || field.len() < 2 {
                break;
            }
            end *= 2;
        }
        self.favour_incumbent(trials, &mut field, done);
        if done == 0 || field.is_empty() {
            return Ok(Finish { ranking: Vec::new(), instances: 0, is_broken_off });
        }
        field.extend(dropped);
        Ok(Finish { ranking: field, instances: done, is_broken_off })
    }

    fn total(&self, trials: &Trials<'_>, candidate: Id, done: usize) -> f64 {
        trials.total(candidate, &self.instances[..done]).unwrap_or(f64::INFINITY)
    }

    /// What the field is sorted by. Less is better.
    fn standing(&self, trials: &Trials<'_>, candidate: Id, done: usize) -> f64 {
        if done == self.instances.len() {
            return self.total(trials, candidate, done);
        }
        self.instances[..done].iter().filter_map(|&instance| trials.damped_score(candidate, instance)).sum()
    }

    /// Sorts the field, the best first, and takes out those that made a false claim.
    fn rank(&self, trials: &Trials<'_>, field: &mut Vec<Id>, done: usize) -> Vec<Id> {
        let mut totals: Vec<_> = field.iter().map(|&id| (self.standing(trials, id, done), id)).collect();
        totals.sort_by(|a, b| a.0.total_cmp(&b.0));
        *field = totals.into_iter().map(|(_, id)| id).collect();
        field.extract_if(.., |&mut id| trials.is_refuted(id, &self.instances[..done])).collect()
    }

    /// Takes the losers out of a sorted field.
    fn drop_losers(&self, trials: &Trials<'_>, field: &mut Vec<Id>, done: usize) -> Vec<Id> {
        let Some(&leader) = field.first() else { return Vec::new() };
        let challengers: Vec<_> = field.iter().copied().filter(|&id| Some(id) != self.incumbent).collect();
        let mut places = self.affordable(trials, done);
        if self.is_halving && !challengers.is_empty() {
            // Equals stay together: the instances so far have said nothing about them.
            let median = self.standing(trials, challengers[(challengers.len() - 1) / 2], done);
            places = places
                .min(challengers.iter().filter(|&&id| self.standing(trials, id, done) <= median).count());
        }
        let has_a_chance =
            |&id: &Id| !self.is_surely_behind(trials, id, leader, done) && self.can_win(trials, id, done);
        let kept: Vec<_> = challengers.into_iter().filter(has_a_chance).take(places).collect();
        field.extract_if(.., |id| Some(*id) != self.incumbent && !kept.contains(id)).collect()
    }

    /// How many challengers can run the next stage, if each stage to come gets an equal part of the time.
    fn affordable(&self, trials: &Trials<'_>, done: usize) -> usize {
        let stages = (self.instances.len() as f64 / done as f64).log2().ceil();
        let each = trials.expected_time(&self.instances[done..self.instances.len().min(2 * done)]);
        let places = ((self.aim - trials.elapsed()) / stages / each) as usize;
        // A race needs two.
        places.max(if self.incumbent.is_some() { 1 } else { 2 })
    }

    /// The paired t-test of racing.
    fn is_surely_behind(&self, trials: &Trials<'_>, candidate: Id, leader: Id, done: usize) -> bool {
        let difference = |&instance| {
            Some(trials.damped_score(candidate, instance)? - trials.damped_score(leader, instance)?)
        };
        let differences: Vec<_> = self.instances[..done].iter().filter_map(difference).collect();
        Interval::of(&differences).low() > 0.0
    }

    /// Whether it would beat the incumbent if it scored 0 on all instances to come.
    fn can_win(&self, trials: &Trials<'_>, candidate: Id, done: usize) -> bool {
        let to_beat = self.incumbent.and_then(|incumbent| trials.total(incumbent, self.instances));
        // A first plan for a level would raise the incumbent's score.
        let unsolved = self.instances[done..].iter().filter(|&&it| !trials.reference(it).is_solved());
        let stakes: f64 = unsolved.map(|&instance| trials.stake(instance)).sum();
        to_beat.is_none_or(|total| {
            trials.measure.is_a_gain(
                self.total(trials, candidate, done),
                total + stakes,
                self.instances.len(),
            )
        })
    }

    /// Puts the incumbent first, unless the leader's gain over it is to be believed.
    fn favour_incumbent(&self, trials: &Trials<'_>, field: &mut [Id], done: usize) {
        let Some(place) = field.iter().position(|&id| Some(id) == self.incumbent) else { return };
        let [leader, incumbent] = [field[0], field[place]].map(|id| self.total(trials, id, done));
        if !trials.measure.is_a_gain(leader, incumbent, done) {
            field[..=place].rotate_right(1);
        }
    }
}
