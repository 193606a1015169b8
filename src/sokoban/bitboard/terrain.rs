//! The board as bitsets: whole sets of cells take a step at once.

use super::{Bits, Cell, flood, vector};
use crate::grid::Direction;
use crate::search::effort;
use crate::sokoban::prices;

/// Which way in time a search runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SearchDirection {
    /// From the start, by pushes.
    Forward,
    /// From the end, by pulls. The stones' start cells are then the goals.
    Backward,
}

impl SearchDirection {
    pub(crate) fn opposite(self) -> Self {
        if self == Self::Forward { Self::Backward } else { Self::Forward }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Terrain<const N: usize> {
    pub(crate) floor: Bits<N>,
    /// Where some stone could still reach a goal from.
    pub(crate) live: Bits<N>,
    pub(crate) goals: Bits<N>,
    pub(crate) search_direction: SearchDirection,
    /// The distance between two rows, in cells.
    pub(crate) stride: u32,
}

impl<const N: usize> Terrain<N> {
    /// The cells of `within` that lone stones on `cells` could be moved to, wherever the player is.
    pub(crate) fn spread(&self, mut cells: Bits<N>, within: Bits<N>) -> Bits<N> {
        loop {
            let before = cells;
            for direction in Direction::ALL {
                let footing = match self.search_direction {
                    SearchDirection::Forward => self.shift(self.shift(self.floor, direction), direction),
                    SearchDirection::Backward => self.shift(self.floor, direction.opposite()),
                };
                cells |= self.shift(cells, direction) & footing & within;
            }
            if cells == before {
                return cells;
            }
        }
    }

    pub(crate) fn with_walls(self, walls: Bits<N>) -> Self {
        Self { floor: self.floor - walls, live: self.live - walls, goals: self.goals - walls, ..self }
    }

    /// The stones that a player in `reach` can push, or pull, in `direction` onto a live cell.
    #[inline]
    pub(crate) fn movable(&self, stones: Bits<N>, reach: Bits<N>, direction: Direction) -> Bits<N> {
        let back = direction.opposite();
        match self.search_direction {
            SearchDirection::Forward => self.pushable(stones, reach, self.live, direction),
            SearchDirection::Backward => {
                stones & self.shift(reach & self.live & self.shift(reach, back), back)
            }
        }
    }

    /// The stones that such a player can move in some direction.
    #[inline]
    pub(crate) fn movable_at_all(&self, stones: Bits<N>, reach: Bits<N>) -> Bits<N> {
        let movable = |direction| self.movable(stones, reach, direction);
        movable(Direction::Left)
            | movable(Direction::Up)
            | movable(Direction::Right)
            | movable(Direction::Down)
    }

    /// The floor within so few steps of `centre` that it just `is_enough`; all that hangs together with it, if none is.
    #[inline]
    pub(crate) fn around(&self, centre: Bits<N>, is_enough: impl Fn(Bits<N>) -> bool) -> Bits<N> {
        let mut area = centre & self.floor;
        while !is_enough(area) {
            effort::spend(prices::RING.of(N));
            let grown = area | self.beside(area) & self.floor;
            if grown == area {
                break;
            }
            area = grown;
        }
        area
    }

    /// How many pushes, or pulls, of the stones in `among` a player in `reach` can make.
    #[inline]
    pub(crate) fn count_moves(&self, stones: Bits<N>, reach: Bits<N>, among: Bits<N>) -> usize {
        let count = |direction| {
            let movable = self.movable(stones, reach, direction) & among;
            if movable.is_empty() { 0 } else { movable.count() }
        };
        count(Direction::Left) + count(Direction::Up) + count(Direction::Right) + count(Direction::Down)
    }

    /// How many more it could make if the dead cells were live.
    #[inline]
    pub(crate) fn count_dead_moves(&self, stones: Bits<N>, reach: Bits<N>) -> usize {
        Self { live: self.floor - self.live, ..*self }.count_moves(stones, reach, stones)
    }

    /// Where a stone on `cell` goes if it can be moved in `direction`, and on which side of it the player ends.
    #[inline]
    pub(crate) fn lone_step(
        &self,
        cell: Cell,
        direction: Direction,
        reach: &Bits<N>,
        free: &Bits<N>,
    ) -> Option<(Cell, Direction)> {
        let to = self.step(cell, direction);
        let (is_possible, side) = match self.search_direction {
            SearchDirection::Forward => (
                reach.contains(self.step(cell, direction.opposite())) && free.contains(to),
                direction.opposite(),
            ),
            SearchDirection::Backward => {
                (reach.contains(to) && free.contains(self.step(to, direction)), direction)
            }
        };
        (is_possible && self.live.contains(to)).then_some((to, side))
    }

    /// The cells whose free neighbours are not joined around them. Only a stone on one of these can split a region.
    #[inline]
    pub(crate) fn narrows(&self, free: Bits<N>) -> Bits<N> {
        let open = [
            self.shift(free, Direction::Left),
            self.shift(free, Direction::Up),
            self.shift(free, Direction::Right),
            self.shift(free, Direction::Down),
        ];
        let (mut once, mut twice) = (Bits::EMPTY, Bits::EMPTY);
        for direction in Direction::ALL {
            let (side, next) = (open[direction as usize], direction.turned());
            let group_ends = side - (self.shift(side, next) & open[next as usize]);
            twice |= once & group_ends;
            once |= group_ends;
        }
        twice & free
    }

    /// Whether the stone on `cell` has room to move on some axis. Then it is not frozen, and helps to freeze no other.
    #[inline]
    pub(crate) fn has_room(&self, stones: &Bits<N>, cell: Cell) -> bool {
        let is_free = |cell| self.floor.contains(cell) && !stones.contains(cell);
        [Direction::Left, Direction::Up].into_iter().any(|direction| {
            let (ahead, behind) = (self.step(cell, direction), self.step(cell, direction.opposite()));
            is_free(ahead) && is_free(behind) && (self.live.contains(ahead) || self.live.contains(behind))
        })
    }

    /// All the frozen stones at once.
    #[inline]
    pub(crate) fn frozen(&self, stones: Bits<N>) -> Bits<N> {
        let (live, row, mut frozen) = (self.live, self.stride, stones);
        // By axis: the cells with a live one beside them.
        let (across, along) = (live.raised(1) | live.lowered(1), live.raised(row) | live.lowered(row));
        loop {
            let open = self.floor - frozen;
            let still = frozen
                - (open.raised(1) & open.lowered(1) & across)
                - (open.raised(row) & open.lowered(row) & along);
            if still == frozen || still.is_empty() {
                return still;
            }
            frozen = still;
        }
    }

    /// Whether a stone is frozen off the goals, so that the position is dead.
    #[inline]
    pub(crate) fn has_freeze_deadlock(&self, stones: Bits<N>) -> bool {
        !self.frozen(stones).is_within(self.goals)
    }

    /// The connected parts of `cells`.
    #[inline]
    pub(crate) fn regions(&self, mut cells: Bits<N>) -> impl Iterator<Item = Bits<N>> {
        std::iter::from_fn(move || {
            let region = self.flood(Bits::one(cells.first()?), cells);
            cells -= region;
            Some(region)
        })
    }

    /// How many of those there are. Among packed stones most are single cells, which need no flood.
    #[inline]
    pub(crate) fn count_regions(&self, cells: Bits<N>) -> usize {
        if cells.is_empty() {
            return 0;
        }
        let joined = cells & self.beside(cells);
        (cells - joined).count() + self.regions(joined).count()
    }

    /// Every cell moved one step. The result may include walls.
    #[expect(clippy::inline_always, reason = "the direction is nearly always known")]
    #[inline(always)]
    pub(crate) fn shift(&self, cells: Bits<N>, direction: Direction) -> Bits<N> {
        match direction {
            Direction::Left => cells.lowered(1),
            Direction::Up => cells.lowered(self.stride),
            Direction::Right => cells.raised(1),
            Direction::Down => cells.raised(self.stride),
        }
    }

    /// The cell one step on. Past a wall it is one that no set contains.
    #[inline]
    pub(crate) fn step(&self, cell: Cell, direction: Direction) -> Cell {
        let stride = self.stride as Cell;
        cell.wrapping_add([Cell::MAX, stride.wrapping_neg(), 1, stride][direction as usize])
    }

    /// The cells one step from any of `cells`. The result may include walls.
    #[inline]
    pub(crate) fn beside(&self, cells: Bits<N>) -> Bits<N> {
        cells.lowered(1) | cells.raised(1) | cells.lowered(self.stride) | cells.raised(self.stride)
    }

    /// The cells of `free` that are connected to `seeds`, which must lie in `free`.
    #[inline]
    pub(crate) fn flood(&self, seeds: Bits<N>, free: Bits<N>) -> Bits<N> {
        if N > 64 {
            return self.flood_cell_by_cell(seeds, free);
        }
        vector::flood(&seeds, &free, self.stride).unwrap_or_else(|| flood::flood(seeds, free, self.stride))
    }

    /// What a stone on `cell` makes of the region `area`: the part on its `side`, and the number of other parts.
    #[inline]
    pub(crate) fn split(&self, area: Bits<N>, cell: Cell, side: Direction) -> (Bits<N>, u16) {
        let around = [side, side.turned(), side.opposite(), side.opposite().turned()];
        let (room, sides) = (area.without(cell), around.map(|direction| self.step(cell, direction)));
        if N > 64 {
            let part = self.flood(Bits::one(sides[0]), room);
            return (part, self.regions(room - part).count() as u16);
        }
        vector::split(&room, sides, self.stride).unwrap_or_else(|| flood::split(room, sides, self.stride))
    }

    /// On the largest boards, a pass over every word for each step costs more than a visit to each cell.
    pub(super) fn flood_cell_by_cell(&self, seeds: Bits<N>, free: Bits<N>) -> Bits<N> {
        let (mut unseen, mut stack) = (free - seeds, Vec::from_iter(seeds));
        while let Some(cell) = stack.pop() {
            for next in Direction::ALL.map(|direction| self.step(cell, direction)) {
                if unseen.contains(next) {
                    unseen.remove(next);
                    stack.push(next);
                }
            }
        }
        free - unseen
    }

    /// Where the player can walk.
    #[inline]
    pub(crate) fn reach(&self, stones: Bits<N>, player: Cell) -> Bits<N> {
        self.flood(Bits::one(player), self.floor - stones)
    }

    /// The stones that a player in `reach` can push in `direction` onto one of `targets`.
    #[inline]
    pub(crate) fn pushable(
        &self,
        stones: Bits<N>,
        reach: Bits<N>,
        targets: Bits<N>,
        direction: Direction,
    ) -> Bits<N> {
        stones & self.shift(reach, direction) & self.shift(targets - stones, direction.opposite())
    }

    /// Calls `visit` with each ring of cells at 0, 1, 2, ... steps from `start`, until it says `false`.
    #[inline]
    pub(crate) fn rings(&self, start: Cell, free: Bits<N>, mut visit: impl FnMut(Bits<N>, u32) -> bool) {
        let (mut ring, mut unseen, mut distance) = (Bits::one(start), free, 0);
        while !ring.is_empty() && visit(ring, distance) {
            unseen -= ring;
            ring = self.beside(ring) & unseen;
            distance += 1;
        }
    }
}
