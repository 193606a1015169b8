//! The conditions of an experiment, as a paper would state them: version, limits, threads and seeds.

use crate::compare::{Configuration, Grid, RunLimits, means};
use crate::report::figures::count;

/// The values that the configurations have, each once. There are none in the results of earlier versions.
fn values(grid: &Grid, of: impl Fn(&Configuration) -> Option<String>) -> Option<String> {
    let mut values = Vec::new();
    for value in grid.configurations.iter().filter_map(of) {
        if !values.contains(&value) {
            values.push(value);
        }
    }
    (!values.is_empty()).then(|| values.join(" or "))
}

fn seeds(configuration: &Configuration) -> Option<String> {
    let first = configuration.limits.as_ref()?.seed;
    let last = first.wrapping_add(configuration.repeats as u64 - 1);
    Some(if first == last { first.to_string() } else { format!("{first} to {last}") })
}

/// Each condition that is known, with its name.
pub(super) fn of(grid: &Grid) -> Vec<(&'static str, String)> {
    let limit = |of: fn(&RunLimits) -> Option<String>| values(grid, |it| of(it.limits.as_ref()?));
    // The first version kept no limits, and is known by its lack of an objective.
    let time = |it: &Configuration| {
        it.time_limit.map(means::time).or(it.objective.as_ref().map(|_| "none".to_owned()))
    };
    let all = [
        ("Version", grid.version.as_ref().map(|version| format!("anystar {version}"))),
        ("Objective", values(grid, |it| it.objective.clone())),
        ("Time limit", values(grid, time)),
        ("Memory limit", limit(|it| Some(means::memory(it.memory_mb)))),
        ("Node limit", limit(|it| Some(it.nodes.map_or("none".to_owned(), count)))),
        ("Stops at", limit(|it| it.first.then(|| "the first plan".to_owned()))),
        ("Gap that ends a run", limit(|it| it.gap.clone())),
        ("Threads for each run", limit(|it| Some(it.threads.to_string()))),
        ("Runs at once", grid.jobs.map(|jobs| jobs.to_string())),
        ("Seeds", values(grid, seeds)),
    ];
    all.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
}
