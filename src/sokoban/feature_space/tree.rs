//! The positions that one search has expanded, and their untried moves.

use std::cmp::Reverse;
use std::ops::Range;

use super::cells::{FeatureSpace, Offer};
use super::state::{ExpandedState, Tag};
use crate::search::storage::{Column, Id};
use crate::search::{Budget, Halt, Reservation};
use crate::sokoban::bitboard::{Bits, Terrain};
use crate::sokoban::model::{Hop, Sokoban};

/// The parent of a root.
pub(crate) const NO_PARENT: Id = Id::MAX;

/// A node's offer in the feature space and its range of candidates, with room for their vectors to grow.
const OVERHEAD_BYTES_A_NODE: usize = 48;

/// A move that waits to be tried. The order is that of trying.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Candidate {
    pub(crate) weight: u16,
    /// The features of where it leads, the most important in the highest bits. Lower is better.
    pub(crate) rank: u64,
    pub(crate) hop: Hop,
}

impl Candidate {
    fn to_row(self) -> [u64; 2] {
        let Hop { from, to, player } = self.hop;
        [self.rank, bytemuck::cast([from, to, player, self.weight])]
    }

    fn from_row(row: &[u64]) -> Self {
        let [from, to, player, weight]: [u16; 4] = bytemuck::cast(row[1]);
        Self { weight, rank: row[0], hop: Hop { from, to, player } }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct TreeNode<const N: usize> {
    pub(crate) stones: Bits<N>,
    /// In the transposition table.
    pub(crate) id: Id,
    /// The sum of the weights of the moves that led here.
    pub(crate) weight: u32,
    /// The best rank on the way here, and the cell that it lies in. A move for the worse stays in that cell.
    pub(crate) best_rank: u64,
    pub(crate) cell: u32,
}

impl<const N: usize> TreeNode<N> {
    /// What a root inherits.
    pub(crate) const ABOVE_ROOT: Self =
        Self { stones: Bits::EMPTY, id: NO_PARENT, weight: 0, best_rank: u64::MAX, cell: 0 };
}

/// The move whose turn has come, with the node that it starts from.
pub(crate) struct Untried<const N: usize> {
    /// Nodes are numbered as they are added.
    pub(crate) number: u32,
    pub(crate) node: TreeNode<N>,
    pub(crate) candidate: Candidate,
}

impl<const N: usize> Untried<N> {
    pub(crate) fn path_weight(&self) -> u32 {
        self.node.weight + u32::from(self.candidate.weight)
    }
}

pub(crate) struct SearchTree<const N: usize> {
    /// Holds only the first untried move of each node.
    pub(crate) space: FeatureSpace,
    /// Each with the range of its untried candidates.
    nodes: Vec<(TreeNode<N>, Range<u32>)>,
    candidates: Column<u64>,
    /// A row for each node, with the tags of its stones in cell order; none if all are alike.
    tags: Option<Column<Tag>>,
    memory: Reservation,
}

impl<const N: usize> SearchTree<N> {
    pub(crate) fn new(puzzle: &Sokoban, budget: &Budget) -> Self {
        Self {
            space: FeatureSpace::default(),
            nodes: Vec::new(),
            candidates: Column::new(2, budget),
            tags: (puzzle.traits.first() != puzzle.traits.last())
                .then(|| Column::new(puzzle.traits.len(), budget)),
            memory: budget.empty_reservation(),
        }
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = Id> {
        self.nodes.iter().map(|(node, _)| node.id)
    }

    /// Adds the position of `state`, and returns its number.
    pub(crate) fn add(
        &mut self,
        node: TreeNode<N>,
        state: &ExpandedState<N>,
        candidates: &mut [Candidate],
    ) -> Result<u32, Halt> {
        self.memory
            .cover((self.nodes.len() + 1) * (size_of::<TreeNode<N>>() * 3 / 2 + OVERHEAD_BYTES_A_NODE))?;
        let (number, first) = (self.nodes.len() as u32, self.candidates.len() as u32);
        candidates.sort_unstable();
        for candidate in &*candidates {
            self.candidates.push_row()?.copy_from_slice(&candidate.to_row());
        }
        if let Some(tags) = &mut self.tags {
            for (slot, cell) in tags.push_row()?.iter_mut().zip(node.stones) {
                *slot = state.tags[usize::from(cell)];
            }
        }
        let end = u32::try_from(self.candidates.len()).map_err(|_| Halt::Memory)?;
        self.nodes.push((node, first..end));
        self.offer_next(number);
        Ok(number)
    }

    fn offer_next(&mut self, number: u32) {
        let (node, untried) = &self.nodes[number as usize];
        if !untried.is_empty() {
            let Candidate { weight, rank, .. } =
                Candidate::from_row(self.candidates.row(untried.start as usize));
            self.space.push(
                node.cell,
                Offer { weight: node.weight + u32::from(weight), rank, node: Reverse(number) },
            );
        }
    }

    pub(crate) fn pop(&mut self) -> Option<Untried<N>> {
        let Reverse(number) = self.space.pop()?.node;
        let (node, untried) = &mut self.nodes[number as usize];
        let candidate = Candidate::from_row(self.candidates.row(untried.next()? as usize));
        let chosen = Untried { number, node: *node, candidate };
        self.offer_next(number);
        Some(chosen)
    }

    /// Sets `state` to the position after a move. After a move of no stone, that is the node's own.
    pub(crate) fn load_child(
        &self,
        untried: &Untried<N>,
        terrain: &Terrain<N>,
        state: &mut ExpandedState<N>,
    ) {
        let hop @ Hop { from, to, player } = untried.candidate.hop;
        self.load_tags(untried, state);
        if !hop.moves_a_stone() {
            return state.enter(terrain, untried.node.stones, player);
        }
        state.tags[usize::from(to)] = state.tags[usize::from(from)];
        state.enter(terrain, untried.node.stones.without(from).with(to), player);
    }

    /// The same, with the stone that moved taken off the board.
    pub(crate) fn load_child_without_stone(
        &self,
        untried: &Untried<N>,
        terrain: &Terrain<N>,
        state: &mut ExpandedState<N>,
    ) {
        let Hop { from, player, .. } = untried.candidate.hop;
        self.load_tags(untried, state);
        state.enter(terrain, untried.node.stones.without(from), player);
    }

    fn load_tags(&self, untried: &Untried<N>, state: &mut ExpandedState<N>) {
        let Some(tags) = &self.tags else { return };
        for (cell, &tag) in untried.node.stones.into_iter().zip(tags.row(untried.number as usize)) {
            state.tags[usize::from(cell)] = tag;
        }
    }
}
