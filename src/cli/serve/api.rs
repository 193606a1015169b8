//! The calls of the page. Each takes JSON and gives JSON, but for `solve`, which gives server-sent events.

use http_body_util::Full;
use hyper::StatusCode;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::library::{Address, Library};
use super::response::{Refusal, Response, respond};
use super::searches::{self, Searches};
use super::settings;
use crate::Registry;
use crate::cli::replay::title_of;
use crate::config::presets;
use crate::search::Kind;

/// The most bytes that a call may send.
pub(super) const MAX_BODY: usize = 8 << 20;
/// An upload's bytes take at most two each in JSON, unless they are control characters.
const LARGEST_UPLOAD: usize = MAX_BODY / 4;

/// What all requests share.
pub(super) struct App {
    pub(super) registry: Registry,
    pub(super) library: Library,
    pub(super) searches: Searches,
}

pub(super) fn answer(app: &App, call: &str, body: &[u8]) -> Result<Response, Refusal> {
    #[derive(Deserialize)]
    struct Stop {
        id: u64,
    }
    let App { registry, library, searches } = app;
    let answer = match call {
        "catalog" => catalog(app),
        "level" => level(app, &parse(body)?),
        "config" => settings::check(registry, library, parse(body)?),
        "solve" => {
            let events = searches::start(searches, registry, library, &parse(body)?)?;
            return Ok(respond("text/event-stream", events));
        }
        "stop" => json!({ "stopped": searches.stop(parse::<Stop>(body)?.id) }),
        _ => return Err(Refusal(StatusCode::NOT_FOUND, "There is no such call.".to_owned())),
    };
    Ok(respond("application/json", Full::from(answer.to_string())))
}

fn parse<T: DeserializeOwned>(body: &[u8]) -> Result<T, Refusal> {
    serde_json::from_slice(body).map_err(Refusal::bad)
}

fn catalog(app: &App) -> Value {
    let plugins = |puzzle, kind| -> Value {
        // A plugin that needs a file is of no use in a menu.
        let usable =
            app.registry.plugins_for(puzzle).filter(|about| about.kind == kind && about.name != "script");
        usable.map(|about| json!({ "name": about.name, "summary": about.summary })).collect()
    };
    let menus = |puzzle| {
        (
            puzzle,
            json!({ "strategies": plugins(puzzle, Kind::Strategy), "heuristics": plugins(puzzle, Kind::Heuristic) }),
        )
    };
    json!({
        "files": app.library.files(),
        "largest_upload": LARGEST_UPLOAD,
        "presets": presets::ALL.iter().map(|preset| json!({ "name": preset.name, "toml": preset.text })).collect::<Value>(),
        "puzzles": app.registry.puzzles().into_iter().map(menus).collect::<Value>(),
    })
}

/// A bad level is an answer like any other, since the rest of its file can still be chosen.
fn level(app: &App, address: &Address) -> Value {
    let source = match app.library.open(address) {
        Ok(source) => source,
        Err(error) => return json!({ "problem": error.to_string() }),
    };
    let count = app.registry.levels(&source).count();
    match app.registry.levels(&source).get(address.number) {
        Ok(entry) => json!({
            "count": count,
            "title": title_of(&app.registry, &source, &entry),
            "scene": entry.level.scene(),
            "problem": entry.warnings.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n"),
        }),
        Err(error) => json!({ "count": count, "problem": error.to_string() }),
    }
}
