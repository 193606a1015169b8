//! The path that leads to a hub: going back along it, leaving out some of its moves, and taking it to another table.

use std::collections::HashSet;

use super::member_search::Hub;
use super::transpositions::{Lookup, SearchId, TranspositionTable};
use super::workspace::Workspace;
use crate::grid::Direction;
use crate::search::storage::{Id, Seeded};
use crate::search::{Halt, effort};
use crate::sokoban::bitboard::{Bits, SearchDirection};
use crate::sokoban::feature_space::{Arrangement, ExpandedState, NO_PARENT};
use crate::sokoban::model::{Hop, WALL};
use crate::sokoban::prices;

/// A hub from which fewer positions can be reached is a trap. More finds larger traps, and takes longer on every hub.
const FEWEST_POSITIONS: usize = 100;
/// Going back from a trap, the steps grow by one move after so many. Fewer get out of a deep trap sooner, and overshoot more.
const STEPS_OF_ONE_LENGTH: usize = 4;

/// The position `count` moves before a hub, or else the root.
fn back_up(hub: &Hub, count: usize, table: &TranspositionTable) -> Hub {
    let mut earlier = hub.clone();
    for (hop, (id, before)) in table.hops_to_root(hub.id).zip(table.path(hub.id).skip(1)).take(count) {
        earlier
            .stones
            .iter_mut()
            .filter(|stone| stone.cell == hop.to)
            .for_each(|stone| stone.cell = hop.from);
        (earlier.id, earlier.player) = (id, before.player);
        effort::spend(earlier.stones.len());
    }
    earlier
}

/// The last position on the path to a hub that is no trap.
///
/// The best position of a search is often a dead one: its last moves gained something by shutting the player in.
pub(super) fn last_live<const N: usize>(
    mut hub: Hub,
    search_direction: SearchDirection,
    workspace: &mut Workspace<N>,
) -> Result<Hub, Halt> {
    let mut steps = 0;
    while is_trap(&hub, search_direction, workspace) {
        workspace.budget.check()?;
        steps += 1;
        let earlier = back_up(&hub, 1 + steps / STEPS_OF_ONE_LENGTH, &workspace.transpositions);
        if earlier.id == hub.id {
            break;
        }
        hub = earlier;
    }
    Ok(hub)
}

/// Whether a hub is dead, or a short search by single steps runs out of positions from it.
fn is_trap<const N: usize>(
    hub: &Hub,
    search_direction: SearchDirection,
    workspace: &mut Workspace<N>,
) -> bool {
    let tables = &mut workspace.directions[search_direction as usize];
    let terrain = tables.terrain;
    if tables.is_dead(&hub.state(&terrain), WALL) {
        return true;
    }
    let (mut seen, mut stack) = (HashSet::<_, Seeded>::default(), vec![(hub.cells(), Hop::none(hub.player))]);
    while let Some((stones, last)) = stack.pop() {
        effort::spend(prices::TRAP_POSITION.of(N));
        let is_lost = last.moves_a_stone()
            && (tables.freezes(stones, last.to, |_, frozen| frozen & terrain.goals)
                || tables.patterns.any(last.to, stones, last.player));
        if is_lost {
            continue;
        }
        let reach = terrain.reach(stones, last.player);
        if !seen.insert((stones, reach.first())) || tables.is_shut_off(stones, reach) {
            continue;
        }
        if seen.len() > FEWEST_POSITIONS || stones.is_within(terrain.goals) {
            return false;
        }
        let worth_moving =
            tables.pi_corral_fence(stones, reach, stones & terrain.goals, last.to).unwrap_or(stones);
        for direction in Direction::ALL {
            for from in terrain.movable(stones, reach, direction) & worth_moving {
                let to = terrain.step(from, direction);
                let player = if search_direction == SearchDirection::Forward {
                    from
                } else {
                    terrain.step(to, direction)
                };
                stack.push((stones.without(from).with(to), Hop { from, to, player }));
            }
        }
    }
    true
}

/// Where the path to a hub leads without its moves in a `zone`. Only the last `part` of those moves are left out, and with
/// them any later move that is then impossible. All other moves stay, so the work done elsewhere on the board is kept.
pub(super) fn without_moves_in<const N: usize>(
    hub: &Hub,
    zone: Bits<N>,
    part: f64,
    search: SearchId,
    workspace: &mut Workspace<N>,
) -> Result<Hub, Halt> {
    let newest_first = workspace.transpositions.hops_to_root(hub.id).collect::<Vec<_>>();
    let is_inside = |hop: &Hop| zone.contains(hop.from) || zone.contains(hop.to);
    let inside = (0..newest_first.len()).filter(|&age| is_inside(&newest_first[age])).collect::<Vec<_>>();
    let Some(&oldest) = inside.get((inside.len() as f64 * part) as usize).or(inside.last()) else {
        return Ok(hub.clone());
    };
    let terrain = workspace.facing(search.search_direction).terrain;
    let base = back_up(hub, oldest + 1, &workspace.transpositions);
    let (mut state, mut id, mut moves) = (base.state(&terrain), base.id, Vec::new());
    for &hop in newest_first[..oldest].iter().rev().filter(|hop| !is_inside(hop)) {
        let tables = &mut workspace.directions[search.search_direction as usize];
        let is_possible = state.here.movable(&terrain).contains(hop.from)
            && state
                .here
                .find(&terrain, hop, &mut moves)
                .is_some_and(|at| !tables.is_dead_after(&state, &moves[at]));
        if is_possible {
            state.apply(&terrain, hop);
            let Some(next) = enter(&state, id, hop, search, workspace)? else { return Ok(base) };
            id = next;
        }
    }
    Ok(Hub::of(&state, id))
}

/// Files a position that `hop` has led to. `None` if the other direction has it; the workspace then has their meeting.
fn enter<const N: usize>(
    state: &ExpandedState<N>,
    parent: Id,
    hop: Hop,
    search: SearchId,
    workspace: &mut Workspace<N>,
) -> Result<Option<Id>, Halt> {
    workspace.budget.check()?;
    effort::spend(prices::PATH_STEP.of(N));
    let (id, lookup) = workspace.transpositions.record(state.hash(), search, parent, hop)?;
    let Lookup::Met(other) = lookup else { return Ok(Some(id)) };
    workspace.meeting = Some(workspace.transpositions.paths(search, parent, hop, Some(other)));
    Ok(None)
}

/// The path to a hub, in a form that needs no table.
pub(super) struct Path {
    root: Arrangement,
    /// The first moves no stone, and has the player's cell at the root.
    hops: Vec<Hop>,
}

impl Path {
    pub(super) fn to(hub: &Hub, table: &TranspositionTable) -> Self {
        let mut hops = table.hops_to_root(hub.id).collect::<Vec<_>>();
        hops.reverse();
        Self { root: back_up(hub, hops.len(), table).stones, hops }
    }

    /// Files its positions, and returns the last; `None` if it meets the other direction on the way.
    pub(super) fn enter<const N: usize>(
        &self,
        search: SearchId,
        workspace: &mut Workspace<N>,
    ) -> Result<Option<Hub>, Halt> {
        let terrain = workspace.facing(search.search_direction).terrain;
        let (mut state, mut id) = (ExpandedState::new(&terrain, &self.root, self.hops[0].player), NO_PARENT);
        for &hop in &self.hops {
            if hop.moves_a_stone() {
                state.apply(&terrain, hop);
            }
            let Some(next) = enter(&state, id, hop, search, workspace)? else { return Ok(None) };
            id = next;
        }
        Ok(Some(Hub::of(&state, id)))
    }
}
