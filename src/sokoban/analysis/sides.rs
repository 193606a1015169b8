//! Which sides of a lone stone the player can get to without moving it.
//!
//! A stone in a doorway cuts the floor in parts. A *stance* is a stone's cell together with the part that
//! the player is in. One depth-first search finds all the cuts, as for biconnected components.

use crate::grid::Direction;
use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::{Board, WALL};

#[derive(Clone, Debug)]
pub(crate) struct Sides {
    /// For a stone's cell and the direction from it to the player.
    stances: Vec<[u32; 4]>,
    /// When the search came to each cell, and the last time within its subtree. Closed cells have 0.
    times: Vec<(u16, u16)>,
    /// For each cell, a bit for each direction in which it cuts off a subtree.
    cuts: Vec<u8>,
    /// For each cell, the stance when the player is in none of those subtrees.
    outer: Vec<u32>,
    count: usize,
}

impl Sides {
    /// The sides on the part of the board where `is_open` holds.
    pub(crate) fn new(board: &Board, is_open: impl Fn(Cell) -> bool) -> Self {
        let size = board.size();
        let mut sides = Self {
            stances: vec![[0; 4]; size],
            times: vec![(0, 0); size],
            cuts: vec![0; size],
            outer: vec![0; size],
            count: 0,
        };
        sides.find_cuts(board, &is_open);
        for &cell in &board.cells {
            let at = usize::from(cell);
            sides.outer[at] = sides.count as u32;
            sides.count += 1 + sides.cuts[at].count_ones() as usize;
            sides.stances[at] = if sides.cuts[at] == 0 {
                [sides.outer[at]; 4]
            } else {
                board.around(cell).map(|player| sides.stance(board, cell, player) as u32)
            };
        }
        sides
    }

    fn find_cuts(&mut self, board: &Board, is_open: &impl Fn(Cell) -> bool) {
        let (mut time, mut stack) = (0, Vec::new());
        for &root in board.cells.iter().filter(|&&cell| is_open(cell)) {
            if self.times[usize::from(root)].0 == 0 {
                time += 1;
                self.times[usize::from(root)].0 = time;
                stack.push((root, 0, time));
            }
            // A frame is a cell, its next direction, and the earliest time that its subtree touches.
            while let Some((cell, next, earliest)) = stack.last_mut() {
                if let Some(&beside) = board.around(*cell).get(*next) {
                    *next += 1;
                    match self.times[usize::from(beside)].0 {
                        _ if beside == WALL || !is_open(beside) => {}
                        0 => {
                            time += 1;
                            self.times[usize::from(beside)].0 = time;
                            stack.push((beside, 0, time));
                        }
                        seen => *earliest = seen.min(*earliest),
                    }
                    continue;
                }
                let touched = *earliest;
                self.times[usize::from(*cell)].1 = time;
                stack.pop();
                if let Some((parent, next, earliest)) = stack.last_mut() {
                    self.cuts[usize::from(*parent)] |=
                        u8::from(touched >= self.times[usize::from(*parent)].0) << (*next - 1);
                    *earliest = touched.min(*earliest);
                }
            }
        }
    }

    /// The number of stances.
    pub(crate) fn count(&self) -> usize {
        self.count
    }

    /// The stance of a stone with the player anywhere.
    #[inline]
    pub(crate) fn stance(&self, board: &Board, stone: Cell, player: Cell) -> usize {
        let (mut cuts, outer) = (self.cuts[usize::from(stone)], self.outer[usize::from(stone)] as usize);
        let mut stance = outer;
        while cuts != 0 {
            stance += 1;
            let (first, last) =
                self.times[usize::from(board.around(stone)[cuts.trailing_zeros() as usize % 4])];
            if (first..=last).contains(&self.times[usize::from(player)].0) {
                return stance;
            }
            cuts &= cuts - 1;
        }
        outer
    }

    /// The stance of a stone with the player next to it, in the given direction.
    #[inline]
    pub(crate) fn stance_beside(&self, stone: Cell, player: Direction) -> usize {
        self.stances[usize::from(stone)][player as usize] as usize
    }

    /// Every stance of a stone on `cell`.
    pub(crate) fn stances_of(&self, cell: Cell) -> std::ops::Range<usize> {
        let first = self.outer[usize::from(cell)] as usize;
        first..first + 1 + self.cuts[usize::from(cell)].count_ones() as usize
    }
}
