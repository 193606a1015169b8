//! The configured heuristics and checks, and a [`Position`] to show them. They see the forward searches.

use super::features::Feature;
use crate::search::effort::{self, Effort, MILLISECOND, Slice};
use crate::search::{
    Aim, Assembly, Checks, Choice, Cost, Estimate, Halt, Heuristic, Kind, Puzzle, Run, Setup, Stride, prices,
};
use crate::sokoban::feature_space::ExpandedState;
use crate::sokoban::model::{MacroMove, Move, Position, Sokoban};

/// The checks that `fess` makes anyway.
const OWN_CHECKS: [&str; 6] =
    ["dead-squares", "freeze", "dead-subsets", "frozen-matching", "corral", "patterns"];
/// What an added heuristic may take for the moves of one position. The moves after that are taken to change nothing.
const LONGEST_ADDED_EXPANSION: Effort = 2 * MILLISECOND;
/// Estimates are scaled down until this multiple of the start's fits a feature.
const HEADROOM: Cost = 4;

/// A heuristic as a feature.
struct Scaled {
    heuristic: Box<dyn Heuristic<Sokoban>>,
    shift: u32,
    /// For the position in hand.
    here: Cost,
}

pub(super) struct FessPlugins {
    position: Position,
    /// Whether the stones differ, so that they must keep their numbers.
    has_kinds: bool,
    checks: Checks<Sokoban>,
    /// In the order of [`Feature::HEURISTICS`].
    heuristics: Vec<Scaled>,
    longest_expansion: Effort,
    expansion: Slice,
}

impl FessPlugins {
    /// `None` if there is nothing beside what `fess` does anyway.
    pub(super) fn new(run: &Run, setup: &Setup, estimates: &[Estimate]) -> Result<Option<Self>, Halt> {
        let assembly = Assembly::<Sokoban>::of(run);
        let is_own =
            |check: &&Choice| OWN_CHECKS.iter().any(|name| assembly.is_inlined(Kind::Deadlock, check, name));
        let checks: Vec<Choice> =
            setup.deadlocks.iter().flatten().filter(|check| !is_own(check)).cloned().collect();
        // The guide comes first among the estimates, in the place of the heuristic.
        let first =
            |is_guide| estimates.first().filter(|&first| (setup.guide.as_ref() == Some(first)) == is_guide);
        let used = Setup {
            heuristic: first(false).cloned(),
            guide: first(true).cloned(),
            deadlocks: Some(checks.iter().cloned().chain(OWN_CHECKS.map(Choice::from)).collect()),
            pruning: Some(vec!["pi-corral".into()]),
            ..Setup::default()
        };
        assembly.log(run, &used, Stride::Macros);
        if checks.is_empty() && estimates.is_empty() {
            return Ok(None);
        }
        let (puzzle, position) = (&assembly.puzzle, assembly.puzzle.start());
        let scaled = |estimate| {
            let mut heuristic = assembly.heuristic(estimate, Aim::Goal, run)?;
            let highest = heuristic.estimate(&position).unwrap_or(0).saturating_mul(HEADROOM);
            let shift = (Cost::BITS - highest.leading_zeros()).saturating_sub(Feature::Distance.bits());
            Ok(Scaled { heuristic, shift, here: 0 })
        };
        let is_added = setup.added.guide.is_some() || setup.added.heuristic.is_some();
        Ok(Some(Self {
            heuristics: estimates.iter().map(scaled).collect::<Result<_, _>>()?,
            checks: assembly.checks(&checks, run)?,
            has_kinds: puzzle.traits.first() != puzzle.traits.last(),
            longest_expansion: if is_added { LONGEST_ADDED_EXPANSION } else { Effort::MAX },
            expansion: Slice::new(0),
            position,
        }))
    }

    pub(super) fn has_checks(&self) -> bool {
        self.checks.has_cheap() || self.checks.has_costly()
    }

    /// Goes to a position that is about to be expanded, and says whether a costly check rejects it.
    pub(super) fn rejects<const N: usize>(&mut self, state: &ExpandedState<N>) -> bool {
        self.position.clear();
        for (place, cell) in state.here.stones.into_iter().enumerate() {
            self.position.place(if self.has_kinds { state.number(cell) } else { place }, cell);
        }
        self.position.player = state.here.player;
        self.checks.reject_expansion(&self.position)
    }

    /// Asks the heuristics among `features` about that position, and says whether all see a plan from it.
    pub(super) fn prepare(&mut self, features: &[Feature]) -> bool {
        self.expansion = Slice::new(self.longest_expansion);
        let mut used =
            self.heuristics.iter_mut().zip(Feature::HEURISTICS).filter(|(_, it)| features.contains(it));
        used.all(|(scaled, _)| {
            let Some(estimate) = scaled.heuristic.estimate(&self.position) else { return false };
            scaled.here = estimate;
            scaled.heuristic.prepare(&self.position);
            true
        })
    }

    /// Whether a cheap check rejects a move from that position.
    #[inline]
    pub(super) fn reject_move<const N: usize>(&mut self, step: &MacroMove<N>) -> bool {
        self.checks.has_cheap()
            && after(&mut self.position, step, |position, step| match step {
                Some(step) => self.checks.reject_successor(position, step),
                None => self.checks.reject_root(position),
            })
    }

    /// The value of one of the heuristics after a move; `None` if it sees no plan.
    pub(super) fn measure<const N: usize>(&mut self, index: usize, step: &MacroMove<N>) -> Option<usize> {
        let Scaled { heuristic, shift, here } = &mut self.heuristics[index];
        let estimate = if step.length == 0 || !self.expansion.remains() {
            *here
        } else {
            effort::spend(prices::ESTIMATE);
            // A fresh estimate would undo `prepare`, so a stone that comes back to its cell changes nothing.
            after(&mut self.position, step, |position, step| {
                step.map_or(Some(*here), |step| heuristic.estimate_after(position, step))
            })?
        };
        Some((estimate >> *shift).try_into().unwrap_or(usize::MAX))
    }
}

/// Asks about the position after a macro move. There is no [`Move`] for one that brings its stone back.
#[inline]
fn after<const N: usize, T>(
    position: &mut Position,
    step: &MacroMove<N>,
    ask: impl FnOnce(&Position, Option<Move>) -> T,
) -> T {
    let player = std::mem::replace(&mut position.player, step.player);
    position.move_stone(step.from, step.to);
    let answer = ask(position, step.as_move());
    position.move_stone(step.to, step.from);
    position.player = player;
    answer
}
