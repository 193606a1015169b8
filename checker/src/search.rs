//! A *search* bounds the cost of a game from its start. Its rows are positions of all the stones, which end on different
//! targets and pay no prices.

use std::io::BufRead;

use crate::board::{Board, Square};
use crate::bound::Bound;
use crate::game::Game;
use crate::reader::Reader;
use crate::table::{Piece, Table, follows};
use crate::{Failure, at, require};

/// A stone is written as 5 times its square, plus its side if it is set aside, and else plus this.
const ON_THE_BOARD: u8 = 4;

/// Gives a bound for a position at which the search was cut off; see `perimeter`.
pub(crate) type Beyond<'a> = &'a dyn Fn(&[Piece], Square) -> Bound;

pub(crate) struct Search<'a> {
    board: &'a Board,
    game: &'a Game,
    /// Each table, with whether this game may cite it, and whether its own game is free.
    tables: Vec<(&'a Table<'a>, bool, bool)>,
    beyond: Option<Beyond<'a>>,
    /// By row: the player's square and the bound. The pieces of all the rows lie one after another.
    pub(crate) rows: Vec<(Square, Bound)>,
    pieces: Vec<Piece>,
}

impl<'a> Search<'a> {
    /// Reads a search and checks all its rows. It comes with its bound for the start of the game.
    pub(crate) fn read(
        board: &'a Board,
        game: &'a Game,
        tables: &'a [Table<'a>],
        beyond: Option<Beyond<'a>>,
        reader: &mut Reader<impl BufRead>,
    ) -> Result<(Self, Bound), Failure> {
        let mut kinds: Vec<_> =
            board.kind_of.iter().map(|&kind| if game.is_blind { 0 } else { kind }).collect();
        let starts = if game.is_backward { &board.goals } else { &board.stones };
        require(starts.len() == kinds.len(), "a backward game needs as many goals as stones")?;
        let mut start: Vec<_> =
            kinds.iter().zip(starts).map(|(&kind, &square)| Piece::new(kind, square)).collect();
        start.sort_unstable();
        kinds.sort_unstable();

        let rows = reader.list(|reader| Ok((reader.below(board.size())?, reader.bound()?)))?;
        let mut kinds_in_turn = kinds.iter().copied().cycle();
        let pieces = reader.several(rows.len().saturating_mul(kinds.len()), |reader| {
            let number = reader.below(5 * board.size())?;
            let aside = u8::try_from(number % 5).ok().filter(|&side| side != ON_THE_BOARD);
            require(aside.is_none() || !game.counts_walks, "a stone is set aside where walks count")?;
            let mut piece = Piece::new(kinds_in_turn.next().unwrap_or_default(), number / 5);
            piece.aside = aside;
            Ok(piece)
        })?;
        reader.reserve(tables.len() * size_of::<(&Table<'_>, bool, bool)>())?;
        let tables =
            tables.iter().map(|table| (table, game.may_cite(table.game), table.game.is_free())).collect();
        let search = Self { board, game, tables, beyond, rows, pieces };
        for row in 0..search.rows.len() {
            at(|| format!("row {row}"), search.check_row(row, reader))?;
        }
        let bound = at(|| "its start".to_owned(), search.bound_at_start(&start, reader))?;
        Ok((search, bound))
    }

    pub(crate) fn pieces_of(&self, row: usize) -> &[Piece] {
        &self.pieces[row * self.board.stones.len()..][..self.board.stones.len()]
    }

    /// By square: whether one of the pieces stands there, and is not set aside.
    pub(crate) fn occupied(&self, pieces: &[Piece]) -> Vec<bool> {
        self.board.marked(pieces.iter().filter(|piece| piece.aside.is_none()).map(|piece| piece.square()))
    }

    /// A plan may end with the player anywhere. So a backward game starts in each region, or on each square if walks count, and
    /// the lowest bound holds.
    fn bound_at_start(&self, start: &[Piece], reader: &mut Reader<impl BufRead>) -> Result<Bound, Failure> {
        if !self.game.is_backward {
            return self.cite(start, self.board.player, reader);
        }
        let has_stone = self.occupied(start);
        let (mut is_done, mut lowest) = (has_stone.clone(), Bound::NoPlan);
        while let Some(player) = is_done.iter().position(|&is_done| !is_done) {
            lowest = lowest.min(self.cite(start, player, reader)?);
            for (is_done, walk) in is_done.iter_mut().zip(self.board.walks(&has_stone, player)) {
                *is_done |= walk.is_some_and(|steps| steps == 0 || !self.game.counts_walks);
            }
        }
        Ok(lowest)
    }

    /// A stone on the board is not home, so every plan has a first move there. The bound must hold after each.
    fn check_row(&self, row: usize, reader: &mut Reader<impl BufRead>) -> Result<(), Failure> {
        let ((player, bound), pieces) = (self.rows[row], self.pieces_of(row));
        let on_board = || pieces.iter().enumerate().filter(|(_, piece)| piece.aside.is_none());
        let has_stone = self.occupied(pieces);
        require(
            pieces.is_sorted() && !has_stone[player],
            "its stones are out of order, or the player is on one",
        )?;
        let is_astray = |piece: &Piece| !self.game.may_end_on(self.board, piece.kind(), piece.square());
        require(on_board().any(|(_, piece)| is_astray(piece)), "none of its stones has to move")?;
        let (walks, mut after) = (self.board.walks(&has_stone, player), Vec::new());
        for (place, piece) in on_board() {
            for step in self.game.legal_moves(self.board, (piece.kind(), piece.square()), &has_stone, &walks)
            {
                pieces.clone_into(&mut after);
                after[place] = Piece::new(piece.kind(), step.to);
                after.sort_unstable();
                follows(bound, step, self.cite(&after, step.player, reader)?)?;
            }
        }
        Ok(())
    }

    /// Reads a citation, and gives the bound that it shows for a position whose pieces are in order.
    fn cite(
        &self,
        pieces: &[Piece],
        player: Square,
        reader: &mut Reader<impl BufRead>,
    ) -> Result<Bound, Failure> {
        match (reader.below(2 + usize::from(self.beyond.is_some()))?, self.beyond) {
            (0, _) => return self.cite_row(reader.below(self.rows.len())?, pieces, player),
            (2, Some(beyond)) => return Ok(beyond(pieces, player)),
            _ => {}
        }
        let (table, may_cite, is_free) = self.tables[reader.below(self.tables.len())?];
        require(may_cite, "it cites a table whose game is not easier")?;
        // No target is paid for twice, and no price is negative.
        let bound = table.cite(pieces, player, reader)? + Bound::Cost(-table.all_prices);
        // Where every plan would cost 0, a higher bound shows that there is none.
        Ok(if is_free && bound > Bound::Cost(0) { Bound::NoPlan } else { bound })
    }

    /// The row must be this position, though it may have set more stones aside. That only takes them out of the way.
    fn cite_row(&self, row: usize, pieces: &[Piece], player: Square) -> Result<Bound, Failure> {
        let ((its_player, bound), its_pieces) = (self.rows[row], self.pieces_of(row));
        if pieces != its_pieces {
            let mut pieces = pieces.to_vec();
            for piece in
                pieces.iter_mut().filter(|piece| piece.aside.is_none() && !its_pieces.contains(piece))
            {
                piece.aside = Some(self.board.side(piece.square(), player));
            }
            pieces.sort_unstable();
            require(pieces == its_pieces, "a cited row has other stones")?;
        }
        let can_walk = || self.board.walks(&self.occupied(its_pieces), player)[its_player].is_some();
        require(
            player == its_player || !self.game.counts_walks && can_walk(),
            "a cited row has the player elsewhere",
        )?;
        Ok(bound)
    }
}
