//! `flood`: breadth-first search that tries commuting slides in one order only.
//!
//! Of the shortest paths to a state, breadth-first search finds the one that comes first by car number.
//! On that path no slide follows that of a later car unless it needs the cells which that one left.
//! So only such slides are tried, which spares most duplicates and loses no state.

use crate::rush_hour::prices;
use std::sync::Arc;

use crate::rush_hour::model::{Move, Position, RED, RushHour};
use crate::search::effort::{self, Slice};
use crate::search::storage::{Id, Store, hash};
use crate::search::{Cost, Guarantee, Halt, Meter, Progress, Puzzle, Run, Search, Strategy};

/// A set of cars.
type Cars = u128;

/// States are expanded so many at a time, so that the cache misses of their successors overlap.
const BATCH: usize = 16;

struct Flood {
    run: Run,
    puzzle: Arc<RushHour>,
    meter: Meter,
    /// In the order in which they were found, each with the move that led to it.
    states: Store,
    next: Id,
    depth: Cost,
    /// The first state that lies deeper than `depth`.
    layer_end: Id,
    /// By line.
    cars_on: [Cars; 32],
    position: Position,
    /// The successors of a batch: their moves and hashes, and their words.
    successors: Vec<(Move, u64)>,
    words: Vec<u64>,
}

impl Flood {
    fn new(run: &Run) -> Result<Self, Halt> {
        let puzzle = run.puzzle::<RushHour>();
        let (position, mut cars_on) = (puzzle.start(), [0; 32]);
        for (car, track) in puzzle.board.tracks.iter().enumerate() {
            cars_on[usize::from(track.line)] |= 1 << car;
        }
        let mut states = Store::new(puzzle.board.bits(), 1, &run.budget)?;
        let start = &position.words[..states.words()];
        states.intern(start)?;
        Ok(Self {
            run: run.clone(),
            puzzle,
            meter: run.meter(),
            states,
            next: 0,
            depth: 0,
            layer_end: 1,
            cars_on,
            position,
            successors: Vec::new(),
            words: Vec::new(),
        })
    }

    /// For the start, a slide of the red car by no cells.
    #[inline]
    fn last_move(&self, id: Id) -> Move {
        let [car, from, to, _] = self.states.notes(id)[0].to_le_bytes();
        Move { car, from, to }
    }

    #[inline]
    fn generate(&mut self, id: Id) {
        let (board, width, longest) = (&self.puzzle.board, self.states.words(), self.puzzle.longest_move());
        self.states.read(id, &mut self.position.words[..width]);
        board.survey(&mut self.position);
        let last = self.last_move(id);
        let moved = board.tracks[usize::from(last.car)];
        let left = if last.from < last.to {
            last.from..last.to
        } else {
            last.to + moved.length..last.from + moved.length
        };
        let across = left.fold(0, |cars, cell| cars | self.cars_on[usize::from(moved.line_across(cell))]);
        let later = Cars::MAX >> (Cars::BITS as usize - board.tracks.len()) >> last.car << last.car;
        let mut cars = later | across | self.cars_on[usize::from(moved.line)];
        if longest > 1 && id > 0 {
            cars ^= 1 << last.car;
        }
        while cars != 0 {
            let car = cars.trailing_zeros() as u8;
            cars &= cars - 1;
            let (track, from) = (board.tracks[usize::from(car)], self.position.offset(car.into()));
            let (lowest, highest) = board.range(&self.position, car.into()).into_inner();
            let (mut first, mut end) =
                (lowest.max(from.saturating_sub(longest)), highest.min(from + longest) + 1);
            if car < last.car && track.crosses(moved) {
                if moved.lane() < from {
                    end = moved.lane() + 1;
                } else {
                    first = moved.lane() + 1 - track.length;
                }
            }
            for to in (first..end).filter(|&to| to != from) {
                let (step, at) = (Move { car, from, to }, self.words.len());
                self.words.extend(self.position.words[..width].iter().copied());
                step.flip(&mut self.words[at..]);
                let hash = hash(&self.words[at..]);
                self.states.prefetch_slot(hash);
                self.successors.push((step, hash));
            }
        }
    }

    /// Expands some states of the layer, and returns a goal among their successors.
    fn expand_batch(&mut self) -> Result<Option<Id>, Halt> {
        self.successors.clear();
        self.words.clear();
        for id in (self.next..self.layer_end).take(BATCH) {
            self.meter.expand()?;
            self.generate(id);
            self.next += 1;
            effort::spend(self.puzzle.board.tracks.len() * prices::FLOOD_CAR);
        }
        self.meter.generated.add(self.successors.len());
        for (&(step, hash), state) in self.successors.iter().zip(self.words.chunks(self.states.words())) {
            let (id, true) = self.states.intern_hashed(state, hash)? else { continue };
            self.states.notes_mut(id)[0] = u32::from_le_bytes([step.car, step.from, step.to, 0]);
            self.meter.stored.add(1);
            if usize::from(step.car) == RED && step.to == self.puzzle.board.exit {
                return Ok(Some(id));
            }
        }
        Ok(None)
    }

    fn plan(&self, mut id: Id) -> String {
        let (mut state, mut moves) = (vec![0; self.states.words()], Vec::new());
        self.states.read(id, &mut state);
        while id != 0 {
            moves.push(self.last_move(id));
            self.last_move(id).flip(&mut state);
            id = self.states.find(&state).expect("every parent is stored");
        }
        moves.reverse();
        self.puzzle.write_plan(&moves)
    }
}

impl Search for Flood {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        let claims = self.run.claims();
        let mut goal = Some(0).filter(|_| self.puzzle.is_goal(&self.puzzle.board.start));
        while goal.is_none() && slice.remains() {
            if self.next as usize == self.states.len() {
                claims.exhausted(None);
                return Ok(Progress::Done);
            }
            if self.next == self.layer_end {
                (self.depth, self.layer_end) = (self.depth + 1, self.states.len() as Id);
            }
            // No state that has been found is a goal.
            if self.depth >= self.run.incumbent.floor() {
                claims.frontier(self.depth + 1);
            }
            goal = self.expand_batch()?;
        }
        let Some(goal) = goal else { return Ok(Progress::Running) };
        self.run.incumbent.offer(self.plan(goal));
        Ok(Progress::Done)
    }
}

pub(super) fn strategy() -> Strategy {
    let summary = "breadth-first search that tries commuting slides in one order";
    Strategy::new("flood", summary, Guarantee::Proves, |run, _| Ok(Box::new(Flood::new(run)?)))
}
