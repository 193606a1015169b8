//! A heuristic that takes batches has nodes expanded out of turn, which must cost no proof.

use anystar::Registry;
use anystar::search::{Admissible, Cost, Guarantee, Heuristic, Kind, Plugin, Puzzle, Setup};
use fastrand::Rng;

use super::choices::registered;
use super::strategies::{any_setup, judge, solver};
use super::{Case, Finding};

/// Another heuristic's estimate, or now and then 0: admissible, and far from consistent.
struct Batched<P> {
    heuristic: Box<dyn Heuristic<P>>,
    size: usize,
    rng: Rng,
}

impl<P: Puzzle> Heuristic<P> for Batched<P> {
    fn estimate(&mut self, state: &P::State) -> Option<Cost> {
        self.heuristic.estimate(state).map(|estimate| if self.rng.u8(..4) == 0 { 0 } else { estimate })
    }

    fn batch_size(&self) -> usize {
        self.size
    }
}

pub fn cost_no_proof<P: Puzzle>(registry: &Registry, case: &Case<P>) -> Finding {
    let (mut rng, mut registry) = (Rng::with_seed(case.seed), registry.clone());
    let usual =
        registered::<P>(&registry, Kind::Heuristic).filter(|about| about.is_default).last().unwrap().name;
    let size = [2, 5, 1000][rng.usize(..3)];
    registry.add(Plugin::<P>::heuristic("batched", "", Admissible::Always, move |context| {
        Ok(Batched { heuristic: context.heuristic(&usual.into())?, size, rng: Rng::with_seed(0) })
    }));
    for strategy in ["astar", "anytime-astar", "beam"] {
        let mut setup = Setup::new(strategy).with_heuristic("batched");
        setup.guide = (rng.u8(..3) == 0).then(|| "batched".into());
        judge(case, solver(&registry, setup, &mut rng), Guarantee::Proves)?;
    }
    ["greedy", "astar", "weighted-astar", "anytime-astar", "beam"].into_iter().try_for_each(|strategy| {
        let setup = any_setup(&registry, case, strategy.into(), &mut rng).with_heuristic("batched");
        let mut solver = solver(&registry, setup, &mut rng);
        solver.limits.nodes = Some(rng.u64(..if case.is_huge { 20 } else { 300 }));
        judge(case, solver, Guarantee::None)
    })
}
