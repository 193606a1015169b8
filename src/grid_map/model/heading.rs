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

    #[inline]
    pub(super) fn opposite(self) -> Self {
        Self { dx: -self.dx, dy: -self.dy }
    }

    /// After a step in this heading: a bit for each next step whose end the first square reaches by itself, in one step or
    /// none. `open` has a bit for each step that can be made.
    #[inline]
    pub(super) fn shortcut_by_parent(self, open: u8) -> u8 {
        // By heading: the step back and its two neighbours on the compass.
        const BEHIND: [u8; 8] = [
            0b1010_0010,
            0b0101_0001,
            0b1100_1000,
            0b0011_0100,
            0b1000_1010,
            0b0100_1001,
            0b0010_0110,
            0b0001_0101,
        ];
        let behind = BEHIND[self.index()];
        // After a straight step, an open diagonal behind means that the first square has the diagonal to the side.
        let corners = open & behind & if self.is_diagonal() { 0 } else { 0b1111_0000 };
        let has = |mask: u8| u8::from(corners & mask != 0);
        behind | has(0b0101_0000) | has(0b1010_0000) << 1 | has(0b0011_0000) << 2 | has(0b1100_0000) << 3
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
