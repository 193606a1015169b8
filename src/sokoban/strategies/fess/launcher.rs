//! Sets up each new try of a member: its first positions, and its packing order or aim.

use std::ops::RangeInclusive;

use super::feature_search::FeatureSearch;
use super::member::{Member, Try};
use super::member_search::Hub;
use super::params::{Guidance, Root, SearchParams};
use super::part;
use super::plugins::FessPlugins;
use super::shared::SharedTables;
use super::targets::Targets;
use super::transpositions::SearchId;
use super::width::WidthSearch;
use crate::search::Halt;
use crate::search::schedule::Scheduler;
use crate::sokoban::bitboard::SearchDirection;
use crate::sokoban::feature_space::{Arrangement, ExpandedState};
use crate::sokoban::packing::{OrderGenerator, PackingOrder, endings, peeling_order};

/// What an excess push weighs in a thrifty try. More gives shorter plans, and fewer.
const EXCESS_WEIGHTS: RangeInclusive<u16> = 1..=3;

pub(super) struct Launcher {
    random: fastrand::Rng,
    /// Counts the endings tried, so that each is chosen in another way.
    attempts: u32,
    orders: OrderGenerator,
    /// Once there is a plan, the usual packing order would only give it again.
    pub(super) has_plan: bool,
    is_thrifty: bool,
}

impl Launcher {
    pub(super) fn new(seed: u64, is_thrifty: bool) -> Self {
        // Neighbouring seeds begin with different ways to choose an ending.
        let attempts = seed.wrapping_mul(101) as u32 % 1000;
        Self {
            random: fastrand::Rng::with_seed(seed),
            attempts,
            orders: OrderGenerator::default(),
            has_plan: false,
            is_thrifty,
        }
    }

    /// The next try of the member at `index`; `None` if the level has no ending.
    pub(super) fn launch<const N: usize>(
        &mut self,
        members: &mut Scheduler<Member<N>>,
        index: usize,
        shared: &mut SharedTables<N>,
    ) -> Result<Option<Try<N>>, Halt> {
        let mut params = members[index].next_params(&mut self.random);
        if self.is_thrifty {
            params = params.thrifty(self.random.u16(EXCESS_WEIGHTS));
        }
        let (search_direction, patience) = (params.search_direction, params.patience);
        let is_ordered = params.guidance == Guidance::PackingOrder;
        let Some(ending) = self.ending(is_ordered || members[index].efforts.now > 0, shared) else {
            return Ok(None);
        };
        let hub = members[index].hub(search_direction).filter(|_| params.root == Root::Hub);
        let (roots, is_from_hub) = (roots(search_direction, hub, &ending, shared), hub.is_some());
        let as_targets =
            |hub: &Hub| Targets::arrangement(&shared.puzzle, &hub.stones, search_direction, &shared.budget);
        let aimed_at = self.aim(members, index, &params).cloned();
        let mut aim = aimed_at.as_ref().map(as_targets).transpose()?.map(Targets::lenient);
        let order = self.order(
            &params,
            &members[index],
            aimed_at.as_ref().map_or(&ending, |hub| &hub.stones),
            shared,
        )?;
        let (member, terrain) = (&mut members[index], &shared.facing(search_direction).terrain);
        let mut part = terrain.floor;
        if let (true, [root], Some(aim)) = (is_from_hub, &roots[..], &mut aim) {
            member.note_gap(aim.match_state(root).unwrap_or(u64::MAX), params.setbacks);
            if let Some(count) = params.part {
                part = part::choose(terrain, root.here.stones, aim.cells, count, &mut self.random);
            }
        }
        let id = SearchId { member: index as u32, search_direction };
        let is_complete = !is_from_hub && !params.is_eager && params.guidance != Guidance::PeelingOrder;
        if let Some(width) = params.width.filter(|_| can_go_by_width(&params, shared)) {
            let targets = aim.unwrap_or_else(|| shared.facing(search_direction).lone_targets());
            let search = Box::new(WidthSearch::new(width, roots, targets, part, id, &shared.budget));
            return Ok(Some(Try { search, search_direction, patience, is_complete }));
        }
        let mut search = Box::new(FeatureSearch::new(params, roots, id, &mut self.random, shared));
        (search.aim, search.order, search.part) = (aim, order, part);
        Ok(Some(Try { search, search_direction, patience, is_complete }))
    }

    /// A solved position. If this one `counts`, the next is chosen in another way.
    fn ending<const N: usize>(&mut self, counts: bool, shared: &SharedTables<N>) -> Option<Arrangement> {
        let attempt = self.attempts;
        self.attempts += u32::from(counts);
        let distances = &shared.facing(SearchDirection::Forward).lone_distances;
        endings::choose::<N>(&shared.puzzle, distances, attempt, &mut self.random)
    }

    /// The order in which a try is to fill the cells of `ending`, if it follows one.
    fn order<const N: usize>(
        &mut self,
        params: &SearchParams,
        member: &Member<N>,
        ending: &Arrangement,
        shared: &mut SharedTables<N>,
    ) -> Result<Option<PackingOrder<N>>, Halt> {
        let (spent, random) = (member.efforts.now, &mut self.random);
        let is_usual = !member.variant.restarts && !self.has_plan;
        let (tables, meter) = shared.for_packing();
        match params.guidance {
            Guidance::Targets | Guidance::OtherDirection | Guidance::Hub => Ok(None),
            Guidance::PackingOrder if is_usual => {
                self.orders.usual(tables, meter, ending, spent, random).map(Some)
            }
            Guidance::PackingOrder | Guidance::HubInOrder => {
                self.orders.any(tables, meter, ending, spent, random).map(Some)
            }
            Guidance::PeelingOrder => peeling_order(tables, ending, random).map(Some),
        }
    }

    /// The position of the other direction that a try heads for, if any.
    fn aim<'a, const N: usize>(
        &mut self,
        members: &'a Scheduler<Member<N>>,
        index: usize,
        params: &SearchParams,
    ) -> Option<&'a Hub> {
        let other = params.search_direction.opposite();
        match params.guidance {
            Guidance::Targets | Guidance::PackingOrder | Guidance::PeelingOrder => None,
            Guidance::Hub | Guidance::HubInOrder => members[index].hub(other),
            Guidance::OtherDirection => {
                let tries = members.iter().filter_map(|member| member.current.as_ref());
                let best = tries.filter(|it| it.search_direction == other).filter_map(|it| it.search.best());
                self.random.choice(best.collect::<Vec<_>>())
            }
        }
    }
}

/// The first positions of a try: its hub, or else those of its own end.
fn roots<const N: usize>(
    search_direction: SearchDirection,
    hub: Option<&Hub>,
    ending: &Arrangement,
    shared: &SharedTables<N>,
) -> Vec<ExpandedState<N>> {
    let terrain = &shared.facing(search_direction).terrain;
    match (hub, search_direction) {
        (Some(hub), _) => vec![ExpandedState::new(terrain, &hub.stones, hub.player)],
        (None, SearchDirection::Forward) => vec![shared.start_state()],
        (None, SearchDirection::Backward) => endings::states(terrain, ending),
    }
}

/// A width search knows no restrictions, and runs none of the user's parts.
fn can_go_by_width<const N: usize>(params: &SearchParams, shared: &SharedTables<N>) -> bool {
    let has_checks = params.search_direction == SearchDirection::Forward
        && shared.plugins.as_ref().is_some_and(FessPlugins::has_checks);
    !shared.puzzle.is_restricted() && !params.has_heuristic() && !has_checks
}
