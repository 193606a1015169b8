//! The levels to train on, and those that are held out to score the winner.
//!
//! A few hard levels decide most means, so a plain random split could put all of them on one side. The split is
//! therefore stratified: of every four boards that the starting configuration finds about equally hard, one is held out.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::cli::compare::plan::Plan;
use crate::cli::terminal;
use crate::search::Draws;

/// One board in so many is held out. More would make the score surer, and the choice of the winner less so.
const HOLD_OUT_EVERY: usize = 4;

/// A level with one of its seeds: what the literature on tuning calls an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Instance {
    pub(super) level: usize,
    pub(super) repeat: usize,
}

/// The instances of all levels that are copies of one board. They stay on one side, or the winner would be scored on
/// what it was chosen for.
pub(super) type Board = Vec<Instance>;

/// Both lists are in random order, so that any beginning of them is a fair sample.
#[derive(Clone, Default)]
pub(super) struct Split {
    pub(super) training: Vec<Instance>,
    pub(super) held_out: Vec<Instance>,
}

/// The boards that can be read, in random order.
pub(super) fn boards(plan: &Plan<'_>, random: &mut Rng) -> Vec<Board> {
    let mut boards = BTreeMap::<_, Board>::new();
    for (level, input) in plan.inputs.iter().enumerate() {
        let subject = &input.subject;
        if input.puzzle.is_some() {
            let instances = (0..plan.repeats).map(|repeat| Instance { level, repeat });
            boards.entry(&subject.fingerprint).or_default().extend(instances);
        } else {
            let (file, level) = (&subject.file, subject.level);
            terminal::warning(format!("{file}, level {level} is left out, because it cannot be read"));
        }
    }
    let mut boards: Vec<_> = boards.into_values().collect();
    random.permute(&mut boards);
    boards
}

impl Split {
    /// `hardness` is `None` for an instance that is to be left out.
    pub(super) fn new(
        mut boards: Vec<Board>,
        hardness: impl Fn(Instance) -> Option<f64>,
        random: &mut Rng,
    ) -> Self {
        for board in &mut boards {
            board.retain(|&instance| hardness(instance).is_some());
        }
        let mut ranked: Vec<_> =
            (0..boards.len()).filter_map(|it| Some((hardness(*boards[it].first()?)?, it))).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut is_held_out = vec![false; boards.len()];
        for stratum in ranked.chunks_exact(HOLD_OUT_EVERY) {
            is_held_out[stratum[random.index(..HOLD_OUT_EVERY)].1] = true;
        }
        let mut split = Self::default();
        for (board, is_held_out) in boards.into_iter().zip(is_held_out) {
            if is_held_out { &mut split.held_out } else { &mut split.training }.extend(board);
        }
        split
    }
}

/// How many different levels there are among some instances.
pub(super) fn levels(instances: &[Instance]) -> u64 {
    instances.iter().filter(|instance| instance.repeat == 0).count() as u64
}
