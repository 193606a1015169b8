//! A level together with what its file says about it.

use std::sync::Arc;

use super::Level;
use crate::source::SourceError;

/// One level of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// Its position in the file, from 1.
    pub number: usize,
    /// Its title, as written: pass it through [`harmless`](crate::source::harmless) for a terminal.
    pub title: Option<String>,
    /// The other lines of text that belong to it, as written.
    pub notes: Vec<String>,
    /// The text at the top of its collection, such as the author and the copyright. It may be empty.
    pub header: Arc<str>,
    /// The plans that the file holds for it.
    pub plans: Vec<SavedPlan>,
    /// The cost of the best plan, as the file gives it. Nothing has checked it.
    pub best_cost: Option<String>,
    /// What was odd about it, but did not stop it being read.
    pub warnings: Vec<SourceError>,
    /// The level itself.
    pub level: Level,
}

impl From<Level> for Entry {
    fn from(level: Level) -> Self {
        Self {
            number: 1,
            title: None,
            notes: Vec::new(),
            header: Arc::default(),
            plans: Vec::new(),
            best_cost: None,
            warnings: Vec::new(),
            level,
        }
    }
}

/// A plan that is stored with its level.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SavedPlan {
    /// Its heading, such as `Solution` or `Savegame`.
    pub name: String,
    /// Its moves as written, and not yet checked: see [`Level::read_plan`].
    pub moves: String,
    /// The lines of text right below it.
    pub notes: Vec<String>,
}

impl SavedPlan {
    pub(super) fn new(name: &str, moves: &str) -> Self {
        Self { name: name.to_owned(), moves: moves.to_owned(), notes: Vec::new() }
    }

    /// Whether it pulls the stones back from their goals. SOK starts such a game with a jump.
    pub fn is_reversed(&self) -> bool {
        self.moves.trim_start_matches(['*', ' ']).starts_with('[')
    }

    /// Whether its heading claims that it solves the level. A saved game may stop anywhere.
    pub fn is_solution(&self) -> bool {
        let name = self.name.to_lowercase();
        name.contains("solution") || name == "sol"
    }
}
