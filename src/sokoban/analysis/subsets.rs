//! Every way in which a few stones, alone on the board, can reach the goals, with the pushes that it takes.
//!
//! The stones are anonymous, and the search runs from the goals against the terrain's sense. A table is
//! indexed by the rank of the stones' cells, so a known position is recognised without a flood fill.

use crate::grid::Direction;
use crate::search::storage::Block;
use crate::search::{Budget, Halt, Reservation, effort};
use crate::sokoban::{Bits, Cell, Terrain};

const MOST_STONES: usize = 6;

/// The number of ways to choose `count` out of `total`, as a float so that it cannot overflow.
pub(crate) fn choose(total: usize, count: usize) -> f64 {
    (0..count).map(|taken| total.saturating_sub(taken) as f64 / (taken + 1) as f64).product::<f64>().round()
}

/// Calls `visit` with each subset of `count` of `cells`.
pub(crate) fn for_each_subset<const N: usize>(
    cells: &[Cell],
    count: usize,
    chosen: Bits<N>,
    visit: &mut dyn FnMut(Bits<N>) -> Result<(), Halt>,
) -> Result<(), Halt> {
    if count == 0 {
        return visit(chosen);
    }
    (count - 1..cells.len()).try_for_each(|last| for_each_subset(&cells[..last], count - 1, chosen.with(cells[last]), visit))
}

struct Entry<const N: usize> {
    region: Bits<N>,
    stones: [Cell; MOST_STONES],
    cost: u16,
    /// The next entry for the same stones, plus one.
    next: u32,
}

pub(crate) struct Subsets<const N: usize> {
    size: usize,
    /// What a cell adds to a rank, by its place among the stones.
    terms: Vec<[u32; MOST_STONES]>,
    /// By rank: the first entry, plus one.
    firsts: Block<u32>,
    entries: Vec<Entry<N>>,
    memory: Reservation,
}

impl<const N: usize> Subsets<N> {
    /// Roughly the effort of a table of `size` stones; infinite if there can be none.
    pub(crate) fn price(terrain: &Terrain<N>, size: usize) -> f64 {
        let layouts = choose((terrain.live | terrain.goals).count(), size);
        if size > MOST_STONES || layouts > 1e9 { f64::INFINITY } else { layouts * (120 + 30 * N) as f64 }
    }

    /// `handicap` gives the cost that stones on some goals start with, and the cells where the player may end.
    pub(crate) fn build(
        terrain: &Terrain<N>,
        size: usize,
        budget: &Budget,
        handicap: impl Fn(Bits<N>) -> (u16, Bits<N>),
    ) -> Result<Self, Halt> {
        let (cells, mut terms) = (terrain.live | terrain.goals, vec![[0; MOST_STONES]; N * 64]);
        for (rank, cell) in cells.into_iter().enumerate() {
            terms[usize::from(cell)] = std::array::from_fn(|place| choose(rank, place + 1) as u32);
        }
        let firsts = Block::zeroed(choose(cells.count(), size) as usize, budget)?;
        let mut table = Self { size, terms, firsts, entries: Vec::new(), memory: budget.empty_reservation() };
        let (mut ends, mut ends_memory) = (Vec::new(), budget.empty_reservation());
        for_each_subset(&Vec::from_iter(terrain.goals), size, Bits::EMPTY, &mut |stones| {
            ends.push((handicap(stones), stones));
            ends_memory.cover(ends.capacity() * size_of_val(&ends[0]))
        })?;
        ends.sort_by_key(|&((cost, _), _)| std::cmp::Reverse(cost));

        let (undoing, mut next) = (terrain.reversed(), 0);
        while next < table.entries.len() || !ends.is_empty() {
            budget.check()?;
            let cost = table.entries.get(next).map(|entry| entry.cost);
            if let Some(((cost, players), stones)) = ends.pop_if(|((start, _), _)| cost.is_none_or(|cost| *start <= cost)) {
                for region in terrain.regions(terrain.floor - stones) {
                    if let Some(player) = (region & players).first() {
                        table.reach(terrain, stones, player, cost)?;
                    }
                }
                continue;
            }
            let Entry { region, stones, cost, .. } = table.entries[next];
            let stones: Bits<N> = stones[..size].iter().copied().collect();
            next += 1;
            for direction in Direction::ALL {
                for from in undoing.movable(stones, region, direction) {
                    let to = terrain.step(from, direction);
                    table.reach(terrain, stones.without(from).with(to), undoing.player_after(to, direction), cost + 1)?;
                }
            }
        }
        effort::spend(table.entries.len() * (120 + 30 * N));
        Ok(table)
    }

    #[inline]
    fn rank(&self, stones: Bits<N>) -> usize {
        stones.into_iter().enumerate().map(|(place, cell)| self.terms[usize::from(cell)][place] as usize).sum()
    }

    #[inline]
    fn reach(&mut self, terrain: &Terrain<N>, stones: Bits<N>, player: Cell, cost: u16) -> Result<(), Halt> {
        let rank = self.rank(stones);
        if self.at_rank(rank).any(|(region, _)| region.contains(player)) {
            return Ok(());
        }
        if self.entries.len() == self.entries.capacity() {
            let more = self.entries.len() / 4 + 64;
            self.memory.resize((self.entries.len() + more) * size_of::<Entry<N>>())?;
            self.entries.try_reserve_exact(more).map_err(|_| Halt::Memory)?;
        }
        let mut cells = [0; MOST_STONES];
        cells.iter_mut().zip(stones).for_each(|(slot, cell)| *slot = cell);
        self.entries.push(Entry { region: terrain.reach(stones, player), stones: cells, cost, next: self.firsts[rank] });
        self.firsts[rank] = self.entries.len() as u32;
        Ok(())
    }

    #[inline]
    fn at_rank(&self, rank: usize) -> impl Iterator<Item = (Bits<N>, u16)> {
        let entry = |link: u32| self.entries.get((link as usize).wrapping_sub(1));
        std::iter::successors(entry(self.firsts[rank]), move |known| entry(known.next)).map(|known| (known.region, known.cost))
    }

    pub(crate) fn size(&self) -> usize {
        self.size
    }

    /// The regions from which these stones, which must be on live cells, can reach the goals, and at what cost.
    #[inline]
    pub(crate) fn regions(&self, stones: Bits<N>) -> impl Iterator<Item = (Bits<N>, u16)> {
        self.at_rank(self.rank(stones))
    }

    /// All the cells of those regions.
    #[inline]
    pub(crate) fn players(&self, stones: Bits<N>) -> Bits<N> {
        self.regions(stones).fold(Bits::EMPTY, |all, (region, _)| all | region)
    }
}
