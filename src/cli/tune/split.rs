//! The levels to train on, and those that are held out to score the winner.

use std::collections::BTreeMap;

use crate::cli::compare::plan::Plan;
use crate::cli::terminal;
use crate::compare::digest;

/// One board in so many is held out. More would make the score surer, and the choice of the winner less so.
const HOLD_OUT_EVERY: usize = 4;

/// A level with one of its seeds: what the literature on tuning calls an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Instance {
    pub(super) level: usize,
    pub(super) repeat: usize,
}

/// Both lists are in random order, so that any beginning of them is a fair sample.
#[derive(Clone, Default)]
pub(super) struct Split {
    pub(super) training: Vec<Instance>,
    pub(super) held_out: Vec<Instance>,
}

impl Split {
    /// Copies of one board stay together, or the winner would be scored on what it was chosen for.
    pub(super) fn new(plan: &Plan<'_>, seed: u64) -> Self {
        let mut boards = BTreeMap::<_, Vec<_>>::new();
        for (level, input) in plan.inputs.iter().enumerate() {
            let subject = &input.subject;
            if input.puzzle.is_some() {
                boards.entry(digest((seed, &subject.fingerprint))).or_default().push(level);
            } else {
                let (file, level) = (&subject.file, subject.level);
                terminal::warning(format!("{file}, level {level} is left out, because it cannot be read"));
            }
        }
        let mut split = Self::default();
        for (levels, place) in boards.into_values().zip(1..) {
            let side = if place % HOLD_OUT_EVERY == 0 { &mut split.held_out } else { &mut split.training };
            for level in levels {
                side.extend((0..plan.repeats).map(|repeat| Instance { level, repeat }));
            }
        }
        split
    }
}

/// How many different levels there are among some instances.
pub(super) fn levels(instances: &[Instance]) -> u64 {
    instances.iter().filter(|instance| instance.repeat == 0).count() as u64
}
