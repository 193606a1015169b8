//! Certificates: the reasons for a lower bound, written down for the program in `checker/`.
//!
//! They come from a second search once the answer is known, so the solver's own searches pay nothing for them, and nothing
//! that a user has added is trusted. `docs/certificates.md` has the format and its rules.
//!
//! The `position_search` is plain A* on the `positions` of a `game`, and its `position_rows` cite `price_tables`. It suits
//! any objective, and small levels. For the fewest moves, two of them make a `meeting`. For the fewest pushes on a large
//! level, the `excess_search` repeats the forward searches of `clearing`, and a `position_search` its backward one. All
//! draw on `knowledge` of small sets of stones, which goes into the `pattern_table`. `encoding` has the bytes.

mod encoding;
mod excess_search;
mod game;
mod knowledge;
mod meeting;
mod pattern_table;
mod position_rows;
mod position_search;
mod positions;
mod price_tables;

use std::sync::Arc;

use crate::search::{Cost, Halt, Objective, Puzzle, Run};
use crate::sokoban::analysis::{HOPELESS, ReducedCosts};
use crate::sokoban::bitboard::{Bits, with_width};
use crate::sokoban::model::Sokoban;
use crate::sokoban::strategies::clearing::{BackwardPart, Outline, PullCosts};
use encoding::Draft;
use game::{Game, LoneStones, stones_and_kinds};
use knowledge::Knowledge;
use meeting::Meeting;
use pattern_table::PatternTable;
use position_search::{NodeOrder, PositionSearch, SEARCH_MEMORY};
use positions::Positions;

/// The widest board, in words.
const WIDEST: usize = 16;
/// The search for an [`Outline`] ends when this part of the time has passed. More finds higher bounds than can be written.
const OUTLINE_TIME: f64 = 0.25;
/// The searches end when this part of the time has passed. Writing one down can take half as long as the search did.
const SEARCH_TIME: f64 = 0.62;
/// What the backward game charges for a push that no plan makes. It must exceed every excess.
const PROHIBITIVE: i64 = 1 << 20;

/// What is to be certified.
pub(crate) struct Assertion {
    pub(crate) plan: Option<String>,
    /// The bound to prove; [`Cost::MAX`] for a level with no plan.
    pub(crate) target: Cost,
    /// The part of the time that has passed.
    pub(crate) time_used: Box<dyn Fn() -> f64 + Send>,
}

/// The bytes of a certificate, and the bound that they prove.
pub(crate) struct Proof {
    pub(crate) bytes: Vec<u8>,
    pub(crate) bound: Cost,
}

fn unsupported() -> Halt {
    Halt::Failed("a step of the certificate has no reason, which is a fault in anystar".to_owned())
}

/// Certifies as much of the assertion as it can, and hands each better proof to `keep`.
pub(crate) fn certify(run: &Run, assertion: &Assertion, keep: &mut dyn FnMut(Proof)) -> Result<(), Halt> {
    let puzzle = run.puzzle::<Sokoban>();
    let level = puzzle.level();
    if level
        .stones()
        .iter()
        .any(|stone| puzzle.board.cell(stone.at).is_none() && !level.is_home(stone, stone.at))
    {
        keep(Proof { bytes: encoding::header(puzzle.objective(), None), bound: Cost::MAX });
        return Ok(());
    }
    with_width!(puzzle.board, N => {
        if const { N > WIDEST } {
            Err(Halt::Failed(format!("a certificate's board may have {} squares at most", 64 * WIDEST)))
        } else {
            Certifier::<N> { run, puzzle: &puzzle, assertion }.certify(keep)
        }
    })
}

struct Certifier<'a, const N: usize> {
    run: &'a Run,
    puzzle: &'a Arc<Sokoban>,
    assertion: &'a Assertion,
}

impl<const N: usize> Certifier<'_, N> {
    fn certify(&self, keep: &mut dyn FnMut(Proof)) -> Result<(), Halt> {
        let Assertion { target, .. } = *self.assertion;
        let costs = (target > 0).then(|| ReducedCosts::new(self.puzzle, &self.run.budget)).transpose()?;
        let (costs, mut proved) = (costs.flatten().map(Arc::new), None);
        let suits_excess = self.puzzle.objective() == Objective::Pushes && !self.puzzle.is_restricted();
        if let Some(costs) = costs.as_ref().filter(|_| suits_excess && target != Cost::MAX) {
            let proof = self.by_excess(costs)?;
            proved = Some(proof.bound);
            keep(proof);
        }
        if proved.is_none_or(|proved| proved < target && !self.is_late()) {
            let (proof, beats_target) = self.by_positions(costs)?;
            if Some(proof.bound) > proved {
                keep(proof);
            }
            if beats_target {
                return Err(Halt::Failed("the second search found a plan that contradicts it".to_owned()));
            }
        }
        Ok(())
    }

    fn is_late(&self) -> bool {
        (self.assertion.time_used)() > SEARCH_TIME
    }

    fn finish(&self, draft: Draft, bound: Cost) -> Result<Proof, Halt> {
        let (plan, kinds) = (self.assertion.plan.as_deref(), stones_and_kinds(self.puzzle).1);
        Ok(Proof { bytes: draft.finish(self.puzzle.objective(), plan, &kinds)?, bound })
    }

    /// Also tells whether it has found a plan that costs less than the target.
    fn by_positions(&self, costs: Option<Arc<ReducedCosts>>) -> Result<(Proof, bool), Halt> {
        let (puzzle, budget, target) = (&**self.puzzle, &self.run.budget, self.assertion.target);
        let pushes = Game::of_pushes(&puzzle.board, |_, _| 1);
        // Whether there is a plan does not depend on where in its region the player stands.
        let counts_walks = puzzle.walk_cost() > 0 && target != Cost::MAX;
        let game = Game { is_blind: false, counts_weights: true, counts_walks, ..pushes.clone() };
        let lone = LoneStones::new::<N>(puzzle, &game, budget)?;
        let mut knowledge = costs.map(|costs| Knowledge::<N>::new(puzzle, &costs, costs.clone(), budget));
        let (positions, is_late) = (Positions::new(puzzle, &game, &lone), || self.is_late());
        if counts_walks && knowledge.is_some() && meeting::suits(puzzle) {
            let reverse = Game { is_backward: true, counts_walks, ..pushes };
            let lone = LoneStones::new::<N>(puzzle, &reverse, budget)?;
            let ends = [positions, Positions::new(puzzle, &reverse, &lone)];
            let meeting = Meeting::search(ends, target, knowledge.as_mut(), &is_late, budget)?;
            let (bound, beats_target) = (meeting.bound, meeting.beats_target);
            let proof =
                self.with_deadlocks(bound, knowledge, |patterns, draft| meeting.write(patterns, draft))?;
            return Ok((proof, beats_target));
        }
        let mut search =
            PositionSearch::new(positions, NodeOrder::ByF, target, &budget.portion(SEARCH_MEMORY))?;
        search.run(knowledge.as_mut(), &is_late)?;
        let (bound, beats_target) = (search.bound, search.beats_target);
        let proof = self.with_deadlocks(bound, knowledge, |patterns, draft| {
            position_rows::write_alone(search, patterns, draft)
        })?;
        Ok((proof, beats_target))
    }

    /// The searches that `write` adds, and the table of the deadlocks that they cite.
    fn with_deadlocks(
        &self,
        bound: Cost,
        mut knowledge: Option<Knowledge<N>>,
        write: impl FnOnce(Option<&mut PatternTable<'_, N>>, &mut Draft) -> Result<(), Halt>,
    ) -> Result<Proof, Halt> {
        let (board, mut draft) = (&self.puzzle.board, Draft::new(self.puzzle, &self.run.budget));
        let mut patterns = knowledge.as_mut().map(|knowledge| PatternTable::new(knowledge, &mut draft));
        write(patterns.as_mut(), &mut draft)?;
        if let Some(patterns) = patterns {
            let game = Game::of_pushes(board, |_, _| 1);
            patterns.finish(self.puzzle, &game, game.write(board, &mut draft), &mut draft)?;
        }
        self.finish(draft, bound)
    }

    fn by_excess(&self, whole: &Arc<ReducedCosts>) -> Result<Proof, Halt> {
        let (puzzle, budget) = (&**self.puzzle, &self.run.budget);
        let (start, mut draft) = (puzzle.start_position(), Draft::new(puzzle, budget));
        let pushes = |excess: Cost| whole.pushes(start.cells(), start.player, excess);
        let is_late = || (self.assertion.time_used)() > OUTLINE_TIME;
        let outline = Outline::<N>::find(self.run, self.assertion.target, &is_late)?;
        let packing = outline.backward.as_ref().map_or(Ok(0), |part| self.backward(part, &mut draft))?;
        let share = outline.backward.filter(|_| packing > 0).map(|part| part.share);
        let rest = share.as_ref().map_or_else(|| whole.clone(), |share| Arc::new(whole.without(share)));
        let mut knowledge = Knowledge::<N>::new(puzzle, whole, rest, budget);
        let mut parts = Vec::new();
        for (stones, excess) in outline.forward {
            let excess = self.forward(&mut knowledge, stones, excess)?;
            parts.extend(knowledge.cite(stones, start.player, None, excess).ok_or_else(unsupported)?);
        }

        let left = |cell, direction| 1 - share.as_ref().map_or(0, |share| charge(share.of(cell, direction)));
        let game = Game::of_pushes(&puzzle.board, left);
        let (number, mut search) = (game.write(&puzzle.board, &mut draft), draft.section());
        search.number(number);
        // It has no perimeter, and no rows.
        search.number(0);
        search.number(0);
        let mut patterns = PatternTable::new(&mut knowledge, &mut draft);
        patterns.cite(&parts, start.player, &mut search)?;
        draft.searches.push(search);
        patterns.finish(puzzle, &game, number, &mut draft)?;
        // Rows can show more than was asked of them.
        let cited = parts.iter().map(|&(_, excess)| excess).fold(0, u16::saturating_add);
        self.finish(draft, if cited == HOPELESS { Cost::MAX } else { pushes(packing + Cost::from(cited)) })
    }

    /// Proves as much as it can of the `wanted` excess of some stones at the start.
    fn forward(&self, knowledge: &mut Knowledge<N>, stones: Bits<N>, wanted: Cost) -> Result<u16, Halt> {
        let (position, mut proved) = ((stones, self.puzzle.start_position().player), 0);
        // Lower bounds are proved first, so that one is in hand whenever the time or the memory runs out. Most pushes waste
        // 0 or 2, so smaller steps would only repeat searches.
        for excess in (1..=wanted.min(Cost::from(HOPELESS - 1)) as u16).rev().step_by(2).rev() {
            match excess_search::prove(knowledge, position, excess, &|| self.is_late(), &self.run.budget) {
                Ok(true) => proved = excess,
                Ok(false) | Err(Halt::Memory) => break,
                Err(halt) => return Err(halt),
            }
        }
        Ok(proved)
    }

    /// Writes the backward search if that proves any excess, and gives that excess.
    fn backward(&self, packing: &BackwardPart, draft: &mut Draft) -> Result<Cost, Halt> {
        let (puzzle, budget) = (&**self.puzzle, &self.run.budget);
        let costs =
            Game::of_pushes(&puzzle.board, |cell, direction| charge(packing.share.of(cell, direction)));
        let game = Game { is_backward: true, ..costs };
        let lone = LoneStones::new::<N>(puzzle, &game, budget)?;
        let mut positions = Positions::<N>::new(puzzle, &game, &lone);
        positions.setting_aside = Some((PullCosts::new(puzzle, &packing.share, budget)?, packing.freedom));
        let mut search =
            PositionSearch::new(positions, NodeOrder::ByF, packing.excess, &budget.portion(SEARCH_MEMORY))?;
        search.run(None, &|| (self.assertion.time_used)() > OUTLINE_TIME.midpoint(SEARCH_TIME))?;
        let excess = search.bound;
        if !(1..PROHIBITIVE as Cost).contains(&excess) {
            return Ok(0);
        }
        position_rows::write_alone(search, None, draft)?;
        Ok(excess)
    }
}

/// What the backward game charges for a push of which it has this share.
fn charge(share: u16) -> i64 {
    if share == HOPELESS { PROHIBITIVE } else { share.into() }
}
