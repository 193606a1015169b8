//! What varies from one packing order to the next. No one choice suits every level, so restarts try many.

use crate::search::effort::Effort;
use crate::sokoban::bitboard::Cell;

#[derive(Clone, Copy, Debug)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent switches")]
pub(super) struct Taste {
    /// A stone leaves the board only after so many pulls: one that is near its goal is still in the way.
    pub(super) least_pulls: u16,
    /// Whether the goal that is farthest from the start cells is cleared first, and so filled last.
    pub(super) farthest_first: bool,
    /// Whether a stone uses up the farthest start cell that it can reach, or the nearest.
    pub(super) uses_far_starts: bool,
    /// One start cell for all stones to leave by. The order then parks as many as that part of the level
    /// could send, and takes no room for granted where the other parts have their stones.
    pub(super) exit: Option<Cell>,
    /// How much chance disturbs the choice of the next stone.
    pub(super) noise: u16,
    /// Expansions without progress before the backward search settles for what it has.
    pub(super) patience: usize,
    /// Whether the order includes the cells where stones are parked, or only the goals.
    pub(super) parks: bool,
    /// Whether stones are out of plan as soon as any later stage would cut off their start cells.
    pub(super) is_far_sighted: bool,
    /// Whether a stone on a goal is out of plan until that goal's turn has come.
    pub(super) is_tidy: bool,
}

/// The start cells that an order might leave by.
#[derive(Default)]
pub(super) struct Exits {
    pub(super) cells: Vec<Cell>,
    /// Whether the usual order cuts them off, and parks stones before it does.
    pub(super) are_urgent: bool,
}

impl Taste {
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

    /// Any, for a search that has `spent` so much in vain.
    pub(super) fn any(random: &mut fastrand::Rng, spent: Effort, exits: &Exits) -> Self {
        let exit = random
            .choice(&exits.cells)
            .copied()
            .filter(|_| random.u8(..100) < if exits.are_urgent { 90 } else { 15 });
        Self {
            least_pulls: [0, 1, 2, 4, 6, 8, u16::MAX][random.usize(..7)],
            farthest_first: random.bool(),
            uses_far_starts: random.u8(..3) > 0,
            exit,
            noise: [2, 8, 20, 60, 200][random.usize(..5)],
            patience: Self::USUAL.patience + (spent / 400_000) as usize,
            parks: exit.is_some() || random.u8(..5) < 3,
            is_far_sighted: random.bool(),
            is_tidy: random.u8(..4) == 0,
        }
    }
}
