//! One feature-space search, forward or backward.
//!
//! Each step takes the lightest untried move of some cell of the feature space, and expands the position that it
//! leads to: it generates the macro moves, scores each, and lets the advisors make some of them weightless.

use std::cell::OnceCell;

use super::advisors::{Expansion, Novelty, ScoredMove};
use super::features::{Feature, Score, View};
use super::member_search::{Hub, MemberSearch, Visit};
use super::params::SearchParams;
use super::shared::SharedTables;
use super::targets::Targets;
use super::transpositions::{Lookup, MetPaths, SearchId, TranspositionTable};
use crate::search::storage::Id;
use crate::search::{Halt, Reservation, effort};
use crate::sokoban::bitboard::{Bits, SearchDirection};
use crate::sokoban::feature_space::{Candidate, ExpandedState, SearchTree, TreeNode};
use crate::sokoban::model::{Hop, MacroMove};
use crate::sokoban::packing::PackingOrder;
use crate::sokoban::prices;

/// What each move takes while its position is expanded, beside the move itself: its score and its candidate.
const SCRATCH_BYTES_A_MOVE: usize = 64;

/// The weight of a move that no advisor names. It is above 1 so that an excess push can weigh less.
const UNADVISED: u16 = 2;

pub(super) struct FeatureSearch<const N: usize> {
    params: SearchParams,
    pub(super) order: Option<PackingOrder<N>>,
    /// A position of the other direction, to head for in place of the goals.
    pub(super) aim: Option<Targets<N>>,
    /// The cells whose stones it may move.
    pub(super) part: Bits<N>,
    /// The end that it came from, for `nearness`.
    origin: Option<Targets<N>>,
    id: SearchId,
    /// For `chance`.
    seed: u64,
    /// The features in the order of measuring.
    measured: Vec<Feature>,
    best_rank: u64,
    best: Option<Hub>,
    /// Set when it does better than ever in the watched features.
    has_progressed: bool,
    tree: SearchTree<N>,
    novelty: Novelty<N>,
    /// The first positions that are yet to be expanded.
    roots: Vec<ExpandedState<N>>,
    /// The last position expanded, whose buffers serve for the next.
    state: Option<ExpandedState<N>>,
    moves: Vec<MacroMove<N>>,
    candidates: Vec<Candidate>,
    scratch_memory: Reservation,
}

impl<const N: usize> FeatureSearch<N> {
    pub(super) fn new(
        params: SearchParams,
        roots: Vec<ExpandedState<N>>,
        id: SearchId,
        random: &mut fastrand::Rng,
        shared: &SharedTables<N>,
    ) -> Self {
        let mut measured = params.features.clone();
        if measured.contains(&Feature::Excess) && !measured.contains(&Feature::Distance) {
            measured.push(Feature::Distance);
        }
        measured.sort_unstable();
        let uses = |feature| params.features.contains(&feature);
        Self {
            order: None,
            aim: None,
            part: shared.facing(id.search_direction).terrain.floor,
            origin: uses(Feature::Nearness)
                .then(|| shared.facing(id.search_direction.opposite()).lone_targets()),
            id,
            seed: if uses(Feature::Chance) { random.u64(..) } else { 0 },
            measured,
            best_rank: u64::MAX,
            best: None,
            has_progressed: false,
            tree: SearchTree::new(&shared.puzzle, &shared.budget),
            novelty: Novelty::default(),
            roots,
            state: None,
            moves: Vec::new(),
            candidates: Vec::new(),
            scratch_memory: shared.budget.empty_reservation(),
            params,
        }
    }

    fn is_forward(&self) -> bool {
        self.id.search_direction == SearchDirection::Forward
    }

    /// Expands `state`, unless it is known or dead. `parent` already has the weight of the `hop` that led here.
    fn visit(
        &mut self,
        state: &ExpandedState<N>,
        parent: TreeNode<N>,
        hop: Hop,
        shared: &mut SharedTables<N>,
    ) -> Result<Visit, Halt> {
        let tables = &mut shared.directions[self.id.search_direction as usize];
        let transpositions = &mut shared.transpositions;
        let mut plugins = shared.plugins.as_mut().filter(|_| self.is_forward());
        let mut is_dead = || {
            plugins.as_mut().is_some_and(|plugins| plugins.rejects(state))
                || tables.is_dead(state, hop.to)
                || plugins.as_mut().is_some_and(|plugins| !plugins.prepare(&self.measured))
        };
        let (id, lookup) = transpositions.record(state.hash(), self.id, parent.id, hop)?;
        match lookup {
            Lookup::Closed => return Ok(Visit::Ordinary),
            Lookup::Met(other) => {
                return Ok(Visit::Met(transpositions.paths(self.id, parent.id, hop, Some(other))));
            }
            Lookup::Open if is_dead() => {
                transpositions.mark_dead(id);
                return Ok(Visit::Ordinary);
            }
            Lookup::Open => {}
        }
        shared.meter.expand()?;
        transpositions.mark_expanded(id, self.id, true);
        let MacroMove { stones, reach, .. } = state.here;
        let fence =
            tables.pi_corral_fence(stones, reach, tables.targets.finished(state, &state.here, stones));
        let worth_moving = fence.unwrap_or_else(|| (stones & self.part) - self.resting_stones(state));
        self.moves.clear();
        for from in state.here.movable(&tables.terrain) & worth_moving {
            state.here.extend(&tables.terrain, from, self.params.longest, &mut self.moves);
            self.scratch_memory
                .cover(self.moves.capacity() * (size_of::<MacroMove<N>>() + SCRATCH_BYTES_A_MOVE))?;
        }
        shared.meter.generated.add(self.moves.len());
        if let Some(paths) = self.filter_moves(state, id, shared)? {
            return Ok(Visit::Met(paths));
        }
        let score = self.weigh_moves(state, fence.is_some(), shared);
        shared.meter.stored.add(1);
        self.add_node(state, TreeNode { stones: state.here.stones, id, ..parent }, score)?;
        Ok(Visit::Ordinary)
    }

    /// The stones that its order leaves alone for now.
    fn resting_stones(&self, state: &ExpandedState<N>) -> Bits<N> {
        let Some(order) = &self.order else { return Bits::EMPTY };
        let now = order.stage(order.remaining(state, &state.here));
        if self.params.is_eager { now.settled } else { now.out_of_focus }
    }

    /// Files an expanded position. Its moves go to the cell of the best position on the path to it.
    fn add_node(
        &mut self,
        state: &ExpandedState<N>,
        mut node: TreeNode<N>,
        score: Score,
    ) -> Result<(), Halt> {
        let SearchParams { features, dimensions, watched, .. } = &self.params;
        let (spanning, finer) = (&features[..*dimensions], &features[*watched..]);
        let rank = score.rank(&self.params.features);
        if rank < node.best_rank {
            node.best_rank = rank;
            node.cell = self.tree.space.cell(score.rank(spanning));
        }
        if rank < self.best_rank {
            let finer_bits: u32 = finer.iter().map(|feature| feature.bits()).sum();
            self.has_progressed |= rank.checked_shr(finer_bits) < self.best_rank.checked_shr(finer_bits);
            self.best_rank = rank;
            self.best = Some(Hub { stones: state.arrangement(), player: state.here.player });
        }
        self.tree.add(node, state, &mut self.candidates).map(drop)
    }

    /// Drops the moves that lead to dead or closed positions, and looks for one that ends the search.
    fn filter_moves(
        &mut self,
        state: &ExpandedState<N>,
        id: Id,
        shared: &mut SharedTables<N>,
    ) -> Result<Option<MetPaths>, Halt> {
        let tables = &mut shared.directions[self.id.search_direction as usize];
        let transpositions = &mut shared.transpositions;
        if let Some(plugins) = shared.plugins.as_mut().filter(|_| self.is_forward()) {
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

    /// Turns the moves into candidates, and returns the score of the position itself.
    fn weigh_moves(
        &mut self,
        state: &ExpandedState<N>,
        is_forced: bool,
        shared: &mut SharedTables<N>,
    ) -> Score {
        for targets in self.aim.iter_mut().chain(&mut self.origin) {
            targets.match_state(state);
        }
        shared.feature_tables.count(&self.measured, self.order.is_some(), self.moves.len() + 1);
        let mut view = View {
            state,
            tables: &mut shared.directions[self.id.search_direction as usize],
            order: self.order.as_ref(),
            aim: self.aim.as_mut(),
            origin: self.origin.as_mut(),
            seed: self.seed,
            clearance: OnceCell::new(),
            feature_tables: &mut shared.feature_tables,
            plugins: shared.plugins.as_mut(),
        };
        let mut measure = |step| {
            let score = Score::after(step, &self.measured, &mut view)?;
            Some(ScoredMove { step, score, rank: score.rank(&self.params.features) })
        };
        let here = measure(&state.here).expect("the costly checks found a matching");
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
        here.score
    }
}

impl<const N: usize> MemberSearch<N> for FeatureSearch<N> {
    /// Tries one move.
    fn step(&mut self, shared: &mut SharedTables<N>) -> Result<Visit, Halt> {
        let (state, parent, hop) = if let Some(root) = self.roots.pop() {
            let hop = Hop::none(root.here.player);
            (root, TreeNode::ABOVE_ROOT, hop)
        } else {
            let (Some(untried), Some(mut state)) = (self.tree.pop(), self.state.take()) else {
                return Ok(Visit::Exhausted);
            };
            self.tree.load_child(&untried, &shared.facing(self.id.search_direction).terrain, &mut state);
            (state, TreeNode { weight: untried.path_weight(), ..untried.node }, untried.candidate.hop)
        };
        effort::spend(prices::FESS_STEP.of(N));
        let visit = self.visit(&state, parent, hop, shared);
        self.state = Some(state);
        visit
    }

    fn best(&self) -> Option<&Hub> {
        self.best.as_ref()
    }

    fn take_progress(&mut self) -> bool {
        std::mem::take(&mut self.has_progressed)
    }

    fn unmark(&self, transpositions: &mut TranspositionTable) {
        self.tree.ids().for_each(|id| transpositions.mark_expanded(id, self.id, false));
    }
}
