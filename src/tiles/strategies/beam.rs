//! One beam search of [`descent`](super::descent).
//!
//! It is several times faster than the generic `beam`, because a successor is only a change of the measure and of a hash
//! until it is chosen. Two boards with one hash count as one, which can lose a plan but never gives a wrong one.

use anystar::grid::Direction;
use anystar::search::effort::{self, Slice};
use anystar::search::storage::List;
use anystar::search::{Aim, Budget, Cost, Halt, Meter, Reservation, Run};

use super::super::model::Tiles;
use super::super::toolkit::{Disorder, Distances, PARTS};

/// The hashes that are remembered for each board of a layer. More keeps a narrow beam out of circles for longer.
const HASHES_A_BOARD: usize = 32;
const LEAST_HASHES: usize = 1 << 12;
/// A beam is stuck after so many layers for each square without a new lowest measure.
const PATIENCE: usize = 2;
/// The prices on the effort clock of a board's successors, of choosing one board, and of an entry of the tables.
const EXPANSION_EFFORT: usize = 80;
const CHOICE_EFFORT: usize = 70;
const TABLE_EFFORT: usize = 8;
/// The tables for pairs of tiles have so many entries, whatever the board.
const PAIR_ENTRIES: usize = 4096;

/// Why a beam hands its turn back.
pub(super) enum Ending {
    Paused,
    /// It goes on after a plan, since a longer one may be cheaper.
    Plan(String),
    /// It makes no headway. These moves lead to the best board that it has seen.
    Stuck(String),
    /// No board is left that could beat the best plan. It `is_complete` if it has left none out.
    Empty {
        is_complete: bool,
    },
}

#[derive(Clone, Copy)]
struct Node {
    /// What it is chosen by: its disorder, and its g in the same parts.
    rank: i32,
    disorder: i32,
    /// The place of its parent in the layer before, above the two bits of the blank's direction.
    link: u32,
    g: Cost,
    manhattan: Cost,
    hash: u64,
}

pub(super) struct Beam {
    tiles: Tiles,
    disorder: Disorder,
    distances: Distances,
    squares: usize,
    /// By square and direction.
    beside: Vec<[Option<u8>; 4]>,
    /// The parts of the measure in a cost of 1.
    parts_a_cost: f64,
    width: usize,
    layer: Vec<Node>,
    /// For each node of the layer: the tile on each square, and then the square of each tile.
    boards: Vec<u8>,
    spare_boards: Vec<u8>,
    /// How many nodes of the layer have been expanded.
    done: usize,
    candidates: Vec<Node>,
    seen: Vec<u32>,
    /// The links of all layers but the first, and where each layer's begin.
    links: List<u32>,
    layer_starts: Vec<usize>,
    /// The lowest disorder so far, with its layer and its place there.
    best: (i32, usize, usize),
    is_complete: bool,
    _memory: Reservation,
}

/// The Zobrist number of a tile on a square, from the finaliser of `SplitMix64`.
#[inline]
fn zobrist(tile: u8, square: u8) -> u64 {
    let number = (u64::from(tile) << 8 | u64::from(square)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let number = (number ^ number >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    number ^ number >> 27
}

impl Beam {
    pub(super) fn new(tiles: Tiles, width: usize, budget: &Budget) -> Result<Self, Halt> {
        let (level, squares) = (tiles.level(), tiles.level().goal().len());
        let hashes = width
            .saturating_mul(HASHES_A_BOARD)
            .max(LEAST_HASHES)
            .checked_next_power_of_two()
            .ok_or(Halt::Memory)?;
        let bytes_a_board = 4 * squares + 8 * size_of::<Node>();
        let memory =
            budget.reserve(width.saturating_mul(bytes_a_board).saturating_add(hashes.saturating_mul(4)))?;
        effort::spend(TABLE_EFFORT * (squares * squares + PAIR_ENTRIES));
        let (disorder, distances) =
            (Disorder::new(level, Aim::Goal, |tile| tiles.cost(tile)), Distances::new(&tiles, Aim::Goal));
        let mut places = vec![0; squares];
        level.tiles().iter().zip(0..=u8::MAX).for_each(|(&tile, square)| places[usize::from(tile)] = square);
        let manhattan =
            places.iter().zip(0..=u8::MAX).map(|(&square, tile)| distances.of(tile, square)).sum();
        let start = Node { rank: 0, disorder: disorder.of(&places), link: 0, g: 0, manhattan, hash: 0 };
        let total_cost: Cost = (1..squares).map(|tile| tiles.cost(tile as u8)).sum();
        Ok(Self {
            beside: (0..squares)
                .map(|at| Direction::ALL.map(|way| level.beside(at, way).map(|to| to as u8)))
                .collect(),
            boards: [level.tiles(), &places].concat(),
            parts_a_cost: PARTS * (squares - 1) as f64 / total_cost as f64,
            tiles,
            disorder,
            distances,
            squares,
            width,
            layer: vec![start],
            spare_boards: Vec::new(),
            done: 0,
            candidates: Vec::new(),
            seen: vec![0; hashes],
            links: List::new(budget),
            layer_starts: Vec::new(),
            best: (start.disorder, 0, 0),
            is_complete: true,
            _memory: memory,
        })
    }

    pub(super) fn advance(&mut self, slice: Slice, run: &Run, meter: &mut Meter) -> Result<Ending, Halt> {
        while slice.remains() {
            let Some(&node) = self.layer.get(self.done) else {
                if self.candidates.is_empty() {
                    return Ok(Ending::Empty { is_complete: self.is_complete });
                } else if self.layer_starts.len() > self.best.1 + PATIENCE * self.squares && !self.is_complete
                {
                    return Ok(Ending::Stuck(self.moves_to(self.best.1, self.best.2)));
                }
                self.choose(&run.budget)?;
                continue;
            };
            self.done += 1;
            if node.manhattan == 0 {
                return Ok(Ending::Plan(self.moves_to(self.layer_starts.len(), self.done - 1)));
            }
            meter.expand()?;
            let before = self.candidates.len();
            self.expand(self.done - 1, run.incumbent.ceiling());
            meter.count(self.candidates.len() - before, 0);
        }
        Ok(Ending::Paused)
    }

    #[inline]
    fn expand(&mut self, place: usize, ceiling: Cost) {
        effort::spend(EXPANSION_EFFORT);
        let (parent, mask) = (self.layer[place], self.seen.len() - 1);
        let (board, places) =
            self.boards[2 * self.squares * place..][..2 * self.squares].split_at(self.squares);
        let (blank, back) =
            (places[0], if parent.g == 0 { usize::MAX } else { (parent.link as usize & 3) ^ 2 });
        for (direction, &from) in self.beside[usize::from(blank)].iter().enumerate() {
            let Some(from) = from.filter(|_| direction != back) else { continue };
            let tile = board[usize::from(from)];
            let manhattan = parent.manhattan + self.distances.of(tile, blank) - self.distances.of(tile, from);
            let (g, hash) =
                (parent.g + self.tiles.cost(tile), parent.hash ^ zobrist(tile, from) ^ zobrist(tile, blank));
            // With weights, a later path to a board may be the cheaper one. The goal at least is never passed over.
            let tag = (hash >> 32) as u32 | 1;
            if g + manhattan >= ceiling
                || std::mem::replace(&mut self.seen[hash as usize & mask], tag) == tag && manhattan > 0
            {
                continue;
            }
            let disorder = parent.disorder + self.disorder.change(places, tile);
            let rank =
                if manhattan == 0 { i32::MIN } else { disorder + (g as f64 * self.parts_a_cost) as i32 };
            self.candidates.push(Node {
                rank,
                disorder,
                link: (place << 2 | direction) as u32,
                g,
                manhattan,
                hash,
            });
        }
    }

    /// Makes the best candidates the next layer.
    fn choose(&mut self, budget: &Budget) -> Result<(), Halt> {
        if self.candidates.len() > self.width {
            self.candidates.select_nth_unstable_by_key(self.width, |node| node.rank);
            self.candidates.truncate(self.width);
            self.is_complete = false;
        }
        let size = 2 * self.squares;
        self.layer_starts.push(self.links.len());
        self.spare_boards.clear();
        for (place, node) in self.candidates.iter().enumerate() {
            budget.check()?;
            effort::spend(CHOICE_EFFORT + size / 8);
            self.links.push(node.link)?;
            self.best = self.best.min((node.disorder, self.layer_starts.len(), place));
            self.spare_boards.extend_from_slice(&self.boards[(node.link as usize >> 2) * size..][..size]);
            let (board, places) = self.spare_boards[place * size..].split_at_mut(self.squares);
            let blank = places[0];
            let from = self.beside[usize::from(blank)][node.link as usize & 3].unwrap_or(blank);
            places.swap(0, usize::from(board[usize::from(from)]));
            board.swap(usize::from(blank), usize::from(from));
        }
        std::mem::swap(&mut self.boards, &mut self.spare_boards);
        std::mem::swap(&mut self.layer, &mut self.candidates);
        self.candidates.clear();
        self.done = 0;
        Ok(())
    }

    /// The moves to the node at this place of this layer.
    fn moves_to(&self, layer: usize, mut place: usize) -> String {
        let backwards = self.layer_starts[..layer].iter().rev().map(|start| {
            let link = self.links[start + place] as usize;
            place = link >> 2;
            Direction::ALL[link & 3].letter()
        });
        backwards.collect::<Vec<_>>().into_iter().rev().collect()
    }
}
