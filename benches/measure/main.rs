//! Measures the release binary from outside, a process for each level: `cargo bench --bench measure -- --help`.

mod peer;
mod runs;

use std::error::Error;
use std::path::PathBuf;
use std::process::{Command, ExitCode, Stdio};
use std::time::{Duration, Instant};

use clap::{Parser, Subcommand};

use runs::{Case, Figures, PROGRAM};

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

/// Measures anystar. With no mode it runs `startup`, `memory`, and `levels` on the project's maps
#[derive(Parser)]
#[command(bin_name = "cargo bench --bench measure --")]
struct Cli {
    #[command(subcommand)]
    mode: Option<Mode>,
}

#[derive(Subcommand)]
enum Mode {
    /// Solved, proved, time to the first plan, total time, cost and nodes a second
    Levels {
        /// Another solver to run on each level, such as 'solver {file} -time {seconds} -out {output}'.
        /// Its plan is looked for in {output} and in what it prints, and is replayed
        #[arg(long, value_name = "COMMAND")]
        peer: Option<String>,
        #[command(flatten)]
        work: Work,
    },
    /// The same figures for two threads against one
    Threads(Work),
    /// Peak bytes for each stored state, in an A* search of 10 million states
    Memory,
    /// The time of the whole process on a trivial level
    Startup,
}

#[derive(Parser)]
struct Work {
    /// Level files, or folders of them
    #[arg(default_value = "maps")]
    paths: Vec<PathBuf>,
    /// Seconds for each level
    #[arg(long, default_value_t = 10)]
    seconds: u32,
    /// Take every Nth level
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    every: u32,
    /// Flags for `anystar solve`
    #[arg(last = true)]
    flags: Vec<String>,
}

type Contender<'a> = (&'a str, &'a dyn Fn(&Case) -> Result<Figures>);

impl Work {
    fn ours(&self, case: &Case, more: &[&str]) -> Result<Figures> {
        let seconds = self.seconds.to_string();
        let flags = ["--time", &seconds].into_iter().chain(self.flags.iter().map(String::as_str));
        runs::solve(case, flags.chain(more.iter().copied()))
    }

    /// The contenders take turns on each level, so that a busy machine slows them alike.
    fn contest(&self, contenders: &[Contender<'_>]) -> Result {
        let mut results = vec![Vec::new(); contenders.len()];
        println!("{:10}{}", "", runs::HEADER);
        for case in runs::cases(&self.paths)?.iter().step_by(self.every as usize) {
            for ((name, run), results) in contenders.iter().zip(&mut results) {
                let figures = run(case)?;
                println!("{name:10}{figures}  {case}");
                results.push(figures);
            }
        }
        let cases = results[0].len();
        let by_all: Vec<_> =
            (0..cases).filter(|&case| results.iter().all(|all| all[case].cost.is_some())).collect();
        println!("\n{cases} levels. Costs are summed over the {} that every contender solved.", by_all.len());
        for ((name, _), results) in contenders.iter().zip(&results) {
            println!("{name:10}{}", runs::summary(results, &by_all));
        }
        Ok(())
    }
}

fn levels(work: &Work, peer: Option<&str>) -> Result {
    let ours = |case: &Case| work.ours(case, &[]);
    let Some(template) = peer else { return work.contest(&[("anystar", &ours)]) };
    let objective = runs::objective(&work.flags)?;
    work.contest(&[
        ("anystar", &ours),
        ("peer", &|case| peer::solve(template, case, work.seconds, objective)),
    ])
}

fn memory() -> Result {
    const STATES: u64 = 10_000_000;
    let case = runs::cases(&["maps/sokoban/10-long-shift.txt".into()])?.remove(0);
    let search =
        |nodes: u64| runs::solve(&case, ["-s", "astar", "-t", "none", "--nodes", &nodes.to_string()]);
    // There is no limit on stored states, so the limit on expansions is raised until it gives enough.
    let mut figures = search(STATES / 100)?;
    while figures.stored < STATES && !figures.is_proved {
        let wanted = figures.expanded as f64 * 1.05 * STATES as f64 / figures.stored as f64;
        let next = search(wanted as u64)?;
        if next.stored <= figures.stored {
            return Err("the search ran out of memory".into());
        }
        figures = next;
    }
    let (stored, peak) =
        (figures.stored, figures.peak_mb.ok_or("this system does not tell the peak memory")?);
    let each = peak * f64::from(1 << 20) / stored as f64;
    println!("memory: {each:.1} bytes for each of {stored} stored states, at a peak of {peak} MB");
    Ok(())
}

fn startup() -> Result {
    const RUNS: usize = 500;
    let run = |_| -> Result<Duration> {
        let (mut command, began) = (Command::new(PROGRAM), Instant::now());
        let status =
            command.args(["solve", "maps/sokoban/01-doorstep.txt"]).stdout(Stdio::null()).status()?;
        if status.success() { Ok(began.elapsed()) } else { Err("the trivial level was not solved".into()) }
    };
    let mut times = (0..RUNS).map(run).collect::<Result<Vec<_>>>()?;
    times.sort();
    let [least, median, most] = [0, RUNS / 2, RUNS * 95 / 100].map(|rank| times[rank]);
    println!("startup: median {median:.2?}, least {least:.2?}, 95th percentile {most:.2?}, of {RUNS} runs");
    Ok(())
}

fn main() -> ExitCode {
    // `cargo bench` adds `--bench`. Without it this is `cargo test --all-targets`, on a slow binary.
    if std::env::args().all(|arg| arg != "--bench") {
        return ExitCode::SUCCESS;
    }
    let measured = match Cli::parse_from(std::env::args().filter(|arg| arg != "--bench")).mode {
        Some(Mode::Levels { peer, work }) => levels(&work, peer.as_deref()),
        Some(Mode::Threads(work)) => work.contest(&[
            ("1 thread", &|case| work.ours(case, &["--threads", "1"])),
            ("2 threads", &|case| work.ours(case, &["--threads", "2"])),
        ]),
        Some(Mode::Memory) => memory(),
        Some(Mode::Startup) => startup(),
        None => startup().and_then(|()| memory()).and_then(|()| levels(&Work::parse_from([""]), None)),
    };
    measured.map_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
