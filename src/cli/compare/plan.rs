//! From the flags to a grid, and from each of its runs to a command.

use std::collections::HashSet;
use std::ffi::{OsStr, OsString};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{env, fs, thread};

use tempfile::NamedTempFile;

use super::Args;
use crate::Registry;
use crate::cli::flags::SearchFlags;
use crate::cli::{Result, inputs, terminal};
use crate::compare::{Cell, Configuration, Grid, Subject, fingerprint};
use crate::search::Limits;
use crate::solver::memory;

/// How to run one configuration of the grid.
struct Recipe {
    flags: SearchFlags,
    /// Which of the strategies that the flags name.
    setup: usize,
    limits: Limits,
    scripts: Vec<PathBuf>,
}

pub(super) struct Plan {
    pub(super) grid: Grid,
    pub(super) jobs: usize,
    program: PathBuf,
    recipes: Vec<Recipe>,
    /// By level: the file that a worker reads it from.
    paths: Vec<PathBuf>,
    /// What came through a pipe can be read only once, so workers read a copy.
    copies: Vec<NamedTempFile>,
    puzzles: Vec<&'static str>,
    /// Each job's share of the cores and of the default memory.
    share: (usize, usize),
}

/// Each value of a flag, or one `None` if it was not given.
fn each<T: Clone>(values: &[T]) -> Vec<Option<T>> {
    if values.is_empty() { vec![None] } else { values.iter().cloned().map(Some).collect() }
}

impl Plan {
    pub(super) fn new(args: &Args, files: &[PathBuf], registry: &Registry) -> Result<Self> {
        let program = env::current_exe()
            .map_err(|error| format!("cannot find this program, to start runs with: {error}"))?;
        let build = fs::metadata(&program).ok().map(|file| (file.len(), file.modified().ok()));
        let (jobs, cores) =
            (args.jobs.map_or(1, usize::from), thread::available_parallelism().map_or(1, usize::from));
        let mut plan = Self {
            grid: Grid { program: fingerprint(build), ..Grid::default() },
            jobs,
            program,
            recipes: Vec::new(),
            paths: Vec::new(),
            copies: Vec::new(),
            puzzles: Vec::new(),
            share: ((cores / jobs).max(1), memory::limit(None) / jobs),
        };
        plan.add_levels(args, files)?;
        let axes = &args.axes;
        for config in each(&axes.config) {
            for strategy in each(&axes.strategy) {
                for heuristic in each(&axes.heuristic) {
                    for objective in each(&axes.objective) {
                        let (config, strategy, heuristic) =
                            (config.clone(), strategy.clone(), heuristic.clone());
                        let (set, limits) = (axes.set.clone(), args.limits.clone());
                        plan.add_configurations(
                            &SearchFlags { config, set, strategy, heuristic, objective, limits },
                            registry,
                        )?;
                    }
                }
            }
        }
        Ok(plan)
    }

    /// A bad level is still in the grid, where its runs are errors. With no good one, there is nothing to compare.
    fn add_levels(&mut self, args: &Args, files: &[PathBuf]) -> Result<()> {
        let (selection, mut seen, mut first_error) =
            (args.level.clone().unwrap_or_default(), HashSet::new(), None);
        for file in files.iter().filter(|&file| seen.insert(file)) {
            let (source, mut path) = (inputs::open(file)?, file.clone());
            if file == Path::new("-") || !file.is_file() || file.starts_with("/dev") {
                let mut copy = NamedTempFile::new()?;
                copy.write_all(source.text().as_bytes())?;
                copy.path().clone_into(&mut path);
                self.copies.push(copy);
            }
            for (level, entry) in selection.levels(&source) {
                let (title, fingerprint) = match entry {
                    Ok(entry) => {
                        entry.warnings.iter().for_each(terminal::warning);
                        self.puzzles.extend(
                            Some(entry.level.puzzle_name()).filter(|name| !self.puzzles.contains(name)),
                        );
                        (entry.title, fingerprint(format!("{:?}", entry.level)))
                    }
                    Err(error) => {
                        let fingerprint = fingerprint(error.headline());
                        first_error.get_or_insert(error);
                        (None, fingerprint)
                    }
                };
                self.grid.levels.push(Subject { file: source.name().to_owned(), level, title, fingerprint });
                self.paths.push(path.clone());
            }
        }
        if self.puzzles.is_empty() {
            Err(first_error.map_or("there is no level to run".into(), Into::into))
        } else {
            Ok(())
        }
    }

    /// Flags that suit none of the levels' puzzles are a mistake. Where they suit some, the other runs are errors.
    fn add_configurations(&mut self, flags: &SearchFlags, registry: &Registry) -> Result<()> {
        let config = flags.config()?;
        let resolved = self.puzzles.iter().map(|puzzle| flags.settings(&config, registry, puzzle));
        let settings = resolved
            .reduce(|first, next| first.or_else(|error| next.or(Err(error))))
            .expect("there is a level")?;
        let scripts = config.scripts();
        let texts = scripts
            .iter()
            .map(|script| Ok(inputs::open(script)?.text().to_owned()))
            .collect::<Result<Vec<_>>>()?;
        for (index, setup) in settings.setups.iter().enumerate() {
            let file =
                flags.config.as_ref().map(|path| path.to_string_lossy().trim_end_matches(".toml").to_owned());
            let is_named = flags.strategy.is_some() || settings.setups.len() > 1 || file.is_none();
            let words = [
                file,
                is_named.then(|| setup.strategy.name.clone()),
                flags.heuristic.clone(),
                flags.objective.clone(),
            ];
            let plain = words.into_iter().flatten().collect::<Vec<_>>().join(" ");
            let mut name = plain.clone();
            for copy in 2.. {
                if self.grid.configurations.iter().all(|other| other.name != name) {
                    break;
                }
                name = format!("{plain} ({copy})");
            }
            let fingerprint =
                fingerprint((format!("{:?}", (setup, settings.objective, &settings.limits)), &texts));
            self.grid.configurations.push(Configuration { name, fingerprint });
            self.recipes.push(Recipe {
                flags: flags.clone(),
                setup: index,
                limits: settings.limits.clone(),
                scripts: scripts.clone(),
            });
        }
        Ok(())
    }

    /// The configurations and scripts that the runs read.
    pub(super) fn other_inputs(&self) -> Vec<PathBuf> {
        self.recipes
            .iter()
            .flat_map(|recipe| recipe.flags.config.iter().chain(&recipe.scripts))
            .cloned()
            .collect()
    }

    /// The worker for a run, and its time limit.
    pub(super) fn command(&self, cell: Cell) -> (Command, Option<Duration>) {
        let (Recipe { flags, setup, limits, .. }, subject) =
            (&self.recipes[cell.configuration], &self.grid.levels[cell.level]);
        let mut command = Command::new(&self.program);
        command.arg("compare-worker").args(limits.first.then_some("--first"));
        let mut flag = |name: &str, value: &OsStr| {
            _ = command.arg(OsString::from_iter([format!("--{name}=").as_ref(), value]));
        };
        flag("file", self.paths[cell.level].as_os_str());
        flags.config.iter().for_each(|config| flag("config", config.as_os_str()));
        let values = [
            ("name", Some(subject.file.clone())),
            ("level", Some(subject.level.to_string())),
            ("setup", Some(setup.to_string())),
            ("strategy", flags.strategy.clone()),
            ("heuristic", flags.heuristic.clone()),
            ("objective", flags.objective.clone()),
            ("time", Some(limits.time.map_or("none".to_owned(), |time| time.as_secs_f64().to_string()))),
            ("memory", Some(format!("{}kb", (limits.memory.unwrap_or(self.share.1) >> 10).max(1024)))),
            ("threads", Some(limits.threads.unwrap_or(self.share.0).to_string())),
            ("nodes", limits.nodes.map(|nodes| nodes.to_string())),
            ("seed", Some(limits.seed.to_string())),
        ];
        for (name, value) in values.into_iter().chain(flags.set.iter().map(|set| ("set", Some(set.clone()))))
        {
            value.inspect(|value| flag(name, value.as_ref()));
        }
        (command, limits.time)
    }
}
