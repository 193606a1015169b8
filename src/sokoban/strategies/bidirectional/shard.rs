//! The layouts of one range of hashes. One thread at a time works on a shard, and mails what it generates
//! to the shards that own it.

use std::sync::atomic::Ordering::Relaxed;

use super::layout::Layout;
use super::queue::Queue;
use super::rules::Rules;
use super::table::{Arrival, Table};
use super::waves::Waves;
use crate::grid::Direction;
use crate::search::storage::{Id, hash};
use crate::search::{Cost, Halt, Meter, Run, effort};
use crate::sokoban::bitboard::{Bits, Cell, SearchDirection};
use crate::sokoban::model::Sokoban;

/// The most expansions in a round. Their mail should stay in the cache.
const BATCH: usize = 1024;
/// How far above the lowest priority a shard may work, when there are several.
const LEAD: usize = 6;
/// How many look-ups ahead memory is fetched.
const AHEAD: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Letter {
    layout: Layout,
    hash: u64,
    arrival: Arrival,
    priority: u32,
}

/// Alone on its cache lines, as is a shard, so that threads do not slow each other.
#[derive(Clone, Default)]
#[repr(align(128))]
pub(super) struct Mailbag(pub(super) Vec<Letter>);

/// By the shard that it goes to.
pub(super) type Mail = Vec<Mailbag>;

/// A plan: the arrivals of both senses in one layout, or a forward one in an ending.
#[derive(Clone, Copy)]
pub(super) struct Meeting {
    pub(super) cost: Cost,
    pub(super) layout: Layout,
    pub(super) forward: Arrival,
    pub(super) backward: Option<Arrival>,
}

#[inline]
pub(super) fn owner(hash: u64, shards: usize) -> usize {
    // The low bits choose a slot, and the high ones tell the layouts in a table apart.
    ((hash >> 28 & 0xFFFF) as usize * shards) >> 16
}

/// Mails a position, unless every plan through it costs `ceiling` or more.
#[inline]
pub(super) fn post<const N: usize>(
    rules: &Rules<N>,
    (search_direction, layout, player, g): (SearchDirection, Layout, Cell, Cost),
    ceiling: Cost,
    mail: &mut Mail,
) {
    let Some(estimates) = rules.guide.estimates(&rules.puzzle, rules.layouts.cells(&layout), player) else {
        return;
    };
    let (ahead, behind) = (estimates[search_direction as usize], estimates[1 - search_direction as usize]);
    if g + ahead >= ceiling {
        return;
    }
    if g + ahead > Arrival::MOST_G {
        return rules.has_overflowed.store(true, Relaxed);
    }
    let priority = if rules.is_two_way { 2 * g + ahead - behind } else { 2 * (g + ahead) } as u32;
    rules.layouts.canonical::<N>(layout, |layout, symmetry| {
        let (hash, arrival) = (
            hash_of(layout, &rules.puzzle),
            Arrival::open(search_direction, symmetry[usize::from(player)], g),
        );
        let shard = owner(hash, mail.len());
        mail[shard].0.push(Letter { layout, hash, arrival, priority });
    });
}

#[inline]
pub(super) fn hash_of(layout: Layout, puzzle: &Sokoban) -> u64 {
    let words = layout.words();
    if puzzle.traits.len() <= 8 { hash(&words[..1]) } else { hash(&words) }
}

#[repr(align(128))]
pub(super) struct Shard {
    pub(super) table: Table,
    /// By search_direction.
    pub(super) queues: [Queue; 2],
    pub(super) meeting: Option<Meeting>,
    meter: Meter,
    batch: Vec<Id>,
    own: Vec<Arrival>,
    others: Vec<Arrival>,
    steps: Vec<(Cell, Direction, Cost)>,
}

impl Shard {
    pub(super) fn new(run: &Run, stones: usize) -> Result<Self, Halt> {
        Ok(Self {
            table: Table::new(stones, &run.budget)?,
            queues: [(); 2].map(|()| Queue::new(&run.budget)),
            meeting: None,
            meter: run.meter(),
            batch: Vec::new(),
            own: Vec::with_capacity(128),
            others: Vec::with_capacity(128),
            steps: Vec::with_capacity(128),
        })
    }

    /// Expands some of the layouts that wait at `priority`, which is the lowest of all shards.
    pub(super) fn expand_batch<const N: usize>(
        &mut self,
        rules: &Rules<N>,
        (search_direction, priority): (SearchDirection, usize),
        ceiling: Cost,
        mail: &mut Mail,
    ) -> Result<(), Halt> {
        for bag in &mut *mail {
            bag.0.clear();
        }
        self.batch.clear();
        // A round with little to do is not worth the threads' meeting, so a shard works a little ahead.
        let (queue, last) =
            (&mut self.queues[search_direction as usize], priority + if mail.len() > 1 { LEAD } else { 0 });
        while let Some(next) = queue.lowest().filter(|&next| next <= last && self.batch.len() < BATCH / 2) {
            queue.take(next, BATCH - self.batch.len(), &mut self.batch);
        }
        self.batch.iter().take(AHEAD).for_each(|&id| self.table.store.prefetch_row(id));
        effort::spend(100 + 20 * self.batch.len());
        for index in 0..self.batch.len() {
            if let Some(&later) = self.batch.get(index + AHEAD) {
                self.table.store.prefetch_row(later);
            }
            self.expand(rules, search_direction, self.batch[index], ceiling, mail)?;
        }
        Ok(())
    }

    #[inline]
    fn expand<const N: usize>(
        &mut self,
        rules: &Rules<N>,
        search_direction: SearchDirection,
        id: Id,
        ceiling: Cost,
        mail: &mut Mail,
    ) -> Result<(), Halt> {
        self.own.clear();
        self.table.read(id, &mut self.own);
        if !self.own.iter().any(|arrival| arrival.is_open() && arrival.search_direction() == search_direction)
        {
            return Ok(());
        }
        self.meter.expand()?;
        self.others.clear();
        if self.own.iter().any(|arrival| arrival.search_direction() != search_direction) {
            self.others
                .extend(self.own.extract_if(.., |arrival| arrival.search_direction() != search_direction));
        }
        let (layout, terrain) = (self.table.layout(id), &rules.terrains[search_direction as usize]);
        let stones: Bits<N> = rules.layouts.cells(&layout).collect();
        if !self.others.is_empty()
            || search_direction == SearchDirection::Forward && stones.is_within(terrain.goals)
        {
            self.look_for_meeting(rules, search_direction, layout, ceiling);
        }
        let stands = rules.stands(search_direction, stones);
        let waves = Waves {
            terrain,
            free: terrain.floor - stones,
            stands: stands[0] | stands[1] | stands[2] | stands[3],
            is_walking_free: rules.puzzle.walk_cost() == 0,
        };
        self.steps.clear();
        waves.run(&mut self.own, |reached, g| {
            for stand in reached {
                let directions = Direction::ALL
                    .into_iter()
                    .filter(|&direction| stands[direction as usize].contains(stand));
                self.steps.extend(directions.map(|direction| (stand, direction, g)));
            }
        });
        self.own.extend_from_slice(&self.others);
        self.table.rewrite(id, &self.own);
        self.meter.generated.add(self.steps.len());
        effort::spend(100 + 25 * N + self.steps.len() * (30 + rules.guide.effort()));
        for &(stand, direction, g) in &self.steps {
            let shift = rules.shift(search_direction, layout, stand, direction);
            if !rules.is_dead_after(search_direction, stones, shift) {
                let (child, g) = (
                    rules.layouts.moved(layout, shift.stone, shift.to),
                    g + rules.puzzle.push_cost(shift.stone),
                );
                post(rules, (search_direction, child, shift.player, g), ceiling, mail);
            }
        }
        Ok(())
    }

    #[cold]
    fn look_for_meeting<const N: usize>(
        &mut self,
        rules: &Rules<N>,
        search_direction: SearchDirection,
        layout: Layout,
        ceiling: Cost,
    ) {
        let (forward, backward) = if search_direction == SearchDirection::Forward {
            (&self.own, &self.others)
        } else {
            (&self.others, &self.own)
        };
        let mut best = self.meeting.map_or(ceiling, |meeting| meeting.cost);
        let is_ending = rules.is_ending(layout);
        for &forward in forward {
            if is_ending && forward.g() < best {
                best = forward.g();
                self.meeting = Some(Meeting { cost: best, layout, forward, backward: None });
            }
            for &backward in backward {
                let both = forward.g() + backward.g();
                let walk =
                    (both < best).then(|| rules.walk(layout, forward.player(), backward.player())).flatten();
                if let Some(walk) = walk.filter(|walk| both + walk < best) {
                    best = both + walk;
                    self.meeting = Some(Meeting { cost: best, layout, forward, backward: Some(backward) });
                }
            }
        }
    }

    /// Files and queues the positions that were mailed to this shard.
    pub(super) fn receive(&mut self, letters: &[Letter]) -> Result<(), Halt> {
        effort::spend(40 * letters.len());
        letters.iter().take(2 * AHEAD).for_each(|letter| self.table.store.prefetch_slot(letter.hash));
        for (index, letter) in letters.iter().enumerate() {
            if let Some(later) = letters.get(index + 2 * AHEAD) {
                self.table.store.prefetch_slot(later.hash);
            }
            if let Some(soon) = letters.get(index + AHEAD) {
                self.table.store.prefetch_match(soon.hash);
            }
            let (id, is_new) = self.table.store.intern(&letter.layout.words(), letter.hash)?;
            self.meter.stored.add(usize::from(is_new));
            if self.table.add(id, letter.arrival)? {
                self.queues[letter.arrival.search_direction() as usize].push(letter.priority as usize, id)?;
            }
        }
        Ok(())
    }
}
