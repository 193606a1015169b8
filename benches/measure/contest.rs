//! Sets of levels, a process for each. The contenders take turns, so that a busy machine slows them alike.

use std::path::PathBuf;

use anystar::source::harmless;

use crate::runs::{self, Case, Figures};
use crate::{Result, peer};

/// A name, and the flags that set it apart.
type Variant = (&'static str, &'static [&'static str]);

pub const THREADS: [Variant; 2] = [("1 thread", &["--threads", "1"]), ("2 threads", &["--threads", "2"])];

#[derive(clap::Parser)]
pub struct Contest {
    /// Level files, or folders of them. Each collection is a set, and so is each subfolder of single levels
    #[arg(default_value = "maps")]
    paths: Vec<PathBuf>,
    /// Seconds for each level
    #[arg(long, default_value_t = 10)]
    seconds: u32,
    /// Take every Nth level of each set
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    every: u32,
    /// Another solver to run on each level, such as 'solver {file} -time {seconds} -out {output}'.
    /// Its plan is looked for in {output} and in what it prints, and is replayed. {folder} is for its other files
    #[arg(long, value_name = "COMMAND")]
    peer: Option<String>,
    /// Flags for `anystar solve`
    #[arg(last = true)]
    flags: Vec<String>,
}

impl Contest {
    pub fn run(&self, variants: &[Variant]) -> Result {
        let (sets, objective) = (runs::sets(&self.paths)?, runs::objective(&self.flags)?);
        let seconds = self.seconds.to_string();
        let flags = ["--time", &seconds].into_iter().chain(self.flags.iter().map(String::as_str));
        let names: Vec<_> =
            variants.iter().map(|&(name, _)| name).chain(self.peer.as_ref().map(|_| "peer")).collect();
        let round = |case: &Case| -> Result<Vec<Figures>> {
            let ours = variants.iter().map(|(_, own)| case.solve(flags.clone().chain(own.iter().copied())));
            let theirs = self.peer.iter().map(|command| peer::solve(command, case, self.seconds, objective));
            let all = ours.chain(theirs).collect::<Result<Vec<_>>>()?;
            names.iter().zip(&all).for_each(|(name, figures)| eprintln!("{name:10}{figures}  {case}"));
            Ok(all)
        };

        let heading = format!("Levels, with `{}`", flags.clone().collect::<Vec<_>>().join(" "));
        runs::table(&heading, &format!("Set | Levels | Solver | {}", runs::SUMMARY));
        for (set, cases) in sets {
            eprintln!("{:10}{}", "", runs::HEADER);
            let rounds = cases.iter().step_by(self.every as usize).map(round).collect::<Result<Vec<_>>>()?;
            let by_all: Vec<_> =
                (0..rounds.len()).filter(|&case| rounds[case].iter().all(|run| run.cost.is_some())).collect();
            let set =
                harmless(&set.file_name().unwrap_or(set.as_os_str()).to_string_lossy()).replace('|', "\\|");
            for (index, name) in names.iter().enumerate() {
                let own: Vec<_> = rounds.iter().map(|round| round[index].clone()).collect();
                println!("| {set} | {} | {name} | {} |", rounds.len(), runs::summary(&own, &by_all));
            }
        }
        println!("\nTimes are summed over a set, and costs over its levels that every solver solved.");
        Ok(())
    }
}
