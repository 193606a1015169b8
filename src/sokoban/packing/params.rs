//! What varies from one packing order to the next. No one choice suits every level, so restarts try many.

use crate::search::Draws;
use crate::search::effort::{Effort, MICROSECOND};
use crate::sokoban::bitboard::Cell;

/// No stone leaves the board straight from its goal: each is first pulled aside, in a move of its own.
pub(super) const NEVER_DIRECTLY: u16 = u16::MAX;
const LEAST_PULLS: [u16; 7] = [0, 1, 2, 4, 6, 8, NEVER_DIRECTLY];
const NOISES: [u16; 5] = [2, 8, 20, 60, 200];
/// How often an order has one exit, in percent: where the usual order suggests it, and elsewhere.
const ONE_EXIT_PERCENT_IF_URGENT: u8 = 90;
const ONE_EXIT_PERCENT: u8 = 15;
/// The backward search gets one more expansion of patience for each such effort that was spent in vain. Less
/// gives more complete orders, and fewer of them.
const EFFORT_FOR_AN_EXPANSION: Effort = 400 * MICROSECOND;

#[derive(Clone, Copy, Debug)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent switches")]
pub(super) struct PackingParams {
    // For the backward search.
    /// A stone leaves the board from a goal only by a move of at least this many pulls: one that stops nearer is still in the way.
    pub(super) least_pulls: u16,
    /// Whether the goal that is farthest from the start cells is cleared first, and so filled last.
    pub(super) farthest_first: bool,
    /// Whether a stone uses up the farthest start cell that it can reach, or the nearest.
    pub(super) uses_far_starts: bool,
    /// One start cell for all stones to leave by, which is never used up. It suits a level whose stones come from
    /// a part that the packing will shut off: the order then parks stones until all could have come from there.
    pub(super) exit: Option<Cell>,
    /// Up to so many pulls are added to each stone's distance by chance, when the next to leave is chosen.
    pub(super) noise: u16,
    /// Expansions without progress before the backward search settles for what it has.
    pub(super) patience: usize,

    // For the order that is made from its pulls.
    /// Whether the order includes the cells where stones are parked, or only the goals.
    pub(super) parks: bool,
    /// Whether stones are out of plan as soon as any later stage would cut off their start cells.
    pub(super) is_far_sighted: bool,
    /// Whether a stone on a goal is out of plan until that goal's turn has come.
    pub(super) is_tidy: bool,
}

/// The start cells that could serve as the one exit.
pub(super) struct Exits {
    pub(super) cells: Vec<Cell>,
    /// Whether the usual order cuts them off and also parks stones, which is the mark of a level that needs one exit.
    pub(super) are_urgent: bool,
}

impl PackingParams {
    /// What suits most levels.
    pub(super) const USUAL: Self = Self {
        least_pulls: 4,
        farthest_first: false,
        uses_far_starts: true,
        exit: None,
        noise: 0,
        patience: 300,
        parks: true,
        is_far_sighted: false,
        is_tidy: false,
    };

    /// Any, for a search that has `spent` so much in vain. The odds lean towards the usual choices.
    pub(super) fn any(random: &mut fastrand::Rng, spent: Effort, exits: &Exits) -> Self {
        let percent = if exits.are_urgent { ONE_EXIT_PERCENT_IF_URGENT } else { ONE_EXIT_PERCENT };
        let exit = random.pick(&exits.cells).copied().filter(|_| random.u8(..100) < percent);
        Self {
            least_pulls: LEAST_PULLS[random.index(..LEAST_PULLS.len())],
            farthest_first: random.bool(),
            uses_far_starts: random.u8(..3) > 0,
            exit,
            noise: NOISES[random.index(..NOISES.len())],
            patience: Self::USUAL.patience + (spent / EFFORT_FOR_AN_EXPANSION) as usize,
            parks: exit.is_some() || random.u8(..5) < 3,
            is_far_sighted: random.bool(),
            is_tidy: random.u8(..4) == 0,
        }
    }
}
