//! What the user points at: files, folders, standard input, levels by position, and plans.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::{fs, io, iter};

use crate::formats::{Entry, Excerpt, Levels, PlanFile};
use crate::source::{CodePage, Source, SourceError, Symbols};

/// The paths, with each folder replaced by the files below it, in natural order and without hidden ones.
pub(super) fn files(paths: &[PathBuf]) -> Result<Vec<PathBuf>, SourceError> {
    let mut files = Vec::new();
    for path in paths {
        let (before, fault) = (files.len(), |cause| Source::new(path.to_string_lossy(), "").error(cause));
        if !path.is_dir() {
            files.push(path.clone());
        } else if let Err(error) = walk(path, &mut files) {
            return Err(fault(format!("cannot read the folder: {error}")));
        } else if files.len() == before {
            return Err(fault("there are no files in the folder".to_owned()));
        }
    }
    Ok(files)
}

fn walk(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    let mut entries = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    // A map is no level. The scenarios beside it are.
    let ends_in =
        |entry: &fs::DirEntry, ending: &str| entry.path().extension().is_some_and(|own| own == ending);
    if entries.iter().any(|entry| ends_in(entry, "scen")) {
        entries.retain(|entry| !ends_in(entry, "map"));
    }
    entries.sort_by_cached_key(|entry| (natural_key(entry.file_name().as_encoded_bytes()), entry.path()));
    for entry in entries {
        // A link to a folder is not followed: it may lead in a circle.
        if entry.file_type()?.is_dir() {
            walk(&entry.path(), files)?;
        } else if entry.path().is_file() {
            files.push(entry.path());
        }
    }
    Ok(())
}

/// Refuses to overwrite a Moving AI map. Levels name such a file without the command line's doing so, and it is never output.
pub(super) fn spare_map(target: &Path) -> Result<(), String> {
    if target.is_file() && is_map(target) {
        return Err(format!(
            "{} is the map of a grid, and would be overwritten; choose another file",
            target.display()
        ));
    }
    Ok(())
}

fn is_map(file: &Path) -> bool {
    const HEAD_BYTES: u64 = 64;
    let head =
        fs::File::open(file).ok().and_then(|file| Source::read("", io::Read::take(file, HEAD_BYTES)).ok());
    let head = head.map(|head| head.text().trim_start().to_lowercase());
    head.is_some_and(|head| head.starts_with("type") && head.contains("height") && head.contains("width"))
}

/// Pads every number, so that `input-2` comes before `input-10`.
fn natural_key(name: &[u8]) -> Vec<u8> {
    let runs = name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let padding = |run: &[u8]| if run[0].is_ascii_digit() { 20_usize.saturating_sub(run.len()) } else { 0 };
    runs.flat_map(|run| iter::repeat_n(b'0', padding(run)).chain(run.iter().copied())).collect()
}

/// How level files are spelled. Every command that reads levels opens them through this.
#[derive(clap::Args, Clone, Default)]
pub(super) struct ReadFlags {
    /// The file's own letters, as in 'wall=X,stone=*', for wall, floor, goal, stone, stone-on-goal, player,
    /// player-on-goal and red [default: recognised]
    #[arg(long, value_name = "KEY=LETTER,...")]
    symbols: Option<Symbols>,
    /// The file's code page by its WHATWG label, such as windows-1251 [default: recognised]
    #[arg(long, value_name = "NAME")]
    encoding: Option<CodePage>,
    /// The goal of sliding tiles: blank-first, blank-last, or its numbers [default: the file's, else blank-last]
    #[arg(long, value_name = "GOAL")]
    goal: Option<String>,
    /// Whether a step on a grid goes to any of 8 neighbours, or only to 4 [default: the file's, else 8]
    #[arg(long, value_name = "N", value_parser = ["4", "8"])]
    neighbours: Option<String>,
}

impl ReadFlags {
    /// Reads a file of levels, or standard input for `-`.
    pub(super) fn open(&self, path: &Path) -> Result<Source, SourceError> {
        if path == Path::new("-") {
            Ok(self.read("-", io::stdin().lock())?.in_folder(""))
        } else {
            Ok(self.spell(Source::open_as(path, self.encoding)?))
        }
    }

    pub(super) fn read(&self, name: &str, reader: impl io::Read) -> Result<Source, SourceError> {
        Ok(self.spell(Source::read_as(name, reader, self.encoding)?))
    }

    fn spell(&self, source: Source) -> Source {
        let settings = [("goal", &self.goal), ("neighbours", &self.neighbours)];
        let given = settings.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value.clone()?)));
        source.with_symbols(self.symbols.clone().unwrap_or_default()).with_settings(given)
    }
}

/// Reads any other file, or standard input for `-`.
fn open(path: &Path) -> Result<Source, SourceError> {
    ReadFlags::default().open(path)
}

/// A plan argument: a file of that name, `-`, or else the moves themselves.
pub(super) fn open_plan(argument: &str) -> Result<PlanFile, SourceError> {
    let path = Path::new(argument);
    let has_ending = path.extension().is_some_and(|ending| ending.len() > 1) && !argument.contains(' ');
    if argument == "-" || path.exists() || has_ending || argument.contains(['/', '\\']) {
        PlanFile::new(open(path)?)
    } else {
        PlanFile::new(Source::new("the plan", argument))
    }
}

/// The value of `--level`: ranges of positions from 1, sorted. None at all selects every level.
#[derive(Clone, Debug, Default)]
pub(super) struct Selection(Vec<RangeInclusive<usize>>);

impl FromStr for Selection {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let range = |part: &str| {
            let (first, last) = part.split_once('-').unwrap_or((part, part));
            let (first, last) = (first.trim().parse().ok()?, last.trim().parse().ok()?);
            (1..=last).contains(&first).then_some(first..=last)
        };
        let ranges = text.split(',').map(range).collect::<Option<Vec<_>>>();
        let mut ranges = ranges.ok_or("expected positions from 1, such as 3, 1-10 or 2,5")?;
        ranges.sort_by_key(|range| *range.start());
        Ok(Self(ranges))
    }
}

impl Selection {
    /// The first selected position after `done`.
    fn after(&self, done: usize) -> Option<usize> {
        let ahead = self.0.iter().find(|range| *range.end() > done);
        ahead.map(|range| (done + 1).max(*range.start())).or(self.0.is_empty().then_some(done + 1))
    }

    pub(super) fn contains(&self, number: usize) -> bool {
        self.0.is_empty() || self.0.iter().any(|range| range.contains(&number))
    }

    /// The selected levels with their positions, read one at a time. The first that is missing is an error.
    pub(super) fn levels<'a>(
        &'a self,
        levels: Levels<'a>,
    ) -> impl Iterator<Item = (usize, Result<Entry, SourceError>)> + 'a {
        self.chosen(levels).map(|chosen| (chosen.number, chosen.entry))
    }

    /// The same, with where each stands.
    pub(super) fn chosen<'a>(&'a self, mut levels: Levels<'a>) -> impl Iterator<Item = Chosen<'a>> + 'a {
        let mut done = Some(0);
        iter::from_fn(move || {
            let before = done.take()?;
            let number = self.after(before)?;
            let Some((entry, excerpt)) = levels.nth_with_excerpt(number - before - 1) else {
                return (!self.0.is_empty()).then(|| Chosen {
                    number,
                    entry: levels.get(number),
                    excerpt: None,
                });
            };
            done = Some(number);
            Some(Chosen { number, entry, excerpt: Some(excerpt) })
        })
    }
}

/// A level that `--level` selects.
pub(super) struct Chosen<'a> {
    pub(super) number: usize,
    pub(super) entry: Result<Entry, SourceError>,
    /// `None` past the end of the file.
    pub(super) excerpt: Option<Excerpt<'a>>,
}
