//! What the front ends need of a puzzle, beyond the rules that a search needs.
//!
//! Implement [`Playable`] for the type of a level, and hand that type to
//! [`Registry::add_puzzle`](crate::Registry::add_puzzle). Every command of `cli::run` then works on its files.
//! A level shows itself to a terminal as a [`Picture`], to the page as a [`Scene`], and to scripts as a [`View`].

mod explored;
mod floor;
mod notation;
pub(crate) mod picture;
mod scene;
mod view;

use std::fmt::Debug;

/// The styles of a [`Picture`].
pub use anstyle;
pub use explored::Explored;
#[cfg(feature = "script")]
pub(crate) use floor::FloorDistances;
pub use floor::{Floor, Measure};
pub use notation::{Notation, read_letters};
pub(crate) use notation::{follow, follow_letters};
pub use picture::Picture;
pub use scene::{Frame, Piece, Scene};
#[cfg(feature = "script")]
pub use view::matching;
pub use view::{Field, StoneView, View};

use crate::formats::Entry;
use crate::grid::Point;
use crate::search::{Diagnose, Objective, PlanError, Plugin, Puzzle, Stride, Tally};
use crate::source::{Source, SourceError};

/// A state of the puzzle whose levels are `L`.
pub type StateOf<L> = <<L as Playable>::Puzzle as Puzzle>::State;
/// A move of the puzzle whose levels are `L`.
pub type MoveOf<L> = <<L as Playable>::Puzzle as Puzzle>::Move;
/// Tells on which square of its [`Scene`] a state lies.
pub type Locate<P> = fn(&P, &<P as Puzzle>::State) -> Point;

/// A level as its file describes it. This one registration brings all that the front ends know of a puzzle.
///
/// Only [`puzzle`](Self::puzzle), [`after`](Self::after) and [`rows`](Self::rows) are required. `compare` tells levels
/// apart by their `Debug` text, so that must show all that matters, and be the same in every process.
pub trait Playable: Debug + Eq + Sized + Send + Sync + 'static {
    /// The level ready for a search. A small puzzle can use one type for both.
    type Puzzle: Puzzle;

    /// The objectives that a configuration may choose. [`Objective::Cost`] is the default, so it must be among them.
    const OBJECTIVES: &[Objective] = &[Objective::Cost, Objective::Moves];

    /// How a plan is cut into its moves.
    const NOTATION: Notation = Notation::Letters;

    /// A configuration whose `[NAME.auto]` section gives the strategy `auto` its members, as in the preset `auto`.
    /// Without one, `auto` is `anytime-astar`.
    const AUTO: &str = "";

    /// Looks for the cause, once a search has proved that a level has no plan.
    const DIAGNOSE: Option<Diagnose> = None;

    /// For a puzzle of finding a way, where a state is. The page then shades the squares that a search has [`Explored`].
    const LOCATE: Option<Locate<Self::Puzzle>> = None;

    /// Whether its reader is asked only after the built-in formats, for a form as plain as a list of numbers. It then gets
    /// the files of which those can read no level.
    const READS_LAST: bool = false;

    /// Makes the level ready for a search.
    fn puzzle(&self, objective: Objective) -> Self::Puzzle;

    /// The level that these moves leave, and what they count. It stops before an illegal move.
    fn after(&self, moves: &[&str]) -> (Self, Tally);

    /// The level as rows of text. Unless other pictures are given, the terminal and the page show these.
    fn rows(&self) -> Vec<String>;

    /// The levels of a file, or `None` if the file is not of this puzzle. Readers are asked before the built-in formats,
    /// so claim only a file that is plainly yours. [`Source::error_in`] names the line and the column of a mistake.
    fn read(_source: &Source) -> Option<impl Iterator<Item = Result<Entry, SourceError>>> {
        None::<std::iter::Empty<_>>
    }

    /// The level as a file of its own, which [`read`](Self::read) gives back. Python's pickles hold it.
    fn file_text(&self) -> Option<String> {
        None
    }

    /// The puzzle's own heuristics, checks, rules and strategies. It gets the generic ones without asking.
    fn plugins() -> Vec<Plugin<Self::Puzzle>> {
        Vec::new()
    }

    /// Rewrites a plan as people type it in the form that [`Puzzle::write_plan`] gives. By default that only allows for
    /// blanks, line breaks and commas between the moves. The moves are checked afterwards.
    ///
    /// # Errors
    /// The first move that cannot be read.
    fn respell(&self, text: &str) -> Result<String, PlanError> {
        Ok(Self::NOTATION.tidy(text))
    }

    /// As [`Puzzle::replay`]. Override it where making the puzzle is slow.
    ///
    /// # Errors
    /// The first illegal move, or what is left to do after the last.
    fn tally(&self, plan: &str) -> Result<Tally, PlanError> {
        self.puzzle(Objective::Cost).replay(plan)
    }

    /// The moves of a legal plan, which an audit goes along. `None` if not every plan can be read in this stride; it must
    /// be possible in [`Stride::Steps`]. The default tries each legal move until the plan is written the same, which
    /// takes time in the square of the plan's length.
    fn read_moves(puzzle: &Self::Puzzle, plan: &str, stride: Stride) -> Option<Vec<MoveOf<Self>>> {
        (stride == Stride::Steps).then(|| Self::NOTATION.retrace(puzzle, plan))
    }

    /// The level as `solve` prints it above a search.
    fn picture(&self) -> Picture {
        Picture::of_text(&self.rows(), |_, _| anstyle::Style::new())
    }

    /// The level as the terminal's player shows it after some legal moves.
    fn picture_after(&self, moves: &[&str]) -> Picture {
        self.after(moves).0.picture()
    }

    /// Drawings of a solution, each with a short label, which `solve` prints below the plan.
    fn plan_drawings(&self, _plan: &str) -> Vec<(&'static str, Vec<String>)> {
        Vec::new()
    }

    /// What the [`rows`](Self::rows) cannot show. An audit prints it below each counterexample.
    fn caption(&self) -> Option<String> {
        None
    }

    /// The mark that replaces this symbol of the [`rows`](Self::rows) on a square that a
    /// [`Diagnosis`](crate::search::Diagnosis) blames, and the noun for it in the legend.
    fn fault_mark(_symbol: char) -> (char, &'static str) {
        ('?', "square at fault")
    }

    /// The level as the page draws it. Its pieces must keep their order as moves are made.
    fn scene(&self) -> Scene {
        Scene::of_text(self.rows())
    }

    /// What each move of a legal plan changes on the page. The default compares the scenes before and after each.
    fn frames(&self, plan: &str, objective: Objective) -> Vec<Frame> {
        scene::frames(self, plan, objective)
    }

    /// What scripts and other languages see of a level, and the fields of its states. By default they see nothing.
    fn view(_puzzle: &Self::Puzzle) -> View {
        View::default()
    }

    /// Appends the numbers of a state, in the order of [`View::fields`].
    fn write_row(_puzzle: &Self::Puzzle, _state: &StateOf<Self>, _row: &mut Vec<i32>) {}
}
