//! What the page in `web/` asks of the engine.
//!
//! `anystar serve` carries these calls over HTTP, and `web/engine` hands them to WebAssembly. Each takes JSON and gives
//! JSON. Those messages belong to the page, and `web/app/api.js` describes them.
//!
//! `levels` finds and shows a level, `settings` checks the text in the editor, and `play` checks the user's own moves.
//! A `search` streams its events, and may keep its `nodes` for stepping through them.

mod levels;
mod nodes;
mod play;
mod search;
mod settings;
mod wording;

use std::sync::Arc;
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::Registry;
use crate::config::presets;
use crate::search::Kind;
#[cfg(feature = "server")]
pub(crate) use levels::BuiltInMaps;
pub(crate) use levels::Files;
pub use search::PageSession;

/// The most bytes of a file that the user opens or pastes.
pub(crate) const LARGEST_UPLOAD: usize = 2 << 20;

/// The engine as the page sees it.
pub struct Backend {
    registry: Registry,
    files: Box<dyn Files>,
}

impl Backend {
    /// One that has the built-in maps, and reads no file.
    pub fn new(registry: Registry) -> Self {
        Self::with_files(registry, levels::BuiltInMaps)
    }

    pub(crate) fn with_files(registry: Registry, files: impl Files + 'static) -> Self {
        Self { registry, files: Box::new(files) }
    }

    /// Answers any call but a search. It is `None` if there is no such call.
    ///
    /// # Errors
    /// The request is malformed.
    pub fn answer(&self, call: &str, request: &[u8]) -> Result<Option<Value>, String> {
        Ok(Some(match call {
            "catalog" => self.catalog(),
            "level" => self.show_level(&parse(request)?),
            "level-text" => self.level_text(&parse(request)?)?,
            "config" => self.check_settings(parse(request)?),
            "play" => self.play(&parse(request)?)?,
            _ => return Ok(None),
        }))
    }

    /// Prepares a search on the caller's thread. `clock` tells the time since now, and `send` gets the events.
    ///
    /// # Errors
    /// The request is malformed, or its level or its configuration is bad.
    pub fn session(
        &self,
        request: &[u8],
        clock: impl Fn() -> Duration + Send + Sync + 'static,
        send: impl Fn(Value) + Send + Sync + 'static,
    ) -> Result<PageSession, String> {
        let search = self.search(request, Arc::new(send))?;
        search.announce(0);
        Ok(search.into_session(clock))
    }

    fn catalog(&self) -> Value {
        let plugins = |puzzle, kind| -> Value {
            // A plugin that needs a file is of no use in a menu.
            let usable = self
                .registry
                .plugins_for(puzzle)
                .filter(|about| about.kind == kind && about.name != "script");
            usable.map(|about| json!({ "name": about.name, "summary": about.summary })).collect()
        };
        let menus = |puzzle| {
            let (strategies, heuristics) =
                (plugins(puzzle, Kind::Strategy), plugins(puzzle, Kind::Heuristic));
            (puzzle, json!({ "strategies": strategies, "heuristics": heuristics }))
        };
        json!({
            "files": self.files.names(&self.registry),
            "has_folder": self.files.folder().is_some(),
            "largest_upload": LARGEST_UPLOAD,
            "presets": presets::ALL.iter().map(|preset| json!({ "name": preset.name, "toml": preset.text })).collect::<Value>(),
            "puzzles": self.registry.puzzles().into_iter().map(menus).collect::<Value>(),
            "scripts": settings::built_in_scripts().collect::<Value>(),
        })
    }
}

fn parse<T: DeserializeOwned>(request: &[u8]) -> Result<T, String> {
    serde_json::from_slice(request).map_err(|error| error.to_string())
}
