//! What Rush Hour's work costs on the [effort clock](crate::search::effort), in nanoseconds.

use crate::search::effort::Price;

// `flood`.
/// An expansion, for one car.
pub(crate) const FLOOD_CAR: usize = 10;

// `shorten`.
/// One step of a random walk.
pub(crate) const RANDOM_SLIDE: usize = 40;
/// Moving a slide past others.
pub(crate) const SHUFFLE_SLIDE: usize = 60;
/// Looking whether a car is near another.
pub(crate) const NEIGHBOUR_CAR: usize = 5;
/// One slide of the plan, for a timetable.
pub(crate) const TIMETABLE_SLIDE: usize = 10;
/// One lane of a timetable.
pub(crate) const TIMETABLE_LANE: usize = 40;
/// Queuing a node.
pub(crate) const REPLAN_NODE: usize = 50;
/// Expanding one; each free car.
pub(crate) const REPLAN_EXPANSION: Price = Price { once: 60, each: 20 };
/// Writing and replaying one slide of a plan.
pub(crate) const PLAN_SLIDE: usize = 2000;
