//! The files that a comparison writes, and the journal that it resumes from.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::cli::files::{self, complaint, draft, is_stream, resolved};
use crate::cli::{Result, terminal};
use crate::compare::{Comparison, Grid, Run, csv, journal};
use crate::report::figures::counted;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(in crate::cli) struct Outputs {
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
    /// Write each chart of that page as an SVG file into this folder
    #[cfg(feature = "charts")]
    #[arg(long, value_name = "FOLDER")]
    svg: Option<PathBuf>,
    /// Write the best configuration as TOML, for `solve -c`
    #[arg(long, value_name = "PATH")]
    best: Option<PathBuf>,
}

/// The text of a file, or why there is none.
type Text = std::result::Result<String, &'static str>;
type Writer = fn(&Contents<'_>) -> Text;

/// What the files are made of.
pub(in crate::cli) struct Contents<'a> {
    /// For the journal and the CSV.
    pub(in crate::cli) runs: &'a Comparison,
    /// For the page and its charts.
    #[cfg_attr(not(feature = "charts"), expect(dead_code, reason = "there is no page"))]
    pub(in crate::cli) report: &'a Comparison,
    pub(in crate::cli) best: &'a dyn Fn() -> Text,
}

/// The file that finished runs are appended to.
pub(in crate::cli) struct Journal {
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
            (&self.jsonl, |contents| Ok(journal::write(contents.runs))),
            (&self.csv, |contents| Ok(csv::write(contents.runs))),
            #[cfg(feature = "charts")]
            (&self.html, |contents| Ok(crate::compare::page::write(contents.report))),
            (&self.best, |contents| (contents.best)()),
        ];
        all.iter().filter_map(|&(path, write)| Some((path.as_ref()?, write))).collect::<Vec<_>>().into_iter()
    }

    #[cfg_attr(not(feature = "charts"), expect(clippy::unused_self, reason = "there is no flag to read"))]
    fn chart_folder(&self) -> Option<&Path> {
        #[cfg(feature = "charts")]
        return self.svg.as_deref();
        #[cfg(not(feature = "charts"))]
        None
    }

    /// Whether a comparison writes this file.
    pub(super) fn include(&self, file: &Path) -> bool {
        let old: Vec<_> =
            self.jsonl.iter().flat_map(|path| backups(path).take_while(|old| old.exists())).collect();
        let is_it = |path: &PathBuf| path.file_name() == file.file_name() && resolved(path) == resolved(file);
        let is_chart = file.extension().is_some_and(|ending| ending == "svg")
            && self.chart_folder().is_some_and(|folder| resolved(file).parent() == Some(&resolved(folder)));
        is_chart || self.each().map(|(path, _)| path).chain(&old).any(is_it)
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
            crate::cli::inputs::spare_map(path)?;
            draft(path).map_err(|error| complaint(path, &error))?;
            taken.push(resolved(path));
        }
        if let Some(folder) = self.chart_folder() {
            if folder.as_os_str() == "-"
                || taken.contains(&resolved(folder))
                || folder.exists() && !folder.is_dir()
            {
                return Err(format!("cannot write charts into {}: name a folder", folder.display()).into());
            }
            draft(&folder.join("chart.svg")).map_err(|error| complaint(folder, &error))?;
        }
        Ok(())
    }

    /// Takes over the runs of an earlier attempt, and opens the journal for the rest.
    ///
    /// Without `--jsonl` the journal is a hidden file in the working folder, with `name` in its own. `take_over`
    /// moves the runs that still count from the earlier comparison into the new one, and counts the others.
    pub(in crate::cli) fn resume(
        &self,
        comparison: &mut Comparison,
        name: &str,
        take_over: impl FnOnce(&mut Comparison, Comparison) -> usize,
    ) -> Result<Journal> {
        let named = self.jsonl.clone().filter(|path| !is_stream(path));
        let is_temporary = named.is_none();
        let path = named.unwrap_or_else(|| format!(".anystar-{name}.jsonl").into());
        if fs::metadata(&path).is_ok_and(|file| file.len() > 0) {
            let mut earlier = Comparison::default();
            let is_whole = earlier.merge(&path).is_ok();
            if (take_over(comparison, earlier) > 0 || !is_whole) && !is_temporary {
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
    pub(in crate::cli) fn write(&self, contents: &Contents<'_>, is_chosen: fn(&Path) -> bool) -> Vec<String> {
        let mut failures = Vec::new();
        for (path, write) in self.each().filter(|(path, _)| is_chosen(path)) {
            match write(contents) {
                Ok(text) => {
                    failures.extend(files::write(path, &text).err().map(|error| complaint(path, &error)));
                }
                Err(cause) => terminal::warning(format!("{} is not written: {cause}", path.display())),
            }
        }
        #[cfg(feature = "charts")]
        if let Some(folder) = &self.svg
            // The folder itself is no ordinary file, but what goes into it is.
            && is_chosen(&folder.join("chart.svg"))
        {
            let write = |(name, text): (String, String)| {
                let path = folder.join(name);
                files::write(&path, &text).map_err(|error| complaint(&path, &error))
            };
            failures.extend(
                crate::compare::page::chart_files(contents.report).into_iter().try_for_each(write).err(),
            );
        }
        failures
    }
}

impl Journal {
    pub(in crate::cli) fn add(&mut self, run: &Run) {
        self.append(journal::lines(run));
    }

    /// Makes the levels and configurations of `grid` known, so that their runs can follow.
    pub(in crate::cli) fn extend(&mut self, grid: &Grid) {
        self.append(&journal::heading(grid));
    }

    fn append(&mut self, lines: &str) {
        if let Some(Err(error)) = self.file.as_mut().map(|file| file.write_all(lines.as_bytes())) {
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
    pub(in crate::cli) fn close(self) {
        if self.is_temporary {
            _ = fs::remove_file(self.path);
        }
    }
}
