//! The positions in which the red car stands at the exit, for a search that also runs backwards.

use super::{Board, Move, Position, RED};

/// The listing is given up after so many cars have been placed. More serves larger boards, and makes a longer step.
const MOST_PLACEMENTS: usize = 300_000;

struct Listing<'a> {
    board: &'a Board,
    endings: Vec<Position>,
    placements_left: usize,
}

/// `None` if there are too many. Most of them cannot be reached from the start, which does no harm.
pub(super) fn all(board: &Board) -> Option<Vec<Position>> {
    let mut empty = board.start.clone();
    for car in 0..board.tracks.len() {
        let offset = board.start.offset(car);
        board.toggle_car(&mut empty.lines, car, offset);
        Move { car: car as u8, from: offset, to: 0 }.flip(&mut empty.words);
    }
    let mut listing = Listing { board, endings: Vec::new(), placements_left: MOST_PLACEMENTS };
    listing.place(RED, &empty)?;
    Some(listing.endings)
}

impl Listing<'_> {
    /// Places this car and the later ones in every way, on a position that has the earlier ones.
    fn place(&mut self, car: usize, position: &Position) -> Option<()> {
        let Board { tracks, start, exit, .. } = self.board;
        let Some(&track) = tracks.get(car) else {
            self.endings.push(position.clone());
            return Some(());
        };
        for offset in (track.lowest..=track.highest).filter(|offset| car != RED || offset == exit) {
            let is_free =
                track.sweep(offset, offset, track.line) & position.lines[usize::from(track.line)] == 0;
            // Two cars of one line cannot pass each other.
            let keeps_order = |other: usize| {
                tracks[other].line != track.line
                    || (start.offset(other) < start.offset(car)) == (position.offset(other) < offset)
            };
            if is_free && (0..car).all(keeps_order) {
                self.placements_left = self.placements_left.checked_sub(1)?;
                let mut next = position.clone();
                self.board.toggle_car(&mut next.lines, car, offset);
                Move { car: car as u8, from: 0, to: offset }.flip(&mut next.words);
                self.place(car + 1, &next)?;
            }
        }
        Some(())
    }
}
