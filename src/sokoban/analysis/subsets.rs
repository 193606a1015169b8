//! Every way in which a few stones, alone on the board, can reach the goals.
//!
//! The stones are anonymous, and the search runs from the goals against the terrain's direction. The table is
//! indexed by the rank of the stones' cells, and knows a region of the player by the [`Flanks`] that it
//! touches. So a known position is recognised by one bit, without a flood fill.

use crate::sokoban::prices;
use std::collections::{BTreeMap, VecDeque};

use super::{HOPELESS, MoveCosts};
use crate::grid::Direction;
use crate::search::storage::Block;
use crate::search::{Budget, Halt, effort};
use crate::sokoban::bitboard::{Bits, Cell, SearchDirection, Terrain};
use crate::sokoban::model::replace_in_order;

const MOST_STONES: usize = 6;
/// A table of more would take gigabytes.
const MOST_LAYOUTS: f64 = 1e9;
/// For one that waits, in a queue that may double.
const BYTES_A_STATE: usize = 3 * size_of::<SubsetState>();

/// Some of the cells beside the stones. Each stone, in the order of their cells, has a bit for each direction.
pub(crate) type Flanks = u32;
const BITS_A_STONE: usize = Direction::ALL.len();

/// The number of ways to choose `count` out of `total`, as a float so that it cannot overflow.
pub(crate) fn choose(total: usize, count: usize) -> f64 {
    (0..count).map(|taken| total.saturating_sub(taken) as f64 / (taken + 1) as f64).product::<f64>().round()
}

/// Calls `visit` with the rank and the cells of each subset of `size` of `cells`.
#[inline]
pub(crate) fn for_each_subset<const N: usize>(
    cells: Bits<N>,
    size: usize,
    mut visit: impl FnMut(usize, &[Cell]) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let (all, mut places) = (Vec::from_iter(cells), (0..size).collect::<Vec<_>>());
    let mut chosen = all.iter().copied().take(size).collect::<Vec<_>>();
    let count = choose(all.len(), size) as usize;
    for rank in 0..count {
        visit(rank, &chosen)?;
        // The lowest stone that has room moves up, and those below it go back to the bottom.
        for stone in (0..size).take_while(|_| rank + 1 < count) {
            let has_room = places.get(stone + 1).is_none_or(|&next| places[stone] + 1 < next);
            places[stone] = if has_room { places[stone] + 1 } else { stone };
            chosen[stone] = all[places[stone]];
            if has_room {
                break;
            }
        }
    }
    Ok(())
}

impl<const N: usize> Terrain<N> {
    /// The flanks of `stones` that lie in `region`.
    #[inline]
    pub(crate) fn flanks(&self, stones: &[Cell], region: &Bits<N>) -> Flanks {
        let flank =
            |cell, side: Direction| Flanks::from(region.contains(self.step(cell, side))) << side as u32;
        stones.iter().rev().fold(0, |all, &cell| {
            Direction::ALL.into_iter().fold(all << BITS_A_STONE, |all, side| all | flank(cell, side))
        })
    }

    /// The regions that `flanks` lie in, each with all of its own.
    pub(crate) fn regions_at(
        &self,
        stones: &[Cell],
        mut flanks: Flanks,
    ) -> impl Iterator<Item = (Bits<N>, Flanks)> {
        std::iter::from_fn(move || {
            let first = flanks.trailing_zeros() as usize;
            let player = self.step(*stones.get(first / BITS_A_STONE)?, Direction::ALL[first % BITS_A_STONE]);
            let region = self.reach(stones.iter().copied().collect(), player);
            let own = self.flanks(stones, &region);
            flanks &= !own;
            effort::spend(prices::SUBSET_REGION.of(N));
            Some((region, own))
        })
    }
}

#[derive(Clone, Copy)]
struct SubsetState {
    stones: [Cell; MOST_STONES],
    flanks: Flanks,
}

/// A position that a move leads to.
struct Successor {
    stones: [Cell; MOST_STONES],
    /// That of the stone that moved, among the stones.
    place: u8,
    /// From that stone to the player.
    side: Direction,
}

impl Successor {
    fn cell(&self) -> Cell {
        self.stones[usize::from(self.place)]
    }

    fn player<const N: usize>(&self, terrain: &Terrain<N>) -> Cell {
        terrain.step(self.cell(), self.side)
    }
}

pub(crate) struct SubsetTable {
    size: usize,
    /// What a cell adds to a rank, by its place among the stones.
    terms: Vec<[u32; MOST_STONES]>,
    /// By rank: where the player can stand for the stones to reach the goals.
    pub(crate) alive: Block<Flanks>,
}

impl SubsetTable {
    /// Roughly the effort of a table of `size` stones; infinite if there can be none.
    pub(crate) fn price<const N: usize>(terrain: &Terrain<N>, size: usize) -> f64 {
        let layouts = choose(terrain.live.count(), size);
        if size > MOST_STONES || layouts > MOST_LAYOUTS {
            f64::INFINITY
        } else {
            layouts * prices::SUBSET_POSITION.of(N) as f64
        }
    }

    /// The terrain's goals must be live, and the player ends on one of `players`. `visit` is shown the stones and the
    /// player's region of each position that is alive, with its least cost by the `costs` of pushes, if there are any.
    pub(crate) fn build<const N: usize>(
        terrain: &Terrain<N>,
        size: usize,
        players: Bits<N>,
        costs: Option<&MoveCosts>,
        budget: &Budget,
        mut visit: impl FnMut(&[Cell], Bits<N>, u16) -> Result<(), Halt>,
    ) -> Result<Self, Halt> {
        let mut terms = vec![[0; MOST_STONES]; N * 64];
        for (rank, cell) in terrain.live.into_iter().enumerate() {
            terms[usize::from(cell)] = std::array::from_fn(|place| choose(rank, place + 1) as u32);
        }
        let mut table =
            Self { size, terms, alive: Block::zeroed(choose(terrain.live.count(), size) as usize, budget)? };
        let mut reach = |table: &mut Self, stones: [Cell; MOST_STONES], player, cost| {
            let region = terrain.reach(stones[..size].iter().copied().collect(), player);
            let (flanks, rank) = (terrain.flanks(&stones[..size], &region), table.rank(&stones[..size]));
            table.alive[rank] |= flanks;
            effort::spend(prices::SUBSET_POSITION.of(N));
            visit(&stones[..size], region, cost).map(|()| SubsetState { stones, flanks })
        };
        let (mut queue, mut memory) = (VecDeque::new(), budget.empty_reservation());
        for_each_subset(terrain.goals, size, |_, goals| {
            let stones = std::array::from_fn(|stone| goals.get(stone).copied().unwrap_or(0));
            let regions = terrain.regions(terrain.floor - goals.iter().copied().collect());
            for player in regions.filter_map(|region| (region & players).first()) {
                queue.push_back(reach(&mut table, stones, player, 0)?);
            }
            memory.cover(queue.capacity() * BYTES_A_STATE)?;
            budget.check()
        })?;
        // A breadth-first search by the moves that cost nothing. The others wait, by cost, until it has run out.
        let (mut cost, mut later) = (0, BTreeMap::<u16, Vec<Successor>>::new());
        let mut waiting = 0;
        loop {
            while let Some(node) = queue.pop_front() {
                budget.check()?;
                memory.cover((queue.capacity() + waiting) * BYTES_A_STATE)?;
                let (free, mut flanks) =
                    (terrain.floor - node.stones[..size].iter().copied().collect(), node.flanks);
                while flanks != 0 {
                    let flank = flanks.trailing_zeros() as usize;
                    flanks &= flanks - 1;
                    let after = table.after(terrain, &free, node.stones, flank);
                    let Some(next) = after.filter(|next| table.is_new(next)) else { continue };
                    match costs.map_or(0, |costs| costs.of(next.cell(), next.side.opposite())) {
                        0 => queue.push_back(reach(&mut table, next.stones, next.player(terrain), cost)?),
                        HOPELESS => {}
                        more => {
                            later.entry(cost.saturating_add(more).min(HOPELESS - 1)).or_default().push(next);
                            waiting += 1;
                        }
                    }
                }
            }
            let Some((next_cost, successors)) = later.pop_first() else { return Ok(table) };
            (cost, waiting) = (next_cost, waiting - successors.len());
            for next in successors {
                budget.check()?;
                if table.is_new(&next) {
                    queue.push_back(reach(&mut table, next.stones, next.player(terrain), cost)?);
                }
            }
        }
    }

    /// Where the move against the terrain's direction from one flank leads, if it can be made.
    #[inline]
    fn after<const N: usize>(
        &self,
        terrain: &Terrain<N>,
        free: &Bits<N>,
        mut stones: [Cell; MOST_STONES],
        flank: usize,
    ) -> Option<Successor> {
        let (place, side) = (flank / BITS_A_STONE, Direction::ALL[flank % BITS_A_STONE]);
        let is_pull = terrain.search_direction == SearchDirection::Forward;
        let to = terrain.step(stones[place], if is_pull { side } else { side.opposite() });
        if !terrain.live.contains(to) || !free.contains(if is_pull { terrain.step(to, side) } else { to }) {
            return None;
        }
        let place = replace_in_order(&mut stones[..self.size], place, to) as u8;
        Some(Successor { stones, place, side })
    }

    #[inline]
    fn is_new(&self, Successor { stones, place, side }: &Successor) -> bool {
        let flank = BITS_A_STONE * usize::from(*place) + *side as usize;
        self.alive[self.rank(&stones[..self.size])] >> flank & 1 == 0
    }

    #[inline]
    fn rank<'a>(&self, stones: impl IntoIterator<Item = &'a Cell>) -> usize {
        stones
            .into_iter()
            .zip(0..MOST_STONES)
            .map(|(&cell, place)| self.terms[usize::from(cell)][place] as usize)
            .sum()
    }

    pub(crate) fn size(&self) -> usize {
        self.size
    }

    /// For one stone more than the table has: the flanks that are dead even with some stone taken away.
    #[inline]
    pub(crate) fn dead_without_one(&self, stones: &[Cell]) -> Flanks {
        let without = |gone: usize| {
            let (dead, below) = (
                !self.alive[self.rank(stones[..gone].iter().chain(&stones[gone + 1..]))],
                (1 << (BITS_A_STONE * gone)) - 1,
            );
            dead & below | (dead & !below) << BITS_A_STONE
        };
        (0..stones.len()).map(without).fold(0, |all, dead| all | dead)
    }
}
