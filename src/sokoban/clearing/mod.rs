//! `clearing`: a bound on the pushes of a large level, from the cheapest way to clear its board.
//!
//! A stone that can be taken to a goal free of [`Tolls`] is taken off the board. That never makes a plan
//! dearer, and it removes what drowns A*: all the orders in which the easy stones can go home. What is left
//! is a search of the clutter.

use std::sync::Arc;

use super::analysis::{HOPELESS, Penalties, Tolls};
use super::deadlocks::corral::Corrals;
use super::deadlocks::freeze::frozen;
use super::pruning::pi_corral::Yard;
use super::{Bits, Cell, Patterns, Sokoban, Terrain, with_width};
use crate::grid::Direction;
use crate::search::effort::{self, Effort, Slice};
use crate::search::storage::{Entry, Id, OpenList, Tree, hash};
use crate::search::strategies::best_first::{Formula, Ranking};
use crate::search::{Claims, Cost, CycleChecking, Guarantee, Halt, Meter, Plugin, Progress, Puzzle, Run, Search, Setup, Stride, TieBreak};

struct Clearing<const N: usize> {
    run: Run,
    puzzle: Arc<Sokoban>,
    claims: Claims,
    meter: Meter,
    terrain: Terrain<N>,
    tolls: Arc<Tolls>,
    penalties: Penalties<N>,
    corrals: Corrals<N>,
    lessons: Patterns<N>,
    tree: Tree,
    /// By tolls paid and tolls to come; among equals, by the stones that are left.
    open: OpenList,
    ranking: Ranking,
    bound: Cost,
    spent: Effort,
    stack: Vec<(Cell, Bits<N>)>,
}

const SHIFT: u32 = 20;

impl<const N: usize> Clearing<N> {
    fn new(run: &Run, tolls: Arc<Tolls>) -> Result<Self, Halt> {
        let (puzzle, budget) = (run.puzzle::<Sokoban>(), &run.budget);
        let mut search = Self {
            run: run.clone(),
            claims: run.claims(),
            meter: run.meter(),
            terrain: Terrain::new(&puzzle),
            penalties: Penalties::new(&puzzle, tolls.clone(), crate::knob!("PDB", 4) as usize, budget),
            tolls,
            corrals: Corrals::new(&puzzle, budget).with_stones_missing(),
            lessons: Patterns::new(&budget.portion(0.1)),
            tree: Tree::new(64 * N + 32, CycleChecking::Full, budget)?,
            open: OpenList::new(TieBreak::LowH, 0, budget),
            ranking: Ranking::new(Formula::Weighted(vec![1.0])),
            bound: 0,
            spent: 0,
            stack: Vec::new(),
            puzzle,
        };
        let start = search.puzzle.start_position();
        search.offer(start.stones(), start.player, Tree::NO_PARENT, 0, 0)?;
        Ok(search)
    }

    /// Whether the stone on `from` can reach a goal free of toll while the others stand still.
    fn can_leave(&mut self, stones: Bits<N>, reach: Bits<N>, from: Cell) -> bool {
        let (terrain, free) = (&self.terrain, self.terrain.floor - stones.without(from));
        let mut visited = [Bits::<N>::EMPTY; 4];
        self.stack.clear();
        self.stack.push((from, reach));
        while let Some((cell, reach)) = self.stack.pop() {
            for direction in Direction::ALL {
                let to = terrain.step(cell, direction);
                if self.tolls.of_push(cell, direction) == 0
                    && reach.contains(terrain.step(cell, direction.opposite()))
                    && free.contains(to)
                    && !visited[direction as usize].contains(to)
                {
                    if terrain.goals.contains(to) {
                        return true;
                    }
                    effort::spend(20 + 10 * N);
                    visited[direction as usize].insert(to);
                    self.stack.push((to, terrain.flood(Bits::one(cell), free.without(to))));
                }
            }
        }
        false
    }

    /// The stones that cannot leave, and the player's reach among them.
    fn settle(&mut self, mut stones: Bits<N>, player: Cell) -> (Bits<N>, Bits<N>) {
        loop {
            let (before, mut reach) = (stones, self.terrain.reach(stones, player));
            for from in stones & self.terrain.beside(reach) {
                if self.terrain.goals.contains(from) || self.can_leave(stones, reach, from) {
                    stones.remove(from);
                    reach = self.terrain.flood(reach, self.terrain.floor - stones);
                }
            }
            if stones == before {
                return (stones, reach);
            }
        }
    }

    fn offer(&mut self, stones: Bits<N>, player: Cell, parent: Id, g: Cost, least: Cost) -> Result<(), Halt> {
        effort::spend(100 + 20 * N);
        let mut state = stones.words().to_vec();
        state.push(self.terrain.reach(stones, player).first().map_or(0, u64::from));
        let Some((id, is_new)) = self.tree.reach(&state, hash(&state), parent)? else { return Ok(()) };
        if is_new || g < self.tree.g(id) {
            self.meter.stored.add(usize::from(is_new));
            self.tree.link(id, parent, g)?;
            let f = g.max(least);
            self.open.push(Entry { id, g: f << SHIFT, h: stones.count() as Cost }, &mut self.ranking)?;
        }
        Ok(())
    }

    fn expand(&mut self, Entry { id, g: f, h: left }: Entry) -> Result<Progress, Halt> {
        let (f, g, state) = (f >> SHIFT, self.tree.g(id), self.tree.state(id));
        if self.tree.is_closed(id) {
            return Ok(Progress::Running);
        }
        if f > self.bound || id == 0 {
            let start = self.puzzle.start_position();
            self.bound = f;
            self.claims.frontier(self.tolls.pushes(start.cells(), start.player, f) * self.puzzle.least_move_cost(Stride::Leaps));
        }
        let (before, player) = (Bits::from_words(&state), state[N] as Cell);
        let Some(least) = self.penalties.least_tolls(before, player).map(|tolls| g + tolls) else { return Ok(Progress::Running) };
        if least > f {
            return self.open.push(Entry { id, g: least << SHIFT, h: left }, &mut self.ranking).map(|()| Progress::Running);
        }
        self.tree.close(id);
        self.meter.expand()?;
        let (stones, reach) = self.settle(before, player);
        if stones.is_within(self.terrain.goals) {
            return Ok(Progress::Done);
        }
        if stones != before {
            return self.offer(stones, player, id, g, f).map(|()| Progress::Running);
        }
        if stones.into_iter().any(|cell| self.lessons.any(cell, stones, player)) { return Ok(Progress::Running); }
        if crate::knob!("COR", 1) == 1 && self.corrals.is_dead(stones, reach, stones) {
            if let Some((stones, players)) = self.corrals.take_lesson() {
                let _ = self.lessons.insert_everywhere(stones, players);
            }
            return Ok(Progress::Running);
        }
        let terrain = self.terrain;
        let fence = Yard { terrain: &terrain, stones, reach, unfinished: stones - terrain.goals }.best_fence();
        for direction in Direction::ALL {
            for from in terrain.movable(stones, reach, direction) & fence.unwrap_or(stones) {
                let (to, toll) = (terrain.step(from, direction), self.tolls.of_push(from, direction));
                let after = stones.without(from).with(to);
                self.meter.generated.add(1);
                if toll != HOPELESS && frozen(&terrain, after).is_within(terrain.goals) && !self.lessons.any(to, after, from) {
                    self.offer(after, from, id, g + Cost::from(toll), f)?;
                }
            }
        }
        Ok(Progress::Running)
    }
}

impl<const N: usize> Search for Clearing<N> {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        self.penalties.grow(self.spent * crate::knob!("PSUB", 100) as u64 / 100 + 1_000_000);
        self.spent += slice.left();
        while slice.remains() {
            let Some(entry) = self.open.pop() else {
                self.claims.no_plan("the stones cannot even be cleared off the board");
                return Ok(Progress::Done);
            };
            if self.expand(entry)? == Progress::Done {
                self.run.incumbent.note_obstacle("`clearing` gives a bound, and no plan");
                return Ok(Progress::Done);
            }
        }
        Ok(Progress::Running)
    }
}

fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
    let puzzle = run.puzzle::<Sokoban>();
    let Some(tolls) = Tolls::new(&puzzle, &run.budget)? else { return run.search(&setup.under("astar")) };
    with_width!(puzzle.board, N => Ok(Box::new(Clearing::<N>::new(run, Arc::new(tolls))?)))
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    Plugin::strategy("clearing", "a bound on the pushes", Guarantee::None, start)
}
