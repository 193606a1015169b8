//! The flags that say what to search with. Each overrides the configuration file.

use std::path::PathBuf;
use std::time::Duration;

use crate::Registry;
use crate::config::{Config, Settings, units};
use crate::search::{Gap, Limits};
use crate::source::SourceError;

// No doc comment on these structs: clap would take it for the help of the command that includes them.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Search")]
pub(super) struct SearchFlags {
    /// A TOML file, or a preset that `anystar list presets` shows [default: auto]
    #[arg(short, long, value_name = "FILE|PRESET")]
    pub(super) config: Option<PathBuf>,
    /// Override one key of the configuration; the value is TOML, or a bare word
    #[arg(long, value_name = "KEY=VALUE")]
    pub(super) set: Vec<String>,
    /// The strategy; several run one after another
    #[arg(short, long, value_name = "NAME[,NAME...]")]
    pub(super) strategy: Option<String>,
    /// A heuristic, or a .rhai script [default: the puzzle's best admissible one]
    #[arg(long, value_name = "NAME")]
    pub(super) heuristic: Option<String>,
    /// Sokoban: cost, moves, pushes, moves-pushes, pushes-moves. Rush Hour: moves, steps. Tiles: cost, moves [default: cost]
    #[arg(long, value_name = "NAME")]
    pub(super) objective: Option<String>,
    #[command(flatten)]
    pub(super) limits: LimitFlags,
}

#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Limits")]
pub(super) struct LimitFlags {
    /// For each level: 500ms, 1.5s, 2m, bare seconds, or none [default: 60s]
    #[arg(short, long, value_parser = |text: &str| units::time(text).map(Deadline))]
    time: Option<Deadline>,
    /// For the whole process: 512MB, 2GB, or bare megabytes [default: half of what is available]
    #[arg(short, long, value_name = "SIZE", value_parser = units::memory)]
    memory: Option<usize>,
    /// Stop after N expansions
    #[arg(long, value_name = "N")]
    nodes: Option<u64>,
    /// Stop at the first plan
    #[arg(long)]
    first: bool,
    /// Stop once the plan is proved this close to the optimum: (cost - bound) / cost, as in 5%
    #[arg(long, value_name = "PERCENT")]
    gap: Option<Gap>,
    /// One thread and one seed give the same search every time [default: all cores]
    #[arg(long, value_name = "N", value_parser = units::threads)]
    threads: Option<usize>,
    /// The seed of every random choice [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

#[derive(Clone, Copy, Debug)]
struct Deadline(Option<Duration>);

impl SearchFlags {
    /// The configuration, with the names from the flags and then each `--set`.
    pub(super) fn config(&self) -> Result<Config, SourceError> {
        let mut config = self.config.as_ref().map_or_else(|| Ok(Config::default()), Config::load)?;
        let named =
            [("strategy", &self.strategy), ("heuristic", &self.heuristic), ("objective", &self.objective)];
        for (key, names) in named {
            if let Some(names) = names {
                config.set_names(key, &format!("--{key}"), names)?;
            }
        }
        self.set.iter().try_for_each(|assignment| config.set(assignment))?;
        Ok(config)
    }

    /// What [`config`](Self::config) and the limit flags mean for a puzzle.
    pub(super) fn settings(
        &self,
        config: &Config,
        registry: &Registry,
        puzzle: &str,
    ) -> Result<Settings, SourceError> {
        let mut settings = config.resolve(registry, puzzle)?;
        self.limits.apply(&mut settings.limits);
        Ok(settings)
    }
}

impl LimitFlags {
    pub(super) fn apply(&self, limits: &mut Limits) {
        limits.time = self.time.map_or(limits.time, |Deadline(time)| time);
        limits.memory = self.memory.or(limits.memory);
        limits.nodes = self.nodes.or(limits.nodes);
        limits.first |= self.first;
        limits.gap = self.gap.or(limits.gap);
        limits.threads = self.threads.or(limits.threads);
        limits.seed = self.seed.unwrap_or(limits.seed);
    }
}
