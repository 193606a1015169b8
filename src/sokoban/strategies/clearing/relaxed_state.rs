//! A position of the relaxed searches, from which stones may be missing or set aside for good.

use crate::sokoban::analysis::ReducedCosts;
use crate::sokoban::bitboard::{Bits, Cell};
use crate::sokoban::model::{Hop, Sokoban};

/// The colours of some stones, in the order of their cells, in `width` bits each.
#[derive(Clone, Copy)]
struct Colours {
    packed: u128,
    width: u32,
}

impl Colours {
    const WORDS: usize = 2;

    fn width_for(colours: usize) -> u32 {
        colours.next_power_of_two().ilog2()
    }

    /// Those before `place`, and the others.
    fn split(self, place: usize) -> (u128, u128) {
        let bits = place as u32 * self.width;
        (self.packed & ((1 << bits) - 1), self.packed >> bits)
    }

    fn get(self, place: usize) -> usize {
        (self.split(place).1 & ((1 << self.width) - 1)) as usize
    }

    fn insert(&mut self, place: usize, colour: usize) {
        let (before, after) = self.split(place);
        self.packed = before | (after << self.width | colour as u128) << (place as u32 * self.width);
    }

    fn remove(&mut self, place: usize) {
        let (before, after) = self.split(place);
        self.packed = before | after >> self.width << (place as u32 * self.width);
    }
}

/// Whether a state has room for the colour of each stone.
pub(super) fn holds_colours(puzzle: &Sokoban) -> bool {
    puzzle.traits.len() * Colours::width_for(puzzle.colours.len()) as usize <= u128::BITS as usize
}

#[derive(Clone, Copy)]
pub(super) struct RelaxedState<const N: usize> {
    /// The stones that can still move as they like.
    pub(super) loose: Bits<N>,
    colours: Colours,
    /// The stones that were delivered, and how many steps of the packing plan are done.
    pub(super) filled: Bits<N>,
    pub(super) step: u16,
    pub(super) player: Cell,
}

impl<const N: usize> RelaxedState<N> {
    /// The most words that [`pack`](Self::pack) writes.
    pub(super) const WORDS: usize = 1 + 2 * N + Colours::WORDS;

    /// The start, with only the stones on `cells`.
    pub(super) fn start(puzzle: &Sokoban, reduced_costs: &ReducedCosts, cells: Bits<N>) -> Self {
        let (start, width) = (puzzle.start_position(), Colours::width_for(reduced_costs.by_colour.len()));
        let mut colours = Colours { packed: 0, width };
        for (place, cell) in cells.into_iter().enumerate() {
            colours.insert(place, reduced_costs.colour_of(start.stone_on(cell)));
        }
        Self { loose: cells, colours, filled: Bits::EMPTY, step: 0, player: start.player }
    }

    pub(super) fn stones(&self) -> Bits<N> {
        self.loose | self.filled
    }

    pub(super) fn with_player(self, player: Cell) -> Self {
        Self { player, ..self }
    }

    fn has_colours(&self) -> bool {
        self.colours.width > 0
    }

    /// That of a loose stone.
    #[inline]
    pub(super) fn colour_on(&self, cell: Cell) -> usize {
        if self.has_colours() { self.colours.get(self.loose.count_below(cell)) } else { 0 }
    }

    #[inline]
    pub(super) fn without(mut self, cell: Cell) -> Self {
        if self.has_colours() {
            self.colours.remove(self.loose.count_below(cell));
        }
        Self { loose: self.loose.without(cell), ..self }
    }

    #[inline]
    pub(super) fn after_push(self, from: Cell, to: Cell) -> Self {
        let mut after = self.without(from);
        if self.has_colours() {
            after.colours.insert(after.loose.count_below(to), self.colour_on(from));
        }
        Self { loose: after.loose.with(to), player: from, ..after }
    }

    /// After a loose stone has gone to where it stays, or the packing plan has moved one that did.
    pub(super) fn after_delivery(self, Hop { from, to, player }: Hop) -> Self {
        let lifted = if self.loose.contains(from) { self.without(from) } else { self };
        Self { filled: self.filled.without(from).with(to), player, ..lifted }
    }

    /// How many of the packed words are ever in use, in a search that `delivers` or not.
    pub(super) fn words_in_use(&self, delivers: bool) -> usize {
        match (self.has_colours(), delivers) {
            (true, _) => Self::WORDS,
            (false, true) => 1 + 2 * N,
            (false, false) => 1 + N,
        }
    }

    pub(super) fn pack(&self, words: &mut [u64]) {
        words[0] = u64::from(self.step) << Cell::BITS | u64::from(self.player);
        words[1..=N].copy_from_slice(self.loose.words());
        words[1 + N..=2 * N].copy_from_slice(self.filled.words());
        words[1 + 2 * N..].copy_from_slice(&bytemuck::cast::<_, [u64; Colours::WORDS]>(self.colours.packed));
    }

    /// A state of the same search as this one. Words that are not in use must be 0.
    pub(super) fn unpack(&self, words: &[u64]) -> Self {
        Self {
            player: words[0] as Cell,
            step: (words[0] >> Cell::BITS) as u16,
            loose: Bits::from_words(&words[1..]),
            filled: Bits::from_words(&words[1 + N..]),
            colours: Colours { packed: bytemuck::cast([words[1 + 2 * N], words[2 + 2 * N]]), ..self.colours },
        }
    }
}
