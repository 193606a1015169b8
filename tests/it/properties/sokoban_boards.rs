//! Floors for random Sokoban levels, in the shapes that solvers treat specially.

use std::collections::BTreeSet;

use fastrand::Rng;

/// A row and a column, which sort in reading order.
pub type Square = (i16, i16);
pub type Floor = BTreeSet<Square>;

pub const WAYS: [(char, Square); 4] = [('l', (0, -1)), ('u', (-1, 0)), ('r', (0, 1)), ('d', (1, 0))];

pub fn step((y, x): Square, (dy, dx): Square, times: i16) -> Square {
    (y + dy * times, x + dx * times)
}

pub fn reach(floor: &Floor, obstacles: &[Square], from: Square) -> Floor {
    let (mut seen, mut stack) = (Floor::from([from]), vec![from]);
    while let Some(square) = stack.pop() {
        let beside = WAYS.map(|(_, way)| step(square, way, 1));
        stack.extend(
            beside.into_iter().filter(|to| floor.contains(to) && !obstacles.contains(to) && seen.insert(*to)),
        );
    }
    seen
}

/// A rectangle with a few pillars.
pub fn room((top, left): Square, (height, width): Square, pillars: u8, rng: &mut Rng) -> Floor {
    let squares = (top..top + height).flat_map(|y| (left..left + width).map(move |x| (y, x)));
    squares.filter(|_| rng.u8(..100) >= pillars).collect()
}

fn corridors(rng: &mut Rng) -> Floor {
    let mut floor = room((0, 0), (2, 3), 0, rng);
    let (mut at, size) = ((0, 0), rng.usize(14..24));
    while floor.len() < size {
        let way = WAYS[rng.usize(..4)].1;
        for _ in 0..rng.u8(2..5) {
            at = Some(step(at, way, 1)).filter(|&(y, x)| y.abs() < 4 && x.abs() < 4).unwrap_or(at);
            floor.insert(at);
        }
    }
    floor
}

/// Two rooms, and a doorway or a tunnel between them; sometimes two. The second room comes again alone.
fn two_rooms(rng: &mut Rng) -> (Floor, Floor) {
    let (width, tunnel) = (rng.i16(3..=4), rng.i16(1..=3));
    let far = room((0, width + tunnel), (rng.i16(2..=3), rng.i16(2..=3)), 5, rng);
    let mut floor = &room((0, 0), (rng.i16(3..=4), width), 10, rng) | &far;
    for row in [rng.i16(0..3), rng.i16(0..3)].into_iter().take(if rng.u8(..4) == 0 { 2 } else { 1 }) {
        floor.extend((width - 1..=width + tunnel).map(|x| (row, x)));
    }
    (floor, far)
}

/// The squares that a symmetry of a board around the origin maps a square to, itself included.
pub type Orbit = fn(Square) -> Vec<Square>;

const SYMMETRIES: [Orbit; 5] = [
    |(y, x)| vec![(y, x), (y, -x)],
    |(y, x)| vec![(y, x), (-y, -x)],
    |(y, x)| vec![(y, x), (x, y)],
    |(y, x)| vec![(y, x), (y, -x), (-y, x), (-y, -x)],
    |(y, x)| vec![(y, x), (x, -y), (-y, -x), (-x, y)],
];

/// A floor, the part of it where goals may lie, and the symmetry that they must have.
pub fn any_floor(rng: &mut Rng) -> (Floor, Floor, Orbit) {
    let lone: Orbit = |square| vec![square];
    let (floor, orbit) = match rng.u8(..8) {
        0 | 1 => (room((0, 0), (rng.i16(3..=5), rng.i16(4..=6)), 20, rng), lone),
        2 => (corridors(rng), lone),
        3 => (two_rooms(rng).0, lone),
        4 | 5 => {
            let (floor, goal_room) = two_rooms(rng);
            return (floor, goal_room, lone);
        }
        _ => {
            let (orbit, half) = (SYMMETRIES[rng.usize(..SYMMETRIES.len())], rng.i16(1..=2));
            let rough = room((-half, -2), (2 * half + 1, 5), 10, rng);
            let is_whole = |&square: &Square| orbit(square).iter().all(|image| rough.contains(image));
            (rough.iter().copied().filter(is_whole).collect(), orbit)
        }
    };
    (floor.clone(), floor, orbit)
}

/// A corridor that stretches a board's bitsets without adding states.
///
/// A stone on a goal seals it: it could be pushed along the corridor, but the player only ever faces it from above.
pub struct Annex {
    /// The square that joins it to the floor, which the player can enter.
    pub porch: Square,
    pub floor: Floor,
    /// Stones on goals, the seal first.
    pub stones: Vec<Square>,
}

impl Annex {
    pub fn below(floor: &Floor, (height, width): Square, stones: i16) -> Self {
        let &(bottom, x) = floor.last().expect("a floor has squares");
        let y = bottom + 2;
        let across = (x - 1..=x + width).map(|x| (y, x));
        let down = (y..=y + height).map(|y| (y, x + width));
        let more = (1..stones).map(|index| (y + index, x + width)).filter(|square| square.0 < y + height);
        Self {
            porch: (bottom + 1, x),
            floor: across.chain(down).collect(),
            stones: [(y, x)].into_iter().chain(more).collect(),
        }
    }
}
