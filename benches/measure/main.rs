//! Measures the release binary from outside: `cargo bench --bench measure -- --help`.
//!
//! `contest` runs sets of levels, beside a `peer` if there is one, `probes` takes single figures, and `shares`
//! fits the shares of the searches of `fess`.
//! Tables go to standard output as Markdown, and a line for each run to standard error.

mod contest;
#[path = "../../tests/it/oversized.rs"]
mod oversized;
mod peer;
mod probes;
mod runs;
mod shares;

use std::error::Error;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use contest::Contest;

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

/// Measures anystar. With no mode it runs `all` on the project's maps
#[derive(Parser)]
#[command(bin_name = "cargo bench --bench measure --")]
struct Cli {
    #[command(subcommand)]
    mode: Option<Mode>,
}

#[derive(Subcommand)]
enum Mode {
    /// Every figure: startup, memory, limits, size, effort, and threads on these levels
    All(Contest),
    /// For each set: solved, proved, time to the first plan, total time, cost and nodes a second
    Levels(Contest),
    /// The same for two threads against one
    Threads(Contest),
    /// The time of the whole process on a trivial level
    Startup,
    /// Bytes for each stored state and nodes a second, in an A* search of 10 million states
    Memory,
    /// How closely a large search keeps to its deadline and its memory limit
    Limits,
    /// Time and memory as a board, a collection and a plan grow tenfold, twice
    Size,
    /// The effort clock of each strategy against the real time
    Effort,
    /// Which search of `fess` solves which level how soon, and the shares of the time that fit those runs
    Shares(shares::Fit),
}

fn measure(mode: Mode) -> Result {
    match mode {
        Mode::All(contest) => {
            // First, so that a mistyped path or flag fails at once.
            contest.run(&contest::THREADS)?;
            [Mode::Startup, Mode::Memory, Mode::Limits, Mode::Size, Mode::Effort]
                .into_iter()
                .try_for_each(measure)
        }
        Mode::Levels(contest) => contest.run(&[("anystar", &[])]),
        Mode::Threads(contest) => contest.run(&contest::THREADS),
        Mode::Startup => probes::startup(),
        Mode::Memory => probes::memory(),
        Mode::Limits => probes::limits(),
        Mode::Size => probes::size(),
        Mode::Effort => probes::effort(),
        Mode::Shares(fit) => fit.run(),
    }
}

fn main() -> ExitCode {
    // `cargo bench` adds `--bench`. Without it this is `cargo test --all-targets`, on a slow binary.
    if std::env::args().all(|arg| arg != "--bench") {
        return ExitCode::SUCCESS;
    }
    let mode = Cli::parse_from(std::env::args().filter(|arg| arg != "--bench")).mode;
    println!("{}", probes::machine());
    let measured = measure(mode.unwrap_or_else(|| Mode::All(Contest::parse_from([""]))));
    measured.map_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
