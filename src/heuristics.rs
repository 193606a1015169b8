//! Compiles in the folder `heuristics/`, whose files use only the public API.

#[path = "../heuristics/mod.rs"]
mod folder;

pub(crate) use folder::{for_any_puzzle, grid, maze, rush_hour, tiles};

pub(crate) mod sokoban {
    use crate::search::Plugin;
    use crate::sokoban::Sokoban;

    /// `bidirectional` computes `potentials` itself, and does not call the plugin. That is declared here and not in the
    /// heuristic's file, because a copy of that file, which someone may have changed, must be called.
    pub(crate) fn plugins() -> Vec<Plugin<Sokoban>> {
        let plugins = super::folder::sokoban::plugins().into_iter();
        plugins
            .map(|plugin| if plugin.about.name == "potentials" { plugin.inlined() } else { plugin })
            .collect()
    }
}
