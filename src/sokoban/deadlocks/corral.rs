//! A corral is an area that the player cannot enter. A small search, with only the stones around it on the
//! board, tells whether it can ever be finished.
//!
//! Taking stones away never spoils a plan, so if the search fails, the position is dead. Stones that are
//! pushed clear of the corral are taken away too, which keeps the search small.

use crate::sokoban::prices;
use std::collections::{HashMap, HashSet};

use crate::grid::Direction;
use crate::search::effort::{Effort, MILLISECOND, Slice};
use crate::search::storage::Seeded;
use crate::search::{Budget, DeadlockCheck, Plugin, Reservation, effort};
use crate::sokoban::analysis::PiCorralFinder;
use crate::sokoban::bitboard::{Bits, Cell, Origin, Patterns, Terrain, with_width};
use crate::sokoban::model::{Position, Sokoban};

/// The positions that one search may look at. More find larger deadlocks, and waste more on live corrals.
const PATIENCE: usize = 400;
/// On a board of more words than this, a search gets fewer positions in proportion.
const FULL_PATIENCE_WORDS: usize = 8;
const MOST_WAITING_WORDS: usize = 1 << 15;
/// What one question may take, so that a huge board does not hold up a deadline.
const LONGEST_CHECK: Effort = 5 * MILLISECOND;
/// The part of the memory for the verdicts. When it is full they are forgotten.
const MEMORY: f64 = 0.1;
/// Searches must pay their way, size by size. They begin with some effort in `CREDIT`, each question adds a
/// `GRANT`, and each deadlock found a `REWARD`. Higher values find more deadlocks and leave less for the main search.
const CREDIT: i64 = 300_000;
const GRANT: i64 = 300;
const REWARD: i64 = 100_000;

/// Stones that cannot all reach goals, with the area that the search kept them in.
struct DeadCorral<const N: usize> {
    stones: Bits<N>,
    zone: Bits<N>,
    reach: Bits<N>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Verdict {
    /// Not shown to be dead.
    Open,
    /// These stones cannot all reach goals, whatever others there are.
    Stuck,
    /// A goal that must be filled can never be got at.
    Sealed,
}

pub(crate) struct Corrals<const N: usize> {
    terrain: Terrain<N>,
    fills_every_goal: bool,
    /// By the stones, the area that they stay in, and the player's region.
    verdicts: HashMap<(Bits<N>, Bits<N>, Cell), Verdict, Seeded>,
    memory: Reservation,
    /// By the number of stones: rewards less effort.
    balances: [i64; 16],
    requests: i64,
    seen: HashSet<(Bits<N>, Option<Cell>), Seeded>,
    /// Stones, and some of the cells that the player can walk to among them.
    stack: Vec<(Bits<N>, Bits<N>)>,
    /// The last new deadlock, until it is made a pattern.
    newest: Option<DeadCorral<N>>,
}

impl<const N: usize> Corrals<N> {
    pub(crate) fn new(puzzle: &Sokoban, budget: &Budget) -> Self {
        Self {
            terrain: Terrain::new(puzzle),
            fills_every_goal: !puzzle.has_spare_goals(),
            verdicts: HashMap::default(),
            memory: budget.portion(MEMORY).empty_reservation(),
            balances: [0; 16],
            requests: 0,
            seen: HashSet::default(),
            stack: Vec::new(),
            newest: None,
        }
    }

    /// For positions from which stones may be missing, so that an empty goal means nothing.
    pub(crate) fn with_stones_missing(self) -> Self {
        Self { fills_every_goal: false, ..self }
    }

    /// Whether a corral that touches `near` is dead.
    fn is_dead(&mut self, stones: Bits<N>, reach: Bits<N>, near: Bits<N>) -> bool {
        let terrain = self.terrain;
        let (shut, mut untried) = (terrain.floor - reach, terrain.floor - reach - stones);
        // First each area with its own fence and the stones that lean on it, then all that hangs together.
        let slice = Slice::new(LONGEST_CHECK);
        while let Some(cell) = untried.first().filter(|_| slice.remains()) {
            let whole = terrain.flood(Bits::one(cell), shut);
            untried -= whole;
            if !whole.meets(near) {
                continue;
            }
            for area in terrain.regions(whole - stones).take_while(|_| slice.remains()) {
                let fence = terrain.beside(area) & stones;
                let zone = area | fence | terrain.beside(fence) & stones;
                if zone != whole && zone.meets(near) && self.is_zone_dead(stones & zone, zone, reach) {
                    return true;
                }
            }
            if self.is_zone_dead(stones & whole, whole, reach) {
                return true;
            }
        }
        false
    }

    fn is_zone_dead(&mut self, stones: Bits<N>, zone: Bits<N>, reach: Bits<N>) -> bool {
        effort::spend(prices::CORRAL_LOOKUP.of(N));
        let reach = self.terrain.flood(reach, self.terrain.floor - stones);
        let Some(player) = reach.first() else { return false };
        let key = (stones, zone, player);
        if let Some(&verdict) = self.verdicts.get(&key) {
            return verdict != Verdict::Open;
        }
        self.requests += 1;
        let size = stones.count().min(self.balances.len() - 1);
        if self.balances[size] + self.requests * GRANT + CREDIT < 0 {
            return false;
        }
        let began = effort::now();
        let to_fill = if self.fills_every_goal { zone & self.terrain.goals } else { Bits::EMPTY };
        let verdict = self.search(stones, zone, reach, to_fill);
        self.balances[size] += i64::from(verdict != Verdict::Open) * REWARD - (effort::now() - began) as i64;
        if self.memory.cover((self.verdicts.len() + 1) * 4 * size_of_val(&key)).is_err() {
            self.verdicts.clear();
        }
        self.verdicts.insert(key, verdict);
        if verdict == Verdict::Stuck {
            self.newest = Some(DeadCorral { stones, zone, reach });
        }
        verdict != Verdict::Open
    }

    /// The same, and a new deadlock goes into `patterns`, without the stones that play no part in it.
    pub(crate) fn is_dead_learning(
        &mut self,
        stones: Bits<N>,
        reach: Bits<N>,
        near: Bits<N>,
        patterns: &mut Patterns<N>,
    ) -> bool {
        let is_dead = self.is_dead(stones, reach, near);
        if let Some(DeadCorral { mut stones, zone, reach }) = self.newest.take() {
            self.minimise(&mut stones, &zone, &reach);
            let players = self.terrain.flood(reach, self.terrain.floor - stones);
            // Without room for it, the pattern is only lost.
            let _ = patterns.insert_everywhere(stones, players, Origin::Corral);
        }
        is_dead
    }

    /// Takes away the stones that play no part in a deadlock.
    fn minimise(&mut self, stones: &mut Bits<N>, zone: &Bits<N>, reach: &Bits<N>) {
        let slice = Slice::new(LONGEST_CHECK);
        for cell in stones.into_iter().take_while(|_| slice.remains()) {
            if self.search(stones.without(cell), *zone, *reach, Bits::EMPTY) == Verdict::Stuck {
                stones.remove(cell);
            }
        }
    }

    /// The stones of a new deadlock, and all the positions of the search that shows it, each with the first cell of the
    /// player's region.
    pub(crate) fn prove_dead(
        &mut self,
        stones: Bits<N>,
        reach: Bits<N>,
    ) -> Option<(Bits<N>, Vec<(Bits<N>, Cell)>)> {
        self.is_dead(stones, reach, stones);
        let DeadCorral { mut stones, zone, reach } = self.newest.take()?;
        self.minimise(&mut stones, &zone, &reach);
        let is_stuck = self.search(stones, zone, reach, Bits::EMPTY) == Verdict::Stuck;
        is_stuck.then(|| {
            (stones, self.seen.iter().filter_map(|&(stones, region)| Some((stones, region?))).collect())
        })
    }

    fn search(&mut self, stones: Bits<N>, zone: Bits<N>, reach: Bits<N>, mut to_fill: Bits<N>) -> Verdict {
        let (terrain, mut can_finish) = (&self.terrain, false);
        self.seen.clear();
        self.stack.clear();
        self.stack.push((stones, reach));
        while let Some((stones, known)) = self.stack.pop() {
            effort::spend(prices::CORRAL_POSITION.of(N));
            let reach = terrain.flood(known, terrain.floor - stones);
            if !self.seen.insert((stones, reach.first())) {
                continue;
            }
            // A goal that the player or a stone gets to might be filled from outside.
            to_fill -= reach | stones;
            can_finish |= stones.is_within(terrain.goals);
            if can_finish && to_fill.is_empty()
                || zone.is_within(reach | stones)
                || self.seen.len() * N > PATIENCE * N.min(FULL_PATIENCE_WORDS)
            {
                return Verdict::Open;
            }
            let corrals = PiCorralFinder { terrain, stones, reach, unfinished: stones - terrain.goals };
            let movable = if to_fill.is_empty() { corrals.best_fence().unwrap_or(stones) } else { stones };
            let mut leaving = None;
            for direction in Direction::ALL {
                for from in terrain.movable(stones, reach, direction) & movable {
                    if self.stack.len() * N > MOST_WAITING_WORDS {
                        return Verdict::Open;
                    }
                    let to = terrain.step(from, direction);
                    let after = stones.without(from).with(to);
                    if terrain.has_freeze_deadlock(after) {
                        continue;
                    }
                    if zone.contains(to) {
                        // A stone that goes where the player could not walk takes none of its ground.
                        self.stack.push((
                            after,
                            if reach.contains(to) { Bits::one(from) } else { reach.with(from) },
                        ));
                    } else {
                        self.stack.extend(leaving.replace((after.without(to), reach)));
                    }
                }
            }
            self.stack.extend(leaving);
        }
        if can_finish { Verdict::Sealed } else { Verdict::Stuck }
    }
}

impl<const N: usize> DeadlockCheck<Sokoban> for Corrals<N> {
    fn is_dead(&mut self, position: &Position) -> bool {
        let stones = position.stones();
        Corrals::is_dead(self, stones, self.terrain.reach(stones, position.player), stones)
    }

    fn is_costly(&self) -> bool {
        true
    }
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    Plugin::<Sokoban>::deadlock("corral", "a fenced-off area that a small search cannot finish", |context| {
        let puzzle = context.puzzle();
        Ok(with_width!(puzzle.board, N => {
            Box::new(Corrals::<N>::new(&puzzle, context.budget())) as Box<dyn DeadlockCheck<Sokoban>>
        }))
    })
}
