//! The states and moves of a stretch in which some stones are free, and the pushes of the others are fixed.

use crate::grid::Direction;
use crate::search::{Cost, effort};
use crate::sokoban::bitboard::{Bits, Cell, Terrain};
use crate::sokoban::model::Move;
use crate::sokoban::prices;
use crate::sokoban::strategies::improve::push_plan::Stretch;

/// So many fit into two words, beside the rest of a state.
pub(super) const MOST_FREE: usize = 6;

#[derive(Clone, Copy)]
pub(super) struct FreeState {
    /// Of the free stones; those of one kind in order.
    pub(super) cells: [Cell; MOST_FREE],
    /// How many of the fixed pushes have been made.
    made: u16,
    pub(super) player: Cell,
}

impl FreeState {
    pub(super) fn pack(self) -> [u64; 2] {
        let mut parts = [self.made, self.player, 0, 0, 0, 0, 0, 0];
        parts[2..].copy_from_slice(&self.cells);
        bytemuck::cast(parts)
    }

    pub(super) fn unpack(words: [u64; 2]) -> Self {
        let [made, player, cells @ ..]: [u16; 8] = bytemuck::cast(words);
        Self { cells, made, player }
    }
}

/// A push that stays in the plan.
pub(super) struct FixedPush<const N: usize> {
    pub(super) push: Move,
    cost: Cost,
    /// The fixed stones before it.
    stones: Bits<N>,
    /// The cost from it to the end, were the free stones not there.
    pub(super) tail: Cost,
}

/// A push that can be made if the player gets to `stand`.
#[derive(Clone, Copy)]
struct PossiblePush {
    stand: Cell,
    push: Move,
    /// Which of the free stones it moves; one past the last for the fixed push.
    place: usize,
}

pub(super) struct Subproblem<'a, const N: usize> {
    pub(super) stretch: &'a Stretch<'a>,
    pub(super) terrain: Terrain<N>,
    /// Sorted, and so by kind.
    pub(super) free: &'a [usize],
    /// The stones that are not free and never move in the stretch.
    pub(super) resting: Bits<N>,
    fixed: Vec<FixedPush<N>>,
    fixed_at_end: Bits<N>,
}

impl<'a, const N: usize> Subproblem<'a, N> {
    pub(super) fn new(stretch: &'a Stretch<'a>, free: &'a [usize]) -> Self {
        let (puzzle, terrain) = (stretch.puzzle, Terrain::<N>::new(stretch.puzzle));
        let mut stones =
            stretch.start.stones() - free.iter().map(|&stone| stretch.start.cells()[stone]).collect();
        let (mut fixed, mut resting) = (Vec::new(), stones);
        for (&push, &stone) in
            stretch.pushes.iter().zip(stretch.stones).filter(|(_, stone)| !free.contains(stone))
        {
            fixed.push(FixedPush { push, cost: puzzle.push_cost(stone), stones, tail: 0 });
            stones = stones.without(push.from).with(push.to);
            resting.remove(push.from);
        }
        for index in (0..fixed.len()).rev() {
            let onward = fixed.get(index + 1).map_or(0, |next| {
                let (stand, mut walk) = (terrain.step(next.push.from, next.push.direction.opposite()), 0);
                terrain.rings(fixed[index].push.from, terrain.floor - next.stones, |ring, distance| {
                    walk = Cost::from(distance);
                    !ring.contains(stand)
                });
                walk * puzzle.walk_cost() + next.tail
            });
            fixed[index].tail = fixed[index].cost + onward;
        }
        effort::spend(fixed.len() * prices::FIXED_PUSH);
        Self { stretch, terrain, free, resting, fixed, fixed_at_end: stones }
    }

    pub(super) fn start(&self) -> FreeState {
        let mut start = FreeState { cells: [0; MOST_FREE], made: 0, player: self.stretch.start.player };
        for (place, &stone) in self.free.iter().enumerate().rev() {
            start.cells[place] = self.stretch.start.cells()[stone];
            self.sort_kind(&mut start.cells, place);
        }
        start
    }

    pub(super) fn packed_bits(&self) -> usize {
        (2 + self.free.len()) * Cell::BITS as usize
    }

    #[inline]
    pub(super) fn next_fixed(&self, state: &FreeState) -> Option<&FixedPush<N>> {
        self.fixed.get(usize::from(state.made))
    }

    fn stones(&self, state: &FreeState) -> Bits<N> {
        let fixed = self.next_fixed(state).map_or(self.fixed_at_end, |next| next.stones);
        state.cells[..self.free.len()].iter().fold(fixed, |stones, &cell| stones.with(cell))
    }

    /// Calls `visit` with each push, its cost and the state after it.
    #[inline]
    pub(super) fn successors(&self, state: &FreeState, mut visit: impl FnMut(Move, Cost, FreeState)) {
        let (terrain, stones) = (&self.terrain, self.stones(state));
        let floor = terrain.floor - stones;
        let unused = PossiblePush { stand: 0, push: Move::single(0, 0, Direction::Left), place: 0 };
        let (mut possible, mut count) = ([unused; Direction::ALL.len() * MOST_FREE + 1], 0);
        let mut stands = Bits::EMPTY;
        let mut consider = |from: Cell, direction: Direction, place: usize| {
            let (stand, to) = (terrain.step(from, direction.opposite()), terrain.step(from, direction));
            if floor.contains(stand) && floor.contains(to) && terrain.live.contains(to) {
                possible[count] = PossiblePush { stand, push: Move::single(from, to, direction), place };
                count += 1;
                stands.insert(stand);
            }
        };
        if let Some(next) = self.next_fixed(state) {
            consider(next.push.from, next.push.direction, self.free.len());
        }
        for place in 0..self.free.len() {
            for direction in Direction::ALL {
                consider(state.cells[place], direction, place);
            }
        }
        let mut push_from = |cells: Bits<N>, walk: Cost| {
            for option in possible[..count].iter().filter(|option| cells.contains(option.stand)) {
                let (cost, child) = self.after(state, option);
                visit(option.push, walk + cost, child);
            }
        };
        if self.stretch.puzzle.walk_cost() == 0 {
            return push_from(terrain.reach(stones, state.player), 0);
        }
        terrain.rings(state.player, floor, |ring, distance| {
            if ring.meets(stands) {
                push_from(ring, Cost::from(distance) * self.stretch.puzzle.walk_cost());
                stands -= ring;
            }
            !stands.is_empty()
        });
    }

    /// The cost of a push without its walk, and the state after it.
    #[inline]
    fn after(&self, state: &FreeState, option: &PossiblePush) -> (Cost, FreeState) {
        let mut child = FreeState { player: option.push.from, ..*state };
        if let Some(&stone) = self.free.get(option.place) {
            child.cells[option.place] = option.push.to;
            self.sort_kind(&mut child.cells, option.place);
            (self.stretch.puzzle.push_cost(stone), child)
        } else {
            child.made += 1;
            (self.next_fixed(state).map_or(0, |next| next.cost), child)
        }
    }

    /// Puts the stone at `place` in order among those of its kind.
    #[inline]
    fn sort_kind(&self, cells: &mut [Cell; MOST_FREE], mut place: usize) {
        let traits = |place: usize| self.free.get(place).map(|&stone| self.stretch.puzzle.traits[stone]);
        while place > 0 && cells[place - 1] > cells[place] && traits(place - 1) == traits(place) {
            cells.swap(place - 1, place);
            place -= 1;
        }
        while traits(place + 1) == traits(place) && cells[place + 1] < cells[place] {
            cells.swap(place + 1, place);
            place += 1;
        }
    }

    /// The packed state. Where walking is free, the lowest cell in reach stands for the player.
    pub(super) fn normalised(&self, mut state: FreeState) -> [u64; 2] {
        if self.stretch.puzzle.walk_cost() == 0 {
            state.player =
                self.terrain.reach(self.stones(&state), state.player).first().unwrap_or(state.player);
        }
        state.pack()
    }

    /// What the rest of the plan pays for the free stones, if the stretch can end in `state`.
    pub(super) fn cost_to_finish(&self, state: &FreeState) -> Option<Cost> {
        let ends = self.free.iter().zip(state.cells);
        ends.map(|(&stone, cell)| self.stretch.cost_after(stone, cell)).sum()
    }
}
