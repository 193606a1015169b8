//! A relay: two hubs, one of each direction, are brought together by ruin and recreate (Schrimpf and others, 2000).
//!
//! Both ends of the level are first *opened* up. Short tries, the *legs*, then go forward and backward in turns. Each starts
//! from its own hub and aims at the other, as in d-node retargeting (Politowski and Pohl, 1984). When the *gap* between the
//! hubs stops shrinking, the round is over.
//!
//! By then most of the board usually agrees, and an early move has tangled some corner. Backtracking to that move would
//! undo all the good moves since. So the relay *ruins* only that corner: it takes the moves there out of the paths to the hubs,
//! and runs another round. It goes on from the new hubs if their gap is no wider, and else from the old ones.

use super::features::PUSHES_A_REGION;
use super::member_search::Hub;
use super::params::{Guidance, Root, SearchParams};
use super::paths::{self, Path};
use super::sharing::HubBoard;
use super::transpositions::SearchId;
use super::variants;
use super::workspace::Workspace;
use crate::search::Draws;
use crate::search::Halt;
use crate::sokoban::bitboard::SearchDirection::{self, Backward, Forward};

/// A round ends when so many legs in a row have not narrowed its gap. More get past more setbacks, and make fewer rounds.
const SETBACKS: usize = 2;
/// After so many rounds without a new least gap, it opens both ends afresh. More stays longer with hubs that cannot meet.
const MOST_FAILURES: usize = 20;
/// Each round that is thrown away raises the gap that is accepted by this part, and by this much beside. More leaves a
/// dead end sooner, and a good pair of hubs too.
const DRIFT: f64 = 0.02;
const LEAST_DRIFT: f64 = 0.2;
/// The stones in a ruined zone: at least so many, and up to twice as many more.
const FEWEST_RUINED: usize = 4;
/// After each failure, a zone may have this part of all stones beside. More undoes larger tangles sooner, and more good work.
const RUIN_GROWTH: f64 = 1.0 / 60.0;
/// The part of a zone's moves that go is drawn up to this. Above 1, it is more likely that all do.
const DEEPEST_RUIN: f64 = 1.5;

/// The hubs that the next round is made from, forward and backward.
struct Kept {
    hubs: [Hub; 2],
    /// The widest gap that would replace them.
    accepted: f64,
    /// The least gap since the opening, and the rounds since then.
    least: u64,
    failures: usize,
}

pub(super) struct Relay {
    kept: Option<Kept>,
    /// The least gap of this round, and the legs since then.
    round_gap: u64,
    setbacks: usize,
    next_direction: SearchDirection,
    board: HubBoard,
}

impl Relay {
    pub(super) fn new(board: HubBoard) -> Self {
        Self { kept: None, round_gap: u64::MAX, setbacks: 0, next_direction: Forward, board }
    }

    pub(super) fn work_alone(&mut self) {
        self.board.leave();
    }

    pub(super) fn forget_hubs(&mut self) {
        (self.kept, self.round_gap, self.setbacks, self.next_direction) = (None, u64::MAX, 0, Forward);
    }

    /// The next leg, which may have to start from other `hubs` than the last one left. `None` if it is time for an opening.
    pub(super) fn next_leg<const N: usize>(
        &mut self,
        hubs: &mut [Hub; 2],
        member: u32,
        workspace: &mut Workspace<N>,
        random: &mut fastrand::Rng,
    ) -> Result<Option<SearchParams>, Halt> {
        let gap = gap(hubs, workspace)?;
        self.setbacks = if gap < self.round_gap { 0 } else { self.setbacks + 1 };
        self.round_gap = self.round_gap.min(gap);
        if self.setbacks == SETBACKS {
            self.end_round(hubs, gap, member, workspace)?;
            let Some(kept) = &self.kept else { return Ok(None) };
            *hubs = kept.ruined(member, workspace, random)?;
            (self.round_gap, self.next_direction) = (self::gap(hubs, workspace)?, Forward);
        }
        let search_direction = self.next_direction;
        self.next_direction = search_direction.opposite();
        Ok(Some(variants::leg(random).going(search_direction, Root::Hub, Guidance::Hub)))
    }

    /// Decides which hubs to keep: these, the old ones, those of another thread, or none.
    fn end_round<const N: usize>(
        &mut self,
        hubs: &[Hub; 2],
        gap: u64,
        member: u32,
        workspace: &mut Workspace<N>,
    ) -> Result<(), Halt> {
        self.setbacks = 0;
        let mut kept = if let Some(kept) = self.kept.take().filter(|kept| kept.least <= gap) {
            kept.after_failure(hubs, gap)
        } else {
            self.board.offer(gap, || hubs.each_ref().map(|hub| Path::to(hub, &workspace.transpositions)));
            Kept::new(hubs.clone(), gap)
        };
        if let Some(best) = self.board.better_than(kept.least) {
            let mut enter = |search_direction| {
                best.paths[search_direction as usize].enter(SearchId { member, search_direction }, workspace)
            };
            if let (Some(forward), Some(backward)) = (enter(Forward)?, enter(Backward)?) {
                kept = Kept::new([forward, backward], best.gap);
            }
        }
        if kept.failures > MOST_FAILURES {
            self.board.withdraw(kept.least);
            self.forget_hubs();
        } else {
            self.kept = Some(kept);
        }
        Ok(())
    }
}

impl Kept {
    fn new(hubs: [Hub; 2], gap: u64) -> Self {
        Self { hubs, accepted: gap as f64, least: gap, failures: 0 }
    }

    /// After a round that ended with these `hubs`, and with no new least gap.
    fn after_failure(self, hubs: &[Hub; 2], gap: u64) -> Self {
        let failures = self.failures + 1;
        if gap as f64 <= self.accepted {
            Self { hubs: hubs.clone(), accepted: gap as f64, failures, ..self }
        } else {
            Self { accepted: self.accepted * (1.0 + DRIFT) + LEAST_DRIFT, failures, ..self }
        }
    }

    /// The hubs with a zone ruined in one or both. It lies around a cell on which they differ, or one that is closed off.
    fn ruined<const N: usize>(
        &self,
        member: u32,
        workspace: &mut Workspace<N>,
        random: &mut fastrand::Rng,
    ) -> Result<[Hub; 2], Halt> {
        let (terrain, mut hubs) = (workspace.facing(Forward).terrain, self.hubs.clone());
        let [forward, backward] = hubs.each_ref().map(|hub| hub.state(&terrain).here);
        let mut centres = forward.stones ^ backward.stones;
        if centres.is_empty() || random.bool() {
            centres |=
                terrain.floor - ((forward.stones | forward.reach) & (backward.stones | backward.reach));
        }
        let centre = random.pick(Vec::from_iter(centres)).unwrap_or(forward.player);
        let growth = (self.failures * forward.stones.count()) as f64 * RUIN_GROWTH;
        let count = FEWEST_RUINED + random.index(..=2 * FEWEST_RUINED + growth as usize);
        let zone =
            terrain.around([centre].into_iter().collect(), |zone| (zone & forward.stones).count() >= count);
        let choices: [&[SearchDirection]; 3] = [&[Forward], &[Backward], &[Forward, Backward]];
        for &search_direction in choices[random.index(..choices.len())] {
            let (hub, search) = (&mut hubs[search_direction as usize], SearchId { member, search_direction });
            let ruined = paths::without_moves_in(hub, zone, random.f64() * DEEPEST_RUIN, search, workspace)?;
            *hub = paths::last_live(ruined, search_direction, workspace)?;
        }
        Ok(hubs)
    }
}

/// The pushes from one hub to the other by the matching, plus a price for each region of either.
fn gap<const N: usize>(hubs: &[Hub; 2], workspace: &mut Workspace<N>) -> Result<u64, Halt> {
    let [forward, backward] = hubs.each_ref().map(|hub| hub.state(&workspace.facing(Forward).terrain));
    let distance = workspace.aim(&hubs[Backward as usize].stones, Forward)?.match_state(&forward);
    let regions = u64::from(forward.here.regions + backward.here.regions);
    Ok(distance.unwrap_or(u32::MAX.into()) + PUSHES_A_REGION as u64 * regions)
}
