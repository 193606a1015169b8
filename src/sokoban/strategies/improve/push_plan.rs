//! A plan as a list of pushes, and the stretches of it that are searched again.

use crate::sokoban::prices;
use std::ops::Range;

use crate::search::{Cost, Draws, Puzzle, Stride, effort};
use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::{Move, Position, Sokoban};

#[derive(Clone, Default)]
pub(super) struct PushPlan {
    pub(super) pushes: Vec<Move>,
    /// For each push: the stone's number, and the cost of the walk before it.
    pub(super) stones: Vec<usize>,
    walks: Vec<Cost>,
    pub(super) cost: Cost,
}

impl PushPlan {
    /// Follows `pushes` with shortest walks, up to the first solved position. `None` if they do not get there.
    pub(super) fn new(puzzle: &Sokoban, pushes: &[Move]) -> Option<Self> {
        Self::default().spliced(puzzle, 0..0, pushes)
    }

    /// The plan with other pushes in place of a stretch. Only the walks that can have changed are measured.
    pub(super) fn spliced(&self, puzzle: &Sokoban, stretch: Range<usize>, pushes: &[Move]) -> Option<Self> {
        let kept = |range: Range<usize>| range.map(|index| (self.pushes[index], Some(self.walks[index])));
        let after = kept(stretch.end..self.pushes.len())
            .enumerate()
            .map(|(index, (push, walk))| (push, walk.filter(|_| index > 0)));
        let mut plan = Self::default();
        let (mut position, mut moves) = (puzzle.start(), Vec::new());
        for (push, walk) in kept(0..stretch.start).chain(pushes.iter().map(|&push| (push, None))).chain(after)
        {
            if puzzle.is_goal(&position) || !position.has_stone(push.from) {
                break;
            }
            let stone = position.stone_on(push.from);
            let walk = walk.or_else(|| {
                moves.clear();
                puzzle.moves(&position, Stride::Leaps, &mut moves);
                effort::spend(prices::PLAN_WALK);
                moves.iter().find(|(step, _)| *step == push).map(|(_, cost)| cost - puzzle.push_cost(stone))
            })?;
            puzzle.apply(&mut position, push);
            plan.pushes.push(push);
            plan.stones.push(stone);
            plan.walks.push(walk);
            plan.cost += walk + puzzle.push_cost(stone);
        }
        effort::spend(plan.pushes.len() * prices::PLAN_SPLICE);
        puzzle.is_goal(&position).then_some(plan)
    }

    /// This plan with the change that made `changed` out of `old`, if it has not changed in the same place itself.
    pub(super) fn with_change(&self, puzzle: &Sokoban, old: &[Move], changed: &[Move]) -> Option<Self> {
        let before = old.iter().zip(changed).take_while(|(a, b)| a == b).count();
        let after = old[before..]
            .iter()
            .rev()
            .zip(changed[before..].iter().rev())
            .take_while(|(a, b)| a == b)
            .count();
        let (removed, added) = (&old[before..old.len() - after], &changed[before..changed.len() - after]);
        // Its own change lies either after that one, or before it.
        let starts = [Some(before), self.pushes.len().checked_sub(removed.len() + after)];
        let ranges = starts.into_iter().flatten().map(|start| start..start + removed.len());
        let spliced = |range: Range<usize>| {
            (self.pushes.get(range.clone())? == removed).then(|| self.spliced(puzzle, range, added))?
        };
        let joined = ranges.filter_map(spliced).min_by_key(|plan| plan.cost)?;
        // With spare goals the change may leave its stones on other goals, and then the later walks change too.
        if puzzle.has_spare_goals() { Self::new(puzzle, &joined.pushes) } else { Some(joined) }
    }

    pub(super) fn stretch<'a>(&'a self, puzzle: &'a Sokoban, range: Range<usize>) -> Stretch<'a> {
        let mut start = puzzle.start();
        self.pushes[..range.start].iter().for_each(|&push| puzzle.apply(&mut start, push));
        let mut end = start.clone();
        self.pushes[range.clone()].iter().for_each(|&push| puzzle.apply(&mut end, push));
        let mut later_pushes = vec![0; puzzle.traits.len()];
        self.stones[range.end..].iter().for_each(|&stone| later_pushes[stone] += 1);
        effort::spend(self.pushes.len() * prices::PLAN_STRETCH);
        Stretch {
            puzzle,
            pushes: &self.pushes[range.clone()],
            stones: &self.stones[range.clone()],
            walks: &self.walks[range.clone()],
            ends_plan: range.end == self.pushes.len(),
            start,
            end,
            later_pushes,
        }
    }
}

/// Any `length` consecutive pushes out of `total`.
pub(super) fn random_range(length: usize, total: usize, random: &mut fastrand::Rng) -> Range<usize> {
    // It may hang over either end by a quarter and is then pushed back, or the ends would be tried less than the middle.
    let last = total - length;
    let start = random.index(0..=last + length / 2).saturating_sub(length / 4).min(last);
    start..start + length
}

/// Some consecutive pushes of a plan.
///
/// A replacement must leave stones on the same cells, but may leave another stone of the same colour on
/// each. The pushes that follow then cost more or less, so they count towards every cost here.
pub(super) struct Stretch<'a> {
    pub(super) puzzle: &'a Sokoban,
    pub(super) pushes: &'a [Move],
    pub(super) stones: &'a [usize],
    walks: &'a [Cost],
    /// If so, any solved position will do as the end.
    pub(super) ends_plan: bool,
    pub(super) start: Position,
    pub(super) end: Position,
    later_pushes: Vec<Cost>,
}

impl Stretch<'_> {
    /// The cost of each push, with its walk.
    pub(super) fn costs(&self) -> impl Iterator<Item = Cost> {
        self.stones.iter().zip(self.walks).map(|(&stone, walk)| walk + self.puzzle.push_cost(stone))
    }

    /// What the rest of the plan pays for `stone` if it ends the stretch on `cell`; `None` if it may not.
    #[inline]
    pub(super) fn cost_after(&self, stone: usize, cell: Cell) -> Option<Cost> {
        let puzzle = self.puzzle;
        if self.ends_plan {
            return puzzle.is_home(stone, cell).then_some(0);
        }
        let stand_in = Some(self.end.stone_on(cell)).filter(|_| self.end.has_stone(cell))?;
        (puzzle.traits[stand_in].colour == puzzle.traits[stone].colour)
            .then(|| self.later_pushes[stand_in] * puzzle.push_cost(stone))
    }

    /// The cost of the stretch as it is, with the later pushes of `stones`.
    pub(super) fn cost_with(&self, stones: impl Iterator<Item = usize>) -> Cost {
        self.costs().chain(stones.map(|stone| self.later_pushes[stone] * self.puzzle.push_cost(stone))).sum()
    }
}

/// How a search of a stretch ended.
pub(super) enum StretchResult {
    /// Pushes that cost no more than the stretch's own.
    Pushes(Vec<Move>),
    Nothing,
    TooLarge,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::Level;
    use crate::search::Objective;
    use crate::sokoban::model::plan;

    #[test]
    fn gains_in_two_places_of_one_plan_are_joined() {
        let rows =
            ["########", "#      #", "#@$.   #", "#      #", "# $.   #", "#      #", "# $.   #", "########"];
        let Ok(Level::Sokoban(level)) = rows.join("\n").parse() else { panic!("{rows:?}") };
        let puzzle = Sokoban::new(level, Objective::Pushes);
        // Each of the first two stones goes straight to its goal, or past it and back. The player ends at the next stone.
        let (straight, past) = ("Rldd", "RRurrdLdllld");
        let plan = |first: &str, second: &str| {
            PushPlan::new(&puzzle, &plan::pushes(&puzzle, &format!("{first}{second}R"))).unwrap()
        };
        let (old, first, second) = (plan(past, past), plan(straight, past), plan(past, straight));
        for (one, other) in [(&first, &second), (&second, &first)] {
            let joined = one.with_change(&puzzle, &old.pushes, &other.pushes).unwrap();
            assert_eq!((old.cost, one.cost, joined.cost), (7, 5, 3));
        }
        assert!(first.with_change(&puzzle, &old.pushes, &first.pushes).is_none());
    }
}
