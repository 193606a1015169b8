//! Why a maze has no plan.

use super::Maze;
use crate::grid::Point;
use crate::search::effort::Effort;
use crate::search::{Diagnosis, Halt, Run, list_squares};

#[expect(clippy::unnecessary_wraps, reason = "every puzzle's diagnosis has this form")]
pub(crate) fn diagnose(run: &Run, _: Effort) -> Result<Option<Diagnosis>, Halt> {
    let at_fault: Vec<Point> = run.puzzle::<Maze>().unreachable_dots().collect();
    let noun = if at_fault.len() == 1 { "dot" } else { "dots" };
    let reason = format!("the {noun} in {} cannot be reached", list_squares(&at_fault));
    Ok((!at_fault.is_empty()).then_some(Diagnosis { reason, at_fault }))
}
