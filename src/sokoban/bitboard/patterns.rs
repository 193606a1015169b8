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

/// Stones that are dead while the player is on one of these cells.
#[derive(Clone, Copy)]
pub(crate) struct DeadPattern<const N: usize> {
    pub(crate) stones: Bits<N>,
    pub(crate) players: Bits<N>,
    pub(crate) origin: Origin,
}

/// It holds its children themselves, so that a step down reads one new place in memory.
struct TrieNode<const N: usize> {
    /// The cell of each of `children`, in order.
    branches: Bits<N>,
    children: Vec<Self>,
    /// The player's cells of all of `ends`, which is then read only for a match.
    players: Bits<N>,
    /// The patterns that end here.
    ends: Vec<(Bits<N>, u16)>,
}

impl<const N: usize> TrieNode<N> {
    const EMPTY: Self =
        Self { branches: Bits::EMPTY, children: Vec::new(), players: Bits::EMPTY, ends: Vec::new() };

    /// `path` has the stones that lead to this node, and has them again at the end.
    fn find(
        &self,
        path: &mut Bits<N>,
        stones: &Bits<N>,
        player: Cell,
        accept: &mut impl FnMut(Bits<N>, u16) -> bool,
    ) -> bool {
        effort::spend(prices::PATTERN_NODE);
        let is_accepted =
            |(players, value): &(Bits<N>, u16)| players.contains(player) && accept(*path, *value);
        if self.players.contains(player) && self.ends.iter().any(is_accepted) {
            return true;
        }
        (self.branches & *stones).into_iter().any(|cell| {
            path.insert(cell);
            let is_found = self.children[self.branches.count_below(cell)].find(path, stones, player, accept);
            path.remove(cell);
            is_found
        })
    }
}

pub(crate) struct Patterns<const N: usize> {
    /// Its children are the cells that patterns are filed under.
    root: TrieNode<N>,
    nodes: usize,
    /// The dead patterns that are yet to be passed on, if anyone wants them.
    news: Option<Vec<DeadPattern<N>>>,
    memory: Reservation,
}

impl<const N: usize> Patterns<N> {
    pub(crate) fn new(budget: &Budget) -> Self {
        Self { root: TrieNode::EMPTY, nodes: 0, news: None, memory: budget.empty_reservation() }
    }

    /// A set that keeps its new dead patterns for [`take_news`](Self::take_news).
    pub(crate) fn with_news(self) -> Self {
        Self { news: Some(Vec::new()), ..self }
    }

    pub(crate) fn take_news(&mut self) -> Vec<DeadPattern<N>> {
        self.news.as_mut().map(std::mem::take).unwrap_or_default()
    }

    /// Files a pattern under one of its stones.
    pub(crate) fn insert(
        &mut self,
        anchor: Cell,
        stones: Bits<N>,
        players: Bits<N>,
        value: u16,
    ) -> Result<(), Halt> {
        self.memory.cover((self.nodes + stones.count()) * (2 * size_of::<TrieNode<N>>() + 64))?;
        let mut node = &mut self.root;
        for cell in std::iter::once(anchor).chain(stones.without(anchor)) {
            let place = node.branches.count_below(cell);
            if !node.branches.contains(cell) {
                node.branches.insert(cell);
                // Most nodes have one child, and a vector would make room for four.
                node.children.reserve_exact(usize::from(node.children.is_empty()));
                node.children.insert(place, TrieNode::EMPTY);
                self.nodes += 1;
            }
            node = &mut node.children[place];
        }
        node.players |= players;
        node.ends.reserve_exact(1);
        node.ends.push((players, value));
        Ok(())
    }

    /// Files a pattern under each of its stones, so that it is found from whichever moved last.
    pub(crate) fn insert_everywhere(
        &mut self,
        stones: Bits<N>,
        players: Bits<N>,
        origin: Origin,
    ) -> Result<(), Halt> {
        let pattern = DeadPattern { stones, players, origin };
        self.insert_known(&pattern)?;
        self.news.iter_mut().for_each(|news| news.push(pattern));
        Ok(())
    }

    /// The same for a pattern that is no news.
    pub(crate) fn insert_known(
        &mut self,
        &DeadPattern { stones, players, origin }: &DeadPattern<N>,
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
        let TrieNode { branches, children, .. } = &self.root;
        branches.contains(anchor)
            && children[branches.count_below(anchor)].find(&mut Bits::one(anchor), &stones, player, accept)
    }
}
