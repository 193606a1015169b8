//! `--portfolio`: members and their shares of the time, chosen greedily as Fast Downward Stone Soup does.
//!
//! A member with a third of the time takes three times as long for each of its plans. So the runs of the candidates
//! predict the score of any portfolio of them, without running it.

use super::split::Instance;
use super::trials::{Id, Trials, Until};
use crate::cli::Result;
use crate::cli::compare::variants::Variant;
use crate::compare::measure::Member;
use crate::search::{Cases, Choice, Setup, Value};

/// How many candidates beside the incumbent may become members. Each must be run on all instances.
const MOST_RIVALS: usize = 5;
/// The share with which the first member begins, and the shares that one step can add to a member.
const FIRST_SHARE: u32 = 4;
const STEPS: [u32; 2] = [1, FIRST_SHARE];
/// The greedy search takes no more steps than this. Later ones fit the training levels, and little else.
const MOST_STEPS: usize = 8;

/// The portfolio as a new candidate, or `None` if no member would add anything to the incumbent.
///
/// `barred` has runs, but is no candidate.
pub(super) fn build(
    trials: &mut Trials<'_>,
    incumbent: Id,
    barred: Option<Id>,
    instances: &[Instance],
    deadline: f64,
) -> Result<Option<Id>> {
    let mut pool = vec![incumbent];
    pool.extend(complements(trials, incumbent, barred, instances));
    "members for a portfolio".clone_into(&mut trials.activity);
    let instances = &instances[..trials.run(&pool, instances, deadline, Until::Scored)?];
    pool.retain(|&id| id == incumbent || !trials.is_refuted(id, instances));

    // The best candidate alone need not be in the best portfolio, so each has a turn as the first member.
    let grown = (0..pool.len()).map(|first| grow(trials, &pool, first, instances));
    let Some((total, shares)) = grown.min_by(|a, b| a.0.total_cmp(&b.0)) else { return Ok(None) };
    let members: Vec<_> = pool.into_iter().zip(shares).filter(|&(_, share)| share > 0).collect();
    let is_promising = trials
        .total(incumbent, instances)
        .is_some_and(|alone| trials.measure.is_a_gain(total, alone, instances.len()));
    Ok((members.len() > 1 && is_promising).then(|| trials.add(variant(trials, &members)).0))
}

/// Adds the share that gains most, for as long as one does. Gives the predicted total, and the shares of the pool.
fn grow(trials: &Trials<'_>, pool: &[Id], first: usize, instances: &[Instance]) -> (f64, Vec<u32>) {
    let mut shares = vec![0; pool.len()];
    shares[first] = FIRST_SHARE;
    let mut total = predict(trials, pool, &shares, instances);
    for _ in 0..MOST_STEPS {
        let trial = |(member, step): (usize, u32)| {
            let mut shares = shares.clone();
            shares[member] += step;
            (predict(trials, pool, &shares, instances), shares)
        };
        let steps = (0..pool.len()).flat_map(|member| STEPS.map(|step| (member, step)));
        let best = steps.map(trial).min_by(|a, b| a.0.total_cmp(&b.0));
        let Some(better) = best.filter(|best| trials.measure.is_a_gain(best.0, total, instances.len()))
        else {
            break;
        };
        (total, shares) = better;
    }
    (total, shares)
}

/// The candidates that gained most over the incumbent on the instances where they beat it.
fn complements(trials: &Trials<'_>, incumbent: Id, barred: Option<Id>, instances: &[Instance]) -> Vec<Id> {
    let gain = |candidate: Id| {
        let on = |&instance| {
            Some((trials.score(incumbent, instance)? - trials.score(candidate, instance)?).max(0.0))
        };
        instances.iter().filter_map(on).sum::<f64>()
    };
    let mut gains: Vec<_> =
        (0..trials.plan.variants.len()).map(|id| (gain(id), id)).filter(|it| it.0 > 0.0).collect();
    gains.retain(|&(_, id)| Some(id) != barred);
    gains.sort_by(|a, b| b.0.total_cmp(&a.0));
    gains.into_iter().take(MOST_RIVALS).map(|(_, id)| id).collect()
}

/// The total score of the portfolio that gives these shares to the candidates of the pool.
fn predict(trials: &Trials<'_>, pool: &[Id], shares: &[u32], instances: &[Instance]) -> f64 {
    let threads = trials.configuration(pool[0]).limits.as_ref().map_or(1, |limits| limits.threads);
    let for_each_thread = f64::from(shares.iter().sum::<u32>()) / threads as f64;
    let score = |&instance: &Instance| {
        let member = |(&id, &share): (&Id, &u32)| {
            let run = trials.run_of(id, instance).filter(|_| share > 0)?;
            Some(Member { run, slowdown: (for_each_thread / f64::from(share)).max(1.0) })
        };
        let members: Vec<_> = pool.iter().zip(shares).filter_map(member).collect();
        trials.measure.score_together(&members, trials.reference(instance))
    };
    instances.iter().map(score).sum()
}

/// It has the objective and the limits of its first member. `members` are candidates with their shares.
fn variant(trials: &Trials<'_>, members: &[(Id, u32)]) -> Variant {
    let variants = &trials.plan.variants;
    let mut portfolio = Variant { name: "portfolio".to_owned(), ..variants[members[0].0].clone() };
    for (puzzle, settings) in portfolio.settings_mut() {
        let member = |&(id, share): &(Id, u32)| {
            let (_, settings) = variants[id].settings().find(|&(own, _)| own == puzzle)?;
            let mut setup = settings.setups[0].without_excused();
            setup.terms.share = Cases(vec![(None, f64::from(share))]);
            Some(setup)
        };
        let members = Value::Members(members.iter().filter_map(member).collect());
        settings.setups = vec![Setup::new(Choice::from("portfolio").with("members", members))];
    }
    portfolio
}
