//! Simulated annealing over the edits of a tour, in rounds of growing length. Each starts from the best tour.

use std::sync::Arc;

use super::delivery::Delivery;
use super::edit::Edit;
use super::geometry::Geometry;
use super::neighbourhoods::Neighbourhoods;
use super::route_search::RouteSearch;
use super::tour::Tour;
use crate::search::effort::{self, Effort, MICROSECOND, Stopwatch};
use crate::search::{Cost, Halt, Progress};
use crate::sokoban::prices;

/// The length of the first round, for each delivery.
const FIRST_ROUND: Effort = 100 * MICROSECOND;
/// Longer rounds end lower, but the last one is lost if the deadline cuts it short.
const ROUND_GROWTH: f64 = 1.5;
/// How often an estimate assumes that the new routes meet fewer obstacles than the old.
const OPTIMISM: f64 = 0.1;
/// The edits that are proposed around one delivery, before the next has its turn.
const PROPOSALS: usize = 16;

pub(super) struct Annealing {
    tour: Tour,
    /// The best tour and its cost, while `tour` is dearer.
    saved: Option<(Vec<Delivery>, Cost)>,
    neighbourhoods: Neighbourhoods,
    edit: Edit,
    /// A plan that is new here first has each of its deliveries routed again. So many have been.
    rerouted: usize,
    /// The delivery whose turn it is.
    focus: usize,
    /// The first temperature of a round, as a part of the mean walk to a stone.
    heat: f64,
    /// It falls evenly to 0 over the round. The first round has none, and only descends.
    first_temperature: f64,
    round_length: Effort,
    round_spent: Effort,
}

impl Annealing {
    pub(super) fn new(geometry: Arc<Geometry>, deliveries: Vec<Delivery>, heat: f64, seed: u64) -> Self {
        let tour = Tour::new(geometry, deliveries);
        Self {
            saved: None,
            neighbourhoods: Neighbourhoods::new(&tour, seed),
            edit: Edit::default(),
            rerouted: 0,
            focus: 0,
            heat,
            first_temperature: 0.0,
            round_length: FIRST_ROUND * tour.deliveries.len() as Effort,
            round_spent: 0,
            tour,
        }
    }

    pub(super) fn best(&self) -> &[Delivery] {
        self.saved.as_ref().map_or(&self.tour.deliveries, |(best, _)| best)
    }

    pub(super) fn best_cost(&self) -> Cost {
        self.saved.as_ref().map_or(self.tour.cost, |&(_, cost)| cost)
    }

    /// Goes on from another plan.
    pub(super) fn adopt(&mut self, deliveries: Vec<Delivery>) {
        self.tour = Tour::new(self.tour.geometry.clone(), deliveries);
        self.saved = None;
        self.rerouted = 0;
    }

    /// Tries a few edits. It is `Done` at the end of each round.
    pub(super) fn advance(&mut self, routes: &mut RouteSearch) -> Result<Progress, Halt> {
        if let Some(delivery) = self.tour.deliveries.get(self.rerouted) {
            self.edit.route_again(self.rerouted, delivery.transfer);
            self.rerouted += 1;
            let estimate = self.edit.estimate(&self.tour.geometry, &self.tour.deliveries);
            return self.make_edit(routes, estimate.change, 0).map(|()| Progress::Running);
        }
        self.rerouted = usize::MAX;
        let stopwatch = Stopwatch::start();
        let temperature = self.first_temperature * (1.0 - self.round_spent as f64 / self.round_length as f64);
        self.focus += 1;
        for _ in 0..PROPOSALS {
            effort::spend(prices::EDIT_PROPOSAL);
            let Some(focus) = self.focus.checked_rem(self.tour.deliveries.len()) else { break };
            self.focus = focus;
            if self.neighbourhoods.propose(&self.tour, focus, &mut self.edit).is_some() {
                self.try_edit(routes, temperature)?;
            }
        }
        self.round_spent += stopwatch.elapsed();
        if self.round_spent < self.round_length {
            return Ok(Progress::Running);
        }
        self.begin_round();
        Ok(Progress::Done)
    }

    fn begin_round(&mut self) {
        if let Some((best, _)) = self.saved.take() {
            self.tour = Tour::new(self.tour.geometry.clone(), best);
        }
        let deliveries = &self.tour.deliveries;
        let walks: usize = deliveries.iter().map(|delivery| delivery.approach).sum();
        self.first_temperature = self.heat * walks as f64 / deliveries.len().max(1) as f64;
        self.round_length = (self.round_length as f64 * ROUND_GROWTH) as Effort;
        self.round_spent = 0;
        self.neighbourhoods.refresh();
    }

    fn try_edit(&mut self, routes: &mut RouteSearch, temperature: f64) -> Result<(), Halt> {
        let (tour, edit, random) = (&self.tour, &mut self.edit, &mut self.neighbourhoods.random);
        effort::spend(prices::EDIT_ESTIMATE.of(edit.pieces.len()));
        let estimate = edit.estimate(&tour.geometry, &tour.deliveries);
        // The Metropolis rule, drawn beforehand so that it can bound the routes.
        let allowed = (-temperature * (1.0 - random.f64()).ln()) as i64;
        let detours = (estimate.detours as f64 * (random.f64() / OPTIMISM).min(1.0)) as i64;
        if estimate.change + detours > allowed {
            return Ok(());
        }
        self.make_edit(routes, estimate.change, allowed)
    }

    /// Makes the estimated edit if it is legal and adds at most `allowed` to the cost.
    fn make_edit(&mut self, routes: &mut RouteSearch, estimate: i64, allowed: i64) -> Result<(), Halt> {
        let (tour, edit) = (&mut self.tour, &self.edit);
        let Some(end) = tour.try_edit(edit, routes, allowed - estimate)? else { return Ok(()) };
        let change = tour.change(edit.range.start, end);
        if change > allowed {
            return Ok(());
        }
        if change > 0 && self.saved.is_none() {
            effort::spend(prices::TOUR_REPLAY.once * tour.deliveries.len());
            self.saved = Some((tour.deliveries.clone(), tour.cost));
        }
        tour.commit(edit.range.start, end);
        self.saved.take_if(|(_, best)| tour.cost < *best);
        Ok(())
    }
}
