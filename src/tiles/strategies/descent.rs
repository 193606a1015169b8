//! Beam searches by the measure of disorder, each wider than the last, from the start and from the goal in turn.
//!
//! The two directions make their mistakes in different places, so the better of their plans is often shorter than that of
//! one beam of twice the width. On a large board a narrow beam can get stuck near the goal, and `row-by-row` then finishes.

use anystar::grid::Direction;
use anystar::search::effort::Slice;
use anystar::search::{Guarantee, Halt, Meter, Opt, OptKind, Progress, Puzzle, Run, Search, Setup, Strategy};

use super::super::model::{Level, Tiles};
use super::beam::{Beam, Ending};
use super::row_by_row;

const WIDTH: Opt = Opt::new(
    "width",
    OptKind::Integer { default: 16, min: 1, max: 1 << 24 },
    "the boards in each layer of the first beam",
);
const WIDENING: Opt = Opt::new(
    "widening",
    OptKind::Number { default: 1.5, min: 1.0, max: 1e6 },
    "the factor on the width after each beam; 1 makes a single one",
);

struct Descent {
    run: Run,
    meter: Meter,
    width: f64,
    widening: f64,
    is_backward: bool,
    beam: Option<Beam>,
}

impl Descent {
    fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
        let (width, widening) =
            (setup.strategy.options.integer(&WIDTH) as f64, setup.strategy.options.number(&WIDENING));
        Ok(Box::new(Self {
            run: run.clone(),
            meter: run.meter(),
            width,
            widening,
            is_backward: run.seed % 2 == 1,
            beam: None,
        }))
    }

    /// The level in the direction of the present beam.
    fn level(&self) -> Level {
        let level = self.run.puzzle::<Tiles>().level().clone();
        if self.is_backward { level.reversed() } else { level }
    }

    fn offer(&self, plan: String) {
        let undo = |letter| Direction::from_letter(letter).map(|direction| direction.opposite().letter());
        self.run.incumbent.offer(if self.is_backward {
            plan.chars().rev().filter_map(undo).collect()
        } else {
            plan
        });
    }
}

impl Search for Descent {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() {
            let beam = match self.beam.take() {
                Some(beam) => beam,
                None => {
                    let tiles = Tiles::new(self.level(), self.run.puzzle::<Tiles>().objective());
                    Beam::new(tiles, self.width as usize, &self.run.budget)?
                }
            };
            let is_complete = match self.beam.insert(beam).advance(slice, &self.run, &mut self.meter)? {
                Ending::Paused => break,
                Ending::Plan(plan) => {
                    self.offer(plan);
                    continue;
                }
                Ending::Stuck(opening) => {
                    let rest = row_by_row::plan(&self.level().play(opening.chars()).0, &self.run)?;
                    self.offer(opening + &rest);
                    false
                }
                Ending::Empty { is_complete } => is_complete,
            };
            (self.beam, self.is_backward) = (None, !self.is_backward);
            self.width = (self.width * self.widening).ceil();
            if is_complete || self.widening <= 1.0 {
                self.run.incumbent.note_obstacle("`descent` finds plans, and proves nothing");
                return Ok(Progress::Done);
            }
        }
        Ok(Progress::Running)
    }
}

pub(super) fn strategy() -> Strategy {
    let summary =
        "ever wider beams by the heuristic `disorder`, forward and backward: short plans on large boards";
    Strategy::new("descent", summary, Guarantee::FindsPlan, Descent::start)
        .with_option(&WIDTH)
        .with_option(&WIDENING)
        .self_contained()
}
