//! Where the candidates of each race come from: the lists of the flags, or the registry.

use std::collections::HashSet;

use super::Args;
use super::mutation::Space;
use super::trials::{Id, Trials};
use crate::Registry;
use crate::cli::compare::variants::Variant;
use crate::search::Draws;

/// The challengers of one race. Small races hand their lessons on to the next sooner, and large ones drop more
/// candidates for each pass over all the levels.
const DRAWN_BATCH: usize = 12;
const LISTED_BATCH: usize = 32;
/// The places of a race that go to strategies which have not run yet, while there are any.
const NEW_STRATEGIES: usize = 8;
/// How often a parent is the incumbent, and not another of the elites.
const INCUMBENT_AS_PARENT: f64 = 0.6;
/// After so many draws for one race, there are taken to be no new candidates left.
const MOST_DRAWS: usize = 300;

pub(super) struct Candidates<'a> {
    /// Those of the flags that have not raced yet, the next one last.
    listed: Vec<Variant>,
    /// The strategies with their default parts that have not raced yet, likewise.
    strategies: Vec<Variant>,
    /// `None` if only those of the flags race.
    space: Option<Space<'a>>,
    /// The elites that have raced twice.
    second_chances: HashSet<Id>,
    random: fastrand::Rng,
}

impl<'a> Candidates<'a> {
    /// `listed` has at least one.
    pub(super) fn new(args: &Args, registry: &'a Registry, mut listed: Vec<Variant>, seed: u64) -> Self {
        let (axes, mut random) = (&args.experiment.axes, fastrand::Rng::with_seed(seed).fork());
        let space = (!axes.is_varied()).then(|| Space::new(registry, axes.fixed_keys(registry), args.by));
        let mut strategies = space.as_ref().map(|space| space.strategies(&listed[0])).unwrap_or_default();
        strategies.reverse();
        listed.reverse();
        // If time runs out, those that have raced should be a fair sample of the lists.
        if listed.len() > LISTED_BATCH {
            random.permute(&mut listed);
        }
        Self { listed, strategies, space, second_chances: HashSet::new(), random }
    }

    pub(super) fn are_drawn(&self) -> bool {
        self.space.is_some()
    }

    /// Among how many races the time that is left must be divided. Drawn candidates need not all run.
    pub(super) fn batches_left(&self) -> usize {
        if self.are_drawn() { 1 } else { self.listed.len().div_ceil(LISTED_BATCH).max(1) }
    }

    /// The challengers of the next race, or none if all have raced. `elites` are the best so far, in order.
    pub(super) fn next_batch(&mut self, trials: &mut Trials<'_>, elites: &[Id]) -> Vec<Id> {
        let mut batch = Vec::new();
        while batch.len() < LISTED_BATCH
            && let Some(variant) = self.listed.pop()
        {
            let (id, _) = trials.add(variant);
            trials.chosen.insert(id);
            if !batch.contains(&id) {
                batch.push(id);
            }
        }
        let Some(space) = &self.space else { return batch };
        let mut enter = |trials: &mut Trials<'_>, variant| {
            let (id, is_new) = trials.add(variant);
            batch.extend(is_new.then_some(id));
            batch.len()
        };
        let mut size = 0;
        while size < NEW_STRATEGIES
            && let Some(variant) = self.strategies.pop()
        {
            size = enter(trials, variant);
        }
        for _ in 0..MOST_DRAWS {
            if size >= DRAWN_BATCH {
                break;
            }
            let place =
                if self.random.f64() < INCUMBENT_AS_PARENT { 0 } else { self.random.index(..elites.len()) };
            let child = space.mutate(&trials.plan.variants[elites[place]], &mut self.random);
            size = enter(trials, child);
        }
        // One that was dropped late may only have met the wrong levels. Its runs so far cost nothing again.
        batch.extend(elites[1..].iter().filter(|&&elite| self.second_chances.insert(elite)));
        batch
    }
}
