//! A function of another language as a heuristic of each built-in puzzle.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::view::{View, Viewed};
use crate::Registry;
use crate::maze::Maze;
use crate::rush_hour::RushHour;
use crate::script::lock;
use crate::search::{
    Admissible, Budget, Context, Cost, Halt, Heuristic, Opt, OptKind, Plugin, effort, prices,
};
use crate::sokoban::Sokoban;

const WORD: Opt =
    Opt::new("admissible", OptKind::Flag { default: true }, "your word that it never overestimates");
/// A function that takes longer than this, so many times in a row, is booked at its real time, or it would starve the
/// other members of a portfolio. A quicker one has a fixed price, so that its searches can be repeated.
const SLOW_CALL: Duration = Duration::from_micros(200);
const SLOW_CALLS: usize = 3;

/// What the user says of a function.
#[derive(Clone, Copy)]
#[expect(missing_docs, reason = "they are as for any plugin")]
pub struct Declaration {
    pub name: &'static str,
    pub is_admissible: bool,
    pub is_consistent: bool,
    pub batch_size: usize,
}

/// Gives the estimate of the heuristic of some name for the state in hand, or says why it cannot.
pub type Lender = Arc<dyn Fn(&str) -> Result<Option<Cost>, String> + Send + Sync>;

/// A function, for any level.
pub trait ForeignFunction: Send + Sync + 'static {
    /// Makes it ready for one search of a level. The `budget` tells when that is over, and no call is of use any more.
    ///
    /// # Errors
    /// Why that failed, which ends the search.
    fn bind(&self, view: View, lender: Lender, budget: Budget) -> Result<Box<dyn ForeignHeuristic>, String>;
}

/// A function, for one level.
pub trait ForeignHeuristic: Send {
    /// Appends a value for each of so many rows: 0 or more, and infinite for a state that has no plan.
    ///
    /// # Errors
    /// Why that failed, which ends the search.
    fn evaluate(&mut self, rows: &[i32], count: usize, values: &mut Vec<f64>) -> Result<(), String>;
}

struct Adapter<P: Viewed> {
    function: Box<dyn ForeignHeuristic>,
    declaration: Declaration,
    puzzle: Arc<P>,
    /// For the heuristics that the function asks.
    in_hand: Arc<Mutex<P::State>>,
    rows: Vec<i32>,
    values: Vec<f64>,
    slow_calls: usize,
    budget: Budget,
}

impl<P: Viewed> Adapter<P> {
    /// Leaves a value for each state in `values`. Once the search is over or the function has failed, they are 0.
    fn call(&mut self, states: &[P::State]) {
        self.rows.clear();
        self.values.clear();
        for state in states {
            self.puzzle.write_row(state, &mut self.rows);
        }
        let began = Instant::now();
        if self.budget.check().is_ok()
            && let Err(message) = self.function.evaluate(&self.rows, states.len(), &mut self.values)
        {
            self.values.clear();
            self.budget.fail(message);
        }
        self.values.resize(states.len(), 0.0);
        let (took, price) = (began.elapsed(), self.price(states.len()));
        let is_slow = took > SLOW_CALL + Duration::from_nanos(price as u64);
        self.slow_calls = if is_slow { self.slow_calls + 1 } else { 0 };
        effort::spend(if self.slow_calls >= SLOW_CALLS { took.as_nanos() as usize } else { price });
    }

    fn price(&self, states: usize) -> usize {
        if self.declaration.batch_size > 1 { prices::FOREIGN_BATCH.of(states) } else { prices::FOREIGN_CALL }
    }

    fn estimate_of(&self, value: f64) -> Option<Cost> {
        // Only the user's word lets a function rule a state out. Without it, the state just comes last.
        let is_dead = value == f64::INFINITY && self.declaration.is_admissible;
        (!is_dead).then(|| (value as Cost).saturating_mul(self.puzzle.objective().scale()))
    }
}

impl<P: Viewed> Heuristic<P> for Adapter<P> {
    fn estimate(&mut self, state: &P::State) -> Option<Cost> {
        lock(&self.in_hand).clone_from(state);
        self.call(std::slice::from_ref(state));
        self.estimate_of(self.values[0])
    }

    fn batch_size(&self) -> usize {
        self.declaration.batch_size
    }

    fn estimate_all(&mut self, states: &[P::State], estimates: &mut Vec<Option<Cost>>) {
        if self.declaration.batch_size == 1 {
            return estimates.extend(states.iter().map(|state| self.estimate(state)));
        }
        for batch in states.chunks(self.declaration.batch_size) {
            self.call(batch);
            estimates.extend(self.values.iter().map(|&value| self.estimate_of(value)));
        }
    }
}

fn plugin<P: Viewed>(declaration: Declaration, function: Arc<dyn ForeignFunction>) -> Plugin<P> {
    let build = move |context: &Context<'_, P>| {
        let (puzzle, budget) = (context.puzzle(), context.budget().clone());
        let in_hand = Arc::new(Mutex::new(puzzle.start()));
        let (ask, state) = (context.lender(), in_hand.clone());
        let lender = move |name: &str| {
            if name.contains(':') || name == "script" {
                return Err("a function can ask only for a built-in heuristic".to_owned());
            }
            ask(name, &lock(&state)).or_else(unless_failed)
        };
        let bound = function.bind(View::of(&*puzzle), Arc::new(lender), budget.clone());
        let function = bound.inspect_err(|message| budget.fail(message)).map_err(Halt::Failed)?;
        Ok(Adapter {
            function,
            declaration,
            puzzle,
            in_hand,
            rows: Vec::new(),
            values: Vec::new(),
            slow_calls: 0,
            budget,
        })
    };
    let (name, summary) = (declaration.name, "a function of yours");
    if !declaration.is_admissible {
        return Plugin::heuristic(name, summary, Admissible::Never, build);
    }
    let plugin = Plugin::heuristic(name, summary, Admissible::OnUsersWord(&WORD), build);
    if declaration.is_consistent { plugin.consistent() } else { plugin }
}

/// A heuristic that cannot be built for want of time or memory knows nothing.
fn unless_failed(halt: Halt) -> Result<Option<Cost>, String> {
    if let Halt::Failed(message) = halt { Err(message) } else { Ok(Some(0)) }
}

/// Adds a function to the heuristics of every built-in puzzle. Its name must have a colon, as no built-in one does.
pub fn register(registry: &mut Registry, declaration: Declaration, function: impl ForeignFunction) {
    let function = Arc::new(function);
    registry
        .add(plugin::<Sokoban>(declaration, function.clone()))
        .add(plugin::<Maze>(declaration, function.clone()))
        .add(plugin::<RushHour>(declaration, function));
}
