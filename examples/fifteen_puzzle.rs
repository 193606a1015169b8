//! A whole new puzzle through the public API alone: the 15-puzzle, with every command of `anystar`.
//!
//!     cargo run --release --example fifteen_puzzle -- solve examples/fifteen.txt
//!
//! A file begins with the line `fifteen`. Each further line is a level: its tiles in reading order, with 0 for the gap.

use std::process::ExitCode;

use anystar::Registry;
use anystar::formats::{Entry, Level};
use anystar::grid::{Direction, Point};
use anystar::playable::{Field, Piece, Playable, Scene, View};
use anystar::search::{Admissible, Context, Cost, Objective, PlanError, Plugin, Puzzle, Stride, Tally};
use anystar::source::{Source, SourceError};

/// The tile on each square, in reading order. 0 is the gap, and tile `n` belongs on square `n`.
type Tiles = [u8; 16];

/// A level. It needs no tables, so the same type serves the search.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Fifteen(Tiles);

fn point(square: usize) -> Point {
    Point::new(square % 4, square / 4)
}

fn square_of(tiles: &Tiles, tile: u8) -> usize {
    tiles.iter().position(|&other| other == tile).expect("a board has every tile")
}

/// The tiles after the gap has moved, unless it would leave the frame.
fn slide(mut tiles: Tiles, direction: Direction) -> Option<Tiles> {
    let gap = square_of(&tiles, 0);
    let to = point(gap).step(direction).filter(|to| to.x < 4 && to.y < 4)?;
    tiles.swap(gap, to.y * 4 + to.x);
    Some(tiles)
}

/// The same for a letter of a plan.
fn play(tiles: Tiles, letter: char) -> Option<Tiles> {
    slide(tiles, Direction::from_letter(letter)?)
}

// The rules, which are all that a search needs.
impl Puzzle for Fifteen {
    const NAME: &'static str = "fifteen";
    type State = Tiles;
    type Move = Direction;

    fn start(&self) -> Tiles {
        self.0
    }

    fn is_goal(&self, tiles: &Tiles) -> bool {
        tiles.is_sorted()
    }

    /// A move swaps two squares and takes the gap one step. So the parities of the two stay equal, or stay unequal.
    fn flaw(&self) -> Option<String> {
        let inversions: usize =
            (0..16).map(|at| self.0[at..].iter().filter(|&&tile| tile < self.0[at]).count()).sum();
        let steps = point(square_of(&self.0, 0)).manhattan(point(0));
        (inversions % 2 != steps % 2).then(|| "two tiles are swapped, which no moves can undo".to_owned())
    }

    fn moves(&self, tiles: &Tiles, _: Stride, moves: &mut Vec<(Direction, Cost)>) {
        moves.extend(
            Direction::ALL.into_iter().filter(|&way| slide(*tiles, way).is_some()).map(|way| (way, 1)),
        );
    }

    fn least_move_cost(&self, _: Stride) -> Cost {
        1
    }

    fn apply(&self, tiles: &mut Tiles, direction: Direction) {
        *tiles = slide(*tiles, direction).expect("only legal moves are applied");
    }

    fn packed_bits(&self) -> usize {
        64
    }

    fn pack(&self, tiles: &Tiles, _: Stride, words: &mut [u64]) {
        words[0] = tiles.iter().rfold(0, |word, &tile| word << 4 | u64::from(tile));
    }

    fn unpack(&self, words: &[u64], tiles: &mut Tiles) {
        *tiles = std::array::from_fn(|square| (words[0] >> (4 * square)) as u8 & 15);
    }

    fn write_plan(&self, moves: &[Direction]) -> String {
        moves.iter().map(|direction| direction.letter()).collect()
    }

    fn replay(&self, plan: &str) -> Result<Tally, PlanError> {
        let end = plan.chars().zip(1..).try_fold(self.0, |tiles, (letter, number)| {
            play(tiles, letter)
                .ok_or_else(|| PlanError::Illegal { number, reason: "slides no tile".to_owned() })
        })?;
        let tally = self.is_goal(&end).then(|| Tally::of_moves(plan.len() as u64));
        tally.ok_or_else(|| PlanError::Unfinished("tiles are out of place".to_owned()))
    }
}

// What the commands need. Only the first three functions are required.
impl Playable for Fifteen {
    type Puzzle = Self;

    const AUTO: &str = "fifteen.auto.members = ['anytime-astar', 'idastar']";

    fn puzzle(&self, _: Objective) -> Self {
        self.clone()
    }

    fn after(&self, moves: &[&str]) -> (Self, Tally) {
        let (mut tiles, mut tally) = (self.0, Tally::default());
        for letter in moves.concat().chars() {
            let Some(next) = play(tiles, letter) else { break };
            tiles = next;
            tally.moves += 1;
        }
        (Self(tiles), tally)
    }

    fn rows(&self) -> Vec<String> {
        let face = |&tile: &u8| if tile == 0 { " .".to_owned() } else { format!("{tile:2}") };
        self.0.chunks(4).map(|row| row.iter().map(face).collect::<Vec<_>>().join(" ")).collect()
    }

    fn read(source: &Source) -> Option<impl Iterator<Item = Result<Entry, SourceError>>> {
        let lines = source.text().strip_prefix("fifteen\n")?.lines().filter(|line| !line.trim().is_empty());
        Some(lines.map(|line| Ok(Level::from(read_level(source, line)?).into())))
    }

    fn plugins() -> Vec<Plugin<Self>> {
        let summary = "each tile's distance from its square";
        let build = |_: &Context<'_, Self>| Ok(|tiles: &Tiles| Some(manhattan(tiles)));
        vec![Plugin::heuristic("manhattan", summary, Admissible::Always, build).by_default()]
    }

    fn scene(&self) -> Scene {
        let mut scene = Scene::new(4, 4);
        let piece = |tile: u8| Piece::Tile { square: square_of(&self.0, tile), label: tile.to_string() };
        scene.pieces = (1..16).map(piece).collect();
        scene
    }

    fn view(_: &Self) -> View {
        View::new([Field::Numbers("tiles", 16)])
    }

    fn write_row(_: &Self, tiles: &Tiles, row: &mut Vec<i32>) {
        row.extend(tiles.map(i32::from));
    }
}

/// Every `word` is a slice of the file's text, so an error can point at it.
fn read_level(source: &Source, line: &str) -> Result<Fifteen, SourceError> {
    let mut tiles = Vec::new();
    for word in line.split_whitespace() {
        match word.parse() {
            Ok(tile) if tiles.contains(&tile) => {
                return Err(source.error_in(word, "this tile is there twice"));
            }
            Ok(tile @ 0..16) => tiles.push(tile),
            _ => return Err(source.error_in(word, "a tile is a number from 0 to 15")),
        }
    }
    tiles.try_into().map(Fifteen).map_err(|_| source.error_in(line, "a level has 16 tiles"))
}

fn manhattan(tiles: &Tiles) -> Cost {
    let placed = tiles.iter().enumerate().filter(|&(_, &tile)| tile != 0);
    placed.map(|(square, &tile)| point(square).manhattan(point(tile.into())) as Cost).sum()
}

fn main() -> ExitCode {
    let mut registry = Registry::default();
    registry.add_puzzle::<Fifteen>();
    anystar::cli::run(registry)
}
