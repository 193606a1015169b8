//! The table of one group of an additive pattern database (Korf and Felner, 2002).
//!
//! It is filled by a breadth-first search backwards from the goal. The other tiles move for nothing, so the blank counts
//! only by the region that the group's tiles confine it to.

use std::sync::{Arc, Mutex, MutexGuard, TryLockError};
use std::time::Duration;

use anystar::grid::Direction;
use anystar::search::{Budget, Halt};

use super::super::model::{BLANK, Level};

/// The most tiles in a group, and the most squares, since a set of them is one word.
const MOST_TILES: usize = 8;
const MOST_SQUARES: usize = 64;
const UNSEEN: u8 = u8::MAX;

/// For each placement of a group's tiles, how many moves they need beyond their Manhattan distances.
///
/// The index of a placement has the square of each tile as a digit, the first tile's lowest.
pub struct PatternTable {
    board: Board,
    homes: Vec<u8>,
    extra_moves: Vec<u8>,
}

/// All of a level that a table depends on. The numbers of the tiles and their weights are no part of it.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Board {
    width: usize,
    squares: usize,
    blank_home: usize,
}

type Shelf = Vec<Arc<PatternTable>>;

/// The tables of the last board, since a file has many levels of one shape. Whoever builds a table holds the lock.
fn shelf(budget: &Budget) -> Result<MutexGuard<'static, Shelf>, Halt> {
    static SHELF: Mutex<Shelf> = Mutex::new(Vec::new());
    loop {
        match SHELF.try_lock() {
            Ok(shelf) => return Ok(shelf),
            Err(TryLockError::Poisoned(poisoned)) => return Ok(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(1)),
        }
        budget.check()?;
    }
}

impl PatternTable {
    /// The number of entries, and so of bytes, for a group of so many tiles. `None` if no such table can be built.
    pub fn entries(level: &Level, tiles: usize) -> Option<usize> {
        let squares =
            u32::try_from(level.goal().len()).ok().filter(|&squares| squares as usize <= MOST_SQUARES)?;
        squares.checked_pow(tiles as u32).filter(|_| tiles <= MOST_TILES).map(|entries| entries as usize)
    }

    /// The table for the tiles that belong on `homes`. The process keeps it for the next level of the same shape, so
    /// the caller reserves its [`entries`](Self::entries) for as long as it uses it.
    ///
    /// Building books no effort. A search then goes the same way whether or not an earlier level has left the table.
    ///
    /// # Errors
    /// There is no memory to build it, or the search is over.
    pub fn of(level: &Level, homes: &[u8], budget: &Budget) -> Result<Arc<Self>, Halt> {
        let blank_home = level.goal().iter().position(|&tile| tile == BLANK).unwrap_or(0);
        let board = Board { width: level.width(), squares: level.goal().len(), blank_home };
        let mut shelf = shelf(budget)?;
        shelf.retain(|table| table.board == board);
        if let Some(table) = shelf.iter().find(|table| table.homes == homes) {
            return Ok(table.clone());
        }
        let extra_moves = Builder::new(level, homes).ok_or(Halt::Memory)?.fill(blank_home, budget)?;
        let table = Arc::new(Self { board, homes: homes.to_vec(), extra_moves });
        shelf.push(table.clone());
        Ok(table)
    }

    /// The entry of a placement.
    #[inline]
    pub fn extra_moves(&self, index: usize) -> u8 {
        self.extra_moves[index]
    }
}

struct Builder {
    width: usize,
    squares: u32,
    entries: usize,
    /// For each tile: its home, what its digit is worth, and its distance from each square.
    tiles: Vec<(u8, usize, Vec<u8>)>,
    /// By square.
    neighbours: Vec<u64>,
    /// The squares that have a neighbour on their left, and those that have one on their right.
    inner: [u64; 2],
    /// A placement's set of squares takes `1 << shift` bits of a layer.
    shift: usize,
}

impl Builder {
    fn new(level: &Level, homes: &[u8]) -> Option<Self> {
        let (entries, squares) = (PatternTable::entries(level, homes.len())?, level.goal().len());
        let having = |direction| {
            (0..squares).filter(|&at| level.beside(at, direction).is_some()).map(|at| 1 << at).sum()
        };
        let around =
            |at| Direction::ALL.into_iter().filter_map(|way| level.beside(at, way)).map(|to| 1 << to).sum();
        let tile = |(&home, digit): (&u8, u32)| {
            let distances = (0..squares).map(|at| level.point(at).manhattan(level.point(home.into())) as u8);
            (home, squares.pow(digit), distances.collect())
        };
        Some(Self {
            width: level.width(),
            squares: squares as u32,
            entries,
            tiles: homes.iter().zip(0..).map(tile).collect(),
            neighbours: (0..squares).map(around).collect(),
            inner: [having(Direction::Left), having(Direction::Right)],
            shift: squares.next_power_of_two().ilog2() as usize,
        })
    }

    /// The word of a layer that holds a placement's set, and the place of that set in it.
    #[inline]
    fn locate(&self, index: usize) -> (usize, usize) {
        let per_word = 6 - self.shift;
        (index >> per_word, (index & ((1 << per_word) - 1)) << self.shift)
    }

    /// A layer has, for each placement, the set of the squares on which the blank may then stand.
    fn fill(&self, blank_home: usize, budget: &Budget) -> Result<Vec<u8>, Halt> {
        let words = self.locate(self.entries).0 + 1;
        let _memory = budget.reserve(words.checked_mul(3 * size_of::<u64>()).ok_or(Halt::Memory)?)?;
        let [mut seen, mut layer, mut next] = [(); 3].map(|()| vec![0_u64; words]);
        let mut extra_moves = vec![UNSEEN; self.entries];
        let (word, place) =
            self.locate(self.tiles.iter().map(|(home, worth, _)| usize::from(*home) * worth).sum());
        layer[word] = 1 << blank_home << place;
        let one_set = u64::MAX >> (64 - (1 << self.shift));
        for moves in 0.. {
            let mut is_last = true;
            for word in 0..words {
                let mut fresh = std::mem::take(&mut layer[word]) & !seen[word];
                while fresh != 0 {
                    budget.check()?;
                    let slot = fresh.trailing_zeros() as usize >> self.shift;
                    let (index, place) = (word << (6 - self.shift) | slot, slot << self.shift);
                    let (region, distance) = self.expand(index, fresh >> place & one_set, &mut next);
                    seen[word] |= region << place;
                    fresh &= !(one_set << place);
                    extra_moves[index] = extra_moves[index].min((moves - distance).min(UNSEEN.into()) as u8);
                    is_last = false;
                }
            }
            if is_last {
                break;
            }
            std::mem::swap(&mut layer, &mut next);
        }
        Ok(extra_moves)
    }

    /// Adds to `next` what one move of a tile leads to. Gives the squares that the blank can reach from `blanks`, and the
    /// tiles' Manhattan distance.
    #[inline]
    fn expand(&self, index: usize, blanks: u64, next: &mut [u64]) -> (u64, usize) {
        let (mut places, mut digits) = ([0; MOST_TILES], index as u32);
        let (mut free, mut distance) = (u64::MAX >> (64 - self.squares), 0);
        for (place, (.., distances)) in places.iter_mut().zip(&self.tiles) {
            (*place, digits) = ((digits % self.squares) as usize, digits / self.squares);
            free &= !(1 << *place);
            distance += usize::from(distances[*place]);
        }
        let (mut region, mut before) = (blanks, 0);
        while region != before {
            before = region;
            let sideways = (region & self.inner[0]) >> 1 | (region & self.inner[1]) << 1;
            region |= (sideways | region >> self.width | region << self.width) & free;
        }
        for (&from, (_, worth, _)) in places.iter().zip(&self.tiles) {
            let mut targets = self.neighbours[from] & region;
            while targets != 0 {
                let (word, place) =
                    self.locate(index - from * worth + targets.trailing_zeros() as usize * worth);
                next[word] |= 1 << from << place;
                targets &= targets - 1;
            }
        }
        (region, distance)
    }
}
