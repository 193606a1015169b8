//! Sets up each new try of a member: its ending, its first positions, and its packing order or aim.

use super::endings::{self, Arrangement};
use super::feature_search::FeatureSearch;
use super::member::Member;
use super::packing::OrderGenerator;
use super::shared::SharedTables;
use super::targets::Targets;
use super::transpositions::SearchId;
use super::variants::Guidance;
use crate::search::Halt;
use crate::search::schedule::Scheduler;
use crate::sokoban::bitboard::SearchDirection;

pub(super) struct Launcher {
    random: fastrand::Rng,
    /// Counts the endings tried, so that each is chosen in another way.
    attempts: u32,
    orders: OrderGenerator,
    /// Once there is a plan, the usual packing order would only give it again.
    pub(super) has_plan: bool,
}

impl Launcher {
    pub(super) fn new(seed: u64) -> Self {
        // Neighbouring seeds begin with different ways to choose an ending.
        let attempts = seed.wrapping_mul(101) as u32 % 1000;
        Self {
            random: fastrand::Rng::with_seed(seed),
            attempts,
            orders: OrderGenerator::default(),
            has_plan: false,
        }
    }

    /// The next search of the member at `index`; `None` if the level has no ending.
    pub(super) fn launch<const N: usize>(
        &mut self,
        members: &mut Scheduler<Member<N>>,
        index: usize,
        shared: &mut SharedTables<N>,
    ) -> Result<Option<FeatureSearch<N>>, Halt> {
        let Member { variant, efforts, .. } = &mut members[index];
        let (params, spent) = (variant.params[0].clone(), efforts.now);
        variant.params.rotate_left(1);
        let attempt = self.attempts;
        self.attempts += u32::from(variant.guidance == Guidance::PackingOrder || spent > 0);
        let distances = &shared.facing(SearchDirection::Forward).lone_distances;
        let Some(ending) = endings::choose::<N>(&shared.puzzle, distances, attempt, &mut self.random) else {
            return Ok(None);
        };
        let search_direction = params.search_direction;
        let roots = match search_direction {
            SearchDirection::Forward => vec![shared.start_state()],
            SearchDirection::Backward => endings::states(&shared.facing(search_direction).terrain, &ending),
        };
        let id = SearchId { member: index as u32, search_direction };
        let mut search = FeatureSearch::new(params, roots, id, shared);
        match variant.guidance {
            Guidance::Targets => {}
            Guidance::PackingOrder if variant.restarts || self.has_plan => {
                search.order = Some(self.orders.any(shared, &ending, spent, &mut self.random)?);
            }
            Guidance::PackingOrder => {
                search.order = Some(self.orders.usual(shared, &ending, spent, &mut self.random)?);
            }
            Guidance::OtherDirection => search.aim = self.aim(members, search_direction, shared)?,
        }
        Ok(Some(search))
    }

    /// The best position of any search in the other direction, as targets for this one.
    fn aim<const N: usize>(
        &mut self,
        members: &Scheduler<Member<N>>,
        search_direction: SearchDirection,
        shared: &SharedTables<N>,
    ) -> Result<Option<Targets<N>>, Halt> {
        let others = members.iter().filter(|member| member.search_direction() != search_direction);
        let best: Vec<&Arrangement> =
            others.filter_map(|member| member.search.as_ref()?.best_stones()).collect();
        let chosen = self.random.choice(best);
        chosen
            .map(|stones| Targets::arrangement(&shared.puzzle, stones, search_direction, &shared.budget))
            .transpose()
    }
}
