//! A bound on the pushes that packing the goals must waste. It is A* on pulls from the solved position, in which a stone
//! vanishes once it is free to go back to a start cell.
//!
//! Such a stone is no longer in the way, but it stays in the matching of the stones to the start cells, which is the
//! heuristic. So two stones cannot both count on one start cell.
//!
//! The backward search of `packing` looks alike, but only guesses at a good order: it moves by macro moves, ignores costs
//! and stops when it stalls. A bound needs single pulls, their costs, and the cheapest path.

use super::pull_costs::{Class, PullCosts};
use super::relaxed_tree::Link;
use crate::grid::Direction;
use crate::search::effort::{self, Effort, Slice};
use crate::search::storage::{Entry, Id, OpenList, Priority, Tree};
use crate::search::{Budget, Cost, CycleChecking, Halt, Meter, TieBreak};
use crate::sokoban::analysis::{HOPELESS, MoveCosts, ReducedCosts};
use crate::sokoban::bitboard::{Bits, Cell};
use crate::sokoban::matching::KeyedMatching;
use crate::sokoban::model::Sokoban;
use crate::sokoban::prices;

/// The place of a stone that has not vanished yet, among those that have.
const PRESENT: Class = Class::MAX;

const PULL_BITS: u32 = 16;

/// When a stone is free: if nothing is in its way to any of the starts that are cheapest for it, or to every one.
/// The second gives the higher bound, from a search that may be far larger.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Freedom {
    AnyStart,
    EveryStart,
}

#[derive(Clone, Copy)]
pub(super) struct Request<'a> {
    pub(super) costs: &'a MoveCosts,
    pub(super) freedom: Freedom,
    /// It stops once it has proved so much excess, or has spent so much.
    pub(super) enough: Cost,
    pub(super) allowance: Effort,
    /// Chooses among equal ways.
    pub(super) seed: u64,
}

pub(super) struct Packing<const N: usize> {
    /// No plan has less, by the costs of the request.
    pub(super) excess: Cost,
    /// From the solved position on, the stones that are left. Empty if the search was stopped.
    pub(super) layouts: Vec<Bits<N>>,
}

#[derive(Clone)]
struct State<const N: usize> {
    loose: Bits<N>,
    player: Cell,
    /// Sorted, and filled up with `PRESENT`.
    vanished: Vec<Class>,
    pulls: u16,
}

/// The least excess first, then the fewest stones, and then the fewest pulls, which keeps packing plans short. The h of
/// an entry has those two, and chance decides the rest.
struct Depth;

impl Priority for Depth {
    fn of(&mut self, excess: Cost, h: Cost) -> u64 {
        excess << (2 * PULL_BITS) | h
    }
}

struct BackwardSearch<'a, const N: usize> {
    costs: PullCosts<'a, N>,
    freedom: Freedom,
    tree: Tree,
    open: OpenList,
    matching: KeyedMatching<Class>,
    stones: usize,
    words: Vec<u64>,
}

/// Every goal must be one to fill. `None` if no plan can end on them.
pub(super) fn search<const N: usize>(
    puzzle: &Sokoban,
    reduced_costs: &ReducedCosts,
    request: Request<'_>,
    meter: &mut Meter,
    budget: &Budget,
) -> Result<Option<Packing<N>>, Halt> {
    let (slice, stones) = (Slice::new(request.allowance), puzzle.traits.len());
    let width = N + ((1 + stones) * size_of::<Class>()).div_ceil(size_of::<u64>());
    let mut search = BackwardSearch::<N> {
        costs: PullCosts::new(puzzle, request.costs, budget)?,
        freedom: request.freedom,
        tree: Tree::new(width * u64::BITS as usize, CycleChecking::Full, budget)?,
        open: OpenList::new(TieBreak::Random, request.seed, budget),
        matching: KeyedMatching::new(stones),
        stones,
        words: vec![0; width],
    };
    let _memory = budget.reserve(search.costs.classes.len() * stones * 2 * size_of::<i64>())?;
    search.offer_endings(reduced_costs)?;
    while let Some(entry @ Entry { id, g: least, h }) = search.open.pop() {
        budget.check()?;
        if least >= request.enough || !slice.remains() {
            return Ok(Some(Packing { excess: least, layouts: Vec::new() }));
        }
        let (state, g) = (search.state(id, h as u16), search.tree.g(id));
        let Some(to_come) = search.matched(&state) else { continue };
        if g + to_come > least {
            search.open.push(Entry { g: g + to_come, ..entry }, &mut Depth)?;
            continue;
        }
        meter.expand()?;
        if state.loose.is_within(search.costs.routes.terrain.goals) {
            let layouts = search.tree.path(id).iter().map(|words| Bits::from_words(words)).collect();
            return Ok(Some(Packing { excess: least, layouts }));
        }
        search.expand(&state, Link { parent: id, g, least })?;
    }
    Ok(None)
}

impl<const N: usize> BackwardSearch<'_, N> {
    /// The solved position, with the player in each of its regions.
    fn offer_endings(&mut self, reduced_costs: &ReducedCosts) -> Result<(), Halt> {
        let terrain = self.costs.routes.terrain;
        let loose: Bits<N> = self.costs.puzzle.goals.iter().copied().collect();
        for player in terrain.regions(terrain.floor - loose).filter_map(|region| region.first()) {
            let least = |goal| {
                Some(
                    Cost::from(self.costs.to_start(goal, player)?)
                        + Cost::from(reduced_costs.slack(goal, player)),
                )
            };
            let Some(g) = loose.into_iter().map(least).sum() else { continue };
            let state = State { loose, player, vanished: vec![PRESENT; self.stones], pulls: 0 };
            self.offer(&state, Link::root(g))?;
        }
        Ok(())
    }

    fn offer(&mut self, state: &State<N>, link: Link) -> Result<(), Halt> {
        effort::spend(prices::BACKWARD_NODE.of(N + self.stones));
        let (loose, rest) = self.words.split_at_mut(N);
        let rest: &mut [u16] = bytemuck::cast_slice_mut(rest);
        loose.copy_from_slice(state.loose.words());
        rest[0] = self.costs.routes.terrain.reach(state.loose, state.player).first().unwrap_or(state.player);
        rest[1..=state.vanished.len()].copy_from_slice(&state.vanished);
        let Some(id) = link.file(&mut self.tree, &self.words)? else { return Ok(()) };
        let h = (state.loose.count() as Cost) << PULL_BITS | Cost::from(state.pulls);
        self.open.push(Entry { id, g: link.key(), h }, &mut Depth)
    }

    fn state(&mut self, id: Id, pulls: u16) -> State<N> {
        self.tree.states.read(id, &mut self.words);
        let rest: &[u16] = bytemuck::cast_slice(&self.words[N..]);
        let vanished = rest[1..=self.stones].to_vec();
        State { loose: Bits::from_words(&self.words), player: rest[0], vanished, pulls }
    }

    /// What it costs to give each stone a start of its own.
    fn matched(&mut self, state: &State<N>) -> Option<Cost> {
        let mut classes = state.vanished.clone();
        for (class, cell) in classes.iter_mut().rev().zip(state.loose) {
            *class = self.costs.class(cell, state.player);
        }
        // In order, few rows change from one position to the next.
        classes.sort_unstable();
        for (row, class) in classes.into_iter().enumerate() {
            let pulls = &self.costs.classes[usize::from(class)].row;
            self.matching.set_row(row, class, |costs| costs.copy_from_slice(pulls));
        }
        self.matching.solve()
    }

    fn expand(&mut self, state: &State<N>, link: Link) -> Result<(), Halt> {
        let terrain = self.costs.routes.terrain;
        let reach = terrain.reach(state.loose, state.player);
        let mut after = self.without_the_free(state, reach);
        if after.loose != state.loose {
            return self.offer(&after, link);
        }
        after.pulls = state.pulls.saturating_add(1);
        for direction in Direction::ALL {
            for from in terrain.movable(state.loose, reach, direction) {
                let (to, cost) = (terrain.step(from, direction), self.costs.of_pulls.of(from, direction));
                if cost != HOPELESS {
                    after.loose = state.loose.without(from).with(to);
                    after.player = terrain.step(to, direction);
                    self.offer(&after, Link { g: link.g + Cost::from(cost), ..link })?;
                }
            }
        }
        Ok(())
    }

    fn without_the_free(&mut self, state: &State<N>, reach: Bits<N>) -> State<N> {
        let free = self.costs.free_stones(state.loose, state.player, reach, self.freedom);
        // The optimiser of Rust 1.95 never ends if the loop takes the stones away one by one.
        let mut after = State { loose: state.loose - free, ..state.clone() };
        for from in free {
            let class = self.costs.class(from, state.player);
            after.vanished.insert(after.vanished.partition_point(|&other| other < class), class);
            after.vanished.pop();
        }
        after
    }
}
