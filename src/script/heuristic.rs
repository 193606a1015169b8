//! The heuristic `script`: `fn estimate(state)`.

use std::sync::{Arc, Mutex};

use rhai::{Dynamic, Engine};

use super::sandbox::{self, Answer, Script, Signature, halted};
use super::{PATH, finite_or_infinity, lock, matching, table, view};
use crate::playable::{Playable, View};
use crate::search::{
    Admissible, Amount, Context, Cost, Halt, Heuristic, Opt, OptKind, Plugin, Puzzle, effort, prices,
};

const ADMISSIBLE: Opt = Opt::new(
    "admissible",
    OptKind::Flag { default: false },
    "your word that it never overestimates, which proofs then rest on",
);
const CONSISTENT: Opt = Opt::new(
    "consistent",
    OptKind::Flag { default: false },
    "with `admissible`, your word that no move lowers it by more than the move costs; `bidirectional` then steers by it",
);
const ESTIMATE: Signature = Signature { name: "estimate", parameters: &["state"], optional: 0 };

struct ScriptHeuristic<P: Puzzle> {
    script: Script,
    puzzle: Arc<P>,
    view: Arc<View>,
    write_row: fn(&P, &P::State, &mut Vec<i32>),
    row: Vec<i32>,
    /// The state in hand, for the built-in heuristics that the script asks.
    state: Arc<Mutex<P::State>>,
    is_trusted: bool,
}

impl<P: Puzzle> Heuristic<P> for ScriptHeuristic<P> {
    fn estimate(&mut self, state: &P::State) -> Option<Cost> {
        effort::spend(prices::SCRIPT_ESTIMATE);
        lock(&self.state).clone_from(state);
        self.row.clear();
        (self.write_row)(&self.puzzle, state, &mut self.row);
        let Some(value) = self.script.call((view::state(&self.view, &self.row),)) else { return Some(0) };
        // A script estimates the first count of a pair.
        let scaled = |estimate: Cost| Some(estimate.saturating_mul(self.puzzle.objective().scale()));
        match (value.as_int(), value.as_float()) {
            (Ok(estimate @ 0..), _) => scaled((estimate as Cost).saturating_mul(self.puzzle.unit())),
            // Only the user's word lets a script rule a state out. Without it, the state just comes last.
            (_, Ok(f64::INFINITY)) if self.is_trusted => None,
            (_, Ok(estimate @ 0.0..)) => scaled(Amount::at_most(estimate, self.puzzle.unit()).parts()),
            _ => {
                self.script.refuse(&value, "a number that is 0 or more");
                Some(0)
            }
        }
    }
}

/// Gives scripts `heuristic(name)`.
fn lend_heuristics<P: Puzzle>(engine: &mut Engine, context: &Context<'_, P>, state: Arc<Mutex<P::State>>) {
    let (ask, unit) = (context.lender(), context.puzzle().unit());
    engine.register_fn("heuristic", move |name: rhai::ImmutableString| -> Answer<Dynamic> {
        if name == "script" {
            return Err("a script cannot ask for a script".into());
        }
        Ok(match ask(&name, &lock(&state)).map_err(halted)? {
            Some(estimate) if unit > 1 => Amount::new(estimate, unit).value().into(),
            whole => finite_or_infinity(whole),
        })
    });
}

fn build<L: Playable>(context: &Context<'_, L::Puzzle>) -> Result<ScriptHeuristic<L::Puzzle>, Halt> {
    let (puzzle, budget, options) = (context.puzzle(), context.budget(), context.options());
    let view = Arc::new(View::of::<L>(&puzzle));
    if view.fields.is_empty() {
        return Err(Halt::Failed(format!(
            "the puzzle `{}` shows scripts nothing of its states",
            view.puzzle
        )));
    }
    let (mut engine, state) = (sandbox::engine(budget), Arc::new(Mutex::new(puzzle.start())));
    matching::register(&mut engine, budget);
    table::register(&mut engine, budget);
    lend_heuristics(&mut engine, context, state.clone());
    let level = view::introduce(&view, &mut engine, budget);
    let script = Script::load(context, ESTIMATE, engine, vec![("level".to_owned(), level.into())])?;
    let is_trusted = options.flag(&ADMISSIBLE);
    Ok(ScriptHeuristic { script, puzzle, view, write_row: L::write_row, row: Vec::new(), state, is_trusted })
}

pub(crate) fn plugin<L: Playable>() -> Plugin<L::Puzzle> {
    let summary = "`fn estimate(state)` in a Rhai file";
    Plugin::heuristic("script", summary, Admissible::OnUsersWord(&ADMISSIBLE), build::<L>)
        .with_option(&PATH)
        .with_option(&ADMISSIBLE)
        .consistent_on_word(&CONSISTENT)
}
