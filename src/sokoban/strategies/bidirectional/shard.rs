//! The layouts of one range of hashes. One thread at a time works on a shard, and sends what it generates to the
//! shards that own it.

use super::domain::Domain;
use super::layout::Layout;
use super::messages::{Message, Outboxes, Reached};
use super::multi_source_bfs::MultiSourceBfs;
use super::plugins::ShardPlugins;
use super::queue::BucketQueue;
use super::table::{Arrival, ArrivalTable};
use crate::grid::Direction;
use crate::search::storage::Id;
use crate::search::{Cost, Halt, Meter, PartCounter, Run, effort};
use crate::sokoban::bitboard::{Bits, Cell, SearchDirection};
use crate::sokoban::deadlocks::InlineCounts;
use crate::sokoban::prices;

/// The most expansions in a round. More make the threads meet less often, but their messages should stay in the cache.
const BATCH: usize = 1024;
/// How far above the lowest priority a shard may work, when there are several. It fills thin rounds, at the price of
/// some expansions that the proof does not need.
const LEAD: Cost = 6;
/// How many look-ups ahead memory is fetched.
const AHEAD: usize = 8;
/// Buffers of at least this many items do not share a cache line with another shard's.
const BUFFER: usize = 128;

/// What all shards do in one round.
#[derive(Clone, Copy)]
pub(super) struct Round {
    pub(super) search_direction: SearchDirection,
    /// The lowest that waits in any shard.
    pub(super) priority: Cost,
    /// The cost of the best plan.
    pub(super) ceiling: Cost,
}

/// A plan: the arrivals of both directions in one layout, or a forward one in an ending.
#[derive(Clone, Copy)]
pub(super) struct MeetingPoint<L> {
    pub(super) cost: Cost,
    pub(super) layout: L,
    pub(super) forward: Arrival,
    pub(super) backward: Option<Arrival>,
}

/// The player has walked to `stand`, at the cost `g` in all, to move a stone in `direction`.
#[derive(Clone, Copy)]
struct Approach {
    stand: Cell,
    direction: Direction,
    g: Cost,
}

#[repr(align(128))]
pub(super) struct Shard<L> {
    pub(super) table: ArrivalTable<L>,
    /// By direction.
    pub(super) queues: [BucketQueue; 2],
    /// The cheapest of this round.
    pub(super) meeting_point: Option<MeetingPoint<L>>,
    meter: Meter,
    counts: InlineCounts,
    potentials_count: PartCounter,
    plugins: Option<ShardPlugins>,
    batch: Vec<Id>,
    /// The arrivals in the layout in hand: of the round's direction, and of the other.
    own: Vec<Arrival>,
    others: Vec<Arrival>,
    approaches: Vec<Approach>,
}

impl<L: Layout> Shard<L> {
    pub(super) fn new(run: &Run, stones: usize, plugins: Option<ShardPlugins>) -> Result<Self, Halt> {
        Ok(Self {
            table: ArrivalTable::new(stones, &run.budget)?,
            queues: [(); 2].map(|()| BucketQueue::new(&run.budget)),
            meeting_point: None,
            meter: run.meter(),
            counts: InlineCounts::new(run),
            potentials_count: run.counters.heuristic("potentials"),
            plugins,
            batch: Vec::new(),
            own: Vec::with_capacity(BUFFER),
            others: Vec::with_capacity(BUFFER),
            approaches: Vec::with_capacity(BUFFER),
        })
    }

    /// Sends the first positions of a direction.
    pub(super) fn begin_at<const N: usize>(
        &mut self,
        domain: &Domain<L, N>,
        search_direction: SearchDirection,
        layout: L,
        players: Bits<N>,
        outboxes: &mut Outboxes<L>,
    ) {
        self.plugins.iter_mut().for_each(|plugins| plugins.arrange(domain.layouts.cells(&layout)));
        for player in players {
            let from_plugins =
                self.plugins.as_mut().map_or(Some([0; 2]), |plugins| plugins.estimates(player));
            if let Some(estimates) =
                from_plugins.and_then(|it| domain.estimates(layout, player, it, &mut self.potentials_count))
            {
                outboxes.send(
                    domain,
                    Reached { search_direction, layout, player, g: 0, estimates },
                    Cost::MAX,
                );
            }
        }
    }

    /// Expands some of the layouts that wait at the round's priority.
    pub(super) fn expand_batch<const N: usize>(
        &mut self,
        domain: &Domain<L, N>,
        round: Round,
        outboxes: &mut Outboxes<L>,
    ) -> Result<(), Halt> {
        outboxes.clear();
        self.batch.clear();
        let queue = &mut self.queues[round.search_direction as usize];
        let last = round.priority + if outboxes.shards() > 1 { LEAD * domain.puzzle.move_cost() } else { 0 };
        while let Some(next) = queue.lowest().filter(|&next| next <= last && self.batch.len() < BATCH / 2) {
            queue.take(next, BATCH - self.batch.len(), &mut self.batch);
        }
        self.batch.iter().take(AHEAD).for_each(|&id| self.table.store.prefetch_row(id));
        effort::spend(prices::BATCH.of(self.batch.len()));
        for index in 0..self.batch.len() {
            if let Some(&later) = self.batch.get(index + AHEAD) {
                self.table.store.prefetch_row(later);
            }
            self.expand(domain, round, self.batch[index], outboxes)?;
        }
        Ok(())
    }

    /// Reads the arrivals in a layout, and says whether any is still to be expanded in this direction.
    #[inline]
    fn read_arrivals(&mut self, id: Id, search_direction: SearchDirection) -> bool {
        let is_own = |arrival: &Arrival| arrival.search_direction() == search_direction;
        self.own.clear();
        self.table.read(id, &mut self.own);
        // A layout is queued once for each arrival, and its first expansion closes them all.
        if !self.own.iter().any(|arrival| arrival.is_open() && is_own(arrival)) {
            return false;
        }
        self.others.clear();
        if !self.own.iter().all(is_own) {
            self.others.extend(self.own.extract_if(.., |arrival| !is_own(arrival)));
        }
        true
    }

    #[inline]
    fn expand<const N: usize>(
        &mut self,
        domain: &Domain<L, N>,
        round: Round,
        id: Id,
        outboxes: &mut Outboxes<L>,
    ) -> Result<(), Halt> {
        let search_direction = round.search_direction;
        if !self.read_arrivals(id, search_direction) {
            return Ok(());
        }
        self.meter.expand()?;
        let layout = self.table.layout(id);
        let stones: Bits<N> = domain.layouts.cells(&layout).collect();
        let may_be_ending =
            search_direction == SearchDirection::Forward && stones.is_within(domain.terrains[0].goals);
        if !self.others.is_empty() || may_be_ending {
            self.look_for_meeting_point(domain, round, layout);
        }
        if self.plugins.is_some() {
            self.show_to_plugins(domain, round, layout);
        }
        self.find_approaches(domain, search_direction, stones);
        self.own.extend_from_slice(&self.others);
        self.table.rewrite(id, &self.own);
        self.meter.generated.add(self.approaches.len());
        let each = prices::STONE_MOVE + domain.price_of_estimates();
        effort::spend(prices::LAYOUT_EXPANSION.of(N) + self.approaches.len() * each);
        let mut plugins = self.plugins.as_mut().filter(|plugins| plugins.judges_moves());
        // The player's region in the position that the plugins are prepared for.
        let mut prepared = Bits::<N>::EMPTY;
        for &Approach { stand, direction, g } in &self.approaches {
            let step = domain.stone_move(search_direction, layout, stand, direction);
            if domain.is_dead_after(search_direction, stones, step, &mut self.counts) {
                continue;
            }
            let from_plugins = plugins.as_mut().map_or(Some([0; 2]), |plugins| {
                if !prepared.contains(stand) {
                    prepared = domain.terrains[0].reach(stones, stand);
                    plugins.prepare(stand);
                }
                plugins.estimates_after(search_direction, step)
            });
            let (layout, player) = (domain.layouts.moved(layout, step.stone, step.to), step.player);
            if let Some(estimates) =
                from_plugins.and_then(|it| domain.estimates(layout, player, it, &mut self.potentials_count))
            {
                let g = g + domain.puzzle.push_cost(step.stone);
                outboxes.send(
                    domain,
                    Reached { search_direction, layout, player, g, estimates },
                    round.ceiling,
                );
            }
        }
        Ok(())
    }

    /// Closes the arrivals that the plugins reject. What such an arrival dominates is no better.
    #[inline(never)]
    fn show_to_plugins<const N: usize>(&mut self, domain: &Domain<L, N>, round: Round, layout: L) {
        let Some(plugins) = &mut self.plugins else { return };
        let may_reject = round.search_direction == SearchDirection::Forward && plugins.judges_expansions();
        if may_reject || plugins.judges_moves() {
            plugins.arrange(domain.layouts.cells(&layout));
        }
        for arrival in self.own.iter_mut().filter(|arrival| may_reject && arrival.is_open()) {
            if plugins.rejects(arrival.player(), round.ceiling.saturating_sub(arrival.g())) {
                *arrival = arrival.closed();
            }
        }
    }

    /// Walks from the open arrivals to every stone that can be moved, and closes them.
    #[inline]
    fn find_approaches<const N: usize>(
        &mut self,
        domain: &Domain<L, N>,
        search_direction: SearchDirection,
        stones: Bits<N>,
    ) {
        let terrain = &domain.terrains[search_direction as usize];
        let stands = domain.stands(search_direction, stones);
        let walk_cost = domain.puzzle.walk_cost();
        let walks = MultiSourceBfs { terrain, free: terrain.floor - stones, stands: stands.all(), walk_cost };
        self.approaches.clear();
        let reached = walks.run(&mut self.own, |reached, g| {
            for stand in reached {
                self.approaches.extend(stands.directions_from(stand).map(|direction| Approach {
                    stand,
                    direction,
                    g,
                }));
            }
        });
        if domain.inlined.dead_squares {
            self.counts.dead_squares.add(1, terrain.count_dead_moves(stones, reached));
        }
    }

    #[cold]
    fn look_for_meeting_point<const N: usize>(&mut self, domain: &Domain<L, N>, round: Round, layout: L) {
        let (forward, backward) = match round.search_direction {
            SearchDirection::Forward => (&self.own, &self.others),
            SearchDirection::Backward => (&self.others, &self.own),
        };
        let mut best = self.meeting_point.map_or(round.ceiling, |point| point.cost);
        let is_ending = domain.is_ending(layout);
        for &forward in forward {
            if is_ending && forward.g() < best {
                best = forward.g();
                self.meeting_point = Some(MeetingPoint { cost: best, layout, forward, backward: None });
            }
            for &backward in backward {
                // The two arrivals are joined by the player's walk from one to the other.
                let both = forward.g() + backward.g();
                let walk =
                    (both < best).then(|| domain.walk(layout, forward.player(), backward.player())).flatten();
                if let Some(walk) = walk.filter(|walk| both + walk < best) {
                    best = both + walk;
                    self.meeting_point =
                        Some(MeetingPoint { cost: best, layout, forward, backward: Some(backward) });
                }
            }
        }
    }

    /// Files and queues the positions that were sent to this shard.
    pub(super) fn receive(&mut self, messages: &[Message<L>]) -> Result<(), Halt> {
        effort::spend(messages.len() * prices::MESSAGE);
        messages.iter().take(2 * AHEAD).for_each(|message| self.table.store.prefetch_slot(message.hash));
        for (index, message) in messages.iter().enumerate() {
            if let Some(later) = messages.get(index + 2 * AHEAD) {
                self.table.store.prefetch_slot(later.hash);
            }
            if let Some(soon) = messages.get(index + AHEAD) {
                self.table.store.prefetch_match(soon.hash);
            }
            let (id, is_new) =
                self.table.store.intern_hashed(message.layout.words().as_ref(), message.hash)?;
            self.meter.stored.add(usize::from(is_new));
            if self.table.add(id, message.arrival)? {
                self.queues[message.arrival.search_direction() as usize].push(message.priority, id)?;
            }
        }
        Ok(())
    }
}
