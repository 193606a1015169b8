//! A set of patterns: some stones, some cells for the player, and a value.
//!
//! A pattern matches every position that has at least its stones and the player on one of its cells. The
//! patterns form a trie over their stones, so a look-up follows only the stones that are present.

use super::{Bits, Cell};
use crate::search::{Budget, Halt, Reservation, effort};
use crate::sokoban::prices;

/// How a dead pattern was found. It is the pattern's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Subset,
    Corral,
}

struct TrieNode<const N: usize> {
    /// The cells that `children` lists.
    branches: Bits<N>,
    children: Vec<(Cell, u32)>,
    /// The patterns that end here.
    ends: Vec<(Bits<N>, u16)>,
}

impl<const N: usize> TrieNode<N> {
    const EMPTY: Self = Self { branches: Bits::EMPTY, children: Vec::new(), ends: Vec::new() };
}

pub(crate) struct Patterns<const N: usize> {
    /// The root of each cell's trie, by cell, once there is any pattern.
    roots: Vec<u32>,
    nodes: Vec<TrieNode<N>>,
    memory: Reservation,
}

impl<const N: usize> Patterns<N> {
    pub(crate) fn new(budget: &Budget) -> Self {
        Self { roots: Vec::new(), nodes: vec![TrieNode::EMPTY], memory: budget.empty_reservation() }
    }

    /// Files a pattern under one of its stones.
    pub(crate) fn insert(
        &mut self,
        anchor: Cell,
        stones: Bits<N>,
        players: Bits<N>,
        value: u16,
    ) -> Result<(), Halt> {
        self.memory.cover((self.nodes.len() + stones.count()) * (3 * size_of::<TrieNode<N>>() + 64))?;
        self.roots.resize(N * 64, 0);
        if self.roots[usize::from(anchor)] == 0 {
            self.roots[usize::from(anchor)] = self.nodes.len() as u32;
            self.nodes.push(TrieNode::EMPTY);
        }
        let mut at = self.roots[usize::from(anchor)] as usize;
        for cell in stones.without(anchor) {
            let fresh = self.nodes.len() as u32;
            let node = &mut self.nodes[at];
            let place = node.children.partition_point(|&(other, _)| other < cell);
            if !node.branches.contains(cell) {
                node.branches.insert(cell);
                node.children.insert(place, (cell, fresh));
                self.nodes.push(TrieNode::EMPTY);
            }
            at = self.nodes[at].children[place].1 as usize;
        }
        self.nodes[at].ends.reserve_exact(1);
        self.nodes[at].ends.push((players, value));
        Ok(())
    }

    /// Files a pattern under each of its stones, so that it is found from whichever moved last.
    pub(crate) fn insert_everywhere(
        &mut self,
        stones: Bits<N>,
        players: Bits<N>,
        origin: Origin,
    ) -> Result<(), Halt> {
        stones.into_iter().try_for_each(|anchor| self.insert(anchor, stones, players, origin as u16))
    }

    /// Whether a pattern filed under `anchor` matches.
    #[inline]
    pub(crate) fn any(&self, anchor: Cell, stones: Bits<N>, player: Cell) -> bool {
        self.find(anchor, stones, player, &mut |_, _| true)
    }

    /// The same, with the origin of that pattern.
    #[inline]
    pub(crate) fn origin(&self, anchor: Cell, stones: Bits<N>, player: Cell) -> Option<Origin> {
        let mut origin = None;
        self.find(anchor, stones, player, &mut |_, value| {
            origin = Some(if value == Origin::Subset as u16 { Origin::Subset } else { Origin::Corral });
            true
        });
        origin
    }

    /// The origin of any pattern that matches. Each is looked for under its lowest stone alone.
    pub(crate) fn origin_of_any(&self, stones: Bits<N>, player: Cell) -> Option<Origin> {
        let mut rest = stones;
        stones.into_iter().find_map(|lowest| {
            rest.remove(lowest);
            self.origin(lowest, rest, player)
        })
    }

    pub(crate) fn any_at_all(&self, stones: Bits<N>, player: Cell) -> bool {
        self.origin_of_any(stones, player).is_some()
    }

    /// Shows `accept` the stones and the value of each match filed under `anchor`, until it says `true`.
    #[inline]
    pub(crate) fn find(
        &self,
        anchor: Cell,
        stones: Bits<N>,
        player: Cell,
        accept: &mut impl FnMut(Bits<N>, u16) -> bool,
    ) -> bool {
        let root = self.roots.get(usize::from(anchor)).map_or(0, |&root| root as usize);
        root != 0 && self.descend(root, Bits::one(anchor), &stones, player, accept)
    }

    fn descend(
        &self,
        at: usize,
        path: Bits<N>,
        stones: &Bits<N>,
        player: Cell,
        accept: &mut impl FnMut(Bits<N>, u16) -> bool,
    ) -> bool {
        effort::spend(prices::PATTERN_NODE);
        let node = &self.nodes[at];
        node.ends.iter().any(|(players, value)| players.contains(player) && accept(path, *value))
            || (node.branches & *stones).into_iter().any(|cell| {
                let (_, child) = node.children[node.branches.count_below(cell)];
                self.descend(child as usize, path.with(cell), stones, player, accept)
            })
    }
}
