//! Which runs a comparison is made of.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::formats::Level;
use crate::source::harmless;

/// Begins every fingerprint. Raise it when the same level or settings would get other digits, as after a change
/// to the fields of `Level` or `Settings`. The first version had none.
const VERSION: &str = "v2-";
/// More seeds than any experiment needs, and few enough that a slip cannot fill the memory.
pub(crate) const MOST_REPEATS: usize = 10_000;

pub(crate) fn digest(content: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    content.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

/// Changes when `content` does, so that a result is never taken for that of an edited level or script.
pub(crate) fn fingerprint(content: impl Hash) -> String {
    format!("{VERSION}{}", digest(content))
}

pub(crate) fn level_fingerprint(level: &Level) -> String {
    fingerprint(format!("{level:?}"))
}

/// Whether two fingerprints are of the same thing; `None` where their versions leave that open.
pub(super) fn is_same(one: &str, other: &str) -> Option<bool> {
    let [(version, digits), (other_version, other_digits)] =
        [one, other].map(|fingerprint| fingerprint.split_once('-').unwrap_or(("", fingerprint)));
    (digits == other_digits || version == other_version).then_some(digits == other_digits)
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Subject {
    pub(crate) file: String,
    pub(crate) level: usize,
    pub(crate) title: Option<String>,
    pub(crate) fingerprint: String,
}

/// Journals of the first version have only its name and fingerprint.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Configuration {
    pub(crate) name: String,
    pub(crate) fingerprint: String,
    pub(crate) objective: Option<String>,
    /// In seconds, for each run.
    pub(crate) time_limit: Option<f64>,
    /// All its settings, as `solve -c` takes them.
    pub(crate) toml: Option<String>,
    /// The same, with only the keys that differ from the defaults.
    pub(crate) short_toml: Option<String>,
    /// With how many seeds it runs on each level: from 1 to [`MOST_REPEATS`].
    #[serde(default = "once")]
    pub(crate) repeats: usize,
    pub(crate) limits: Option<RunLimits>,
}

fn once() -> usize {
    1
}

/// What each run of a configuration was given, beside its time.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct RunLimits {
    pub(crate) memory_mb: f64,
    pub(crate) nodes: Option<u64>,
    pub(crate) first: bool,
    pub(crate) gap: Option<String>,
    pub(crate) threads: usize,
    /// That of the first repeat. The others count up from it.
    pub(crate) seed: u64,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Grid {
    /// Tells one build of the program from another.
    pub(crate) program: String,
    /// The program's version, and how many runs went on at once. Earlier versions kept neither.
    pub(crate) version: Option<String>,
    pub(crate) jobs: Option<usize>,
    pub(crate) configurations: Vec<Configuration>,
    pub(crate) levels: Vec<Subject>,
}

/// One run, by its indices in the grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cell {
    pub(crate) level: usize,
    pub(crate) configuration: usize,
    /// Which of the configuration's seeds, from 0.
    pub(crate) repeat: usize,
}

impl Grid {
    /// The runs of a shard. The configurations take turns, so that no shard gets all of a slow one.
    pub(crate) fn cells(&self, shard: Shard) -> impl Iterator<Item = Cell> {
        let (width, repeats) = (self.configurations.len(), self.most_repeats());
        let cell = move |index: usize| {
            let row = index / width;
            Cell { level: row / repeats, configuration: (index % width + row) % width, repeat: row % repeats }
        };
        let cells = (shard.number - 1..self.levels.len() * repeats * width).step_by(shard.count).map(cell);
        cells.filter(|cell| cell.repeat < self.configurations[cell.configuration].repeats)
    }

    pub(super) fn most_repeats(&self) -> usize {
        self.configurations.iter().map(|configuration| configuration.repeats).max().unwrap_or(1)
    }

    /// `None` in the results of earlier versions.
    pub(super) fn seed(&self, cell: Cell) -> Option<u64> {
        let limits = self.configurations[cell.configuration].limits.as_ref()?;
        Some(limits.seed.wrapping_add(cell.repeat as u64))
    }

    /// The keys that are added to a run's events, to tell it from the other runs on its level.
    pub(crate) fn labels(&self, cell: Cell) -> Value {
        let Configuration { name, repeats, .. } = &self.configurations[cell.configuration];
        if *repeats > 1 {
            json!({ "configuration": name, "repeat": cell.repeat + 1, "seed": self.seed(cell) })
        } else {
            json!({ "configuration": name })
        }
    }

    /// A run, as messages name it.
    pub(crate) fn describe(&self, cell: Cell) -> String {
        let Subject { file, level, .. } = &self.levels[cell.level];
        let Configuration { name, repeats, .. } = &self.configurations[cell.configuration];
        let seed = self.seed(cell).filter(|_| *repeats > 1).map(|seed| format!(", seed {seed}"));
        harmless(&format!("{name} on {file}, level {level}{}", seed.unwrap_or_default())).into_owned()
    }

    /// A short name for each level: its path below the folder that all share, and its number if that is needed.
    pub(super) fn short_names(&self) -> Vec<String> {
        let paths = || self.levels.iter().map(|subject| Path::new(&subject.file));
        let holds_all = |folder: &&Path| paths().all(|path| path.starts_with(folder));
        let root = paths().next().and_then(|first| first.ancestors().skip(1).find(holds_all));
        let name = |(index, (subject, path)): (usize, (&Subject, &Path))| {
            let path = root.and_then(|root| path.strip_prefix(root).ok()).unwrap_or(path).with_extension("");
            let is_alone =
                subject.level == 1 && self.levels.get(index + 1).is_none_or(|next| next.file != subject.file);
            let number = if is_alone { String::new() } else { format!(" #{}", subject.level) };
            harmless(&format!("{}{number}", path.display())).into_owned()
        };
        self.levels.iter().zip(paths()).enumerate().map(name).collect()
    }
}

/// The value of `--shard`: one of several equal shares, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Shard {
    number: usize,
    count: usize,
}

impl Shard {
    pub(crate) const WHOLE: Self = Self { number: 1, count: 1 };

    /// How many of so many runs it gets.
    pub(crate) fn size(self, runs: usize) -> usize {
        runs.saturating_sub(self.number - 1).div_ceil(self.count)
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parts = text
            .split_once('/')
            .and_then(|(number, count)| Some((number.parse().ok()?, count.parse().ok()?)));
        let (number, count) = parts
            .filter(|(number, count)| (1..=*count).contains(number))
            .ok_or("expected I/N, with I from 1 to N")?;
        Ok(Self { number, count })
    }
}
