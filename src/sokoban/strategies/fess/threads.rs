//! How the searches are divided among threads.

use super::variants::Variant;
use crate::search::Worker;

/// A search that runs on one thread only has its share multiplied by the number of threads, up to this factor. A higher
/// one would leave that thread no time for its other searches.
const MOST_GROWTH: usize = 3;

/// The variants that one thread runs, out of those of each search.
///
/// A search that makes random choices runs on every thread, each time with another seed. The others would do the same work
/// on every thread. So each of those runs on one thread only, with a larger share there. The two directions of a search
/// stay on one thread, because that is where they can meet.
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
        let search = |(name, power): (&&str, i32)| {
            named(name, &SearchParams::new(&[], 0, &[]), 10_f64.powi(power)).unwrap()
        };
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
