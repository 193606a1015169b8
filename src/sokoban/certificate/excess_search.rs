//! Proves that the stones have some excess, by the forward search of `clearing`: free stones vanish.
//!
//! The excess to be proved is known beforehand. So this only has to visit every position that is reached for less, unless
//! patterns show the rest. Each such position then has the excess to be proved, less that of the way to it.

use super::knowledge::Knowledge;
use crate::grid::Direction;
use crate::search::storage::{Entry, OpenList, Tree};
use crate::search::{Budget, Cost, CycleChecking, Halt, TieBreak};
use crate::sokoban::analysis::HOPELESS;
use crate::sokoban::bitboard::{Bits, Cell};

struct ExcessSearch<'a, const N: usize> {
    knowledge: &'a mut Knowledge<N>,
    needed: Cost,
    tree: Tree,
    open: OpenList,
    /// The stones, and then the first cell of the player's region.
    words: Vec<u64>,
}

/// Whether the `needed` excess is proved, and recorded in the `knowledge`. It gives up once it `is_late`.
pub(super) fn prove<const N: usize>(
    knowledge: &mut Knowledge<N>,
    (stones, player): (Bits<N>, Cell),
    needed: u16,
    is_late: &dyn Fn() -> bool,
    budget: &Budget,
) -> Result<bool, Halt> {
    let mut search = ExcessSearch {
        knowledge,
        needed: needed.into(),
        tree: Tree::new(N * u64::BITS as usize + Cell::BITS as usize, CycleChecking::Full, budget)?,
        open: OpenList::new(TieBreak::LowH, 0, budget),
        words: vec![0; N + 1],
    };
    search.offer(stones, player, 0)?;
    while let Some(Entry { id, g, .. }) = search.open.pop() {
        budget.check()?;
        if g != search.tree.g(id) {
            continue;
        }
        search.knowledge.grow();
        let (stones, player) = search.position(id);
        if is_late() || stones.is_within(search.knowledge.terrain.goals) {
            return Ok(false);
        }
        if search.expand(stones, player, g)? {
            search.tree.close(id);
        }
    }
    for id in 0..search.tree.states().len() as u32 {
        if search.tree.is_closed(id) {
            let (stones, region) = search.position(id);
            search.knowledge.record(stones, region, needed - search.tree.g(id) as u16)?;
        }
    }
    Ok(true)
}

impl<const N: usize> ExcessSearch<'_, N> {
    fn position(&mut self, id: u32) -> (Bits<N>, Cell) {
        self.tree.states().read(id, &mut self.words);
        (Bits::from_words(&self.words), self.words[N] as Cell)
    }

    fn offer(&mut self, stones: Bits<N>, player: Cell, g: Cost) -> Result<(), Halt> {
        self.words[..N].copy_from_slice(stones.words());
        self.words[N] = self.knowledge.region_of(stones, player).into();
        // With the fewest stones first, a search that must fail soon clears the board.
        let Some(id) = self.tree.relax(Tree::NO_PARENT, &self.words, g)? else { return Ok(()) };
        self.open.push(Entry { id, g, h: stones.count() as Cost }, &mut |g, _| g)
    }

    /// Whether the position needs a row of its own.
    fn expand(&mut self, stones: Bits<N>, player: Cell, g: Cost) -> Result<bool, Halt> {
        if self.knowledge.patterns(stones, player, (self.needed - g) as u16, false).is_some() {
            return Ok(false);
        }
        let rest = self.knowledge.without_the_free(stones, player);
        if rest != stones {
            return self.offer(rest, player, g).map(|()| false);
        }
        let terrain = self.knowledge.terrain;
        let reach = terrain.reach(stones, player);
        if self.knowledge.learn_dead_corral(stones, reach)? {
            return Ok(false);
        }
        let movers = self.knowledge.fence(stones, reach).unwrap_or(stones);
        for direction in Direction::ALL {
            for from in terrain.movable(stones, reach, direction) & movers {
                let excess = self.knowledge.costs.least.of(from, direction);
                let after = stones.without(from).with(terrain.step(from, direction));
                if excess != HOPELESS
                    && g + Cost::from(excess) < self.needed
                    && !terrain.has_freeze_deadlock(after)
                {
                    self.offer(after, from, g + Cost::from(excess))?;
                }
            }
        }
        Ok(true)
    }
}
