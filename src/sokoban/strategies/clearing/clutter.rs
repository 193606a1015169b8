//! The search of the clutter: A* on tolls, in which the stones that are free to go are dealt with at once.

use std::sync::Arc;

use super::dock::Dock;
use super::routes::Routes;
use crate::grid::Direction;
use crate::search::effort::{self, Effort, MILLISECOND};
use crate::search::storage::{Entry, Id, OpenList, Priority, Tree, hash};
use crate::search::{Budget, Cost, CycleChecking, Halt, Meter, Run, TieBreak};
use crate::sokoban::analysis::{HOPELESS, PatternDatabase, PiCorralFinder, ReducedCosts};
use crate::sokoban::bitboard::{Bits, Cell, Patterns, Terrain};
use crate::sokoban::deadlocks::corral::Corrals;
use crate::sokoban::model::Sokoban;

/// What the searches of one level share.
pub(super) struct Knowledge<const N: usize> {
    pub(super) puzzle: Arc<Sokoban>,
    pub(super) tolls: Arc<ReducedCosts>,
    routes: Routes<N>,
    penalties: PatternDatabase<N>,
    corrals: Corrals<N>,
    lessons: Patterns<N>,
    meter: Meter,
}

impl<const N: usize> Knowledge<N> {
    pub(super) fn new(run: &Run, tolls: Arc<ReducedCosts>) -> Self {
        let (puzzle, budget) = (run.puzzle::<Sokoban>(), &run.budget);
        Self {
            routes: Routes::new(Terrain::new(&puzzle), &tolls, 0),
            penalties: PatternDatabase::new(&puzzle, tolls.clone(), 4, budget),
            corrals: Corrals::new(&puzzle, budget).with_stones_missing(),
            lessons: Patterns::new(&budget.portion(0.1)),
            meter: run.meter(),
            puzzle,
            tolls,
        }
    }

    pub(super) fn grow(&mut self, spent: Effort) {
        self.penalties.grow(MILLISECOND + spent);
    }

    fn is_dead(&mut self, stones: Bits<N>, reach: Bits<N>, player: Cell) -> bool {
        self.lessons.any_at_all(stones, player)
            || self.corrals.is_dead_learning(stones, reach, stones, &mut self.lessons)
    }
}

#[derive(Clone, Copy)]
pub(super) struct State<const N: usize> {
    pub(super) loose: Bits<N>,
    /// The goals that were filled for good.
    pub(super) filled: Bits<N>,
    pub(super) player: Cell,
}

/// Orders the entries, whose g is the least toll of a plan through them and whose h is their loose stones.
struct Haste(Cost);

impl Priority for Haste {
    fn of(&mut self, tolls: Cost, loose: Cost) -> u64 {
        4 * tolls + self.0 * loose
    }
}

pub(super) enum Step {
    /// The least toll of the node that was looked at.
    Going(Cost),
    Cleared(Id, Cost),
    Exhausted,
}

pub(super) struct Clutter<const N: usize> {
    tree: Tree,
    open: OpenList,
    haste: Haste,
    /// Nodes that must pay this much are dropped.
    pub(super) ceiling: Cost,
    words: Vec<u64>,
}

impl<const N: usize> Clutter<N> {
    /// `haste` is how many quarters of a toll it gives for having a stone less.
    pub(super) fn new(knowledge: &Knowledge<N>, haste: Cost, budget: &Budget) -> Result<Self, Halt> {
        let mut search = Self {
            tree: Tree::new(128 * N + 32, CycleChecking::Full, budget)?,
            open: OpenList::new(TieBreak::LowH, 0, budget),
            haste: Haste(haste),
            ceiling: Cost::MAX,
            words: vec![0; 2 * N + 1],
        };
        let start = knowledge.puzzle.start_position();
        let state = State { loose: start.stones(), filled: Bits::EMPTY, player: start.player };
        search.offer(&knowledge.routes.terrain, state, (Tree::NO_PARENT, 0, 0))?;
        Ok(search)
    }

    fn offer(
        &mut self,
        terrain: &Terrain<N>,
        state: State<N>,
        (parent, g, least): (Id, Cost, Cost),
    ) -> Result<(), Halt> {
        effort::spend(150 + 25 * N);
        self.words[..N].copy_from_slice(state.loose.words());
        self.words[N..2 * N].copy_from_slice(state.filled.words());
        self.words[2 * N] =
            terrain.reach(state.loose | state.filled, state.player).first().map_or(0, u64::from);
        if let Some((id, is_new)) = self.tree.reach(&self.words, hash(&self.words), parent)?
            && (is_new || g < self.tree.g(id))
        {
            self.tree.link(id, parent, g)?;
            self.open.push(Entry { id, g: g.max(least), h: state.loose.count() as Cost }, &mut self.haste)?;
        }
        Ok(())
    }

    fn read(words: &[u64]) -> State<N> {
        State {
            loose: Bits::from_words(words),
            filled: Bits::from_words(&words[N..]),
            player: words[2 * N] as Cell,
        }
    }

    pub(super) fn path(&self, id: Id) -> Vec<State<N>> {
        self.tree.path(id).iter().map(|words| Self::read(words)).collect()
    }

    /// Looks at one node. With a `dock` the free stones are delivered; without, they vanish.
    pub(super) fn step(
        &mut self,
        knowledge: &mut Knowledge<N>,
        dock: Option<&mut Dock<N>>,
    ) -> Result<Step, Halt> {
        let Some(entry @ Entry { id, g: least, .. }) = self.open.pop() else { return Ok(Step::Exhausted) };
        effort::spend(100);
        if self.tree.is_closed(id) || least >= self.ceiling {
            return Ok(Step::Going(least));
        }
        self.tree.states.read(id, &mut self.words);
        let (state @ State { loose, filled, player }, g) = (Self::read(&self.words), self.tree.g(id));
        let (terrain, stones) = (knowledge.routes.terrain, loose | filled);
        match knowledge.penalties.least_tolls(stones, player) {
            Some(tolls) if g + tolls <= least => {}
            Some(tolls) => {
                return self
                    .open
                    .push(Entry { g: g + tolls, ..entry }, &mut self.haste)
                    .map(|()| Step::Going(least));
            }
            None => return Ok(Step::Going(least)),
        }
        self.tree.close(id);
        knowledge.meter.expand()?;
        if loose.is_within(terrain.goals) {
            return Ok(Step::Cleared(id, least));
        }
        let (reach, from_here) = (terrain.reach(stones, player), (id, g, least));
        let (shortcut, is_forced) = match dock {
            Some(dock) => dock.delivery(&mut knowledge.routes, (loose, filled), reach)?.map_or(
                (None, false),
                |delivery| {
                    let after = State {
                        loose: loose.without(delivery.from),
                        filled: filled.with(delivery.to),
                        player: delivery.player,
                    };
                    (Some(after), !delivery.is_risky)
                },
            ),
            None => Some(knowledge.routes.without_the_free(loose, reach))
                .filter(|left| *left != loose)
                .map_or((None, false), |loose| (Some(State { loose, ..state }), true)),
        };
        if !is_forced && !knowledge.is_dead(stones, reach, player) {
            self.push_stones(knowledge, state, reach, from_here)?;
        }
        shortcut.map(|after| self.offer(&terrain, after, from_here)).transpose()?;
        Ok(Step::Going(least))
    }

    fn push_stones(
        &mut self,
        knowledge: &mut Knowledge<N>,
        state: State<N>,
        reach: Bits<N>,
        (id, g, least): (Id, Cost, Cost),
    ) -> Result<(), Halt> {
        let (whole, State { loose, filled, .. }) = (knowledge.routes.terrain, state);
        let terrain = whole.with_walls(filled);
        let fence =
            PiCorralFinder { terrain: &terrain, stones: loose, reach, unfinished: loose - terrain.goals }
                .best_fence();
        for direction in Direction::ALL {
            for from in terrain.movable(loose, reach, direction) & fence.unwrap_or(loose) {
                let (to, toll) = (terrain.step(from, direction), knowledge.tolls.of_push(from, direction));
                let after = State { loose: loose.without(from).with(to), filled, player: from };
                knowledge.meter.generated.add(1);
                effort::spend(20 * N);
                if toll != HOPELESS
                    && g + Cost::from(toll) < self.ceiling
                    && terrain.frozen(after.loose).is_within(terrain.goals)
                    && !knowledge.lessons.any(to, after.loose | filled, from)
                {
                    self.offer(&whole, after, (id, g + Cost::from(toll), least))?;
                }
            }
        }
        Ok(())
    }
}
