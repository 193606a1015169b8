//! Checks a certificate that a Sokoban plan is optimal, that no plan is cheaper than a bound, or that there is no plan.
//!
//! It shares no code with the solver, and never searches: each step follows from a few others by a rule that is checked on
//! the spot. `docs/certificates.md` has the format, and the argument for each rule.
//!
//! Read the modules in this order. `level` has the plain rules, and `board` the squares on which anything can move.
//! A `game` says what moves cost. A `table` bounds the cost of single stones and of small sets, and a `search` that of
//! whole positions. A `perimeter` lets two searches meet in the middle. This file adds the searches up. `text`, `reader` and
//! `bound` are their tools.

mod board;
mod bound;
mod game;
mod level;
mod perimeter;
mod reader;
mod search;
mod table;
mod text;

use std::fmt;
use std::io::BufRead;

use board::Board;
use bound::Bound;
use game::Game;
pub use level::{Level, Objective};
use reader::Reader;
use search::Search;
use table::Table;

const MAGIC: &[u8] = b"anystar certificate 1\n";
/// With the limits on numbers and on squares, this keeps every sum far within 64 bits.
const MOST_SEARCHES: usize = 8;

/// Why a certificate is not accepted.
#[derive(Debug, PartialEq, Eq)]
pub enum Failure {
    /// It is not in the format, or is past a limit.
    Unreadable(String),
    /// This step does not follow.
    Invalid(String),
}

/// What a certificate shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    /// Its plan costs so much, and none costs less.
    Optimal(i64),
    /// No plan costs less.
    Bound(i64),
    /// There is no plan.
    Unsolvable,
}

/// A claim that has been checked, with what its number counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Proved {
    /// What plans are measured by.
    pub objective: Objective,
    /// What is true of them.
    pub claim: Claim,
}

impl fmt::Display for Claim {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Optimal(cost) => write!(formatter, "optimal {cost}"),
            Self::Bound(bound) => write!(formatter, "bound {bound}"),
            Self::Unsolvable => write!(formatter, "unsolvable"),
        }
    }
}

fn require(holds: bool, complaint: &str) -> Result<(), Failure> {
    if holds { Ok(()) } else { Err(Failure::Invalid(complaint.to_owned())) }
}

/// Adds the place to the complaint of a step that does not follow.
fn at<T>(place: impl FnOnce() -> String, result: Result<T, Failure>) -> Result<T, Failure> {
    result.map_err(|failure| match failure {
        Failure::Invalid(complaint) => Failure::Invalid(format!("{}: {complaint}", place())),
        unreadable @ Failure::Unreadable(_) => unreadable,
    })
}

/// Checks a certificate, whose tables may take so many bytes of `memory`.
///
/// # Errors
/// The certificate cannot be read, or a step of it does not follow.
pub fn check(level: &Level, certificate: impl BufRead, memory: usize) -> Result<Proved, Failure> {
    let reader = &mut Reader::new(certificate, memory);
    reader.expect(MAGIC)?;
    let objective = [Objective::Cost, Objective::Moves, Objective::Pushes][reader.below(3)?];
    let has_plan = reader.below(2)? == 1;
    let plan = has_plan.then(|| reader.list(Reader::byte)).transpose()?;
    let cost = plan.map(|plan| level.replay(&plan, objective).map_err(Failure::Invalid)).transpose()?;
    let bound = match Board::new(level, objective)? {
        Some(board) => lower_bound(board, reader)?,
        None => Bound::NoPlan,
    };
    reader.expect_end()?;
    let claim = match (bound, cost) {
        (Bound::NoPlan, None) => Claim::Unsolvable,
        (Bound::Cost(bound), Some(cost)) if bound == cost => Claim::Optimal(cost),
        (Bound::Cost(bound), _) if cost.is_none_or(|cost| bound < cost) => Claim::Bound(bound),
        _ => {
            return Err(Failure::Invalid(
                "the bound exceeds the plan's cost, so the checker has a fault".to_owned(),
            ));
        }
    };
    Ok(Proved { objective, claim })
}

fn lower_bound(mut board: Board, reader: &mut Reader<impl BufRead>) -> Result<Bound, Failure> {
    board.read_kinds(reader)?;
    let board = &board;
    let games = reader.list(|reader| Game::read(board, reader))?;
    let mut number = 0..;
    let tables = reader.list(|reader| {
        let place = number.next().unwrap_or_default();
        at(|| format!("table {place}"), Table::read(board, &games, reader))
    })?;
    let (mut total, mut searched) = (Bound::Cost(0), Vec::new());
    for place in 0..reader.below(MOST_SEARCHES + 1)? {
        let game = &games[reader.below(games.len())?];
        let bound = match reader.below(games.len() + 1)?.checked_sub(1) {
            Some(reverse) => perimeter::check(board, (game, &games[reverse]), &tables, reader),
            None => Search::read(board, game, &tables, None, reader).map(|(_, bound)| bound),
        };
        total = total + at(|| format!("search {place}"), bound)?;
        searched.push(game);
    }
    require(Game::share_the_costs(board, &searched), "the searches together charge more than a plan costs")?;
    Ok(match total {
        Bound::Cost(total) => Bound::Cost(board.with_parity(total.max(0))),
        Bound::NoPlan => Bound::NoPlan,
    })
}
