//! A level together with what its file says about it.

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
    /// The plans that the file holds for it.
    pub plans: Vec<SavedPlan>,
    /// What was odd about it, but did not stop it being read.
    pub warnings: Vec<SourceError>,
    /// The level itself.
    pub level: Level,
}

impl From<Level> for Entry {
    fn from(level: Level) -> Self {
        Self { number: 1, title: None, notes: Vec::new(), plans: Vec::new(), warnings: Vec::new(), level }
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
}

impl SavedPlan {
    /// Whether it claims to solve the level. A saved game or a snapshot may stop anywhere.
    pub fn is_solution(&self) -> bool {
        let name = self.name.to_lowercase();
        name.contains("solution") || !(name.contains("save") || name.contains("snapshot"))
    }
}
