//! A forward search may have a *perimeter*: a backward search that is cut off at some cost, its *radius*.
//!
//! The backward search *assumes* a bound wherever it is cut off, and so shows a *limit* for the whole game. Follow any plan
//! that costs less than the limit from its end. It meets no table, or it would cost the limit. So it keeps to rows until it is
//! cut off, and has by then cost the limit less the assumed bound. That is the radius. At each row it has cost the limit less
//! the row's bound. Either way we have a bound on the rest of that plan, whether or not the assumption is true.

use std::collections::HashMap;
use std::io::BufRead;

use crate::board::{Board, Square};
use crate::bound::Bound;
use crate::game::Game;
use crate::reader::Reader;
use crate::search::Search;
use crate::table::{Piece, Table};
use crate::{Failure, at, require};

/// What a row may take in the index.
const INDEX_BYTES: usize = 200;

/// Reads a perimeter and then the search of `game` that cites it, and gives their bound.
pub(crate) fn check(
    board: &Board,
    (game, reverse): (&Game, &Game),
    tables: &[Table<'_>],
    reader: &mut Reader<impl BufRead>,
) -> Result<Bound, Failure> {
    require(game.has_reverse(reverse), "the game of its perimeter is not its own, played backward")?;
    require(game.kinds(board) == 1, "it has a perimeter, and stones that differ")?;
    let assumed = reader.signed()?;
    let assumption = |_: &[Piece], _| Bound::Cost(assumed);
    let read = Search::read(board, reverse, tables, Some(&assumption), reader);
    let (perimeter, limit) = at(|| "its perimeter".to_owned(), read)?;
    let finite = |bound| match bound {
        Bound::Cost(cost) => Ok(cost),
        Bound::NoPlan => Err(Failure::Invalid("its perimeter has a bound that is no number".to_owned())),
    };
    let limit = finite(limit)?;

    // By the stones: the player's square in each row, and what the rest of a plan costs from there.
    reader.reserve(perimeter.rows.len().saturating_mul(INDEX_BYTES))?;
    let mut index = HashMap::<_, Vec<_>>::new();
    for (row, &(player, bound)) in perimeter.rows.iter().enumerate() {
        let rows = index.entry(perimeter.pieces_of(row)).or_default();
        // Repeats would make each look-up as slow as the certificate is long.
        require(rows.iter().all(|&(stand, _)| stand != player), "its perimeter has a position twice")?;
        rows.push((player, limit - finite(bound)?));
    }
    let rest = |pieces: &[Piece], player: Square| {
        let radius = limit - assumed;
        let Some(rows) = index.get(pieces) else { return Bound::Cost(radius) };
        let walks = board.walks(&perimeter.occupied(pieces), player);
        let by_rows = rows.iter().filter_map(|&(stand, cost)| Some(i64::from(walks[stand]?) + cost));
        Bound::Cost(by_rows.fold(radius, i64::min))
    };
    let (_, bound) = Search::read(board, game, tables, Some(&rest), reader)?;
    Ok(bound.min(Bound::Cost(limit)))
}
