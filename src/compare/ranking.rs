//! The configurations in order, and the best of them, or those that tie.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use super::Comparison;
use super::criteria::{Criterion, Observation, Score};
use crate::report::figures::counted;
use crate::source::harmless;

/// A sentence names no more configurations than this.
const MOST_NAMED: usize = 4;

/// How a configuration did on the levels that every configuration has run.
#[derive(Clone, Debug)]
pub(super) struct Standing {
    pub(super) configuration: usize,
    scores: [Score; Criterion::ALL.len()],
    /// Whether another run's plan refutes one of its claims.
    pub(super) is_refuted: bool,
}

#[derive(Default)]
pub(super) struct Ranking {
    /// The winners in the order of the grid, and then the rest from best to worst. Empty if there is neither a
    /// plan nor a proof to go by.
    pub(super) standings: Vec<Standing>,
    /// How many tie for the first place. It is 0 if every configuration made a false claim.
    winners: usize,
    /// What left a single winner, unless it was the only sound configuration.
    decided_by: Option<Criterion>,
    /// How many levels the gaps and integrals are taken over.
    pub(super) levels: usize,
}

impl Standing {
    pub(super) fn score(&self, criterion: Criterion) -> &Score {
        &self.scores[criterion as usize]
    }

    fn mean(&self, criterion: Criterion) -> f64 {
        self.score(criterion).interval.mean
    }

    fn beats(&self, other: &Self, criterion: Criterion) -> bool {
        self.score(criterion).beats(other.score(criterion))
    }

    /// By the means alone, with no regard to noise. A later criterion breaks ties in an earlier one.
    fn order(&self, other: &Self, criteria: &[Criterion]) -> Ordering {
        let orders = criteria.iter().map(|&criterion| self.mean(criterion).total_cmp(&other.mean(criterion)));
        orders.fold(Ordering::Equal, Ordering::then)
    }
}

/// Those that none of the others beats. The one with the lowest mean is always among them.
fn unbeaten<'a>(standings: &[&'a Standing], criterion: Criterion) -> Vec<&'a Standing> {
    let is_unbeaten = |one: &&Standing| standings.iter().all(|other| !other.beats(one, criterion));
    standings.iter().copied().filter(is_unbeaten).collect()
}

impl Ranking {
    /// The criteria of the ranks by cost, and by the integral.
    pub(super) const BY_COST: &[Criterion] = &[Criterion::Gap, Criterion::SecondGap];
    pub(super) const BY_INTEGRAL: &[Criterion] = &[Criterion::Integral];

    /// One more than the number of configurations with a lower mean.
    pub(super) fn strict_rank(&self, standing: &Standing, criteria: &[Criterion]) -> usize {
        1 + self.standings.iter().filter(|other| other.order(standing, criteria).is_lt()).count()
    }

    /// One more than the number of configurations that lead it by more than the noise.
    pub(super) fn rank(&self, standing: &Standing, criteria: &[Criterion]) -> usize {
        let leads = |other: &&Standing| {
            let mut telling =
                criteria.iter().filter(|&&it| other.beats(standing, it) || standing.beats(other, it));
            telling.next().is_some_and(|&criterion| other.beats(standing, criterion))
        };
        1 + self.standings.iter().filter(leads).count()
    }
}

impl Comparison {
    pub(super) fn ranking(&self) -> Ranking {
        let complete: Vec<_> = (0..self.grid.levels.len()).filter(|&level| self.is_complete(level)).collect();
        let runs = || complete.iter().flat_map(|&level| self.runs_on(level));
        let solved: BTreeSet<_> =
            runs().filter(|(_, run)| run.has_plan()).map(|(cell, _)| cell.level).collect();
        if solved.is_empty() && !runs().any(|(_, run)| run.is_proved()) {
            return Ranking::default();
        }
        let mut standings = self.standings(&complete);
        let (winners, decided_by) = self.winners(&standings);
        let is_winner = |standing: &Standing| winners.contains(&standing.configuration);
        standings.sort_by(|a, b| match (is_winner(a), is_winner(b)) {
            (true, true) => Ordering::Equal,
            (true, false) => Ordering::Less,
            (false, true) => Ordering::Greater,
            (false, false) => a.is_refuted.cmp(&b.is_refuted).then(a.order(b, &Criterion::ALL)),
        });
        Ranking { standings, winners: winners.len(), decided_by, levels: solved.len() }
    }

    /// In the order of the grid.
    fn standings(&self, levels: &[usize]) -> Vec<Standing> {
        let refuted: BTreeSet<_> = self.contradictions().iter().map(|(cell, _)| cell.configuration).collect();
        let primals: BTreeMap<_, _> = levels.iter().flat_map(|&level| self.primal_on(level)).collect();
        let standing = |(index, configuration): (usize, &super::Configuration)| {
            let mut seeds: Vec<_> = (0..configuration.repeats).map(|_| Vec::new()).collect();
            for (cell, run) in levels.iter().flat_map(|&level| self.repeats_of(level, index)) {
                seeds[cell.repeat].push(Observation {
                    run,
                    configuration,
                    primal: primals.get(&cell).copied(),
                });
            }
            Standing {
                configuration: index,
                scores: Criterion::ALL.map(|criterion| criterion.score(&seeds)),
                is_refuted: refuted.contains(&index),
            }
        };
        self.grid.configurations.iter().enumerate().map(standing).collect()
    }

    /// Each criterion in turn removes those that are beaten, until one configuration is left or none tells more.
    fn winners(&self, standings: &[Standing]) -> (BTreeSet<usize>, Option<Criterion>) {
        let mut left: Vec<_> = standings.iter().filter(|standing| !standing.is_refuted).collect();
        let mut decided_by = None;
        for criterion in Criterion::ALL {
            let runs = left.iter().flat_map(|standing| self.runs_of(standing.configuration));
            if left.len() < 2 || criterion == Criterion::Nodes && super::remarks::successors_differ(runs) {
                break;
            }
            (left, decided_by) = (unbeaten(&left, criterion), Some(criterion));
        }
        (left.iter().map(|standing| standing.configuration).collect(), decided_by)
    }

    /// `a`, `a and b`, `a, b, c and 7 more`.
    fn names<'a>(&self, standings: impl IntoIterator<Item = &'a Standing>) -> String {
        let name = |it: &Standing| harmless(&self.grid.configurations[it.configuration].name).into_owned();
        let mut names: Vec<_> = standings.into_iter().map(name).collect();
        if names.len() > MOST_NAMED {
            let rest = names.split_off(MOST_NAMED - 1);
            names.push(counted(rest.len() as u64, "more", "more"));
        }
        let last = names.pop().unwrap_or_default();
        if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) }
    }

    /// A sentence that names the best configuration and says why. There is none without a rival.
    pub(super) fn verdict(&self, ranking: &Ranking) -> Option<String> {
        let winners = &ranking.standings[..ranking.winners];
        let best = match winners.len() {
            _ if ranking.standings.len() < 2 => return None,
            0 => return None,
            1 => {
                let reason =
                    ranking.decided_by.map_or("the only one without a false claim", Criterion::reason);
                format!("Best: {}, {reason}.", self.names(winners))
            }
            _ => format!(
                "Best: a tie between {}, which differ by no more than the noise.",
                self.names(winners)
            ),
        };
        let sound: Vec<_> = ranking.standings.iter().filter(|standing| !standing.is_refuted).collect();
        let mut soonest = unbeaten(&sound, Criterion::Integral);
        soonest.sort_by_key(|standing| standing.configuration);
        let has_won = |it: &&Standing| winners.iter().any(|winner| winner.configuration == it.configuration);
        Some(if soonest.iter().any(has_won) {
            best
        } else {
            format!("{best} The lowest primal integral: {}.", self.names(soonest))
        })
    }

    /// The best configuration as a file for `solve -c`, or why there is none. Of a tie it is the first.
    pub(crate) fn best_toml(&self) -> Result<String, &'static str> {
        let ranking = self.ranking();
        let (best, tied) = (ranking.standings[..ranking.winners].split_first())
            .ok_or("no configuration has a plan or a sound proof where all have run")?;
        let best = &self.grid.configurations[best.configuration];
        let toml = best.short_toml.as_ref().or(best.toml.as_ref());
        let toml = toml.ok_or("the results are of a version that did not keep the settings")?;
        let tie =
            if tied.is_empty() { String::new() } else { format!("# It ties with {}.\n", self.names(tied)) };
        Ok(format!("# The best of a comparison: {}\n{tie}\n{toml}", harmless(&best.name)))
    }
}
