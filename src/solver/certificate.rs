//! Certifying the outcome of a search of a Sokoban level.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::{Outcome, Solver, Status, memory};
use crate::search::{Cost, Objective, Stop};
use crate::sokoban::certificate::{self, Assertion, Proof};
use crate::sokoban::{Level, Sokoban};

/// The least memory for the certificate that needs no search, which may pass a limit that the process has filled already.
/// More would serve larger levels under such a limit.
const LEAST_TABLE_BYTES: usize = 2 << 20;

/// What the program `anystar-checker` needs to confirm a verdict.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Certificate {
    /// The content of its file.
    pub bytes: Vec<u8>,
    /// What it confirms. Unless that is [`Status::Optimal`] or [`Status::Unsolvable`], it confirms only the bound.
    pub status: Status,
    /// No plan costs less. It is `None` for a level with no plan.
    pub lower_bound: Option<Cost>,
    /// Why it confirms less than the search has claimed, if it does.
    pub shortfall: Option<String>,
}

impl Solver {
    /// Searches a level again, and writes down the reasons for the verdict of `outcome`. It takes what that search has left of
    /// the time limit, and keeps to the memory limit and to [`Cancel`](super::Cancel). A weak bound is certified even so.
    ///
    /// # Errors
    /// The objective is a pair of counts, or the level is too large for a certificate or for the memory limit.
    pub fn certify(&mut self, level: &Level, outcome: &Outcome) -> Result<Certificate, String> {
        if !matches!(outcome.objective, Objective::Cost | Objective::Moves | Objective::Pushes) {
            return Err(format!(
                "a certificate is for `cost`, `moves` or `pushes`, not `{}`",
                outcome.objective.name()
            ));
        }
        let (began, puzzle) = (self.begin(), Arc::new(Sokoban::new(level.clone(), outcome.objective)));
        let time = self.limits.time.map(|time| time.saturating_sub(outcome.elapsed));
        let target =
            if outcome.status == Status::Unsolvable { Cost::MAX } else { outcome.lower_bound.unwrap_or(0) };
        let assertion = |target| Assertion {
            plan: outcome.best.as_ref().map(|best| best.plan.clone()),
            target,
            time_used: Box::new(move || time.map_or(0.0, |time| part_used(began, time))),
        };
        let mut solver = Self { cancel: self.cancel.clone(), ..Self::with_registry(self.registry.clone()) };
        (solver.limits.time, solver.limits.memory) = (time, self.limits.memory);

        // The matching of the start takes a moment, and needs no search.
        let table_bytes =
            memory::for_tables(memory::limit(self.limits.memory), memory::resident().unwrap_or(0));
        let (run, mut first) = (
            solver.run(
                puzzle.clone(),
                table_bytes.max(LEAST_TABLE_BYTES),
                1,
                Arc::new(|| Duration::ZERO),
                drop,
            ),
            None,
        );
        certificate::certify(&run, &assertion(0), &mut |proof| first = Some(proof))
            .map_err(|halt| halt.to_string())?;
        let mut proof = first.ok_or("nothing could be certified")?;
        let mut hindrance = None;
        if proof.bound < target {
            let (assertion, slot) = (assertion(target), Arc::new(Mutex::new(None::<Proof>)));
            let shared = slot.clone();
            let mut keep = move |proof| *shared.lock().unwrap_or_else(PoisonError::into_inner) = Some(proof);
            let ended = solver.supervise(
                began,
                puzzle,
                move |run, _| certificate::certify(run, &assertion, &mut keep),
                |_| (),
            );
            let found = slot.lock().unwrap_or_else(PoisonError::into_inner).take();
            proof = found.filter(|found| found.bound > proof.bound).unwrap_or(proof);
            hindrance = Some(match ended.stopped {
                Stop::Interrupt => "it was interrupted".to_owned(),
                _ => ended
                    .error
                    .unwrap_or_else(|| "the rest could not be proved again within the limits".to_owned()),
            });
        }
        let status = match &outcome.best {
            None if proof.bound == Cost::MAX => Status::Unsolvable,
            None => Status::Unknown,
            Some(best) if best.cost == proof.bound => Status::Optimal,
            Some(_) => Status::Solved,
        };
        let lower_bound = Some(proof.bound).filter(|&bound| bound != Cost::MAX);
        Ok(Certificate {
            status,
            lower_bound,
            shortfall: hindrance.filter(|_| proof.bound < target),
            bytes: proof.bytes,
        })
    }
}

fn part_used(began: Instant, time: Duration) -> f64 {
    began.elapsed().as_secs_f64() / time.as_secs_f64().max(f64::MIN_POSITIVE)
}
