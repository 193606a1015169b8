//! The player as one HTML page that needs no network.

use std::path::Path;

use serde_json::json;

use crate::Registry;
use crate::embedded::embedded;
use crate::formats::{Entry, Level};
use crate::search::Objective;
use crate::source::{Source, harmless};

/// The player's files. Each script comes after those that it imports.
pub(crate) const PLAYER: &[(&str, &str)] = embedded![
    "web/player/theme.css",
    "web/player/player.css",
    "web/player/board.css",
    "web/player/dom.js",
    "web/player/timeline.js",
    "web/player/pieces.js",
    "web/player/viewport.js",
    "web/player/board.js",
    "web/player/text.js",
    "web/player/keys.js",
    "web/player/stage.js",
    "web/player/player.js",
    "web/player/replay.js",
];

/// One strategy's plan, or its verdict alone.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Take {
    /// What the menu of plans calls it.
    pub name: String,
    /// Legal moves in canonical form.
    pub plan: Option<String>,
    /// The line that is shown above the board.
    pub verdict: String,
}

/// A level and the plans to show on it.
#[derive(Clone, Debug)]
pub struct Replay {
    pub(crate) title: String,
    pub(crate) level: Level,
    pub(crate) objective: Objective,
    /// At least one.
    pub(crate) takes: Vec<Take>,
}

impl Replay {
    /// The `objective` is what the running cost counts. With no takes, it shows the board alone.
    pub fn new(title: String, level: Level, objective: Objective, mut takes: Vec<Take>) -> Self {
        takes.resize_with(takes.len().max(1), Take::default);
        Self { title, level, objective, takes }
    }

    /// The index of the take to begin with.
    pub(crate) fn first(&self) -> usize {
        self.takes.iter().position(|take| take.plan.is_some()).unwrap_or(0)
    }

    /// The player as one page that needs no network, as `replay --html` writes it.
    pub fn html(&self) -> String {
        let take = |Take { name, plan, verdict }: &Take| {
            let mut take = json!({ "name": name, "plan": plan, "verdict": verdict });
            if let Some(frames) = plan.as_ref().and_then(|plan| self.level.frames(plan, self.objective)) {
                take["frames"] = json!(frames);
            }
            take
        };
        let data = json!({
            "title": self.title,
            "scene": self.level.scene(),
            "objective": self.objective.name(),
            "takes": self.takes.iter().map(take).collect::<Vec<_>>(),
            "first": self.first(),
        });
        // Without a `<`, nothing in a title can end the element.
        let data = data.to_string().replace('<', "\\u003c");
        let scripts = format!(
            "<script id=\"replay\" type=\"application/json\">{data}</script>\n<script type=\"module\">\n{}</script>",
            joined(".js")
        );
        include_str!("../../web/player/replay.html")
            .replace("<!-- style -->", &format!("<style>\n{}</style>", joined(".css")))
            .replace("<!-- script -->", &scripts)
    }
}

/// The files of one kind as one, which has nothing left to import.
fn joined(ending: &str) -> String {
    let files = PLAYER.iter().filter(|(path, _)| path.ends_with(ending));
    files
        .flat_map(|(_, text)| text.split_inclusive('\n'))
        .filter(|line| !line.starts_with("import "))
        .collect()
}

/// What a level is called on a screen: the name of its file, unless it has a title that says more than a number.
#[cfg_attr(
    not(any(feature = "cli", feature = "page")),
    expect(dead_code, reason = "only front ends show titles")
)]
pub(crate) fn title_of(registry: &Registry, source: &Source, entry: &Entry) -> String {
    let file = Path::new(source.name()).file_name().unwrap_or_default().to_string_lossy();
    let title = match &entry.title {
        Some(title) if title.contains(char::is_alphabetic) => title.clone(),
        None if registry.levels(source).nth(1).is_none() => file.into_owned(),
        _ => format!("{file}, level {}", entry.number),
    };
    harmless(&title).into_owned()
}
