//! The player as one HTML page that needs no network.

use serde::Serialize;

use super::scene::Scene;
use crate::embedded::embedded;
use crate::formats::Level;
use crate::search::Objective;

/// The player's files. Each script comes after those that it imports.
pub(crate) const PLAYER: &[(&str, &str)] = embedded![
    "web/player/theme.css",
    "web/player/player.css",
    "web/player/dom.js",
    "web/player/timeline.js",
    "web/player/pieces.js",
    "web/player/board.js",
    "web/player/player.js",
    "web/player/replay.js",
];

/// One strategy's plan, or its verdict alone.
#[derive(Serialize)]
pub(crate) struct Take {
    pub(crate) name: String,
    /// Legal moves in canonical form.
    pub(crate) plan: Option<String>,
    pub(crate) verdict: String,
}

/// A level and the plans to show on it.
pub(crate) struct Replay {
    pub(crate) title: String,
    pub(crate) level: Level,
    pub(crate) objective: Objective,
    /// At least one.
    pub(crate) takes: Vec<Take>,
}

impl Replay {
    /// The index of the take to begin with.
    pub(crate) fn first(&self) -> usize {
        self.takes.iter().position(|take| take.plan.is_some()).unwrap_or(0)
    }

    pub(crate) fn html(&self) -> String {
        let data = serde_json::json!({
            "title": self.title,
            "scene": Scene::new(&self.level),
            "objective": self.objective.name(),
            "takes": self.takes,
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
