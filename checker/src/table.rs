//! A *table* bounds what some stones pay, alone on the board, to end on targets: the costs of their moves, plus the *price*
//! of each target that they end on. Walks cost nothing here.
//!
//! It has a *value* for every single stone, and *rows* for some sets of stones. The bounds of sets that share no stone can be
//! added, because a plan for all of them is a plan for each set once the other stones' moves are left out.

use std::io::BufRead;

use crate::board::{Board, Square};
use crate::bound::Bound;
use crate::game::{Game, Move};
use crate::reader::Reader;
use crate::{Failure, at, require};

/// A stone in a position. The order is that in which a certificate lists the moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Piece {
    kind: u16,
    square: u16,
    /// A stone that is *set aside* has a board to itself, on which the player is on this [side](Board::side) of it.
    pub(crate) aside: Option<u8>,
}

impl Piece {
    #[expect(clippy::cast_possible_truncation, reason = "a board has at most 4,096 squares, and so stones")]
    pub(crate) fn new(kind: usize, square: Square) -> Self {
        Self { kind: kind as u16, square: square as u16, aside: None }
    }

    pub(crate) fn kind(self) -> usize {
        self.kind.into()
    }

    pub(crate) fn square(self) -> Square {
        self.square.into()
    }
}

struct Row {
    stones: Vec<Square>,
    player: Square,
    /// By square: whether the player can walk there. The bound holds for all of those.
    region: Vec<bool>,
    bound: Bound,
}

pub(crate) struct Table<'a> {
    board: &'a Board,
    pub(crate) game: &'a Game,
    pub(crate) all_prices: i64,
    /// By kind, square and side.
    values: Vec<Bound>,
    rows: Vec<Row>,
}

impl<'a> Table<'a> {
    /// Reads a table, and checks all its values and rows.
    pub(crate) fn read(
        board: &'a Board,
        games: &'a [Game],
        reader: &mut Reader<impl BufRead>,
    ) -> Result<Self, Failure> {
        let game = &games[reader.below(games.len())?];
        require(!game.counts_walks, "its game counts walks")?;
        let prices = reader.several(game.targets.len(), Reader::number)?;
        let values = reader.several(game.kinds(board) * board.size() * 4, Reader::bound)?;
        let rows = reader.list(|reader| read_row(board, reader))?;
        require(
            rows.is_empty() || game.is_blind && !game.is_backward,
            "only a blind forward game may have rows",
        )?;
        let table = Self { board, game, all_prices: prices.iter().sum(), values, rows };
        for kind in 0..game.kinds(board) {
            for square in 0..board.size() {
                let price = game.targets.binary_search(&square).ok().map(|target| prices[target]);
                let place = || format!("the value of kind {kind} on square {square}");
                at(place, table.check_value(kind, square, price))?;
            }
        }
        for (number, row) in table.rows.iter().enumerate() {
            at(|| format!("row {number}"), table.check_row(row, reader))?;
        }
        Ok(table)
    }

    fn value(&self, piece: Piece, player: Square) -> Bound {
        let kind = if self.game.is_blind { 0 } else { piece.kind() };
        let side = piece.aside.unwrap_or_else(|| self.board.side(piece.square(), player));
        self.values[(kind * self.board.size() + piece.square()) * 4 + usize::from(side)]
    }

    /// A lone stone either ends where it is, or makes a move. Its value may exceed what it pays in neither case.
    fn check_value(&self, kind: usize, square: Square, price: Option<i64>) -> Result<(), Failure> {
        let value = |player| self.value(Piece::new(kind, square), player);
        if let Some(price) = price.filter(|_| self.game.may_end_on(self.board, kind, square)) {
            let mut players = self.board.neighbours[square].into_iter().flatten();
            require(players.all(|player| value(player) <= Bound::Cost(price)), "it exceeds the price there")?;
        }
        for step in (0..4).filter_map(|direction| self.game.move_of(self.board, kind, square, direction)) {
            let after = self.value(Piece::new(kind, step.to), step.player);
            follows(value(step.stand), step, after)?;
        }
        Ok(())
    }

    /// Reads a list of rows, whose stones must be different ones among the `pieces`. It gives the sum of their bounds and
    /// of the values of all the other pieces.
    pub(crate) fn cite(
        &self,
        pieces: &[Piece],
        player: Square,
        reader: &mut Reader<impl BufRead>,
    ) -> Result<Bound, Failure> {
        let (mut rest, mut total) = (pieces.to_vec(), Bound::Cost(0));
        for _ in 0..reader.below(pieces.len() + 1)? {
            let row = &self.rows[reader.below(self.rows.len())?];
            require(row.region[player], "the player is outside the region of a cited row")?;
            let others = rest.len().checked_sub(row.stones.len());
            rest.retain(|piece| piece.aside.is_some() || !row.stones.contains(&piece.square()));
            require(
                others == Some(rest.len()),
                "a cited row has a stone that is not there, or is cited twice",
            )?;
            total = total + row.bound;
        }
        Ok(rest.into_iter().fold(total, |total, piece| total + self.value(piece, player)))
    }

    /// The position is not solved, so every plan has a first move. The bound must hold after each.
    fn check_row(&self, row: &Row, reader: &mut Reader<impl BufRead>) -> Result<(), Failure> {
        let has_stone = self.board.marked(row.stones.iter().copied());
        let walks = self.board.walks(&has_stone, row.player);
        let mut movers = Vec::new();
        for _ in 0..reader.below(row.stones.len() + 1)? {
            movers.push(row.stones[reader.below(row.stones.len())?]);
        }
        if movers.is_empty() {
            movers.clone_from(&row.stones);
        } else {
            self.check_fence(row, &movers, &has_stone)?;
        }
        require(movers.iter().any(|&stone| !self.game.is_target[stone]), "none of its stones has to move")?;
        for &from in &movers {
            for step in self.game.legal_moves(self.board, (0, from), &has_stone, &walks) {
                let moved = |&square: &Square| Piece::new(0, if square == from { step.to } else { square });
                let pieces: Vec<_> = row.stones.iter().map(moved).collect();
                follows(row.bound, step, self.cite(&pieces, step.player, reader)?)?;
            }
        }
        Ok(())
    }

    /// Checks that the first push of a stone of the `fence` can as well be the first push of all.
    ///
    /// Until the fence moves, the player stays *outside*: in the region that the fence alone would leave. Each push of the
    /// fence from there must be possible now, and go to a square that is not outside, where it is in nobody's way.
    fn check_fence(&self, row: &Row, fence: &[Square], has_stone: &[bool]) -> Result<(), Failure> {
        let is_fence = self.board.marked(fence.iter().copied());
        let outside = self.board.walks(&is_fence, row.player);
        for &from in fence {
            for step in self.game.legal_moves(self.board, (0, from), &is_fence, &outside) {
                let is_fatal = self.value(Piece::new(0, step.to), step.player) == Bound::NoPlan;
                let is_inward = outside[step.to].is_none() && (has_stone[step.to] || row.region[step.stand]);
                require(
                    is_fatal || is_inward,
                    "its fence has a push that goes outward, or cannot be made now",
                )?;
            }
        }
        Ok(())
    }
}

fn read_row(board: &Board, reader: &mut Reader<impl BufRead>) -> Result<Row, Failure> {
    let count = reader.below(board.stones.len() + 1)?;
    let stones = reader.several(count, |reader| reader.below(board.size()))?;
    let (player, bound) = (reader.below(board.size())?, reader.bound()?);
    let is_position = stones.is_sorted_by(|a, b| a < b) && !stones.contains(&player);
    require(is_position, "a row has its stones out of order, or the player on one")?;
    reader.reserve(board.size())?;
    let region =
        board.walks(&board.marked(stones.iter().copied()), player).iter().map(Option::is_some).collect();
    Ok(Row { stones, player, region, bound })
}

/// Checks that a bound is no more than the cost of a move plus the bound after it.
pub(crate) fn follows(bound: Bound, step: Move, after: Bound) -> Result<(), Failure> {
    let most = Bound::Cost(step.cost) + after;
    if bound <= most {
        return Ok(());
    }
    Err(Failure::Invalid(format!(
        "it claims {bound}, but the move of a stone to square {} shows only {most}",
        step.to
    )))
}
