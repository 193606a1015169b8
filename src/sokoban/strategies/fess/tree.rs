//! The positions that one search has expanded, and their untried moves.

use std::cmp::Reverse;

use super::cells::FeatureSpace;
use super::meeting::Hop;
use super::scene::Scene;
use crate::search::storage::{Column, Id};
use crate::search::{Budget, Halt, Reservation};
use crate::sokoban::bitboard::{Bits, Cell, Terrain};

/// A move that waits to be tried. The order is that of trying.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Candidate {
    pub(super) weight: u16,
    /// The features of where it leads, the most important in the highest bits. Lower is better.
    pub(super) rank: u64,
    pub(super) hop: Hop,
}

impl Candidate {
    fn to_row(self) -> [u64; 2] {
        let (from, to, player) = self.hop;
        [self.rank, bytemuck::cast([from, to, player, self.weight])]
    }

    fn from_row(row: &[u64]) -> Self {
        let [from, to, player, weight]: [u16; 4] = bytemuck::cast(row[1]);
        Self { weight, rank: row[0], hop: (from, to, player) }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Node<const N: usize> {
    pub(super) stones: Bits<N>,
    /// In the table of meetings.
    pub(super) id: Id,
    /// The sum of the weights of the moves that led here.
    pub(super) weight: u32,
    /// The best rank on the way here, and the cell that it lies in. A move for the worse stays in that cell.
    pub(super) best: u64,
    pub(super) cell: u32,
}

pub(super) struct Tree<const N: usize> {
    pub(super) space: FeatureSpace,
    /// Each with the range of its untried candidates.
    nodes: Vec<(Node<N>, u32, u32)>,
    candidates: Column<u64>,
    /// A row for each node, with the colours of its stones in cell order; none if all are alike.
    colours: Option<Column<u16>>,
    memory: Reservation,
}

impl<const N: usize> Tree<N> {
    pub(super) fn new(coloured_stones: Option<usize>, budget: &Budget) -> Self {
        Self {
            space: FeatureSpace::default(),
            nodes: Vec::new(),
            candidates: Column::new(2, budget),
            colours: coloured_stones.map(|stones| Column::new(stones, budget)),
            memory: budget.empty_reservation(),
        }
    }

    pub(super) fn ids(&self) -> impl Iterator<Item = Id> {
        self.nodes.iter().map(|(node, ..)| node.id)
    }

    /// Adds the position of `scene`, and returns its number.
    pub(super) fn add(
        &mut self,
        node: Node<N>,
        scene: &Scene<N>,
        candidates: &mut [Candidate],
    ) -> Result<u32, Halt> {
        self.memory.cover((self.nodes.len() + 1) * (size_of::<Node<N>>() * 3 / 2 + 48))?;
        let (number, first) = (self.nodes.len() as u32, self.candidates.len() as u32);
        candidates.sort_unstable();
        for candidate in &*candidates {
            self.candidates.push_row()?.copy_from_slice(&candidate.to_row());
        }
        if let Some(colours) = &mut self.colours {
            colours
                .push_row()?
                .iter_mut()
                .zip(node.stones)
                .for_each(|(slot, cell)| *slot = scene.colour(cell));
        }
        self.nodes.push((node, first, u32::try_from(self.candidates.len()).map_err(|_| Halt::Memory)?));
        self.offer_next(number);
        Ok(number)
    }

    fn offer_next(&mut self, number: u32) {
        let (node, next, end) = &self.nodes[number as usize];
        if next < end {
            let candidate = Candidate::from_row(self.candidates.row(*next as usize));
            self.space.push(
                node.cell,
                (node.weight + u32::from(candidate.weight), candidate.rank, Reverse(number)),
            );
        }
    }

    /// The next move to try, with the node that it starts from and that node's number.
    pub(super) fn pop(&mut self) -> Option<(u32, Node<N>, Candidate)> {
        let (_, _, Reverse(number)) = self.space.pop()?;
        let (node, next, _) = &mut self.nodes[number as usize];
        let chosen = (number, *node, Candidate::from_row(self.candidates.row(*next as usize)));
        *next += 1;
        self.offer_next(number);
        Some(chosen)
    }

    /// Sets `scene` to a node's position after its stone on `from` has gone to `to`, or off the board.
    pub(super) fn enter(
        &self,
        number: u32,
        (from, to, player): (Cell, Option<Cell>, Cell),
        terrain: &Terrain<N>,
        scene: &mut Scene<N>,
    ) {
        let stones = self.nodes[number as usize].0.stones;
        if let Some(colours) = &self.colours {
            let row = colours.row(number as usize);
            stones.into_iter().zip(row).for_each(|(cell, &colour)| scene.colours[usize::from(cell)] = colour);
            scene.colours[usize::from(to.unwrap_or(from))] = scene.colour(from);
        }
        scene.enter(terrain, to.map_or(stones.without(from), |to| stones.without(from).with(to)), player);
    }
}
