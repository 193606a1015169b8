//! What the engine needs to know about a puzzle.

use crate::search::runtime::{Budget, Cost, Objective, PlanError, Tally};

/// How far one successor lies from its parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "successor generator")]
pub enum Stride {
    /// The textbook's single moves.
    Steps,
    /// Straight to the next event that matters: a push, or a dot. Configurations call it `pushes`.
    Leaps,
    /// Any number of leaps with one piece, such as a stone pushed to any square. A puzzle without those just leaps.
    Macros,
    /// From one jump point of a grid to the next.
    Jumps,
}

/// An expanded state that differs from the one in hand only in where the player stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Sibling {
    /// The cost of its path, less that of the state in hand.
    pub extra_cost: i64,
    /// The low bits of its packed form.
    pub player: u64,
}

/// One level of a puzzle, under one objective.
///
/// The engine stores states packed, and unpacks one to expand it. A puzzle with a single kind of
/// move ignores every [`Stride`].
#[doc(alias("problem", "task"))]
pub trait Puzzle: Send + Sync + 'static {
    /// The puzzle's name in the registry.
    const NAME: &'static str;
    /// A state in the form that is best to work with.
    type State: Clone + Send;
    /// What leads from a state to a successor.
    type Move: Copy + Send;

    /// What the costs of moves count.
    fn objective(&self) -> Objective {
        Objective::Moves
    }

    /// What a cost of 1 counts as within a search. A puzzle with fractional costs counts them in so many parts, and gives
    /// the cost of a plan in [`Tally::fraction`].
    fn unit(&self) -> Cost {
        1
    }

    /// The stride that it searches with when a configuration asks for this one.
    fn stride_for(&self, asked: Stride) -> Stride {
        if asked == Stride::Jumps { Stride::Leaps } else { asked }
    }

    /// Gives it the budget of the search that is about to begin. That is for a puzzle whose rules can fail or take long, as
    /// those in another language can. Such a puzzle must never hide a move: a search that has run out of states claims a proof.
    fn begin_search(&self, _budget: &Budget) {}

    /// The state that plans start from.
    fn start(&self) -> Self::State;

    /// Whether `state` ends a plan.
    fn is_goal(&self, state: &Self::State) -> bool;

    /// Why the level has no plan, where that is plain without a search.
    fn flaw(&self) -> Option<String> {
        None
    }

    /// Appends every move from `state`, with its cost. Under any stride an optimal plan must remain.
    fn moves(&self, state: &Self::State, stride: Stride, moves: &mut Vec<(Self::Move, Cost)>);

    /// Whether [`moves_onward`](Self::moves_onward) leaves out enough to pay for reading a node's parent.
    fn has_moves_onward(&self) -> bool {
        false
    }

    /// As [`moves`](Self::moves), for a state that was reached from `parent`. It may leave out the move back, and those
    /// whose ends the parent reaches more cheaply without this state.
    fn moves_onward(
        &self,
        _parent: &Self::State,
        state: &Self::State,
        stride: Stride,
        moves: &mut Vec<(Self::Move, Cost)>,
    ) {
        self.moves(state, stride, moves);
    }

    /// A cost that no move is below. Strategies that count depth derive their bounds from it.
    fn least_move_cost(&self, _stride: Stride) -> Cost {
        0
    }

    /// An estimate of the *number* of moves to the goal, whatever they cost, for strategies that steer by that. Without
    /// one they take the heuristic's estimate, divided by the least cost of a move.
    #[doc(alias = "distance to go")]
    fn moves_to_go(&self, _state: &Self::State, _stride: Stride) -> Option<u64> {
        None
    }

    /// Makes a move.
    fn apply(&self, state: &mut Self::State, step: Self::Move);

    /// Takes back the move that led from `parent` to `state`. Override it where copying is slow.
    fn undo(&self, state: &mut Self::State, _step: Self::Move, parent: &Self::State) {
        state.clone_from(parent);
    }

    /// The move that would take back `step`, which is about to be made in `state`. It must restore that state exactly.
    ///
    /// A depth-first [`Walk`](super::Walk) then needs no copy of the state, and can skip the move back.
    fn move_back(&self, _state: &Self::State, _step: Self::Move) -> Option<Self::Move> {
        None
    }

    /// As [`moves`](Self::moves), without the move `back` that [`move_back`](Self::move_back) has named.
    fn moves_except(
        &self,
        state: &Self::State,
        stride: Stride,
        _back: Self::Move,
        moves: &mut Vec<(Self::Move, Cost)>,
    ) {
        self.moves(state, stride, moves);
    }

    /// Whether so few paths lead to the same state that looking for repeats costs more than it saves. `idastar` then
    /// skips only the move back. Say so only if every level without a [`flaw`](Self::flaw) has a plan.
    fn has_few_cycles(&self) -> bool {
        false
    }

    /// All the states that end a plan, for a search that also runs backwards. `None` if the puzzle cannot name its
    /// [`predecessors`](Self::predecessors), or has too many such states to list in a moment.
    fn goal_states(&self) -> Option<Vec<Self::State>> {
        None
    }

    /// Shows `found` each state from which a single step leads to `state`, with the cost of that step.
    fn predecessors(&self, _state: &Self::State, _found: &mut dyn FnMut(&Self::State, Cost)) {}

    /// The size of a packed state. Where that is a small number, a search finds states in an array and not by hashing.
    fn packed_bits(&self) -> usize;

    /// Writes `state` into the low [`packed_bits`](Self::packed_bits) bits of the zeroed `words`.
    ///
    /// States that pack alike are one state to the search, so they must have the same future.
    fn pack(&self, state: &Self::State, stride: Stride, words: &mut [u64]);

    /// Overwrites `state` with one that packs to `words`.
    fn unpack(&self, words: &[u64], state: &mut Self::State);

    /// Appends the numbers of the facts that hold in `state`, such as "a stone is on this square". A state is novel
    /// if one of its facts is new to the search. Without any, the set bits of the packed state serve.
    #[doc(alias = "atoms")]
    fn facts(&self, _state: &Self::State, _facts: &mut Vec<u32>) {}

    /// How many low bits of a packed state say only where the player stands between two leaps. States that differ in
    /// nothing else are *siblings*, and one can dominate another.
    #[doc(hidden)]
    fn player_bits(&self) -> usize {
        0
    }

    /// Whether the player of `state` can walk to that of any of its siblings.
    #[doc(hidden)]
    fn reaches_sibling(&self, _state: &Self::State, _siblings: &[Sibling]) -> bool {
        false
    }

    /// Appends the leaps from `state` that no sibling makes as cheaply. Siblings come cheapest first.
    #[doc(hidden)]
    fn undominated_leaps(
        &self,
        state: &Self::State,
        _siblings: &[Sibling],
        moves: &mut Vec<(Self::Move, Cost)>,
    ) {
        self.moves(state, Stride::Leaps, moves);
    }

    /// The text of the plan that makes these moves from the start.
    fn write_plan(&self, moves: &[Self::Move]) -> String;

    /// The text of one move from any state. Override it where the text depends on the state, as that of a walk does.
    fn write_move(&self, _state: &Self::State, step: Self::Move) -> String {
        self.write_plan(&[step])
    }

    /// Plays the text of a plan by the plain rules. No plan is shown unless it passes.
    ///
    /// # Errors
    /// The first illegal move, or what is left to do after the last.
    fn replay(&self, plan: &str) -> Result<Tally, PlanError>;
}

impl<P: Puzzle> crate::search::runtime::PlainRules for P {
    fn objective(&self) -> Objective {
        Puzzle::objective(self)
    }

    fn unit(&self) -> Cost {
        Puzzle::unit(self)
    }

    fn replay(&self, plan: &str) -> Result<Tally, PlanError> {
        Puzzle::replay(self, plan)
    }
}
