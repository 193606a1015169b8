//! The excess of untangling the stones: A* on excess pushes, in which a stone vanishes once it is free to go home.

use super::relaxed_state::RelaxedState;
use super::relaxed_tree::{Link, RelaxedTree};
use super::tables::ClearingTables;
use crate::search::effort::{self, Slice};
use crate::search::storage::{Entry, OpenList};
use crate::search::{Budget, Cost, Halt, Progress, TieBreak};
use crate::sokoban::bitboard::Bits;
use crate::sokoban::prices;

pub(super) struct ForwardSearch<const N: usize> {
    tree: RelaxedTree<N>,
    /// An entry's g is the least excess of a plan through it, and its h, which breaks ties, counts its stones.
    open: OpenList,
    /// No plan has less; `None` once it is known that there is no plan.
    pub(super) excess: Option<Cost>,
}

impl<const N: usize> ForwardSearch<N> {
    /// For the stones that start on `cells`, alone on the board.
    pub(super) fn new(tables: &ClearingTables<N>, cells: Bits<N>, budget: &Budget) -> Result<Self, Halt> {
        let start = tables.start(cells);
        let mut search = Self {
            tree: RelaxedTree::new(tables.terrain, start, false, budget)?,
            open: OpenList::new(TieBreak::LowH, 0, budget),
            excess: Some(0),
        };
        search.offer(&start, Link::root(0))?;
        Ok(search)
    }

    pub(super) fn advance(&mut self, tables: &mut ClearingTables<N>, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() {
            if self.step(tables)? == Progress::Done {
                return Ok(Progress::Done);
            }
        }
        Ok(Progress::Running)
    }

    fn offer(&mut self, state: &RelaxedState<N>, link: Link) -> Result<(), Halt> {
        let Some(id) = self.tree.offer(state, link)? else { return Ok(()) };
        self.open.push(Entry { id, g: link.key(), h: state.loose.count() as Cost }, &mut |g, _| g)
    }

    fn step(&mut self, tables: &mut ClearingTables<N>) -> Result<Progress, Halt> {
        let Some(entry @ Entry { id, g: least, .. }) = self.open.pop() else {
            self.excess = None;
            return Ok(Progress::Done);
        };
        effort::spend(prices::RELAXED_POP);
        self.excess = self.excess.max(Some(least));
        if self.tree.nodes.is_closed(id) {
            return Ok(Progress::Running);
        }
        let (state, g) = (self.tree.state(id), self.tree.nodes.g(id));
        // The database is asked only now, and a node that it shows to be dearer waits again.
        let Some(to_come) = tables.least_excess(&state) else { return Ok(Progress::Running) };
        if g + to_come > least {
            self.open.push(Entry { g: g + to_come, ..entry }, &mut |g, _| g)?;
            return Ok(Progress::Running);
        }
        self.tree.nodes.close(id);
        tables.meter.expand()?;
        if tables.is_cleared(&state) {
            return Ok(Progress::Done);
        }
        let (reach, link) = (tables.terrain.reach(state.loose, state.player), Link { parent: id, g, least });
        let rest = tables.without_the_free(state, reach);
        if rest.loose == state.loose {
            let costs = tables.database.reduced_costs.clone();
            tables.for_each_push(&state, reach, &costs, |after, excess| {
                self.offer(after, Link { g: g + excess, ..link })
            })?;
        } else {
            self.offer(&rest, link)?;
        }
        Ok(Progress::Running)
    }
}
