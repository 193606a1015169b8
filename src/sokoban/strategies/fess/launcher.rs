//! Sets up each new try of a member: its first positions, and its packing order or aim.

use std::ops::RangeInclusive;

use super::dive::Dive;
use super::feature_search::FeatureSearch;
use super::features::Feature;
use super::member::{Member, Try};
use super::member_search::{Hub, MemberSearch};
use super::params::{Guidance, Root, SearchParams};
use super::plugins::FessPlugins;
use super::transpositions::SearchId;
use super::width::WidthSearch;
use super::workspace::Workspace;
use crate::search::Halt;
use crate::sokoban::bitboard::{Bits, SearchDirection};
use crate::sokoban::feature_space::{Arrangement, ExpandedState};
use crate::sokoban::model::has_too_many_moves;
use crate::sokoban::packing::{OrderGenerator, PackingOrder, Peeled, endings};

/// On a level with too many moves, a try that has no focus gets one of so many stones. It also gets so many times its
/// patience, which counts effort, since its expansions are still dear.
const FOCUSES_ON_A_LARGE_LEVEL: RangeInclusive<u16> = 4..=12;
const PATIENCE_ON_A_LARGE_LEVEL: f64 = 3.0;
/// What an excess push weighs in a thrifty try. More gives shorter plans, and fewer.
const EXCESS_WEIGHTS: RangeInclusive<u16> = 1..=3;

pub(super) struct Launcher {
    random: fastrand::Rng,
    /// Counts the endings tried, so that each is chosen in another way.
    attempts: u32,
    /// The level's one solved position, if it has no other and this has been chosen.
    only_ending: Option<Arrangement>,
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
            only_ending: None,
            orders: OrderGenerator::default(),
            has_plan: false,
            is_thrifty,
        }
    }

    /// The next try of the member at `index`; `None` if the level has no ending.
    pub(super) fn launch<const N: usize>(
        &mut self,
        member: &mut Member<N>,
        index: usize,
        workspace: &mut Workspace<N>,
    ) -> Result<Option<Try<N>>, Halt> {
        let params = member.next_params(index as u32, workspace, &mut self.random)?;
        let params = self.adapted(params, member, workspace);
        let (search_direction, patience) = (params.search_direction, params.patience);
        let is_ordered = params.guidance == Guidance::PackingOrder;
        let Some(ending) = self.ending(is_ordered || member.efforts.now > 0, workspace) else {
            return Ok(None);
        };
        let hub = member.hub(search_direction).filter(|_| params.root == Root::Hub);
        let (roots, is_complete) =
            (roots(search_direction, hub, &ending, workspace), hub.is_none() && params.is_exhaustive());
        let aimed_at = member
            .hub(search_direction.opposite())
            .filter(|_| matches!(params.guidance, Guidance::Hub | Guidance::HubInOrder));
        let aim = aimed_at.map(|hub| workspace.aim(&hub.stones, search_direction)).transpose()?;
        let aim = aim.map(|aim| if params.focus.is_some() { aim.rough() } else { aim });
        let order = self.order(&params, member, aimed_at.map_or(&ending, |hub| &hub.stones), workspace)?;
        let id = SearchId { member: index as u32, search_direction };
        let mut feature_search = |params: SearchParams, roots| {
            let layers = layers(&params, aimed_at, &ending, workspace);
            let mut search = FeatureSearch::new(params, roots, id, &mut self.random, workspace);
            search.layers = layers;
            search
        };
        let search: Box<dyn MemberSearch<N>> = if let Some(ascent) = params.ascent.clone() {
            Box::new(Dive::new(feature_search(params, roots), feature_search(*ascent, Vec::new())))
        } else if let Some(width) = params.width.filter(|_| can_go_by_width(&params, workspace)) {
            let targets = aim.unwrap_or_else(|| workspace.facing(search_direction).lone_targets());
            Box::new(WidthSearch::new(width, roots, targets, params.focus, id, &workspace.budget))
        } else {
            let mut search = Box::new(feature_search(params, roots));
            (search.aim, search.order) = (aim, order);
            search
        };
        Ok(Some(Try { search, search_direction, patience, is_complete }))
    }

    /// The parameters as the options and the size of the level call for.
    fn adapted<const N: usize>(
        &mut self,
        mut params: SearchParams,
        member: &Member<N>,
        workspace: &Workspace<N>,
    ) -> SearchParams {
        // A member that never starts again must not lose the plan, and single steps are few anyway.
        let may_miss_plans = member.variant.restarts && params.longest > 1;
        if may_miss_plans && params.focus.is_none() && has_too_many_moves(&workspace.puzzle) {
            let patience = params.patience * PATIENCE_ON_A_LARGE_LEVEL;
            params = params.focused(self.random.u16(FOCUSES_ON_A_LARGE_LEVEL)).with_patience(patience);
        }
        if self.is_thrifty { params.thrifty(self.random.u16(EXCESS_WEIGHTS)) } else { params }
    }

    /// A solved position. If this one `counts`, the next is chosen in another way.
    fn ending<const N: usize>(&mut self, counts: bool, workspace: &Workspace<N>) -> Option<Arrangement> {
        if self.only_ending.is_some() {
            return self.only_ending.clone();
        }
        let (puzzle, attempt) = (&workspace.puzzle, self.attempts);
        self.attempts += u32::from(counts);
        let distances = &workspace.facing(SearchDirection::Forward).lone_distances;
        let ending = endings::choose::<N>(puzzle, distances, attempt, &mut self.random);
        self.only_ending = ending.clone().filter(|_| !puzzle.has_spare_goals() && !puzzle.is_restricted());
        ending
    }

    /// The order in which a try is to fill the cells of `ending`, if it follows one.
    fn order<const N: usize>(
        &mut self,
        params: &SearchParams,
        member: &Member<N>,
        ending: &Arrangement,
        workspace: &mut Workspace<N>,
    ) -> Result<Option<PackingOrder<N>>, Halt> {
        let (spent, random) = (member.efforts.now, &mut self.random);
        let is_usual = !member.variant.restarts && !member.variant.is_varied && !self.has_plan;
        let (tables, meter) = workspace.for_packing();
        match params.guidance {
            Guidance::Targets | Guidance::Hub => Ok(None),
            Guidance::PackingOrder if is_usual => {
                self.orders.usual(tables, meter, ending, spent, random).map(Some)
            }
            Guidance::PackingOrder | Guidance::HubInOrder => {
                self.orders.any(tables, meter, ending, spent, random).map(Some)
            }
        }
    }
}

/// The layers of the position that a try heads for, if it has the feature `unfilled`.
fn layers<const N: usize>(
    params: &SearchParams,
    aimed_at: Option<&Hub>,
    ending: &Arrangement,
    workspace: &Workspace<N>,
) -> Vec<Bits<N>> {
    if !params.features.contains(&Feature::Unfilled) {
        return Vec::new();
    }
    let other = params.search_direction.opposite();
    let aims = roots(other, aimed_at, ending, workspace);
    let Some(aim) = aims.iter().max_by_key(|aim| aim.here.reach.count()) else { return Vec::new() };
    let whole = Peeled { stones: aim.here.stones, reach: aim.here.reach };
    let mut layers =
        whole.layers(&workspace.facing(other).terrain).map(|left| left.stones).collect::<Vec<_>>();
    layers.reverse();
    layers
}

/// The first positions of a try: its hub, or else those of its own end.
fn roots<const N: usize>(
    search_direction: SearchDirection,
    hub: Option<&Hub>,
    ending: &Arrangement,
    workspace: &Workspace<N>,
) -> Vec<ExpandedState<N>> {
    let terrain = &workspace.facing(search_direction).terrain;
    match (hub, search_direction) {
        (Some(hub), _) => vec![hub.state(terrain)],
        (None, SearchDirection::Forward) => vec![workspace.start_state()],
        (None, SearchDirection::Backward) => endings::states(terrain, ending),
    }
}

/// A width search knows no restrictions, and runs none of the user's parts.
fn can_go_by_width<const N: usize>(params: &SearchParams, workspace: &Workspace<N>) -> bool {
    let has_checks = params.search_direction == SearchDirection::Forward
        && workspace.plugins.as_ref().is_some_and(FessPlugins::has_checks);
    !workspace.puzzle.is_restricted() && !params.has_heuristic() && !has_checks
}
