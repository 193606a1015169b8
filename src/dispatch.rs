//! From a [`Level`] of any puzzle to that puzzle's own type.
//!
//! [`Playable`] cannot be a trait object, since it names the puzzle's types. [`Dispatch`] is the same without them: it
//! has a method for each thing that a front end does with a level, and every `Playable` implements it.

use std::any::Any;
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::time::Duration;

use crate::audit::{self, Audit, Labelled, Scope, Selection};
use crate::formats::Level;
use crate::playable::{Explored, Frame, Notation, Picture, Playable, Scene, View};
use crate::search::{Clock, Objective, PlanError, Puzzle, Setup, Stride, Tally, TraceSink};
use crate::{Event, Outcome, Registry, Session, Solver};

/// The level of a puzzle that has no variant of its own in [`Level`]. [`Level::downcast_ref`] gives it back.
#[derive(Clone, Debug)]
pub struct OtherLevel(Arc<dyn Dispatch>);

impl PartialEq for OtherLevel {
    fn eq(&self, other: &Self) -> bool {
        self.0.equals(&*other.0)
    }
}

impl Eq for OtherLevel {}

// A level is never changed, so a panic cannot leave it half done.
impl UnwindSafe for OtherLevel {}
impl RefUnwindSafe for OtherLevel {}

impl<L: Playable> From<L> for Level {
    fn from(level: L) -> Self {
        fn take<T: 'static>(slot: &mut dyn Any) -> Option<T> {
            slot.downcast_mut::<Option<T>>()?.take()
        }
        let slot = &mut Some(level);
        let built_in = take(slot).map(Self::Sokoban);
        let built_in = built_in.or(take(slot).map(Self::Maze)).or(take(slot).map(Self::RushHour));
        built_in.unwrap_or_else(|| Self::Other(OtherLevel(Arc::new(slot.take().expect("none has taken it")))))
    }
}

impl Level {
    pub(crate) fn dispatch(&self) -> &dyn Dispatch {
        match self {
            Self::Sokoban(level) => level,
            Self::Maze(level) => level,
            Self::RushHour(level) => level,
            Self::Other(OtherLevel(level)) => &**level,
        }
    }

    /// The level in its own type, if that is `L`.
    pub fn downcast_ref<L: Playable>(&self) -> Option<&L> {
        (self.dispatch() as &dyn Any).downcast_ref()
    }
}

impl Solver {
    /// [`solve`](Self::solve) for a level of any puzzle.
    pub fn solve_level(
        &mut self,
        level: &Level,
        objective: Objective,
        mut on_event: impl FnMut(Event<'_>),
    ) -> Outcome {
        level.dispatch().solve(self, objective, &mut on_event)
    }

    /// [`session`](Self::session) for a level of any puzzle.
    pub fn level_session(
        &mut self,
        level: &Level,
        objective: Objective,
        clock: impl Fn() -> Duration + Send + Sync + 'static,
    ) -> Session {
        level.dispatch().session(self, objective, Arc::new(clock))
    }

    /// [`trace`](Self::trace) for the next searches of `level`. A state has the fields that scripts see.
    pub fn trace_level(&mut self, level: &Level, objective: Objective, sink: TraceSink) {
        level.dispatch().trace(self, objective, sink);
    }

    /// Records on which squares of `level` the next search expands nodes, in the place of any
    /// [observer](Self::observe). For a puzzle without [`Playable::LOCATE`] it does nothing.
    pub fn explore(&mut self, level: &Level) -> Explored {
        level.dispatch().explore(self)
    }
}

/// A method with the name of one of [`Playable`] only calls that.
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "some are only for a terminal"))]
pub(crate) trait Dispatch: Any + Debug + Send + Sync {
    fn equals(&self, other: &dyn Any) -> bool;
    fn puzzle_name(&self) -> &'static str;
    fn notation(&self) -> Notation;
    fn after(&self, moves: &[&str]) -> (Level, Tally);
    fn rows(&self) -> Vec<String>;
    fn respell(&self, text: &str) -> Result<String, PlanError>;
    fn tally(&self, plan: &str) -> Result<Tally, PlanError>;
    fn caption(&self) -> Option<String>;
    fn file_text(&self) -> Option<String>;
    fn scene(&self) -> Scene;
    fn frames(&self, plan: &str, objective: Objective) -> Vec<Frame>;
    fn view(&self, objective: Objective) -> View;
    fn explore(&self, solver: &mut Solver) -> Explored;
    fn trace(&self, solver: &mut Solver, objective: Objective, sink: TraceSink);
    fn solve(&self, solver: &mut Solver, objective: Objective, tell: &mut dyn FnMut(Event<'_>)) -> Outcome;
    fn session(&self, solver: &mut Solver, objective: Objective, clock: Clock) -> Session;
    fn audit(&self, solver: &mut Solver, objective: Objective, scope: Scope)
    -> Result<Option<Audit>, String>;
    fn label(&self, solver: &mut Solver, objective: Objective, states: Selection)
    -> Result<Labelled, String>;
    fn picture(&self) -> Picture;
    fn picture_after(&self, moves: &[&str]) -> Picture;
    fn plan_drawings(&self, plan: &str) -> Vec<(&'static str, Vec<String>)>;
    fn fault_mark(&self, symbol: char) -> (char, &'static str);
    /// `setup` with the parts that it would take by default on this level.
    fn complete(&self, registry: &Registry, objective: Objective, setup: &Setup, stride: Stride) -> Setup;
}

/// Implements methods of [`Dispatch`] by calling those of [`Playable`] with the same names.
macro_rules! forward {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {
        $(fn $name(&self, $($argument: $type),*) -> $result {
            Playable::$name(self, $($argument),*)
        })*
    };
}

impl<L: Playable> Dispatch for L {
    forward! {
        fn rows() -> Vec<String>;
        fn respell(text: &str) -> Result<String, PlanError>;
        fn tally(plan: &str) -> Result<Tally, PlanError>;
        fn caption() -> Option<String>;
        fn file_text() -> Option<String>;
        fn scene() -> Scene;
        fn frames(plan: &str, objective: Objective) -> Vec<Frame>;
        fn picture() -> Picture;
        fn picture_after(moves: &[&str]) -> Picture;
        fn plan_drawings(plan: &str) -> Vec<(&'static str, Vec<String>)>;
    }

    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }

    fn puzzle_name(&self) -> &'static str {
        L::Puzzle::NAME
    }

    fn notation(&self) -> Notation {
        L::NOTATION
    }

    fn after(&self, moves: &[&str]) -> (Level, Tally) {
        let (level, tally) = Playable::after(self, moves);
        (level.into(), tally)
    }

    fn view(&self, objective: Objective) -> View {
        View::of::<L>(&self.puzzle(objective))
    }

    fn explore(&self, solver: &mut Solver) -> Explored {
        Explored::watch(solver, self)
    }

    fn trace(&self, solver: &mut Solver, objective: Objective, sink: TraceSink) {
        let view = Dispatch::view(self, objective);
        solver.trace::<L::Puzzle>(sink, move |puzzle, state| {
            let mut row = Vec::new();
            L::write_row(puzzle, state, &mut row);
            view.fields_of(&row)
        });
    }

    fn solve(&self, solver: &mut Solver, objective: Objective, tell: &mut dyn FnMut(Event<'_>)) -> Outcome {
        let began = solver.begin();
        solver.solve_since(began, self.puzzle(objective), tell)
    }

    fn session(&self, solver: &mut Solver, objective: Objective, clock: Clock) -> Session {
        solver.session(self.puzzle(objective), move || clock())
    }

    fn audit(
        &self,
        solver: &mut Solver,
        objective: Objective,
        scope: Scope,
    ) -> Result<Option<Audit>, String> {
        audit::within_limits::<L>(solver, self.puzzle(objective), scope)
    }

    fn label(
        &self,
        solver: &mut Solver,
        objective: Objective,
        states: Selection,
    ) -> Result<Labelled, String> {
        audit::label::<L>(solver, self.puzzle(objective), states)
    }

    fn fault_mark(&self, symbol: char) -> (char, &'static str) {
        <L as Playable>::fault_mark(symbol)
    }

    fn complete(&self, registry: &Registry, objective: Objective, setup: &Setup, stride: Stride) -> Setup {
        registry.assembly(Arc::new(self.puzzle(objective))).complete(setup, stride)
    }
}
