//! What the edges chosen inside a region look like from outside.

/// The most cells on a border.
pub(super) const WIDEST: usize = 12;
const FIELD: usize = 5;
/// The walk ends inside the region.
const ENDED: u64 = 1 << 62;
/// The whole walk lies inside the region.
const CLOSED: u64 = 1 << 63;

/// A field for each border cell: whether its edges are odd in number, under the number of its connected
/// piece. Pieces count from 1 in the order of the border, and 0 is a cell that no edge touches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Pattern(pub(super) u64);

impl Pattern {
    pub(super) const EMPTY: Self = Self(0);

    pub(super) const fn of_edge(is_used_once: bool) -> Self {
        let end = 1 << 1 | is_used_once as u64;
        Self(end << FIELD | end)
    }

    /// The piece and the parity of a border cell. Beyond the border, both are 0.
    #[inline]
    fn field(self, place: u8) -> (usize, bool) {
        let field = (self.0 & !(ENDED | CLOSED)) >> (FIELD * usize::from(place)) & ((1 << FIELD) - 1);
        (field as usize >> 1, field & 1 == 1)
    }
}

/// A cell on the border of either of two regions.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stitch {
    /// Its place on each border; [`WIDEST`] where it has none.
    pub(super) places: [u8; 2],
    pub(super) is_start: bool,
    pub(super) has_dot: bool,
}

/// How two regions meet.
pub(super) struct Seam {
    /// The cells that are on both borders.
    pub(super) shared: Vec<Stitch>,
    /// The border of the joined region.
    pub(super) border: Vec<Stitch>,
    /// The cells that it encloses.
    pub(super) enclosed: Vec<Stitch>,
}

/// The pieces of both regions; those of the second are numbered from 16. Piece 0 is none.
struct Pieces([u8; 32]);

impl Pieces {
    #[inline]
    fn leader(&self, mut piece: usize) -> usize {
        while self.0[piece % 32] != 0 {
            piece = self.0[piece % 32].into();
        }
        piece
    }
}

impl Seam {
    /// The pattern of the joined region, unless no walk can have both patterns.
    #[inline]
    pub(super) fn join(&self, first: Pattern, second: Pattern) -> Option<Pattern> {
        let is_crowded = |closed: Pattern, other| closed.0 & CLOSED != 0 && other != Pattern::EMPTY;
        if first.0 & second.0 & ENDED != 0 || is_crowded(first, second) || is_crowded(second, first) {
            return None;
        }
        let (mut bits, mut pieces) = ((first.0 | second.0) & (ENDED | CLOSED), Pieces([0; 32]));
        let fields = |stitch: &Stitch| (first.field(stitch.places[0]), second.field(stitch.places[1]));
        for ((a, _), (b, _)) in self.shared.iter().map(fields).filter(|((a, _), (b, _))| *a != 0 && *b != 0) {
            let (a, b) = (pieces.leader(a), pieces.leader(b + 16));
            if a != b {
                pieces.0[b % 32] = a as u8;
            }
        }
        let joined = |stitch: &Stitch| {
            let ((a, a_is_odd), (b, b_is_odd)) = fields(stitch);
            (pieces.leader(if a != 0 || b == 0 { a } else { b + 16 }) % 32, a_is_odd != b_is_odd)
        };
        let mut inner_pieces = 0_u32;
        for stitch in &self.enclosed {
            let (piece, is_odd) = joined(stitch);
            let is_end = is_odd != stitch.is_start;
            if (piece == 0 && (stitch.has_dot || stitch.is_start)) || (is_end && bits & ENDED != 0) {
                return None;
            }
            bits |= if is_end { ENDED } else { 0 };
            inner_pieces |= 1 << piece;
        }
        let (mut numbers, mut outer_pieces, mut count) = ([0_u8; 32], 1_u32, 0);
        for (place, (piece, is_odd)) in self.border.iter().map(joined).enumerate() {
            if outer_pieces & 1 << piece == 0 {
                count += 1;
                (numbers[piece], outer_pieces) = (count, outer_pieces | 1 << piece);
            }
            bits |= (u64::from(numbers[piece]) << 1 | u64::from(is_odd)) << (FIELD * place);
        }
        // A piece that is cut off from the border can join no other, so it must be the only one.
        match (inner_pieces & !outer_pieces).count_ones() {
            0 => Some(Pattern(bits)),
            1 if count == 0 => Some(Pattern(bits | CLOSED)),
            _ => None,
        }
    }
}
