//! The eight points of the compass.

/// One of the eight ways to move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in super::super) struct Heading {
    pub(in super::super) dx: i16,
    /// South is down, where the rows count up.
    pub(in super::super) dy: i16,
}

impl Heading {
    /// The straight ones come first.
    pub(super) const ALL: [Self; 8] = [
        Self { dx: 1, dy: 0 },
        Self { dx: -1, dy: 0 },
        Self { dx: 0, dy: 1 },
        Self { dx: 0, dy: -1 },
        Self { dx: 1, dy: 1 },
        Self { dx: -1, dy: 1 },
        Self { dx: 1, dy: -1 },
        Self { dx: -1, dy: -1 },
    ];
    pub(super) const STRAIGHT: usize = 4;

    pub(super) fn is_diagonal(self) -> bool {
        self.dx != 0 && self.dy != 0
    }

    /// Its place in [`ALL`](Self::ALL).
    #[inline]
    pub(super) fn index(self) -> usize {
        [[7, 3, 6], [1, 0, 0], [5, 2, 4]][(self.dy + 1) as usize][(self.dx + 1) as usize]
    }

    /// The places of the two straight headings that a diagonal one lies between, east or west first.
    #[inline]
    pub(super) fn sides(self) -> [usize; 2] {
        [usize::from(self.dx < 0), 2 + usize::from(self.dy < 0)]
    }

    pub(in super::super) fn name(self) -> &'static str {
        [["NW", "N", "NE"], ["W", "", "E"], ["SW", "S", "SE"]][(self.dy + 1) as usize][(self.dx + 1) as usize]
    }

    pub(super) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|heading| heading.name() == name)
    }
}
