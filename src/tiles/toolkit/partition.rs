//! How the tiles are divided into groups for a pattern database.

use super::super::model::{BLANK, Level};

/// The homes of the tiles, in groups of neighbours. Neighbours get in each other's way most, which is what a table sees.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Partition {
    /// The home squares of each group.
    pub groups: Vec<Vec<u8>>,
    /// The image of each square under a reflection that keeps the blank's home, if the board has one. The reflected groups
    /// are a second partition, and the same tables serve it.
    pub reflection: Option<Vec<u8>>,
}

impl Partition {
    /// One whose groups have up to `size` tiles. On the 15-puzzle, a size of 6 gives the usual groups of 6, 6 and 3.
    pub fn new(level: &Level, size: usize) -> Self {
        let (width, height) = (level.width(), level.height());
        let blank = level.point(level.goal().iter().position(|&tile| tile == BLANK).unwrap_or(0));
        // The board is turned so that the blank belongs in its top left quarter.
        let square = |(x, y): (usize, usize)| {
            let x = if 2 * blank.x < width { x } else { width - 1 - x };
            let y = if 2 * blank.y < height { y } else { height - 1 - y };
            (y * width + x) as u8
        };
        // The top row, and then up and down in bands of two columns, from the right.
        let mut order: Vec<_> = (0..width).map(|x| (x, 0)).collect();
        for (band, right) in (0..width).rev().step_by(2).enumerate() {
            for row in 1..height {
                let y = if band % 2 == 0 { row } else { height - row };
                order.extend((right.saturating_sub(1)..=right).rev().map(|x| (x, y)));
            }
        }
        let homes: Vec<u8> =
            order.into_iter().map(square).filter(|&home| level.goal()[usize::from(home)] != BLANK).collect();
        Self { groups: homes.rchunks(size).map(<[u8]>::to_vec).collect(), reflection: reflection(level) }
    }
}

fn reflection(level: &Level) -> Option<Vec<u8>> {
    let (width, right, bottom) = (level.width(), level.width() - 1, level.height() - 1);
    let mirrors: [&dyn Fn(usize, usize) -> (usize, usize); 4] =
        [&|x, y| (y, x), &|x, y| (bottom - y, right - x), &|x, y| (right - x, y), &|x, y| (x, bottom - y)];
    // Only a square can be reflected in its diagonals.
    let images = mirrors[if right == bottom { 0 } else { 2 }..].iter().map(|mirror| {
        let points = (0..level.goal().len()).map(|square| level.point(square));
        points.map(|at| mirror(at.x, at.y)).map(|(x, y)| (y * width + x) as u8).collect::<Vec<_>>()
    });
    let blank = level.goal().iter().position(|&tile| tile == BLANK)?;
    images.into_iter().find(|image| usize::from(image[blank]) == blank)
}
