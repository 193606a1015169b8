//! The bounds that count the player's walking. `analysis` has the arguments for why they hold.

use super::DistanceTable;
use crate::search::effort::{Effort, Slice};
use crate::search::{Aim, Budget, Context, Cost, Halt, Heuristic, Puzzle};
use crate::sokoban::analysis::{Assignment, Potentials, Programme, Term, WalkingBound, identity};
use crate::sokoban::model::{Move, Position, Sokoban};

/// A height for each square, which differs by at most 1 between neighbours, such as minus the distance to the goals.
///
/// A player who pushes a stone uphill must walk back down for the next. A [`WalkingMatching`] counts those walks.
#[derive(Clone, Debug)]
pub struct Slope(Vec<i32>);

impl Slope {
    /// Slopes that rise the way that the stones must go. The first is flat, and where walking is free it is the only one.
    pub fn all(puzzle: &Sokoban) -> impl Iterator<Item = Self> {
        WalkingBound::potentials(puzzle).map(Self)
    }
}

/// The cheapest matching of stones to targets, where a push up a [`Slope`] also pays for the step back down.
///
/// It is a consistent heuristic for every slope.
pub struct WalkingMatching {
    pushes: DistanceTable,
    charges: Assignment,
    bound: WalkingBound,
}

impl WalkingMatching {
    /// `pushes` must come from [`DistanceTable::of_pushes`], and the `slope` must be of the same level.
    pub fn new(pushes: &DistanceTable, slope: &Slope, budget: &Budget) -> Result<Self, Halt> {
        let puzzle = &pushes.puzzle;
        let bound = match pushes.aim {
            Aim::Goal => WalkingBound::to_goals(puzzle, &slope.0, budget)?,
            Aim::Start => {
                WalkingBound::to_start(puzzle, &[puzzle.start_position().player], &slope.0, budget)?
            }
        };
        Ok(Self {
            pushes: pushes.clone(),
            charges: pushes.matching().with_moves(bound.charges.clone()),
            bound,
        })
    }

    /// Its estimate for the whole way between the start and the goals. The higher that is, the better the slope.
    pub fn whole_way(&mut self) -> Option<Cost> {
        let DistanceTable { puzzle, aim, .. } = &self.pushes;
        let mut far_end = puzzle.start();
        if *aim == Aim::Start && puzzle.goal_count() >= puzzle.stone_count() {
            // The position need not be a legal one.
            let player = puzzle.goals.first().copied().unwrap_or(far_end.player);
            far_end.arrange(puzzle.goals.iter().copied().take(puzzle.stone_count()), player);
        }
        Some(self.charges.estimate(&far_end)?.saturating_add_signed(-self.bound.rise(far_end.player)))
    }

    #[inline]
    fn moves(
        &mut self,
        position: &Position,
        charges: impl FnOnce(&mut Assignment) -> Option<Cost>,
    ) -> Option<Cost> {
        // The walks are counted up to a last push, and a solved position needs none.
        if self.pushes.aim == Aim::Goal && self.pushes.puzzle.is_goal(position) {
            return Some(0);
        }
        Some(charges(&mut self.charges)?.saturating_add_signed(-self.bound.rise(position.player)))
    }
}

impl Heuristic<Sokoban> for WalkingMatching {
    #[inline]
    fn estimate(&mut self, position: &Position) -> Option<Cost> {
        self.moves(position, |charges| charges.estimate(position))
    }

    #[inline]
    fn prepare(&mut self, parent: &Position) {
        self.charges.prepare(parent);
    }

    #[inline]
    fn estimate_after(&mut self, position: &Position, step: Move) -> Option<Cost> {
        self.moves(position, |charges| charges.estimate_after(position, step))
    }
}

/// A consistent heuristic that approximates several [`WalkingMatching`]s by plain sums, with a term for each stone and
/// one for the player. `None` on a large level.
pub fn potential_sums(context: &Context<'_, Sokoban>) -> Result<Option<Box<dyn Heuristic<Sokoban>>>, Halt> {
    let puzzle = context.puzzle();
    let fits = (puzzle.stone_count()..=Potentials::MOST_STONES).contains(&puzzle.goal_count())
        && puzzle.board.words() <= Potentials::MOST_WORDS;
    let is_light = puzzle.traits.iter().all(|traits| traits.push_cost <= Potentials::MOST_PUSH_COST);
    fits.then(|| if is_light { sums_of::<i32>(context) } else { sums_of::<i64>(context) }).transpose()
}

fn sums_of<T: Term + 'static>(context: &Context<'_, Sokoban>) -> Result<Box<dyn Heuristic<Sokoban>>, Halt> {
    let (puzzle, aim) = (context.puzzle(), context.aim());
    let potentials = Potentials::<T>::new(&puzzle, &[identity(&puzzle)], context.budget())?;
    Ok(Box::new(move |position: &Position| {
        // The walks are counted up to a last push, and a solved position needs none.
        let estimate = potentials.estimate(&puzzle, aim.into(), position)?;
        Some(if aim == Aim::Goal && puzzle.is_goal(position) { 0 } else { estimate })
    }))
}

/// A lower bound on the moves from a position to the goals, which counts the walk from each push to the next. It answers
/// `None` for a dead position. There is no such bound where walking is free, or on a large level.
///
/// Building it solves a linear programme for the start, which can take seconds.
pub fn sequencing_bound(
    context: &Context<'_, Sokoban>,
) -> Result<Option<impl FnMut(&Position) -> Option<Cost> + Send + use<>>, Halt> {
    let puzzle = context.puzzle();
    let Some(mut programme) = Programme::new(&puzzle, context.budget())? else { return Ok(None) };
    // Every thread builds the heuristic, and one solves the programme.
    let solved = puzzle.cache.get_or_build(|| {
        while !programme.is_solved_for(0) {
            programme.work(0, Slice::new(Effort::MAX))?;
        }
        Ok(programme.bound())
    })?;
    let bound = Option::clone(&solved);
    Ok(Some(move |position: &Position| bound.as_ref().map_or(Some(0), |bound| bound.moves(position, 0, 0))))
}
