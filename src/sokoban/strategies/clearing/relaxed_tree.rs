//! The search tree that the forward searches of `clearing` have in common, and the pushes that they try.

use super::relaxed_state::RelaxedState;
use super::tables::ClearingTables;
use crate::grid::Direction;
use crate::search::storage::{Id, Tree};
use crate::search::{Budget, Cost, CycleChecking, Halt, effort};
use crate::sokoban::analysis::{HOPELESS, PiCorralFinder, ReducedCosts};
use crate::sokoban::bitboard::{Bits, Terrain};
use crate::sokoban::prices;

/// How a node is reached.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) parent: Id,
    /// The excess so far.
    pub(super) g: Cost,
    /// The least excess of a plan through the parent, which holds for its children too.
    pub(super) least: Cost,
}

impl Link {
    pub(super) fn root(g: Cost) -> Self {
        Self { parent: Tree::NO_PARENT, g, least: g }
    }

    /// The least excess of a plan through the node.
    pub(super) fn key(self) -> Cost {
        self.g.max(self.least)
    }

    /// Files a packed state. `None` if it is known at no higher cost.
    #[inline]
    pub(super) fn file(self, tree: &mut Tree, words: &[u64]) -> Result<Option<Id>, Halt> {
        let reached = tree.reach(words, self.parent)?;
        let Some((id, _)) = reached.filter(|&(id, is_new)| is_new || self.g < tree.g(id)) else {
            return Ok(None);
        };
        tree.link(id, self.parent, self.g).map(|()| Some(id))
    }
}

pub(super) struct RelaxedTree<const N: usize> {
    pub(super) nodes: Tree,
    terrain: Terrain<N>,
    start: RelaxedState<N>,
    /// A packed state, of which the nodes hold the first `width` words.
    words: Vec<u64>,
    width: usize,
}

impl<const N: usize> RelaxedTree<N> {
    /// An empty tree, for a search from `start` that `delivers` stones or not.
    pub(super) fn new(
        terrain: Terrain<N>,
        start: RelaxedState<N>,
        delivers: bool,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let width = start.words_in_use(delivers);
        let nodes = Tree::new(width * u64::BITS as usize, CycleChecking::Full, budget)?;
        Ok(Self { nodes, terrain, start, words: vec![0; RelaxedState::<N>::WORDS], width })
    }

    /// `None` if the state is known at no higher cost.
    pub(super) fn offer(&mut self, state: &RelaxedState<N>, link: Link) -> Result<Option<Id>, Halt> {
        effort::spend(prices::RELAXED_NODE.of(N));
        let player = self.terrain.reach(state.stones(), state.player).first().unwrap_or(state.player);
        state.with_player(player).pack(&mut self.words);
        link.file(&mut self.nodes, &self.words[..self.width])
    }

    pub(super) fn state(&mut self, id: Id) -> RelaxedState<N> {
        self.nodes.states.read(id, &mut self.words[..self.width]);
        self.start.unpack(&self.words)
    }

    pub(super) fn path(&self, id: Id) -> Vec<RelaxedState<N>> {
        let unpack = |mut words: Vec<u64>| {
            words.resize(RelaxedState::<N>::WORDS, 0);
            self.start.unpack(&words)
        };
        self.nodes.path(id).into_iter().map(unpack).collect()
    }
}

impl<const N: usize> ClearingTables<N> {
    /// Shows `visit` each push of a loose stone that is worth trying: the state after it, and its excess by `costs`.
    pub(super) fn for_each_push(
        &mut self,
        state: &RelaxedState<N>,
        reach: Bits<N>,
        costs: &ReducedCosts,
        mut visit: impl FnMut(&RelaxedState<N>, Cost) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        if self.is_dead(state.stones(), reach, state.player) {
            return Ok(());
        }
        let (terrain, loose) = (self.terrain.with_walls(state.filled), state.loose);
        let corrals =
            PiCorralFinder { terrain: &terrain, stones: loose, reach, unfinished: loose - terrain.goals };
        let worth_pushing = self.shortcuts.pi_corral.then(|| corrals.best_fence()).flatten().unwrap_or(loose);
        self.counts.pi_corral.add(1, terrain.count_moves(loose, reach, loose - worth_pushing));
        self.counts.dead_squares.add(1, terrain.count_dead_moves(loose, reach));
        for direction in Direction::ALL {
            for from in terrain.movable(loose, reach, direction) & worth_pushing {
                let excess = costs.by_colour[state.colour_on(from)].of(from, direction);
                let to = terrain.step(from, direction);
                let after = state.after_push(from, to);
                self.meter.generated.add(1);
                effort::spend(N * prices::RELAXED_PUSH);
                if excess != HOPELESS && !self.is_dead_after(after.loose, after.filled, from, to) {
                    visit(&after, excess.into())?;
                }
            }
        }
        Ok(())
    }
}
