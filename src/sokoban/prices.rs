//! What Sokoban's work costs on the [effort clock](crate::search::effort), in nanoseconds.
//!
//! A "word" is one of the 64-bit words that a set of the board's cells takes.

use crate::search::effort::Price;

// The model.
/// One node of a look-up among patterns.
pub(crate) const PATTERN_NODE: usize = 12;
/// Finding the player's region to pack a position, for one word.
pub(crate) const REGION_FLOOD: usize = 20;
/// Preparing the macro moves of one stone, for one word.
pub(crate) const MACRO_SETUP: usize = 40;
/// A flood around a stone in a narrow place, for one word.
pub(crate) const MACRO_FLOOD: usize = 25;
/// One macro move; each word.
pub(crate) const MACRO_MOVE: Price = Price { once: 30, each: 5 };
/// Growing an area by one step; each word.
pub(crate) const RING: Price = Price { once: 4, each: 2 };
/// Finding the sides of a stone on every cell, for one cell.
pub(crate) const SIDES_CELL: usize = 25;
/// One place of a stone, in the search for its long moves.
pub(crate) const FAR_STEP: usize = 20;
/// Writing one walk of a plan; each cell visited.
pub(crate) const WALK: Price = Price { once: 100, each: 10 };

// Analysis, deadlocks and packing.
/// One step of an augmenting path; each goal.
pub(crate) const MATCHING_STEP: Price = Price { once: 5, each: 2 };
/// One row of a table of distances; each goal.
pub(crate) const DISTANCE_ROW: Price = Price { once: 100, each: 15 };
/// Copying one distance from another table.
pub(crate) const DISTANCE_COPY: usize = 1;
/// Choosing the potentials, beside their tables and matchings.
pub(crate) const POTENTIALS_SETUP: usize = 200_000;
/// One estimate by potentials; each stone.
pub(crate) const POTENTIALS_SUM: Price = Price { once: 10, each: 3 };
/// The walks from and to one push; each other push, and each cell.
pub(crate) const PUSH_GRAPH_ROW: Price = Price { once: 200, each: 15 };
/// Setting one of those walks against its prices.
pub(crate) const WALK_PRICING: usize = 2;
/// One iteration on the linear programme; each term and each row.
pub(crate) const GRADIENT_STEP: Price = Price { once: 100, each: 2 };
/// One estimate by its prices; each stone.
pub(crate) const SEQUENCING_SUM: Price = Price { once: 200, each: 20 };
/// One position of a table of subsets; each word.
pub(crate) const SUBSET_POSITION: Price = Price { once: 100, each: 15 };
/// One of the player's regions around a subset; each word.
pub(crate) const SUBSET_REGION: Price = Price { once: 40, each: 15 };
/// Looking whether a subset is dead.
pub(crate) const SUBSET_SCAN: usize = 10;
/// Looking whether a smaller subset explains that.
pub(crate) const SUBSET_DEAD: usize = 30;
/// Both, for the pattern database.
pub(crate) const DATABASE_SCAN: usize = 40;
/// The freeze test on a whole board, for one word.
pub(crate) const FREEZE_TEST: usize = 15;
/// Growing a PI-corral once, for one word.
pub(crate) const PI_CORRAL_ROUND: usize = 40;
/// Looking up the verdict on a corral; each word.
pub(crate) const CORRAL_LOOKUP: Price = Price { once: 100, each: 30 };
/// One position of the search of a corral; each word.
pub(crate) const CORRAL_POSITION: Price = Price { once: 60, each: 25 };
/// Taking off all the stones that can be moved; each word.
pub(crate) const LAYER: Price = Price { once: 30, each: 12 };

// `bidirectional`.
/// Taking a batch off the queue; each layout.
pub(crate) const BATCH: Price = Price { once: 100, each: 20 };
/// Expanding a layout; each word.
pub(crate) const LAYOUT_EXPANSION: Price = Price { once: 100, each: 25 };
/// One push or pull, beside its estimates.
pub(crate) const STONE_MOVE: usize = 30;
/// Filing one position.
pub(crate) const MESSAGE: usize = 40;

// `clearing`.
/// Taking a node off the open list.
pub(crate) const RELAXED_POP: usize = 100;
/// The same among groups, with the rows of its matching.
pub(crate) const DELIVERY_POP: usize = 1000;
/// Filing a node; each word.
pub(crate) const RELAXED_NODE: Price = Price { once: 150, each: 25 };
/// Filing a node of the backward search; each word, and each stone.
pub(crate) const BACKWARD_NODE: Price = Price { once: 400, each: 15 };
/// Checking one push, for one word.
pub(crate) const RELAXED_PUSH: usize = 20;
/// One push of a lone stone's route, beside its flood.
pub(crate) const ROUTE_STEP: usize = 30;
/// An expansion on the reduced costs of `sequencing`; each word.
pub(crate) const SEQUENCING_EXPANSION: Price = Price { once: 500, each: 60 };
/// One of its pushes or pulls; each word.
pub(crate) const SEQUENCING_NODE: Price = Price { once: 120, each: 15 };
/// A turn of the bound by two sets, beside its nodes.
pub(crate) const SPLIT_TURN: usize = 20_000;
/// A turn of the search for plans, beside its nodes.
pub(crate) const DELIVERY_TURN: usize = 1000;

// `deliver`.
/// Preparing one cell of the board.
pub(crate) const GEOMETRY_CELL: usize = 100;
/// A search for the nearest stones or goals; each cell or member.
pub(crate) const NEAREST: Price = Price { once: 100, each: 6 };
/// A search for the goals that a stone can reach; each stance.
pub(crate) const NEAREST_GOALS: Price = Price { once: 200, each: 20 };
/// Taking an event of an augmenting path off the heap.
pub(crate) const AUGMENTING_EVENT: usize = 100;
/// Opening one of its edges.
pub(crate) const AUGMENTING_EDGE: usize = 20;
/// Looking which ways a stone could be pulled.
pub(crate) const PULL_LOOK: usize = 15;
/// A search for a walk; each cell.
pub(crate) const WALK_SEARCH: Price = Price { once: 60, each: 25 };
/// A search for a stone's route, beside its edges and walks.
pub(crate) const ROUTE_SETUP: usize = 300;
/// One of its edges.
pub(crate) const ROUTE_EDGE: usize = 120;
/// Making a delivery of a path; each step.
pub(crate) const DELIVERY_PATH: Price = Price { once: 100, each: 4 };
/// Cutting a window out of the board, for one square.
pub(crate) const WINDOW_SQUARE: usize = 100;
/// Drawing an edit of a tour.
pub(crate) const EDIT_PROPOSAL: usize = 50;
/// Estimating it; each piece.
pub(crate) const EDIT_ESTIMATE: Price = Price { once: 40, each: 20 };
/// Playing an old delivery again; each step.
pub(crate) const TOUR_REPLAY: Price = Price { once: 30, each: 1 };
/// Passing over one delivery of a tour.
pub(crate) const TOUR_INDEX: usize = 3;
/// Writing one move of a plan, and its replay by the incumbent.
pub(crate) const OFFERED_MOVE: usize = 80;

// `fess`.
/// Taking a move off the feature space and making it; each word.
pub(crate) const FESS_STEP: Price = Price { once: 400, each: 60 };
/// Looking up where one move leads.
pub(crate) const FESS_LOOKUP: usize = 50;
/// Scoring one move; each feature.
pub(crate) const FESS_SCORE: Price = Price { once: 30, each: 15 };
/// Showing one move to one advisor.
pub(crate) const FESS_ADVICE: usize = 4;
/// An expansion of a width search; each word.
pub(crate) const WIDTH_EXPANSION: Price = Price { once: 200, each: 40 };
/// One of its pushes or pulls; each word.
pub(crate) const WIDTH_MOVE: Price = Price { once: 30, each: 15 };
/// Filing one of its nodes; each word.
pub(crate) const WIDTH_NODE: Price = Price { once: 80, each: 30 };
/// Telling how novel it is, for one word.
pub(crate) const WIDTH_NOVELTY: usize = 10;
/// One position of the search that tells whether a hub is a trap; each word.
pub(crate) const TRAP_POSITION: Price = Price { once: 100, each: 20 };
/// Following one move of a path; each word.
pub(crate) const PATH_STEP: Price = Price { once: 100, each: 30 };
/// Showing one position to the other threads.
pub(crate) const MEETING_POST: usize = 15;
/// Filing a pattern that another search has learned, for one of its stones.
pub(crate) const PATTERN_COPY: usize = 100;
/// One step of interleaving the plans of components; each cell.
pub(crate) const INTERLEAVING_STEP: Price = Price { once: 200, each: 8 };
/// The bytes of a new table that are cleared for one unit.
pub(crate) const BYTES_CLEARED: usize = 8;

// `improve`.
/// Choosing what to work on.
pub(crate) const IMPROVE_TURN: usize = 200;
/// Choosing a stretch and a method.
pub(crate) const IMPROVE_TRY: usize = 1000;
/// Measuring one walk of a plan.
pub(crate) const PLAN_WALK: usize = 300;
/// Copying one push into a new plan.
pub(crate) const PLAN_SPLICE: usize = 20;
/// Replaying one push, to cut out a stretch.
pub(crate) const PLAN_STRETCH: usize = 10;
/// Preparing one push that stays in a stretch.
pub(crate) const FIXED_PUSH: usize = 150;
/// One cell of the distances to a free stone's target.
pub(crate) const TARGET_CELL: usize = 20;
/// One entry of the table of estimates made from them.
pub(crate) const TARGET_ESTIMATE: usize = 2;
/// An expansion with free stones; each word.
pub(crate) const FREE_EXPANSION: Price = Price { once: 150, each: 30 };
/// One of its successors.
pub(crate) const FREE_SUCCESSOR: usize = 40;
/// Adding one layout to a vicinity.
pub(crate) const VICINITY_LAYOUT: usize = 6;
/// An expansion in it; each move.
pub(crate) const VICINITY_EXPANSION: Price = Price { once: 300, each: 40 };
