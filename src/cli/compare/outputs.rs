//! The files that a comparison writes, and the journal that it resumes from.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::cli::files::{self, complaint, draft, is_stream, resolved};
use crate::cli::{Result, terminal};
use crate::compare::{Comparison, Run, Shard, csv, digest, journal};
use crate::report::figures::counted;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(super) struct Outputs {
    /// Write a row for each run
    #[arg(long, value_name = "PATH")]
    csv: Option<PathBuf>,
    /// Write every event; the runs that are in this file already are not run again
    #[arg(long, value_name = "PATH")]
    jsonl: Option<PathBuf>,
    /// Write one self-contained page with tables and charts
    #[cfg(feature = "charts")]
    #[arg(long, value_name = "PATH")]
    html: Option<PathBuf>,
    /// Write the best configuration as TOML, for `solve -c`
    #[arg(long, value_name = "PATH")]
    best: Option<PathBuf>,
}

/// The text of a file, or why there is none.
type Writer = fn(&Comparison) -> std::result::Result<String, &'static str>;

/// The file that finished runs are appended to.
pub(super) struct Journal {
    path: PathBuf,
    /// `None` once it cannot be written.
    file: Option<File>,
    is_temporary: bool,
}

/// Where earlier versions of a journal are kept: `NAME.old`, then `NAME.2.old`, and so on.
fn backups(journal: &Path) -> impl Iterator<Item = PathBuf> {
    (1..u32::MAX).map(move |number| {
        let mut name = journal.as_os_str().to_owned();
        name.push(if number == 1 { ".old".to_owned() } else { format!(".{number}.old") });
        name.into()
    })
}

impl Outputs {
    fn each(&self) -> impl Iterator<Item = (&PathBuf, Writer)> {
        let all: &[(_, Writer)] = &[
            (&self.jsonl, |comparison| Ok(journal::write(comparison))),
            (&self.csv, |comparison| Ok(csv::write(comparison))),
            #[cfg(feature = "charts")]
            (&self.html, |comparison| Ok(crate::compare::html::write(comparison))),
            (&self.best, Comparison::best_toml),
        ];
        all.iter().filter_map(|&(path, write)| Some((path.as_ref()?, write))).collect::<Vec<_>>().into_iter()
    }

    /// Whether a comparison writes this file.
    pub(super) fn include(&self, file: &Path) -> bool {
        let old: Vec<_> =
            self.jsonl.iter().flat_map(|path| backups(path).take_while(|old| old.exists())).collect();
        let is_it = |path: &PathBuf| path.file_name() == file.file_name() && resolved(path) == resolved(file);
        self.each().map(|(path, _)| path).chain(&old).any(is_it)
    }

    /// Finds out now, and not after hours of work, that a file cannot be written or must not be.
    pub(super) fn prepare(&self, inputs: &[PathBuf]) -> Result<()> {
        let mut taken: Vec<PathBuf> = inputs.iter().map(|input| resolved(input)).collect();
        for (path, _) in self.each() {
            if path.is_dir() || path.as_os_str() == "-" {
                return Err(format!("cannot write {}: name a file", path.display()).into());
            } else if is_stream(path) {
                continue;
            } else if taken.contains(&resolved(path)) {
                return Err(
                    format!("{} is an input, or another output; choose another", path.display()).into()
                );
            }
            draft(path).map_err(|error| complaint(path, &error))?;
            taken.push(resolved(path));
        }
        Ok(())
    }

    /// Takes over the runs of an earlier attempt, and opens the journal for the rest.
    ///
    /// Without `--jsonl` the journal is a hidden file in the working folder, named after the grid.
    pub(super) fn resume(&self, comparison: &mut Comparison, shard: Shard) -> Result<Journal> {
        let named = self.jsonl.clone().filter(|path| !is_stream(path));
        let is_temporary = named.is_none();
        let path = named.unwrap_or_else(|| {
            let grid = &comparison.grid;
            let columns: Vec<_> =
                grid.configurations.iter().map(|configuration| &configuration.name).collect();
            let levels: Vec<_> = grid.levels.iter().map(|subject| (&subject.file, subject.level)).collect();
            format!(".anystar-compare-{}.jsonl", digest((columns, levels, shard))).into()
        });
        if fs::metadata(&path).is_ok_and(|file| file.len() > 0) {
            let mut earlier = Comparison::default();
            let is_whole = earlier.merge(&path).is_ok();
            if (comparison.resume(earlier) > 0 || !is_whole) && !is_temporary {
                let old =
                    backups(&path).find(|old| !old.exists()).ok_or("there are too many old journals")?;
                fs::copy(&path, &old).map_err(|error| complaint(&old, &error))?;
                terminal::warning(format!(
                    "{} holds results of other levels, settings, scripts or builds; it is kept as {}",
                    path.display(),
                    old.display()
                ));
            }
            if let kept @ 1.. = comparison.runs.len() {
                terminal::note(format!(
                    "resuming with {} from {}",
                    counted(kept as u64, "run", "runs"),
                    path.display()
                ));
            }
        }
        let opened = files::write(&path, &journal::write(comparison))
            .and_then(|()| File::options().append(true).open(&path));
        let mut journal = Journal { path, file: None, is_temporary };
        journal.file = opened.inspect_err(|error| journal.complain(error)).ok();
        Ok(journal)
    }

    /// Writes each of the chosen files that can be written, and tells why the others cannot.
    pub(super) fn write(&self, comparison: &Comparison, is_chosen: fn(&Path) -> bool) -> Vec<String> {
        let mut failures = Vec::new();
        for (path, write) in self.each().filter(|(path, _)| is_chosen(path)) {
            match write(comparison) {
                Ok(text) => {
                    failures.extend(files::write(path, &text).err().map(|error| complaint(path, &error)));
                }
                Err(cause) => terminal::warning(format!("{} is not written: {cause}", path.display())),
            }
        }
        failures
    }
}

impl Journal {
    pub(super) fn add(&mut self, run: &Run) {
        if let Some(Err(error)) =
            self.file.as_mut().map(|file| file.write_all(journal::lines(run).as_bytes()))
        {
            self.complain(&error);
            self.file = None;
        }
    }

    fn complain(&self, error: &io::Error) {
        terminal::warning(format!(
            "{}; the comparison goes on, but could not be resumed",
            complaint(&self.path, error)
        ));
    }

    /// There is nothing left to resume.
    pub(super) fn close(self) {
        if self.is_temporary {
            _ = fs::remove_file(self.path);
        }
    }
}
