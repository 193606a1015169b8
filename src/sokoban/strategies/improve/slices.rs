//! A slice of the plan, searched again with a few stones free to go anywhere at any time.
//!
//! The other stones keep their pushes, in order. This finds shorter routes, pushes that are better made
//! in passing, and stones that had better exchange their goals.

use super::course::{Finding, Stretch};
use crate::grid::Direction;
use crate::search::storage::{Entry, Id, OpenList, Tree, hash};
use crate::search::strategies::best_first::{Formula, Ranking};
use crate::search::{Budget, Cost, Halt, Meter, TieBreak, effort};
use crate::sokoban::bitboard::{Bits, Cell, Terrain};
use crate::sokoban::model::{Move, Sokoban, WALL};

pub(super) const MOST_FREE: usize = 6;
const UNREACHABLE: Cost = Cost::MAX / 16;

/// The free stones' cells, how many of the fixed pushes have been made, and the player.
#[derive(Clone, Copy)]
struct State {
    cells: [Cell; MOST_FREE],
    made: u16,
    player: Cell,
}

impl State {
    fn pack(self) -> [u64; 2] {
        let mut parts = [self.made, self.player, 0, 0, 0, 0, 0, 0];
        parts[2..].copy_from_slice(&self.cells);
        bytemuck::cast(parts)
    }

    fn unpack(words: [u64; 2]) -> Self {
        let [made, player, cells @ ..]: [u16; 8] = bytemuck::cast(words);
        Self { cells, made, player }
    }
}

/// A push that stays in the plan.
struct Fixed<const N: usize> {
    push: Move,
    cost: Cost,
    /// The fixed stones before it.
    stones: Bits<N>,
    /// The cost from it to the end, were the free stones not there.
    tail: Cost,
}

/// By cell: the pushes that a lone stone needs to `target`.
fn pushes_to(puzzle: &Sokoban, target: Cell, is_open: impl Fn(Cell) -> bool) -> Vec<u16> {
    let (mut pushes, mut queue, mut next) = (vec![u16::MAX; puzzle.board.size()], vec![target], 0);
    pushes[usize::from(target)] = 0;
    while let Some(&cell) = queue.get(next) {
        next += 1;
        for direction in Direction::ALL {
            let before = puzzle.board.step(cell, direction);
            if is_open(before)
                && is_open(puzzle.board.step(before, direction))
                && pushes[usize::from(before)] == u16::MAX
            {
                pushes[usize::from(before)] = pushes[usize::from(cell)] + 1;
                queue.push(before);
            }
        }
    }
    effort::spend(20 * queue.len());
    pushes
}

pub(super) struct Slice<'a, const N: usize> {
    stretch: &'a Stretch<'a>,
    terrain: Terrain<N>,
    /// Sorted, and so by kind.
    free: &'a [usize],
    fixed: Vec<Fixed<N>>,
    fixed_at_end: Bits<N>,
    /// Where the free stones may end.
    targets: Vec<Cell>,
    /// By free stone, cell and target: the estimated cost of ending there.
    estimates: Vec<Cost>,
}

impl<'a, const N: usize> Slice<'a, N> {
    /// The last push must not be a free stone's, unless it ends the plan. Some pushes of free stones come
    /// for nothing on the walks between fixed ones; `boldness` is the part that is taken not to.
    pub(super) fn new(stretch: &'a Stretch<'a>, free: &'a [usize], boldness: f64) -> Self {
        let (puzzle, terrain) = (stretch.puzzle, Terrain::<N>::new(stretch.puzzle));
        let mut stones = free.iter().fold(stretch.start.stones(), |stones: Bits<N>, &stone| {
            stones.without(stretch.start.cells()[stone])
        });
        let (mut fixed, mut resting) = (Vec::new(), stones);
        for (&push, &stone) in
            stretch.pushes.iter().zip(stretch.stones).filter(|(_, stone)| !free.contains(stone))
        {
            fixed.push(Fixed { push, cost: puzzle.push_cost(stone), stones, tail: 0 });
            stones = stones.without(push.from).with(push.to);
            resting.remove(push.from);
        }
        let mut slice = Self {
            stretch,
            terrain,
            free,
            fixed,
            fixed_at_end: stones,
            targets: Vec::new(),
            estimates: Vec::new(),
        };
        for index in (0..slice.fixed.len()).rev() {
            let onward = slice.fixed.get(index + 1).map_or(0, |next| {
                let (stand, mut walk) = (terrain.step(next.push.from, next.push.direction.opposite()), 0);
                terrain.rings(slice.fixed[index].push.from, terrain.floor - next.stones, |ring, distance| {
                    walk = Cost::from(distance);
                    !ring.contains(stand)
                });
                walk * puzzle.walk_cost() + next.tail
            });
            slice.fixed[index].tail = slice.fixed[index].cost + onward;
        }
        let spare = if stretch.ends_plan { terrain.goals - stretch.end.stones() } else { Bits::EMPTY };
        slice.targets =
            free.iter().map(|&stone| stretch.end.cells()[stone]).chain(spare).take(free.len() + 8).collect();
        let (size, count) = (puzzle.board.size(), slice.targets.len());
        slice.estimates = vec![UNREACHABLE; free.len() * size * count];
        for (column, &target) in slice.targets.iter().enumerate() {
            let pushes = pushes_to(puzzle, target, |cell| cell != WALL && !resting.contains(cell));
            for (place, &stone) in free.iter().enumerate() {
                let Some(rest) = stretch.cost_after(stone, target) else { continue };
                let price = puzzle.push_cost(stone) as f64 - (1.0 - boldness) * puzzle.walk_cost() as f64;
                for (cell, &pushes) in pushes.iter().enumerate().filter(|(_, pushes)| **pushes != u16::MAX) {
                    slice.estimates[(place * size + cell) * count + column] =
                        rest + (price * f64::from(pushes)) as Cost;
                }
            }
        }
        effort::spend(150 * slice.fixed.len() + 2 * slice.estimates.len());
        slice
    }

    /// The cheapest way to give the free stones from `place` on targets that are not `taken`.
    fn assign(&self, cells: &[Cell; MOST_FREE], place: usize, taken: u32) -> Cost {
        let count = self.targets.len();
        let row = &self.estimates
            [(place * self.stretch.puzzle.board.size() + usize::from(cells[place])) * count..][..count];
        let open =
            row.iter().enumerate().filter(|&(column, &cost)| taken >> column & 1 == 0 && cost != UNREACHABLE);
        // Trying every assignment costs too much past three stones, so the others may share.
        let claim = |column: usize| if self.free.len() <= 3 { taken | 1 << column } else { 0 };
        if place + 1 == self.free.len() {
            return open.map(|(_, &cost)| cost).min().unwrap_or(UNREACHABLE);
        }
        if self.free.len() > 3 {
            return open.map(|(_, &cost)| cost).min().unwrap_or(UNREACHABLE)
                + self.assign(cells, place + 1, 0);
        }
        open.map(|(column, cost)| cost + self.assign(cells, place + 1, claim(column)))
            .min()
            .unwrap_or(UNREACHABLE)
    }

    fn stones(&self, state: &State) -> Bits<N> {
        let fixed = self.fixed.get(usize::from(state.made)).map_or(self.fixed_at_end, |next| next.stones);
        state.cells[..self.free.len()].iter().fold(fixed, |stones, &cell| stones.with(cell))
    }

    /// Calls `visit` with each push, its cost and the state after it.
    #[inline]
    fn successors(&self, state: &State, mut visit: impl FnMut(Move, Cost, State)) {
        let (terrain, puzzle, stones) = (&self.terrain, self.stretch.puzzle, self.stones(state));
        let (free, count) = (terrain.floor - stones, self.free.len());
        let (mut options, mut length, mut wanted) = (
            [(0, Move { from: 0, to: 0, direction: Direction::Left }, 0); 4 * MOST_FREE + 1],
            0,
            Bits::EMPTY,
        );
        let mut consider = |from: Cell, direction: Direction, place: usize| {
            let (stand, to) = (terrain.step(from, direction.opposite()), terrain.step(from, direction));
            if free.contains(stand) && free.contains(to) && terrain.live.contains(to) {
                options[length] = (stand, Move { from, to, direction }, place);
                length += 1;
                wanted.insert(stand);
            }
        };
        let next = self.fixed.get(usize::from(state.made));
        if let Some(next) = next {
            consider(next.push.from, next.push.direction, count);
        }
        for place in 0..count {
            for direction in Direction::ALL {
                consider(state.cells[place], direction, place);
            }
        }
        let mut reach = |ring: Bits<N>, walk: Cost| {
            for &(_, push, place) in options[..length].iter().filter(|(stand, ..)| ring.contains(*stand)) {
                let mut child = State { player: push.from, ..*state };
                let cost = if let Some(&stone) = self.free.get(place) {
                    child.cells[place] = push.to;
                    self.sort_kind(&mut child.cells, place);
                    puzzle.push_cost(stone)
                } else {
                    child.made += 1;
                    next.map_or(0, |next| next.cost)
                };
                visit(push, walk + cost, child);
            }
        };
        if puzzle.walk_cost() == 0 {
            return reach(terrain.reach(stones, state.player), 0);
        }
        terrain.rings(state.player, free, |ring, distance| {
            if ring.meets(wanted) {
                reach(ring, Cost::from(distance));
                wanted -= ring;
            }
            !wanted.is_empty()
        });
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

    fn normalised(&self, mut state: State) -> [u64; 2] {
        if self.stretch.puzzle.walk_cost() == 0 {
            state.player =
                self.terrain.reach(self.stones(&state), state.player).first().unwrap_or(state.player);
        }
        state.pack()
    }

    /// What the rest of the plan pays for the free stones, if the slice can end in `state`.
    fn cost_to_finish(&self, state: &State) -> Option<Cost> {
        let ends = self.free.iter().zip(state.cells);
        ends.map(|(&stone, cell)| self.stretch.cost_after(stone, cell)).sum()
    }

    pub(super) fn search(
        &self,
        most_nodes: usize,
        budget: &Budget,
        meter: &mut Meter,
    ) -> Result<Finding, Halt> {
        let stretch = self.stretch;
        let mut start = State { cells: [0; MOST_FREE], made: 0, player: stretch.start.player };
        for (place, &stone) in self.free.iter().enumerate().rev() {
            start.cells[place] = stretch.start.cells()[stone];
            self.sort_kind(&mut start.cells, place);
        }
        let (bits, mut words) = (32 + 16 * self.free.len(), start.pack());
        let width = bits.div_ceil(64);
        let mut tree = Tree::rooted(bits, &words[..width], budget)?;
        let (mut open, mut ranking) =
            (OpenList::new(TieBreak::LowH, 0, budget), Ranking::new(Formula::Weighted(vec![1.0])));
        open.push(Entry { id: 0, g: 0, h: 0 }, &mut ranking)?;
        let (mut bound, mut best, mut children) =
            (stretch.cost_with(self.free.iter().copied()) + 1, None, Vec::new());
        for _ in 0..most_nodes {
            let Some(Entry { id, g, .. }) = std::iter::from_fn(|| open.pop())
                .find(|entry| entry.g == tree.g(entry.id))
                .filter(|entry| entry.g + entry.h < bound)
            else {
                return Ok(best.map_or(Finding::Nothing, |(id, last)| {
                    Finding::Pushes(self.pushes_to(&tree, id, last))
                }));
            };
            meter.expand()?;
            tree.states.read(id, &mut words);
            self.successors(&State::unpack(words), |push, cost, child| {
                children.push((push, g + cost, child));
            });
            meter.generated.add(children.len());
            effort::spend(150 + 30 * N + 40 * children.len());
            for (push, g, child) in children.drain(..) {
                let next = self.fixed.get(usize::from(child.made));
                if next.is_none() {
                    if let Some(rest) = self.cost_to_finish(&child).filter(|rest| g + rest < bound) {
                        (bound, best) = (g + rest, Some((id, push)));
                    }
                    if !stretch.ends_plan {
                        continue;
                    }
                }
                let h = self.assign(&child.cells, 0, 0)
                    + next.map_or(0, |next| next.tail + self.approach(child.player, next.push));
                if g + h >= bound {
                    continue;
                }
                let key = &self.normalised(child)[..width];
                if let Some((child, is_new)) = tree.reach(key, hash(key), id)?
                    && (is_new || g < tree.g(child))
                {
                    tree.link(child, id, g)?;
                    open.push(Entry { id: child, g, h }, &mut ranking)?;
                }
            }
        }
        Ok(best.map_or(Finding::TooLarge, |(id, last)| Finding::Pushes(self.pushes_to(&tree, id, last))))
    }

    /// The least walk to a push.
    #[inline]
    fn approach(&self, player: Cell, push: Move) -> Cost {
        let (puzzle, stand) = (self.stretch.puzzle, self.terrain.step(push.from, push.direction.opposite()));
        puzzle.board.point(player).manhattan(puzzle.board.point(stand)) as Cost * puzzle.walk_cost()
    }

    fn pushes_to(&self, tree: &Tree, id: Id, last: Move) -> Vec<Move> {
        let words = |state: &Vec<u64>| [state[0], state.get(1).copied().unwrap_or(0)];
        let mut pushes = Vec::new();
        for pair in tree.path(id).windows(2) {
            self.successors(&State::unpack(words(&pair[0])), |push, _, child| {
                pushes.extend((self.normalised(child) == words(&pair[1])).then_some(push));
            });
        }
        pushes.push(last);
        pushes
    }
}
