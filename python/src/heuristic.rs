//! A Python function as a heuristic of each built-in puzzle.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use anystar::Registry;
use anystar::playable::{Playable, StateOf, View};
use anystar::search::{Admissible, Context, Cost, Halt, Heuristic, Opt, OptKind, Plugin, Puzzle, effort};

use crate::function::{BoundFunction, Function};
use crate::{for_each_puzzle, lock, numbers};

const WORD: Opt =
    Opt::new("admissible", OptKind::Flag { default: true }, "your word that it never overestimates");
/// A function that takes longer than this, so many times in a row, is booked at its real time, or it would starve the
/// other members of a portfolio. A quicker one has a fixed price, so that its searches can be repeated.
const SLOW_CALL: Duration = Duration::from_micros(200);
const SLOW_CALLS: usize = 3;
/// Those prices, in nanoseconds on the effort clock: a call with one state, a call with a batch, and each state of that.
pub(crate) const CALL_PRICE: usize = 5000;
const BATCH_PRICE: usize = 40_000;
const PRICE_IN_BATCH: usize = 400;

/// What the user says of a function.
#[derive(Clone, Copy)]
pub(crate) struct Declaration {
    pub(crate) name: &'static str,
    pub(crate) is_admissible: bool,
    pub(crate) is_consistent: bool,
    pub(crate) batch_size: usize,
}

impl Declaration {
    /// What a value of the function counts as within a search of `puzzle`.
    pub(crate) fn estimate(&self, puzzle: &impl Puzzle, value: f64) -> Option<Cost> {
        // Only the user's word lets a function rule a state out. Without it, the state just comes last.
        let is_dead = value == f64::INFINITY && self.is_admissible;
        (!is_dead).then(|| numbers::at_most(value, puzzle.unit()).saturating_mul(puzzle.objective().scale()))
    }

    /// A heuristic with the guarantees that the user has given.
    pub(crate) fn plugin<P: Puzzle, H: Heuristic<P> + 'static>(
        &self,
        build: impl Fn(&Context<'_, P>) -> Result<H, Halt> + Send + Sync + 'static,
    ) -> Plugin<P> {
        let (name, summary) = (self.name, "a function of yours");
        if !self.is_admissible {
            return Plugin::heuristic(name, summary, Admissible::Never, build);
        }
        let plugin = Plugin::heuristic(name, summary, Admissible::OnUsersWord(&WORD), build);
        if self.is_consistent { plugin.consistent() } else { plugin }
    }
}

/// Gives the estimate of the heuristic of some name for the state in hand, or says why it cannot.
pub(crate) type Lender = Arc<dyn Fn(&str) -> Result<Option<Cost>, String> + Send + Sync>;

struct Adapter<L: Playable> {
    function: BoundFunction,
    declaration: Declaration,
    puzzle: Arc<L::Puzzle>,
    /// For the heuristics that the function asks.
    in_hand: Arc<Mutex<StateOf<L>>>,
    rows: Vec<i32>,
    values: Vec<f64>,
    slow_calls: usize,
}

impl<L: Playable> Adapter<L> {
    /// Leaves a value for each state in `values`. Once the search is over or the function has failed, they are 0.
    fn call(&mut self, states: &[StateOf<L>]) {
        self.rows.clear();
        self.values.clear();
        for state in states {
            L::write_row(&self.puzzle, state, &mut self.rows);
        }
        let began = Instant::now();
        self.function.evaluate(&self.rows, states.len(), &mut self.values);
        let (took, price) = (began.elapsed(), self.price(states.len()));
        let is_slow = took > SLOW_CALL + Duration::from_nanos(price as u64);
        self.slow_calls = if is_slow { self.slow_calls + 1 } else { 0 };
        effort::spend(if self.slow_calls >= SLOW_CALLS { took.as_nanos() as usize } else { price });
    }

    fn price(&self, states: usize) -> usize {
        if self.declaration.batch_size > 1 { BATCH_PRICE + PRICE_IN_BATCH * states } else { CALL_PRICE }
    }

    fn estimate_of(&self, value: f64) -> Option<Cost> {
        self.declaration.estimate(&*self.puzzle, value)
    }
}

impl<L: Playable> Heuristic<L::Puzzle> for Adapter<L> {
    fn estimate(&mut self, state: &StateOf<L>) -> Option<Cost> {
        lock(&self.in_hand).clone_from(state);
        self.call(std::slice::from_ref(state));
        self.estimate_of(self.values[0])
    }

    fn batch_size(&self) -> usize {
        self.declaration.batch_size
    }

    fn estimate_all(&mut self, states: &[StateOf<L>], estimates: &mut Vec<Option<Cost>>) {
        if self.declaration.batch_size == 1 {
            return estimates.extend(states.iter().map(|state| self.estimate(state)));
        }
        for batch in states.chunks(self.declaration.batch_size) {
            self.call(batch);
            estimates.extend(self.values.iter().map(|&value| self.estimate_of(value)));
        }
    }
}

fn add<L: Playable>(registry: &mut Registry, declaration: Declaration, function: Arc<Function>) {
    let build = move |context: &Context<'_, L::Puzzle>| {
        let (puzzle, budget) = (context.puzzle(), context.budget().clone());
        let in_hand = Arc::new(Mutex::new(puzzle.start()));
        let (ask, state) = (context.lender(), in_hand.clone());
        let lender = move |name: &str| {
            if name.contains(':') || name == "script" {
                return Err("a function can ask only for a built-in heuristic".to_owned());
            }
            ask(name, &lock(&state)).or_else(unless_failed)
        };
        let bound = function.bind(View::of::<L>(&puzzle), Arc::new(lender), &budget);
        let function = bound.inspect_err(|message| budget.fail(message)).map_err(Halt::Failed)?;
        Ok(Adapter::<L> {
            function,
            declaration,
            puzzle,
            in_hand,
            rows: Vec::new(),
            values: Vec::new(),
            slow_calls: 0,
        })
    };
    registry.add(declaration.plugin(build));
}

/// A heuristic that cannot be built for want of time or memory knows nothing.
fn unless_failed(halt: Halt) -> Result<Option<Cost>, String> {
    if let Halt::Failed(message) = halt { Err(message) } else { Ok(Some(0)) }
}

/// Adds a function to the heuristics of every built-in puzzle. Its name must have a colon, as no built-in one does.
pub(crate) fn register(registry: &mut Registry, declaration: Declaration, function: &Arc<Function>) {
    for_each_puzzle!(add(registry, declaration, function.clone()));
}
