//! What is known of the excess (see `analysis::ReducedCosts`) of sets of stones, in a form that a certificate can cite.
//!
//! Whatever is known here of a set follows from what is known of its successors. So any set that is cited can be written
//! as a row, and then the sets that this row cites, until no new one comes up.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::sync::Arc;

use crate::search::effort::{self, MILLISECOND};
use crate::search::storage::Seeded;
use crate::search::{Budget, Halt, Reservation};
use crate::sokoban::analysis::{HOPELESS, PatternDatabase, PiCorralFinder, ReducedCosts};
use crate::sokoban::bitboard::{Bits, Cell, Patterns, Terrain};
use crate::sokoban::deadlocks::corral::Corrals;
use crate::sokoban::model::Sokoban;
use crate::sokoban::strategies::clearing::{PATTERN_STONES, Routes};

/// Divisible by the sizes of the database's patterns, so that their excess for each stone compares exactly.
const COMMON_MULTIPLE: usize = 12;

/// Some stones and their excess, which is [`HOPELESS`] if they have no plan.
pub(super) type Part<const N: usize> = (Bits<N>, u16);

pub(super) struct Knowledge<const N: usize> {
    pub(super) terrain: Terrain<N>,
    /// What is left for the forward game.
    pub(super) costs: Arc<ReducedCosts>,
    database: PatternDatabase<N>,
    /// Of the pushes that waste nothing by the whole reduced costs.
    routes: Routes<N>,
    corrals: Corrals<N>,
    dead_corrals: Patterns<N>,
    /// What searches have proved, by the stones and the first cell of the player's region.
    proved: HashMap<(Bits<N>, Cell), u16, Seeded>,
    memory: Reservation,
    began: effort::Stopwatch,
}

impl<const N: usize> Knowledge<N> {
    /// `costs` are the `whole` reduced costs, or a share of them.
    pub(super) fn new(
        puzzle: &Sokoban,
        whole: &ReducedCosts,
        costs: Arc<ReducedCosts>,
        budget: &Budget,
    ) -> Self {
        let terrain = Terrain::new(puzzle);
        Self {
            terrain,
            database: PatternDatabase::new(puzzle, costs.clone(), PATTERN_STONES, budget),
            costs,
            routes: Routes::new(terrain, &whole.least, 0),
            corrals: Corrals::new(puzzle, budget).with_stones_missing(),
            dead_corrals: Patterns::new(budget),
            proved: HashMap::default(),
            memory: budget.empty_reservation(),
            began: effort::Stopwatch::start(),
        }
    }

    /// Builds the next size of the database, if that costs no more than all the work so far.
    pub(super) fn grow(&mut self) {
        self.database.grow(MILLISECOND + self.began.elapsed());
    }

    /// The first cell of the player's region.
    pub(super) fn region_of(&self, stones: Bits<N>, player: Cell) -> Cell {
        self.terrain.reach(stones, player).first().unwrap_or(player)
    }

    /// The stones whose pushes a row must answer: the fence of a PI-corral, or else `None` for all.
    pub(super) fn fence(&self, stones: Bits<N>, reach: Bits<N>) -> Option<Bits<N>> {
        let unfinished = stones - self.terrain.goals;
        PiCorralFinder { terrain: &self.terrain, stones, reach, unfinished }.best_fence()
    }

    /// What is left when all the stones that can reach a goal without excess have vanished, one after another.
    pub(super) fn without_the_free(&mut self, mut stones: Bits<N>, player: Cell) -> Bits<N> {
        let terrain = self.terrain;
        let mut reach = terrain.reach(stones, player);
        loop {
            let before = stones;
            for from in before & terrain.beside(reach) {
                let free = terrain.floor - stones.without(from);
                let goals = terrain.goals & free;
                if goals.contains(from) || self.routes.explore([(from, reach)], free, goals, |_, _| true) {
                    stones.remove(from);
                    reach = terrain.flood(reach, free);
                }
            }
            if stones == before {
                return stones;
            }
        }
    }

    pub(super) fn record(&mut self, stones: Bits<N>, region: Cell, excess: u16) -> Result<(), Halt> {
        // A hash table takes three times the room of its entries while it doubles.
        self.memory.cover(3 * (self.proved.len() + 1) * size_of::<(Bits<N>, Cell, u16)>())?;
        let known = self.proved.entry((stones, region)).or_default();
        *known = excess.max(*known);
        Ok(())
    }

    /// Whether a small search finds a dead corral. All the positions of that search are then recorded.
    pub(super) fn learn_dead_corral(&mut self, stones: Bits<N>, reach: Bits<N>) -> Result<bool, Halt> {
        let Some((pattern, positions)) = self.corrals.prove_dead(stones, reach) else { return Ok(false) };
        positions.into_iter().try_for_each(|(stones, region)| self.record(stones, region, HOPELESS))?;
        let players = self.terrain.flood(reach, self.terrain.floor - pattern);
        let lowest = pattern.first().unwrap_or_default();
        self.dead_corrals.insert(lowest, pattern, players, HOPELESS).map(|()| true)
    }

    /// Sets of these stones that share none and have the `needed` excess together, from patterns alone. There are none if
    /// nothing is needed, or if a stone is hopeless by itself. The choice among overlapping patterns is greedy, unless it must
    /// be `thorough`.
    pub(super) fn patterns(
        &mut self,
        stones: Bits<N>,
        player: Cell,
        needed: u16,
        thorough: bool,
    ) -> Option<Vec<Part<N>>> {
        let terrain = &self.terrain;
        if needed == 0 || stones.into_iter().any(|stone| self.costs.is_hopeless(stone, player)) {
            return Some(Vec::new());
        }
        let frozen = terrain.frozen(stones);
        let mut dead =
            (frozen - terrain.goals).first().map(|astray| terrain.flood(Bits::one(astray), frozen));
        let mut note = |pattern, _| dead.replace(pattern).is_none();
        if frozen.is_within(terrain.goals) {
            stones.into_iter().any(|lowest| self.dead_corrals.find(lowest, stones, player, &mut note));
        }
        if let Some(dead) = dead {
            return Some(vec![(dead, HOPELESS)]);
        }
        let matches = self.database.matches(stones, player);
        if let Some(&dead) = matches.last().filter(|(_, excess)| *excess == HOPELESS) {
            return Some(vec![dead]);
        }
        matches.sort_unstable_by_key(|(part, excess)| {
            Reverse(usize::from(*excess) * COMMON_MULTIPLE / part.count())
        });
        Some(needed)
            .filter(|&it| it != HOPELESS)
            .and_then(|_| disjoint(matches, Bits::EMPTY, needed, thorough))
    }

    /// The same from all that is known, for the position after the stone on `moved` has been pushed there.
    pub(super) fn cite(
        &mut self,
        stones: Bits<N>,
        player: Cell,
        moved: Option<Cell>,
        needed: u16,
    ) -> Option<Vec<Part<N>>> {
        let proved = |known: &Self, stones| {
            let excess = known.proved.get(&(stones, known.region_of(stones, player)));
            excess.filter(|&&excess| excess >= needed).map(|&excess| vec![(stones, excess)])
        };
        if let Some(parts) = self.patterns(stones, player, needed, false).or_else(|| proved(self, stones)) {
            return Some(parts);
        }
        // The search of a corral takes a stone away when it leaves, and the main search takes the free ones.
        let rest = self.without_the_free(stones, player);
        (moved.and_then(|moved| proved(self, stones.without(moved))))
            .or_else(|| proved(self, rest))
            .or_else(|| self.patterns(stones, player, needed, true))
    }
}

/// Some of the `parts` that share no stone with each other or with `used`, and have the `needed` excess together.
fn disjoint<const N: usize>(
    parts: &[Part<N>],
    used: Bits<N>,
    needed: u16,
    thorough: bool,
) -> Option<Vec<Part<N>>> {
    if needed == 0 {
        return Some(Vec::new());
    }
    let candidates = parts.iter().enumerate().filter(|(_, (stones, _))| !stones.meets(used));
    candidates.take(if thorough { parts.len() } else { 1 }).find_map(|(place, &(stones, excess))| {
        let mut chosen =
            disjoint(&parts[place + 1..], used | stones, needed.saturating_sub(excess), thorough)?;
        chosen.push((stones, excess));
        Some(chosen)
    })
}
