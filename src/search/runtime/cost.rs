//! What plans cost, and what replaying one tells.

use std::fmt;
use std::ops::AddAssign;

use super::Amount;

/// A cost in the chosen [`Objective`].
pub type Cost = u64;

/// What a search minimises.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Objective {
    /// Moves, plus the weight of the stone for each push.
    #[default]
    Cost,
    /// Moves alone. In Rush Hour a slide of any length is one move.
    Moves,
    /// Pushes alone, in Sokoban.
    Pushes,
    /// Cells travelled, in Rush Hour.
    Steps,
    /// Moves, and among plans of equal moves the pushes.
    MovesPushes,
    /// Pushes, and among plans of equal pushes the moves.
    PushesMoves,
}

impl Objective {
    /// Every objective of every puzzle.
    pub const ALL: &[Self] =
        &[Self::Cost, Self::Moves, Self::Pushes, Self::Steps, Self::MovesPushes, Self::PushesMoves];

    /// Its name in configurations and output.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Cost => "cost",
            Self::Moves => "moves",
            Self::Pushes => "pushes",
            Self::Steps => "steps",
            Self::MovesPushes => "moves-pushes",
            Self::PushesMoves => "pushes-moves",
        }
    }

    /// The first count of a pair, and otherwise itself. Plans and bounds are reported in this.
    #[must_use]
    pub const fn first(self) -> Self {
        match self {
            Self::MovesPushes => Self::Moves,
            Self::PushesMoves => Self::Pushes,
            other => other,
        }
    }

    /// What one of the [`first`](Self::first) count costs within a search: 1, except in a pair. There it outweighs any
    /// second count, so that a search minimises one number as usual. Costs of moves and estimates are on this scale.
    pub const fn scale(self) -> Cost {
        if matches!(self, Self::MovesPushes | Self::PushesMoves) { 1 << 30 } else { 1 }
    }
}

impl fmt::Display for Objective {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

/// What a replay counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// All moves, pushes included.
    pub moves: u64,
    /// The pushes, in a puzzle that has them.
    pub pushes: Option<u64>,
    /// The cells travelled, in a puzzle whose moves can span several.
    pub steps: Option<u64>,
    /// The weight of the stone, summed over all pushes.
    pub weight: u64,
    /// The cost, in a puzzle whose costs are fractions. It takes the place of the moves plus the weight.
    pub fraction: Option<Amount>,
}

/// Adds the counts of the moves that follow.
impl AddAssign for Tally {
    fn add_assign(&mut self, later: Self) {
        let sum = |first: Option<u64>, second| first.into_iter().chain(second).reduce(u64::saturating_add);
        self.moves += later.moves;
        self.weight += later.weight;
        self.pushes = sum(self.pushes, later.pushes);
        self.steps = sum(self.steps, later.steps);
        let parts = sum(self.fraction.map(Amount::parts), later.fraction.map(Amount::parts));
        self.fraction = parts.map(|parts| Amount::new(parts, self.unit().max(later.unit())));
    }
}

impl Tally {
    /// The tally of a plan of plain moves.
    pub const fn of_moves(moves: u64) -> Self {
        Self { moves, pushes: None, steps: None, weight: 0, fraction: None }
    }

    /// The [unit](crate::search::Puzzle::unit) of its cost.
    pub fn unit(&self) -> Cost {
        self.fraction.map_or(1, Amount::unit)
    }

    /// The [`cost`](Self::cost) as users see it.
    pub fn amount(&self, objective: Objective) -> Amount {
        Amount::new(self.cost(objective), if objective == Objective::Cost { self.unit() } else { 1 })
    }

    /// The plan's cost in `objective`; of a pair, the first count.
    pub fn cost(&self, objective: Objective) -> Cost {
        match objective {
            Objective::Cost => self.fraction.map_or(self.moves + self.weight, Amount::parts),
            Objective::Moves | Objective::MovesPushes => self.moves,
            Objective::Pushes | Objective::PushesMoves => self.pushes.unwrap_or(self.moves),
            Objective::Steps => self.steps.unwrap_or(self.moves),
        }
    }

    /// What plans are compared by: the cost on the objective's [`scale`](Objective::scale), plus any second count.
    pub fn search_cost(&self, objective: Objective) -> Cost {
        let second = match objective {
            Objective::MovesPushes => self.cost(Objective::Pushes),
            Objective::PushesMoves => self.moves,
            _ => 0,
        };
        self.cost(objective) * objective.scale() + second
    }
}

/// Why a plan does not solve its level.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PlanError {
    /// A move breaks the rules.
    #[error("move {number} {reason}")]
    Illegal {
        /// Which move, from 1.
        number: usize,
        /// The rest of the sentence, such as "walks into a wall".
        reason: String,
    },
    /// Every move is legal, but the level is not solved after the last.
    #[error("the plan ends too soon: {0}")]
    Unfinished(String),
}
