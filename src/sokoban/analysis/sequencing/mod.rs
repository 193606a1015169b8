//! A bound on the moves, from the walks between one push and the next.
//!
//! Every push but the last is followed by another, and the player must walk from the one to the other, round the stone
//! that it has just pushed and the one that it will push. So a plan is two flows over the same pushes: the stones flow
//! along them to the goals, and the player flows from each to the next. Forget the order in time, and the cheapest such
//! pair of flows is a linear programme. It counts the trips back for further stones, the doorways that they lead through,
//! and the turns.
//!
//! The `push_graph` has the pushes and the walks. The `programme` is solved in floating point by `primal_dual`, and only
//! suggests prices. The `certificate` makes a bound of them in integers, which holds whatever they are.

mod certificate;
mod primal_dual;
mod programme;
mod push_graph;

pub(crate) use certificate::{MOVE, SequencingBound};
pub(crate) use programme::Programme;
