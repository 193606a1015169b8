//! What a pass of `--in-place` has won.

use std::path::Path;

use crate::report::figures::{self, count, counted};
use crate::search::{Objective, Tally};

/// One level that was searched.
pub(super) struct Gain {
    pub(super) number: usize,
    pub(super) objective: Objective,
    /// The best solution that it had.
    pub(super) before: Option<Tally>,
    /// The one that was added.
    pub(super) after: Option<Tally>,
}

/// A line for each level that was improved, and one for the whole file.
pub(super) fn summary(path: &Path, gains: &[Gain]) -> Vec<String> {
    let (file, mut lines) = (path.display(), Vec::new());
    let (mut sum_before, mut sum_after, mut first_solutions) = (0, 0, 0);
    for gain in gains {
        match (gain.before, gain.after) {
            (Some(before), Some(after)) => {
                sum_before += before.cost(gain.objective);
                sum_after += after.cost(gain.objective);
                let [before, after] = [before, after].map(figures::tally);
                lines.push(format!("{file}, level {}: improved from {before} to {after}", gain.number));
            }
            (None, Some(_)) => first_solutions += 1,
            (_, None) => {}
        }
    }
    let improved = lines.len() as u64;
    let sums = gains.first().filter(|_| improved > 0).map(|Gain { objective, .. }| {
        format!(" ({} {} to {} in all)", objective.first(), count(sum_before), count(sum_after))
    });
    lines.push(format!(
        "{file}: {} improved{}, {} newly solved, {} unchanged",
        counted(improved, "level", "levels"),
        sums.unwrap_or_default(),
        count(first_solutions),
        count(gains.len() as u64 - improved - first_solutions)
    ));
    lines
}
