//! From the flags to the configurations that are compared: every combination, each with a name.

use std::collections::HashMap;
use std::path::PathBuf;

use super::vary::Vary;
use crate::Registry;
use crate::cli::Result;
use crate::cli::flags::LimitFlags;
use crate::config::{Config, Settings};
use crate::source::SourceError;

/// Lists multiply, so a slip could otherwise fill the memory before the first run.
const MOST_COMBINATIONS: usize = 10_000;

#[derive(clap::Args)]
#[command(next_help_heading = "The grid (every combination is run)")]
pub(in crate::cli) struct Axes {
    /// A TOML file or a preset; give it once for each [default: auto]
    #[arg(short, long, value_name = "FILE|PRESET")]
    pub(super) config: Vec<PathBuf>,
    /// Strategies
    #[arg(short, long, value_name = "NAME[,NAME...]", value_delimiter = ',')]
    strategy: Vec<String>,
    /// Heuristics or .rhai scripts
    #[arg(long, value_name = "NAME[,NAME...]", value_delimiter = ',')]
    heuristic: Vec<String>,
    /// Objectives. Sokoban: cost, moves, pushes, moves-pushes, pushes-moves. Rush Hour: moves, steps
    #[arg(long, value_name = "NAME[,NAME...]", value_delimiter = ',')]
    objective: Vec<String>,
    /// The values of any key, which may be tables and lists; give it once for each key
    #[arg(long, value_name = "KEY=[V1, V2]")]
    vary: Vec<Vary>,
    /// Run each configuration whole, and again without each of its heuristics, checks and rules
    #[arg(long)]
    pub(super) ablate: bool,
    /// Override one key of every configuration; the value is TOML, or a bare word
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

/// One value from each axis.
#[derive(Clone, Default)]
pub(super) struct Combination {
    pub(super) config: Config,
    /// `config` as it was before any `--vary`.
    unvaried: Config,
    file: Option<String>,
    /// The strategy, if an axis chose it.
    strategy: Option<String>,
    /// What the other axes chose.
    choices: Vec<String>,
}

/// The keys that the flags choose, and that `tune` therefore leaves as they are.
#[derive(Hash)]
pub(in crate::cli) struct FixedKeys {
    /// Those of `--set`, with all that is inside them.
    values: Vec<String>,
    /// Those whose plugins `--strategy` and `--heuristic` name. Their options are free.
    names: Vec<&'static str>,
}

impl FixedKeys {
    /// Whether a change to `key`, such as `strategy.weight`, would undo a flag.
    pub(in crate::cli) fn hold(&self, key: &str) -> bool {
        let is_within = |inner: &str, outer: &str| format!("{inner}.").starts_with(&format!("{outer}."));
        self.names.contains(&key)
            || self.values.iter().any(|fixed| is_within(key, fixed) || is_within(fixed, key))
    }
}

/// Each combination with each value, which `choose` applies to a copy of it.
fn multiply(
    combinations: Vec<Combination>,
    values: &[String],
    choose: impl Fn(&mut Combination, &str) -> Result<()>,
) -> Result<Vec<Combination>> {
    if values.is_empty() {
        return Ok(combinations);
    }
    if combinations.len() * values.len() > MOST_COMBINATIONS {
        return Err(format!("the lists make more combinations than the limit of {MOST_COMBINATIONS}").into());
    }
    let mut product = Vec::new();
    for combination in &combinations {
        for value in values {
            let mut chosen = combination.clone();
            choose(&mut chosen, value)?;
            product.push(chosen);
        }
    }
    Ok(product)
}

impl Axes {
    /// Whether the flags list all the configurations that are wanted.
    pub(in crate::cli) fn is_varied(&self) -> bool {
        self.ablate || !self.vary.is_empty()
    }

    pub(in crate::cli) fn fixed_keys(&self, registry: &Registry) -> FixedKeys {
        let puzzles = registry.puzzles();
        let key = |assignment: &String| {
            let words = assignment.split('=').next().unwrap_or_default().split('.').map(str::trim);
            words.skip_while(|word| puzzles.contains(word)).collect::<Vec<_>>().join(".")
        };
        let named = [("strategy", &self.strategy), ("heuristic", &self.heuristic)];
        FixedKeys {
            values: self.set.iter().map(key).collect(),
            names: named.into_iter().filter(|(_, names)| !names.is_empty()).map(|(key, _)| key).collect(),
        }
    }

    pub(super) fn combinations(&self) -> Result<Vec<Combination>> {
        let mut combinations = self.read_files()?;
        let named =
            [("strategy", &self.strategy), ("heuristic", &self.heuristic), ("objective", &self.objective)];
        for (key, names) in named {
            if !names.is_empty() && self.vary.iter().any(|vary| vary.key == key) {
                return Err(format!("both --{key} and --vary choose the {key}; give one of them").into());
            }
            combinations = multiply(combinations, names, |combination, name| {
                combination.note(key, name.to_owned());
                Ok(combination.config.set_names(key, &format!("--{key}"), name)?)
            })?;
        }
        for combination in &mut combinations {
            self.set.iter().try_for_each(|assignment| combination.config.set(assignment))?;
            combination.unvaried = combination.config.clone();
        }
        for vary in self.outer_keys_first()? {
            combinations = multiply(combinations, &vary.values, |combination, value| {
                combination.note(&vary.key, vary.name(value));
                combination.config.set(&vary.assignment(value)).map_err(|error| blame_vary(&error))?;
                // The new value has replaced what `--set` put into the old one.
                let mut inner = self.set.iter().filter(|assignment| vary.contains(assignment));
                Ok(inner.try_for_each(|assignment| combination.config.set(assignment))?)
            })?;
        }
        Ok(combinations)
    }

    /// Reads each file once, however often it is named: it may be a pipe.
    fn read_files(&self) -> Result<Vec<Combination>> {
        let mut read = HashMap::new();
        let mut combinations = Vec::new();
        for path in &self.config {
            if !read.contains_key(path) {
                read.insert(path, Config::load(path)?);
            }
            let file = Some(path.to_string_lossy().trim_end_matches(".toml").to_owned());
            combinations.push(Combination { config: read[path].clone(), file, ..Combination::default() });
        }
        Ok(if combinations.is_empty() { vec![Combination::default()] } else { combinations })
    }

    /// The varied keys as they were given, except that `strategy` comes before the `strategy.weight` inside it.
    fn outer_keys_first(&self) -> Result<Vec<&Vary>> {
        let mut ordered: Vec<&Vary> = Vec::new();
        for vary in &self.vary {
            if ordered.iter().any(|earlier| earlier.key == vary.key) {
                return Err(format!("`{}` is varied twice; give its values in one list", vary.key).into());
            }
            let first_inner = ordered.iter().position(|earlier| vary.contains(&earlier.key));
            ordered.insert(first_inner.unwrap_or(ordered.len()), vary);
        }
        Ok(ordered)
    }

    /// A flag such as `--time` overrides every configuration, so it would make a varied limit's values alike.
    pub(super) fn refuse_overridden_limits(&self, flags: &LimitFlags, registry: &Registry) -> Result<()> {
        for vary in &self.vary {
            let limits_of = |value: &String| {
                let mut config = Config::default();
                config.set(&vary.assignment(value)).ok()?;
                Some(config.resolve(registry, registry.puzzles().first()?).ok()?.limits)
            };
            let typed: Vec<_> = vary.values.iter().filter_map(limits_of).collect();
            let mut used = typed.clone();
            for limits in &mut used {
                flags.apply(limits);
            }
            if (1..typed.len()).any(|next| typed[next] != typed[0] && used[next] == used[0]) {
                return Err(
                    format!("`{}` is varied, but a flag overrides it; leave that out", vary.key).into()
                );
            }
        }
        Ok(())
    }
}

/// A varied value is applied as a `--set` is, whose name its errors would bear.
fn blame_vary(error: &SourceError) -> String {
    let message = error.to_string();
    message.strip_prefix("--set").map_or(message.clone(), |rest| format!("--vary{rest}"))
}

impl Combination {
    pub(super) fn without_vary(&self) -> Self {
        Self { config: self.unvaried.clone(), ..self.clone() }
    }

    fn note(&mut self, key: &str, choice: String) {
        if key == "strategy" {
            self.strategy = Some(choice);
        } else {
            self.choices.push(choice);
        }
    }

    pub(super) fn resolve(&self, registry: &Registry, puzzle: &str) -> std::result::Result<Settings, String> {
        self.config.resolve(registry, puzzle).map_err(|error| {
            let is_older = self.unvaried.resolve(registry, puzzle).is_err_and(|older| older == error);
            if is_older { error.to_string() } else { blame_vary(&error) }
        })
    }

    /// The name of its search at `index` of `settings`: what sets it apart from the other combinations.
    pub(super) fn name(&self, settings: &Settings, index: usize) -> String {
        let own = &settings.setups[index].strategy.name;
        let strategy = match (&self.strategy, &self.file) {
            _ if settings.setups.len() > 1 => Some(own),
            (Some(chosen), _) => Some(chosen),
            (None, Some(_)) => None,
            (None, None) => Some(own),
        };
        let words = self.file.iter().chain(strategy).chain(&self.choices);
        words.map(String::as_str).collect::<Vec<_>>().join(" ")
    }
}
