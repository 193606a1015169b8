//! The random choices: a first plan, the order of a plan's slides, and the cars to plan anew.

use crate::rush_hour::prices;
use crate::search::Draws;
use fastrand::Rng;

use crate::rush_hour::model::{Board, Move, Position, RED};
use crate::search::effort;

/// How far back or ahead a slide is taken at once.
const REACH: usize = 64;

/// Tries a random slide, or takes the exit if it is open.
pub(super) fn wander(board: &Board, position: &mut Position, plan: &mut Vec<Move>, random: &mut Rng) {
    effort::spend(prices::RANDOM_SLIDE);
    let is_open = board.range(position, RED).contains(&board.exit);
    let car = if is_open { RED } else { random.index(..board.tracks.len()) };
    let to = if is_open { board.exit } else { random.u8(board.range(position, car)) };
    let step = Move { car: car as u8, from: position.offset(car), to };
    if step.from == step.to {
        return;
    }
    board.apply(position, step);
    // A car's slide joins its last one, if nothing has crossed its way since.
    let met = plan.iter().enumerate().rev().take(REACH).find(|&(_, &other)| board.collide(other, step));
    match met {
        Some((at, last)) if last.car == step.car && last.from == to => drop(plan.remove(at)),
        Some((at, last)) if last.car == step.car => plan[at].to = to,
        _ => plan.push(step),
    }
}

/// Takes random slides forward or back, past others that they commute with.
pub(super) fn shuffle(board: &Board, plan: &mut [Move], random: &mut Rng) {
    for _ in 0..plan.len().min(REACH) {
        effort::spend(prices::SHUFFLE_SLIDE);
        let at = random.index(..plan.len());
        let step = plan[at];
        let commutes = |other: &&Move| !board.collide(**other, step);
        if random.bool() {
            let room = plan[..at].iter().rev().take(REACH).take_while(commutes).count();
            plan[at - random.index(..=room)..=at].rotate_right(1);
        } else {
            let room = plan[at + 1..].iter().take(REACH).take_while(commutes).count();
            plan[at..=at + random.index(..=room)].rotate_left(1);
        }
    }
}

/// Up to `count` cars that are in each other's way, beginning with one that the plan moves.
pub(super) fn neighbours(board: &Board, plan: &[Move], count: usize, random: &mut Rng) -> Vec<usize> {
    let standing = |car| Move { car: car as u8, from: board.start.offset(car), to: board.start.offset(car) };
    let mut spans: Vec<Move> = (0..board.tracks.len()).map(standing).collect();
    for step in plan {
        let span = &mut spans[usize::from(step.car)];
        (span.from, span.to) = (span.from.min(step.to), span.to.max(step.to));
    }
    let mut cars = vec![usize::from(plan[random.index(..plan.len())].car)];
    for _ in 0..4 * count {
        if cars.len() == count {
            break;
        }
        effort::spend(spans.len() * prices::NEIGHBOUR_CAR);
        // A little beyond its span lie the cars that could make room for it.
        let car = cars[random.index(..cars.len())];
        let (span, track) = (spans[car], board.tracks[car]);
        let from = span.from.saturating_sub(random.u8(..=2)).max(track.lowest);
        let wider = Move { from, to: (span.to + random.u8(..=2)).min(track.highest), ..span };
        let near =
            (0..spans.len()).filter(|other| board.collide(wider, spans[*other]) && !cars.contains(other));
        let near: Vec<_> = near.collect();
        cars.extend(random.pick(near));
    }
    cars
}
