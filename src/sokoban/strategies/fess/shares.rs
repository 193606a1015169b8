//! Who gets the time: the share of each search on a level, and how the searches are divided among threads.

use super::structure::Structure;
use super::variants::Variant;
use crate::search::Worker;

/// The most by which a search's share grows on the one thread that runs it. More leaves that thread no time for others.
const MOST_GROWTH: usize = 3;

/// The share of a search, in each of its directions.
///
/// Each has a small one everywhere, and some a large one on their own kind of level. So a search that is added for one
/// kind hardly slows the others.
pub(super) fn of(name: &str, level: Structure) -> f64 {
    let by = |is_suited, suited, usual| if is_suited { suited } else { usual };
    match name {
        "ordered" => by(level.has_goal_area, 1.6, 0.4),
        "restarting" => by(level.has_goal_area, 8.0, 1.2),
        "width" => by(level.is_small, 5.0, 0.3),
        "parts" => by(level.has_many_stones, 3.0, 0.3),
        "dive" => by(level.is_nearly_solved, 4.0, 0.4),
        "staged" => by(level.has_goal_area, 2.0, 0.8),
        "hubs" => 3.0,
        "relay" => 1.5,
        "novelty" => 0.3,
        _ => 0.15,
    }
}

/// The variants that one thread runs, out of those of each search.
///
/// A search that goes by chance runs on every thread, with another seed. Any other would do the same work on each, so
/// those are dealt out, and get the time that the other threads save. Its two directions stay together, to meet.
pub(super) fn for_worker(searches: Vec<Vec<Variant>>, worker: Worker) -> Vec<Variant> {
    let goes_by_chance = |variants: &[Variant]| variants.iter().all(|it| it.restarts && !it.repeats_itself());
    // With nothing that goes by chance, a thread could be left without any search.
    let count = if searches.iter().any(|variants| goes_by_chance(variants)) { worker.count } else { 1 };
    let (mut own, mut owners) = (Vec::new(), (0..count).cycle());
    for variants in searches {
        if goes_by_chance(&variants) {
            own.extend(variants);
        } else if owners.next() == Some(worker.place % count) {
            let growth = count.min(MOST_GROWTH) as f64;
            own.extend(
                variants.into_iter().map(|variant| Variant { share: variant.share * growth, ..variant }),
            );
        }
    }
    own
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sokoban::strategies::fess::params::SearchParams;
    use crate::sokoban::strategies::fess::variants::named;

    /// For each of two threads, the shares of its variants. The searches have the shares 1, 10, 100 and so on.
    fn dealt(names: &[&str]) -> [Vec<u32>; 2] {
        let search =
            |(name, power): (&&str, i32)| named(name, &SearchParams::new(&[], 0, &[]), 10_f64.powi(power));
        [0, 1].map(|place| {
            let own = for_worker(names.iter().zip(0..).map(search).collect(), Worker { place, count: 2 });
            own.iter().map(|variant| variant.share as u32).collect()
        })
    }

    #[test]
    fn threads_divide_the_searches_that_no_seed_varies() {
        assert_eq!(dealt(&["ordered", "hubs", "width"]), [vec![2, 10], vec![10, 200, 200]]);
        assert_eq!(dealt(&["ordered"]), [[1], [1]]);
    }
}
