//! The moves of one expansion: which there are, which of them are worth trying, and in what order.

use std::cell::OnceCell;

use super::{FeatureSearch, UNADVISED};
use crate::search::storage::Id;
use crate::search::{Halt, effort};
use crate::sokoban::bitboard::Bits;
use crate::sokoban::feature_space::{Candidate, ExpandedState, MoveSample};
use crate::sokoban::model::MacroMove;
use crate::sokoban::prices;
use crate::sokoban::strategies::fess::advisors::{Expansion, ScoredMove};
use crate::sokoban::strategies::fess::features::{Feature, Score, View};
use crate::sokoban::strategies::fess::focus::Focus;
use crate::sokoban::strategies::fess::transpositions::{Lookup, MetPaths};
use crate::sokoban::strategies::fess::workspace::Workspace;

/// What each move takes while its position is expanded, beside the move itself: its score and its candidate.
const SCRATCH_BYTES_A_MOVE: usize = 64;

impl<const N: usize> FeatureSearch<N> {
    /// Lists the moves of some `stones`.
    pub(super) fn find_moves(
        &mut self,
        state: &ExpandedState<N>,
        stones: Bits<N>,
        workspace: &mut Workspace<N>,
    ) -> Result<(), Halt> {
        let (tables, here) = (&workspace.directions[self.id.search_direction as usize], &state.here);
        let sample = (self.params.is_sampled && self.params.longest == u16::MAX).then(|| {
            let wanted = match &self.order {
                Some(order) => order.next_cells(order.remaining(state, here)),
                None => self.aim.as_ref().unwrap_or(&tables.targets).cells,
            };
            MoveSample::new(&tables.puzzle.board, &tables.terrain, here, wanted, state.hash() ^ self.seed)
        });
        self.moves.clear();
        for from in stones {
            match &sample {
                Some(sample) => sample.extend(from, &mut self.moves),
                None => here.extend(&tables.terrain, from, self.params.longest, &mut self.moves),
            }
            let moves = self.moves.capacity() * (size_of::<MacroMove<N>>() + SCRATCH_BYTES_A_MOVE);
            self.scratch_memory.cover(moves + self.unfinished.capacity() * size_of::<Option<Focus>>())?;
        }
        workspace.meter.generated.add(self.moves.len());
        Ok(())
    }

    /// Drops the moves that lead to dead or closed positions, and looks for one that ends the search.
    pub(super) fn filter_moves(
        &mut self,
        state: &ExpandedState<N>,
        id: Id,
        workspace: &mut Workspace<N>,
    ) -> Result<Option<MetPaths>, Halt> {
        let tables = &mut workspace.directions[self.id.search_direction as usize];
        let transpositions = &mut workspace.transpositions;
        if let Some(plugins) = workspace.plugins.as_mut().filter(|_| self.is_forward()) {
            self.moves.retain(|step| !plugins.reject_move(step));
        }
        self.moves.retain(|step| {
            transpositions.prefetch(state.hash_after(step));
            !tables.is_dead_after(state, step)
        });
        effort::spend(self.moves.len() * prices::FESS_LOOKUP);
        let mut kept = 0;
        for index in 0..self.moves.len() {
            let step = &self.moves[index];
            let hash = state.hash_after(step);
            // Single steps are few enough to be filed as soon as they are seen, for the other direction to meet.
            let lookup = if step.length == 1 {
                transpositions.record(hash, self.id, id, step.hop())?.1
            } else {
                transpositions.look_up(hash, self.id)
            };
            let is_solved = self.is_forward()
                && step.stones.is_within(tables.terrain.goals)
                && tables.targets.finished(state, step, step.stones) == step.stones;
            match lookup {
                _ if is_solved => return Ok(Some(transpositions.paths(self.id, id, step.hop(), None))),
                Lookup::Met(other) => {
                    return Ok(Some(transpositions.paths(self.id, id, step.hop(), Some(other))));
                }
                Lookup::Closed => {}
                Lookup::Open => {
                    self.moves.swap(kept, index);
                    kept += 1;
                }
            }
        }
        self.moves.truncate(kept);
        Ok(None)
    }

    /// Turns the moves into candidates, and returns the score of the position itself; `None` if it has no matching.
    pub(super) fn weigh_moves(
        &mut self,
        state: &ExpandedState<N>,
        is_forced: bool,
        workspace: &mut Workspace<N>,
    ) -> Option<Score> {
        for targets in self.aim.iter_mut().chain(&mut self.origin) {
            targets.match_state(state);
        }
        workspace.feature_tables.count(&self.measured, self.order.is_some(), self.moves.len() + 1);
        let mut view = View {
            state,
            tables: &mut workspace.directions[self.id.search_direction as usize],
            order: self.order.as_ref(),
            aim: self.aim.as_mut(),
            origin: self.origin.as_mut(),
            layers: &self.layers,
            seed: self.seed,
            remaining: OnceCell::new(),
            level: &workspace.level,
            clearance: OnceCell::new(),
            feature_tables: &mut workspace.feature_tables,
            plugins: workspace.plugins.as_mut(),
        };
        let mut measure = |step| {
            let score = Score::after(step, &self.measured, &mut view)?;
            Some(ScoredMove { step, score, rank: score.rank(&self.params.features) })
        };
        let here = measure(&state.here)?;
        let moves: Vec<ScoredMove<'_, N>> = self.moves.iter().filter_map(measure).collect();
        let price =
            prices::FESS_SCORE.of(self.measured.len()) + self.params.advisors.len() * prices::FESS_ADVICE;
        effort::spend(moves.len() * price);
        let weight = if self.params.is_weighted { UNADVISED } else { 0 };
        self.candidates.clear();
        self.candidates.extend(moves.iter().map(|scored| Candidate {
            weight,
            rank: scored.rank,
            hop: scored.step.hop(),
        }));
        let expansion = Expansion { view: &view, here: &here, moves: &moves };
        for advisor in &self.params.advisors {
            if let Some(index) = advisor.advise(&expansion, &mut self.novelty) {
                self.candidates[index].weight = 0;
            }
        }
        for (candidate, scored) in self.candidates.iter_mut().zip(&moves) {
            candidate.weight += scored.score[Feature::Excess] * self.params.excess_weight;
        }
        if self.params.is_eager {
            let packing =
                moves.iter().zip(&self.candidates).filter(|(scored, _)| expansion.packs_at_no_loss(scored));
            if let Some(&best) = packing.map(|(_, candidate)| candidate).min() {
                self.candidates = vec![Candidate { weight: 0, ..best }];
            }
        }
        // A PI-corral leaves no other way on, so its best move is no detour.
        if let Some(best) = self.candidates.iter_mut().min().filter(|_| is_forced) {
            best.weight = 0;
        }
        Some(here.score)
    }
}
