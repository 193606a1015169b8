//! A stone that enters a goal room is pushed straight on to the next goal.
//!
//! A goal room has one entrance, several goals and no stone. The rule loses the plans that park a stone in
//! the room or turn it there, and on some levels those are all the plans.

use std::cmp::Reverse;
use std::sync::Arc;

use crate::search::{Budget, Context, Cost, Halt, Keeps, Plugin, PruningRule};
use crate::sokoban::analysis::{Distances, FAR, Sides};
use crate::sokoban::bitboard::{Cell, SearchDirection};
use crate::sokoban::model::{Move, Position, Sokoban};

/// Ordering a room takes a table for each pair of its goals.
const MOST_GOALS: usize = 64;

struct Room {
    entrance: Cell,
    /// The stance of a stone in the entrance with the player inside.
    inside: usize,
    /// The goals in the order of filling, each with the distances to it past the earlier ones.
    order: Vec<(Cell, Distances)>,
}

struct GoalRooms {
    puzzle: Arc<Sokoban>,
    sides: Sides,
    rooms: Vec<Room>,
}

/// The order is found backwards: the nearest goal that a stone can reach past all others is filled last.
fn order(
    puzzle: &Sokoban,
    entrance: Cell,
    mut goals: Vec<Cell>,
    budget: &Budget,
) -> Result<Option<Vec<(Cell, Distances)>>, Halt> {
    let (mut order, player) = (Vec::new(), puzzle.start_position().player);
    while !goals.is_empty() {
        let mut nearest: Option<(u16, Cell, Distances)> = None;
        for &goal in &goals {
            let mut open = puzzle.board.floor.clone();
            for &other in &goals {
                open.set(usize::from(other), other == goal);
            }
            let distances = Distances::towards(
                puzzle,
                &[&[goal]],
                SearchDirection::Forward,
                open.words(),
                budget,
                Distances::one_each,
            )?;
            let pushes = distances.row(distances.row_of(puzzle, entrance, player))[0];
            if pushes < nearest.as_ref().map_or(FAR, |known| known.0) {
                nearest = Some((pushes, goal, distances));
            }
        }
        let Some((_, last, distances)) = nearest else { return Ok(None) };
        goals.retain(|&goal| goal != last);
        order.insert(0, (last, distances));
    }
    Ok(Some(order))
}

impl GoalRooms {
    fn new(context: &Context<'_, Sokoban>) -> Result<Self, Halt> {
        let puzzle = context.puzzle();
        let (board, start, sides) =
            (&puzzle.board, puzzle.start_position(), Sides::new(&puzzle.board, |_| true));
        let (walks, mut candidates) = (board.distances_from(&[start.player]), Vec::new());
        for &entrance in
            board.cells.iter().filter(|&&cell| puzzle.goal_on(cell).is_none() && cell != start.player)
        {
            context.budget().check()?;
            for inside in
                sides.stances_of(entrance).filter(|&side| side != sides.stance(board, entrance, start.player))
            {
                let is_inside =
                    |&cell: &Cell| cell != entrance && sides.stance(board, entrance, cell) == inside;
                let goals: Vec<Cell> = puzzle.goals.iter().copied().filter(is_inside).collect();
                if (2..=MOST_GOALS).contains(&goals.len()) && !start.cells().iter().any(is_inside) {
                    candidates.push((entrance, inside, goals));
                }
            }
        }
        candidates.sort_by_key(|(entrance, _, goals)| Reverse((goals.len(), walks[usize::from(*entrance)])));
        let mut rooms: Vec<Room> = Vec::new();
        for (entrance, inside, goals) in candidates {
            if !rooms.iter().flat_map(|room| &room.order).any(|(goal, _)| goals.contains(goal)) {
                rooms.extend(order(&puzzle, entrance, goals, context.budget())?.map(|order| Room {
                    entrance,
                    inside,
                    order,
                }));
            }
        }
        Ok(Self { puzzle, sides, rooms })
    }

    /// The push that takes a room's one travelling stone nearer to the next goal.
    fn onward(&self, room: &Room, position: &Position, moves: &[(Move, Cost)]) -> Option<Move> {
        let puzzle = &self.puzzle;
        let filled = room.order.iter().position(|&(goal, _)| !position.has_stone(goal))?;
        let is_travelling = |&&cell: &&Cell| {
            (cell == room.entrance || self.sides.stance(&puzzle.board, room.entrance, cell) == room.inside)
                && room.order[..filled].iter().all(|&(goal, _)| goal != cell)
        };
        let &[&stone] = &position.cells().iter().filter(is_travelling).collect::<Vec<_>>()[..] else {
            return None;
        };
        let distances = &room.order[filled].1;
        let pushes = |stone, player| distances.row(distances.row_of(puzzle, stone, player))[0];
        let left_after = |step: &Move| pushes(step.to, puzzle.board.step(step.to, step.direction.opposite()));
        let own = moves.iter().map(|&(step, _)| step).filter(|step| step.is_push() && step.from == stone);
        own.min_by_key(left_after).filter(|step| left_after(step) < pushes(stone, position.player))
    }
}

impl PruningRule<Sokoban> for GoalRooms {
    fn prune(&mut self, position: &Position, moves: &mut Vec<(Move, Cost)>) {
        if let Some(onward) = self.rooms.iter().find_map(|room| self.onward(room, position, moves)) {
            moves.retain(|&(step, _)| step == onward || !step.is_push());
        }
    }
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "a stone that enters a room of goals is pushed straight on to the next one";
    Plugin::<Sokoban>::pruning("goal-rooms", summary, Keeps::Nothing, GoalRooms::new)
        .only_on("levels without restrictions or spare goals", |puzzle| {
            !puzzle.is_restricted() && !puzzle.has_spare_goals() && Distances::fit(puzzle)
        })
}
