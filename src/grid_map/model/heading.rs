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

    pub(in super::super) fn name(self) -> &'static str {
        [["NW", "N", "NE"], ["W", "", "E"], ["SW", "S", "SE"]][(self.dy + 1) as usize][(self.dx + 1) as usize]
    }

    pub(super) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|heading| heading.name() == name)
    }
}
