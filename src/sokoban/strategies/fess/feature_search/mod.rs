//! One feature-space search, forward or backward.
//!
//! Each step takes the lightest untried move of some cell of the feature space, and expands the position that it
//! leads to: it generates the macro `moves`, scores each, and lets the advisors make some of them weightless.

mod moves;

use super::advisors::Novelty;
use super::direction_tables::DirectionTables;
use super::features::{Feature, Score};
use super::focus::Focus;
use super::member_search::{Hub, MemberSearch, Visit};
use super::params::SearchParams;
use super::targets::Targets;
use super::transpositions::{Lookup, SearchId, TranspositionTable};
use super::workspace::Workspace;
use crate::search::{Halt, Reservation, effort};
use crate::sokoban::bitboard::{Bits, SearchDirection};
use crate::sokoban::feature_space::{Candidate, ExpandedState, SearchTree, TreeNode};
use crate::sokoban::model::{Hop, MacroMove, WALL};
use crate::sokoban::packing::PackingOrder;
use crate::sokoban::prices;

/// The weight of a move that no advisor names. It is above 1 so that an excess push can weigh less.
const UNADVISED: u16 = 2;
/// The weight of turning to stones out of focus, in a position that is no gain. Less lets the search wander sooner.
const OUT_OF_FOCUS: u16 = 2 * UNADVISED;

pub(super) struct FeatureSearch<const N: usize> {
    params: SearchParams,
    pub(super) order: Option<PackingOrder<N>>,
    /// A position of the other direction, to head for in place of the goals.
    pub(super) aim: Option<Targets<N>>,
    /// For `unfilled`.
    pub(super) layers: Vec<Bits<N>>,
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
    /// By node, in a search with a focus: how far its expansion has got, if it has stones left to move.
    unfinished: Vec<Option<Focus>>,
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
        workspace: &Workspace<N>,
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
            layers: Vec::new(),
            origin: uses(Feature::Nearness)
                .then(|| workspace.facing(id.search_direction.opposite()).lone_targets()),
            id,
            seed: if uses(Feature::Chance) { random.u64(..) } else { 0 },
            measured,
            best_rank: u64::MAX,
            best: None,
            has_progressed: false,
            tree: SearchTree::new(&workspace.puzzle, &workspace.budget),
            unfinished: Vec::new(),
            novelty: Novelty::default(),
            roots,
            state: None,
            moves: Vec::new(),
            candidates: Vec::new(),
            scratch_memory: workspace.budget.empty_reservation(),
            params,
        }
    }

    fn is_forward(&self) -> bool {
        self.id.search_direction == SearchDirection::Forward
    }

    /// Has it go on from a position that another search of the same member has expanded.
    pub(super) fn add_root(&mut self, hub: &Hub, workspace: &mut Workspace<N>) {
        workspace.transpositions.mark_expanded(hub.id, self.id, false);
        self.roots.push(hub.state(&workspace.facing(self.id.search_direction).terrain));
    }

    /// Expands `state`, unless it is known or dead. `parent` already has the weight of the move that led here.
    fn visit(
        &mut self,
        state: &ExpandedState<N>,
        parent: TreeNode<N>,
        focus: Focus,
        workspace: &mut Workspace<N>,
    ) -> Result<Visit, Halt> {
        let (hop, transpositions) = (focus.hop, &mut workspace.transpositions);
        let (id, lookup) = if focus.is_resumed() {
            (parent.id, Lookup::Open)
        } else {
            transpositions.record(state.hash(), self.id, parent.id, hop)?
        };
        match lookup {
            Lookup::Closed => return Ok(Visit::Ordinary),
            Lookup::Met(other) => {
                return Ok(Visit::Met(transpositions.paths(self.id, parent.id, hop, Some(other))));
            }
            Lookup::Open if self.misses_aim(state, hop, workspace) => return Ok(Visit::Ordinary),
            Lookup::Open if self.is_dead(state, hop, workspace) => {
                workspace.transpositions.mark_dead(id);
                return Ok(Visit::Ordinary);
            }
            Lookup::Open => {}
        }
        workspace.meter.expand()?;
        workspace.transpositions.mark_expanded(id, self.id, true);
        let tables = &mut workspace.directions[self.id.search_direction as usize];
        let MacroMove { stones, reach, .. } = state.here;
        let (finished, near) =
            (tables.targets.finished(state, &state.here, stones), self.params.focus.map(|_| hop.to));
        let fence = tables.pi_corral_fence(stones, reach, finished, near.unwrap_or(WALL));
        let worth_moving = state.here.movable(&tables.terrain)
            & fence.unwrap_or_else(|| stones - self.resting_stones(state));
        let (chosen, rest) = self
            .params
            .focus
            .map_or((worth_moving, None), |count| focus.next(&tables.terrain, worth_moving, count));
        self.find_moves(state, chosen, workspace)?;
        if let Some(paths) = self.filter_moves(state, id, workspace)? {
            return Ok(Visit::Met(paths));
        }
        let Some(score) = self.weigh_moves(state, fence.is_some(), workspace) else {
            workspace.transpositions.mark_expanded(id, self.id, false);
            return Ok(Visit::Ordinary);
        };
        workspace.meter.stored.add(usize::from(!focus.is_resumed()));
        self.add_node(state, TreeNode { stones, id, ..parent }, score, rest)?;
        Ok(Visit::Ordinary)
    }

    /// The hub that it heads for, if it has a focus too. It then does without the matching to the goals, which would take
    /// longer than the rest of an expansion.
    fn near_aim(&self) -> Option<&Targets<N>> {
        self.aim.as_ref().filter(|_| self.params.focus.is_some())
    }

    /// Whether the last stone has frozen where that hub has none.
    fn misses_aim(&self, state: &ExpandedState<N>, hop: Hop, workspace: &Workspace<N>) -> bool {
        let (terrain, stones) = (&workspace.facing(self.id.search_direction).terrain, state.here.stones);
        self.is_forward()
            && hop.moves_a_stone()
            && self.near_aim().is_some_and(|aim| !aim.cells.contains(hop.to))
            && !terrain.has_room(&stones, hop.to)
            && terrain.frozen(stones).contains(hop.to)
    }

    /// The costly checks. They also prepare the matching and the user's heuristics for the moves of `state`.
    fn is_dead(&self, state: &ExpandedState<N>, hop: Hop, workspace: &mut Workspace<N>) -> bool {
        let tables = &mut workspace.directions[self.id.search_direction as usize];
        let mut plugins = workspace.plugins.as_mut().filter(|_| self.is_forward());
        let own_checks = if self.near_aim().is_some() {
            DirectionTables::is_plainly_dead
        } else {
            DirectionTables::is_dead
        };
        plugins.as_mut().is_some_and(|plugins| plugins.rejects(state))
            || own_checks(tables, state, hop.to)
            || plugins.is_some_and(|plugins| !plugins.prepare(&self.measured))
    }

    /// The stones that its order leaves alone for now.
    fn resting_stones(&self, state: &ExpandedState<N>) -> Bits<N> {
        let order = self.order.as_ref().filter(|_| self.params.is_eager);
        order.map_or(Bits::EMPTY, |order| order.stage(order.remaining(state, &state.here)).settled)
    }

    /// Files an expanded position. Its moves go to the cell of the best position on the path to it. If stones are
    /// left to move, the `rest` of its expansion waits among them, as a move of no stone.
    fn add_node(
        &mut self,
        state: &ExpandedState<N>,
        mut node: TreeNode<N>,
        score: Score,
        mut rest: Option<Focus>,
    ) -> Result<(), Halt> {
        let SearchParams { features, dimensions, watched, .. } = &self.params;
        let (spanning, finer) = (&features[..*dimensions], &features[*watched..]);
        let rank = score.rank(&self.params.features);
        if let Some(rest) = &mut rest {
            let chance_bits =
                if features.last() == Some(&Feature::Chance) { Feature::Chance.bits() } else { 0 };
            let plain_rank = rank >> chance_bits;
            rest.is_gain |= plain_rank < node.best_rank >> chance_bits;
            // After a gain, the other stones come before any move for the worse.
            let weight = if rest.is_gain { 0 } else { OUT_OF_FOCUS };
            self.candidates.push(Candidate {
                weight,
                rank: plain_rank << chance_bits,
                hop: Hop::none(state.here.player),
            });
        }
        self.unfinished.extend(self.params.focus.map(|_| rest));
        if rank < node.best_rank {
            node.best_rank = rank;
            node.cell = self.tree.space.cell(score.rank(spanning));
        }
        if rank < self.best_rank {
            let finer_bits: u32 = finer.iter().map(|feature| feature.bits()).sum();
            self.has_progressed |= rank.checked_shr(finer_bits) < self.best_rank.checked_shr(finer_bits);
            self.best_rank = rank;
            self.best = Some(Hub::of(state, node.id));
        }
        self.tree.add(node, state, &mut self.candidates).map(drop)
    }
}

impl<const N: usize> MemberSearch<N> for FeatureSearch<N> {
    /// Tries one move.
    fn step(&mut self, workspace: &mut Workspace<N>) -> Result<Visit, Halt> {
        let (state, parent, focus) = if let Some(root) = self.roots.pop() {
            let focus = Focus::new(Hop::none(root.here.player));
            (root, TreeNode::ABOVE_ROOT, focus)
        } else {
            let (Some(untried), Some(mut state)) = (self.tree.pop(), self.state.take()) else {
                return Ok(Visit::Exhausted);
            };
            self.tree.load_child(&untried, &workspace.facing(self.id.search_direction).terrain, &mut state);
            let hop = untried.candidate.hop;
            let rest = if hop.moves_a_stone() { None } else { self.unfinished[untried.number as usize] };
            (
                state,
                TreeNode { weight: untried.path_weight(), ..untried.node },
                rest.unwrap_or(Focus::new(hop)),
            )
        };
        effort::spend(prices::FESS_STEP.of(N));
        let visit = self.visit(&state, parent, focus, workspace);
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
