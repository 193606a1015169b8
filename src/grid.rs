//! Points and directions on a square grid, shared by all the built-in puzzles.

/// A square of a board, counted from 0 at the top left. Points sort in reading order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Point {
    /// The row.
    pub y: usize,
    /// The column.
    pub x: usize,
}

impl Point {
    /// The point in column `x` of row `y`.
    pub const fn new(x: usize, y: usize) -> Self {
        Self { y, x }
    }

    /// The neighbouring point, unless it lies above or to the left of the board.
    #[inline]
    pub fn step(self, direction: Direction) -> Option<Self> {
        let (dx, dy) = direction.offset();
        Some(Self::new(self.x.checked_add_signed(dx)?, self.y.checked_add_signed(dy)?))
    }

    /// The number of steps to `other` when nothing is in the way.
    #[inline]
    pub fn manhattan(self, other: Self) -> usize {
        self.x.abs_diff(other.x) + self.y.abs_diff(other.y)
    }
}

/// One of the four ways to move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[repr(u8)]
pub enum Direction {
    /// Written `l`.
    Left,
    /// Written `u`.
    Up,
    /// Written `r`.
    Right,
    /// Written `d`.
    Down,
}

impl Direction {
    /// All four, in the order `lurd`.
    pub const ALL: [Self; 4] = [Self::Left, Self::Up, Self::Right, Self::Down];

    /// The direction that undoes this one.
    #[must_use]
    #[inline]
    pub const fn opposite(self) -> Self {
        Self::ALL[self as usize ^ 2]
    }

    /// The direction a quarter turn clockwise.
    #[must_use]
    #[inline]
    pub(crate) const fn turned(self) -> Self {
        Self::ALL[(self as usize + 1) & 3]
    }

    /// The change of column and of row.
    pub const fn offset(self) -> (isize, isize) {
        [(-1, 0), (0, -1), (1, 0), (0, 1)][self as usize]
    }

    /// The lower-case letter that stands for it in a plan.
    pub const fn letter(self) -> char {
        ['l', 'u', 'r', 'd'][self as usize]
    }

    /// The direction that a letter of either case stands for.
    pub fn from_letter(letter: char) -> Option<Self> {
        Self::ALL.into_iter().find(|direction| direction.letter() == letter.to_ascii_lowercase())
    }
}

/// A board as rows of text, without trailing blanks.
pub(crate) fn draw_rows(width: usize, height: usize, symbol: impl Fn(Point) -> char) -> Vec<String> {
    let row = |y| (0..width).map(|x| symbol(Point::new(x, y))).collect::<String>().trim_end().to_owned();
    (0..height).map(row).collect()
}
