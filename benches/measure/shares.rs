//! Runs each search of `fess` alone on every level, and fits their shares of the time to those runs.
//!
//! The fit takes the searches to be independent: one that needs `t` seconds alone, and has a part `p` of the time, solves the
//! level after `t / p`. It therefore misses what they gain from each other's deadlocks and positions.

use std::collections::BTreeSet;
use std::path::PathBuf;

use anystar::Registry;
use anystar::search::OptKind;
use rayon::prelude::{IntoParallelRefIterator, ParallelIterator};

use crate::Result;
use crate::runs::{self, Case};

/// The conditions that a share may depend on.
const CONDITIONS: [&str; 5] = ["goal-area", "modest", "many-stones", "nearly-solved", "buried-goals"];
/// The shares to choose from.
const STEPS: [f64; 8] = [0.0, 0.15, 0.3, 0.6, 1.2, 2.5, 5.0, 10.0];
/// A level counts as unsolved after so many times the length of a run.
const HORIZON: f64 = 10.0;
/// Added to every time, so that the fit does not chase levels that are quick under any shares.
const QUICK_SECONDS: f64 = 0.1;
/// What a condition must gain, in halvings of one level's time. Less fits the given levels better, and others worse.
const PRICE_OF_A_CONDITION: f64 = 4.0;

#[derive(clap::Args)]
pub struct Fit {
    /// Files and folders of hard Sokoban levels
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// The time for each search on each level
    #[arg(long, default_value_t = 1.0)]
    seconds: f64,
    /// The runs at once
    #[arg(long, default_value_t = 1)]
    jobs: usize,
}

/// What is known of one level.
struct Record {
    conditions: BTreeSet<&'static str>,
    /// By search; `None` where it found no plan.
    seconds: Vec<Option<f64>>,
}

#[derive(Clone, Copy)]
struct Share {
    usual: f64,
    suited: Option<(&'static str, f64)>,
}

impl Share {
    fn on(self, level: &Record) -> f64 {
        self.suited
            .filter(|(condition, _)| level.conditions.contains(condition))
            .map_or(self.usual, |(_, share)| share)
    }

    fn all() -> impl Iterator<Item = Self> {
        let suited = CONDITIONS.into_iter().flat_map(|condition| STEPS.map(|share| Some((condition, share))));
        std::iter::once(None).chain(suited).flat_map(|suited| STEPS.map(|usual| Self { usual, suited }))
    }
}

impl Fit {
    pub fn run(&self) -> Result {
        let searches = searches().ok_or("`fess` has no option `searches`")?;
        let cases: Vec<Case> = runs::sets(&self.paths)?.into_values().flatten().collect();
        let record = |case| self.record(case, searches).map_err(|error| error.to_string());
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.jobs).build()?;
        let levels: Vec<Record> =
            pool.install(|| cases.par_iter().map(record).collect::<std::result::Result<_, _>>())?;
        let shares = self.fit(&levels, searches.len());
        runs::table("Shares of `fess`", "Search | Solves | Only it solves | Quickest on | Fitted share");
        for (index, (name, Share { usual, suited })) in searches.iter().zip(shares).enumerate() {
            let solved = || {
                levels
                    .iter()
                    .filter_map(|level| Some((level.seconds[index]?, level.seconds.iter().flatten())))
            };
            let only = solved().filter(|(_, all)| all.clone().count() == 1).count();
            let quickest = solved().filter(|(own, all)| all.clone().all(|other| own <= other)).count();
            let share = suited
                .map_or(usual.to_string(), |(when, share)| format!("{{ {when} = {share}, else = {usual} }}"));
            println!("| `{name}` | {} | {only} | {quickest} | `{share}` |", solved().count());
        }
        println!("\nA search that also runs backward has two members, so give it half of its fitted share.");
        Ok(())
    }

    fn record(&self, case: &Case, searches: &[&str]) -> Result<Record> {
        let alone = |search: &str, flags: &str| {
            let flags = format!(
                "-s fess --threads 1 --set strategy.decompose=false --set strategy.searches={search} {flags}"
            );
            case.solve(flags.split(' '))
        };
        let mut record = Record { conditions: BTreeSet::new(), seconds: Vec::new() };
        for condition in CONDITIONS {
            // A search whose share is 0 under a condition expands nothing exactly where that holds.
            if alone("stepwise", &format!("--nodes 1 --set strategy.shares.stepwise.{condition}=0"))?.expanded
                == 0
            {
                record.conditions.insert(condition);
            }
        }
        for search in searches {
            record.seconds.push(
                alone(search, &format!("--set strategy.shares.{search}=1 --time {}s", self.seconds))?.first,
            );
        }
        let times = searches
            .iter()
            .zip(&record.seconds)
            .filter_map(|(name, time)| Some(format!(" {name}={:.3}", (*time)?)));
        eprintln!("{case} {:?}{}", record.conditions, times.collect::<String>());
        Ok(record)
    }

    /// The sum over the levels of the logarithm of their times, plus the prices of the conditions. Lower is better.
    fn loss(&self, levels: &[Record], shares: &[Share]) -> f64 {
        let time = |level: &Record| {
            let whole: f64 = shares.iter().map(|share| share.on(level)).sum();
            let times = shares
                .iter()
                .zip(&level.seconds)
                .filter_map(|(share, &time)| Some(time? * whole / share.on(level)));
            times.fold(HORIZON * self.seconds, f64::min)
        };
        let conditions = shares.iter().filter(|share| share.suited.is_some()).count();
        levels.iter().map(|level| (time(level) + QUICK_SECONDS).log2()).sum::<f64>()
            + conditions as f64 * PRICE_OF_A_CONDITION
    }

    /// Changes one search's share at a time, for as long as that lowers the loss.
    fn fit(&self, levels: &[Record], searches: usize) -> Vec<Share> {
        let mut shares = vec![Share { usual: STEPS[STEPS.len() / 2], suited: None }; searches];
        let mut least = self.loss(levels, &shares);
        loop {
            let before = least;
            for (index, share) in
                (0..searches).flat_map(|index| Share::all().map(move |share| (index, share)))
            {
                let mut changed = shares.clone();
                changed[index] = share;
                let loss = self.loss(levels, &changed);
                if loss < least {
                    (shares, least) = (changed, loss);
                }
            }
            if least >= before {
                return shares;
            }
        }
    }
}

fn searches() -> Option<&'static [&'static str]> {
    let registry = Registry::default();
    let fess = registry.plugins_for("sokoban").find(|about| about.name == "fess")?;
    let OptKind::Words { default, .. } = fess.options.iter().find(|opt| opt.name == "searches")?.kind else {
        return None;
    };
    Some(default)
}
