//! The configured parts that do not run inline. Each shard has its own, and a [`Position`] to show them.

use super::domain::StoneMove;
use super::selection::Selection;
use crate::search::{
    Aim, Assembly, Checks, Claims, Cost, Estimate, Halt, Heuristic, Puzzle, Run, Setup, effort, prices,
};
use crate::sokoban::bitboard::{Cell, SearchDirection};
use crate::sokoban::model::{Move, Position, Sokoban};

type Boxed = Box<dyn Heuristic<Sokoban>>;

pub(super) struct ShardPlugins {
    position: Position,
    /// To the goals, and from the start.
    reversible: Option<[Boxed; 2]>,
    consistent: Option<Boxed>,
    pruners: Vec<Boxed>,
    checks: Checks<Sokoban>,
}

impl ShardPlugins {
    /// `None` if all the parts run inline.
    pub(super) fn new(
        run: &Run,
        setup: &Setup,
        selection: &Selection,
        claims: &mut Claims,
    ) -> Result<Option<Self>, Halt> {
        let assembly = Assembly::<Sokoban>::of(run);
        let added = assembly.added_heuristic(setup, run, claims)?;
        let mut build = |terms: &[Estimate], aim| {
            let Some(estimate) = Estimate::max_of(terms.to_vec()) else { return Ok(None) };
            assembly.weigh(&estimate, claims);
            assembly.heuristic(&estimate, aim, run).map(Some)
        };
        let both = build(&selection.reversible, Aim::Goal)?.zip(build(&selection.reversible, Aim::Start)?);
        let plugins = Self {
            position: assembly.puzzle.start(),
            reversible: both.map(Into::into),
            consistent: build(&selection.consistent, Aim::Goal)?,
            pruners: build(&selection.admissible, Aim::Goal)?.into_iter().chain(added).collect(),
            checks: assembly.checks(&selection.checks, run)?,
        };
        Ok((plugins.judges_moves() || plugins.judges_expansions()).then_some(plugins))
    }

    pub(super) fn judges_moves(&self) -> bool {
        self.reversible.is_some() || self.consistent.is_some() || self.checks.has_cheap()
    }

    pub(super) fn judges_expansions(&self) -> bool {
        !self.pruners.is_empty() || self.checks.has_costly()
    }

    /// Makes these the stones that the next questions are about.
    pub(super) fn arrange(&mut self, cells: impl Iterator<Item = Cell>) {
        self.position.arrange(cells, self.position.player);
    }

    /// Whether the forward side can do without an arrival: it is dead, or costs `allowance` or more from here on.
    pub(super) fn rejects(&mut self, player: Cell, allowance: Cost) -> bool {
        self.position.player = player;
        let position = &self.position;
        self.checks.reject_expansion(position)
            || self.pruners.iter_mut().any(|pruner| {
                let mut is_too_dear = |ask: fn(&mut Boxed, &Position) -> Option<Cost>| {
                    ask(pruner, position).is_none_or(|estimate| estimate >= allowance)
                };
                is_too_dear(Boxed::estimate) || is_too_dear(Boxed::refine)
            })
    }

    /// The estimates of a first position, to the goals and from the start.
    pub(super) fn estimates(&mut self, player: Cell) -> Option<[Cost; 2]> {
        self.position.player = player;
        let position = &self.position;
        let ask = |heuristic: Option<&mut Boxed>| heuristic.map_or(Some(0), |it| it.estimate(position));
        let [to_goals, from_start] =
            self.reversible.as_mut().map_or([None, None], |both| both.each_mut().map(Some));
        Some([ask(to_goals)?.max(ask(self.consistent.as_mut())?), ask(from_start)?])
    }

    /// Announces moves from the region that `player` is in.
    pub(super) fn prepare(&mut self, player: Cell) {
        self.position.player = player;
        self.reversible.iter_mut().flatten().for_each(|heuristic| heuristic.prepare(&self.position));
    }

    /// The estimates after a move; `None` if it leads nowhere.
    #[inline]
    pub(super) fn estimates_after(
        &mut self,
        search_direction: SearchDirection,
        step: StoneMove,
    ) -> Option<[Cost; 2]> {
        let StoneMove { from, to, direction, player, .. } = step;
        self.position.move_stone(from, to);
        self.position.player = player;
        let estimates = match search_direction {
            SearchDirection::Forward => {
                let push = Move::single(from, to, direction);
                if self.checks.reject_successor(&self.position, push) { None } else { self.ask_after(push) }
            }
            SearchDirection::Backward => self.ask_after(Move::of_stone(from, to, direction)),
        };
        self.position.move_stone(to, from);
        estimates
    }

    #[inline]
    fn ask_after(&mut self, step: Move) -> Option<[Cost; 2]> {
        effort::spend(prices::ESTIMATE);
        let position = &self.position;
        let least = self.consistent.as_mut().map_or(Some(0), |heuristic| heuristic.estimate(position))?;
        let Some([to_goals, from_start]) = &mut self.reversible else { return Some([least, 0]) };
        Some([
            to_goals.estimate_after(position, step)?.max(least),
            from_start.estimate_after(position, step)?,
        ])
    }
}
