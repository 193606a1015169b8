//! How the searches are divided among threads.

use crate::search::Worker;
use crate::sokoban::strategies::fess::variants::Variant;

/// A search that runs on one thread only has its share multiplied by the number of threads, up to this factor. A higher
/// one would leave that thread no time for its other searches.
const MOST_GROWTH: usize = 3;

/// The variants that one thread runs.
///
/// One that makes random choices runs on every thread, each time with another seed. The others would do the same work on
/// every thread. So each of those runs on one thread only, with a larger share there.
pub(in super::super) fn for_worker(variants: Vec<Variant>, worker: Worker) -> Vec<Variant> {
    let goes_by_chance = |variant: &Variant| variant.restarts && !variant.repeats_itself();
    let fixed = variants.iter().filter(|variant| !goes_by_chance(variant)).count();
    // With nothing that goes by chance, the threads that are left over repeat the others' searches, and vary them.
    let count = if fixed < variants.len() { worker.count } else { worker.count.min(fixed).max(1) };
    let (growth, mut owners) = (count.min(MOST_GROWTH) as f64, (0..count).cycle());
    let own = |variant: Variant| {
        if goes_by_chance(&variant) {
            return Some(variant);
        }
        let is_own = owners.next() == Some(worker.place % count);
        is_own.then_some(Variant {
            share: variant.share * growth,
            is_varied: worker.place >= count,
            ..variant
        })
    };
    variants.into_iter().filter_map(own).collect()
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
            let own =
                for_worker(names.iter().zip(0..).flat_map(search).collect(), Worker { place, count: 2 });
            own.iter().map(|variant| variant.share as u32).collect()
        })
    }

    #[test]
    fn threads_divide_the_searches_that_no_seed_varies() {
        assert_eq!(dealt(&["ordered", "hubs", "width"]), [vec![2, 10, 200], vec![10, 200]]);
        assert_eq!(dealt(&["ordered"]), [[1], [1]]);
        assert_eq!(dealt(&["width"]), [[2], [2]]);
    }
}
