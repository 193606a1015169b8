//! The command line, a file for each command.
//!
//! A command is a module with its `Args` and a `run`. They share `flags` (what to search with),
//! `inputs` and `picks` (files, folders and levels), `terminal` (the two streams) and `signals`.

mod audit;
mod compare;
mod files;
mod flags;
mod init;
mod inputs;
mod list;
mod manuals;
mod picks;
mod replay;
#[cfg(feature = "server")]
mod serve;
mod signals;
mod solve;
mod terminal;
mod tune;
mod verify;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::config::schema;
use crate::report::catalogue;
use crate::solver::memory;
use crate::{Registry, Status};

pub use compare::program::Host;

const EXIT_STATUSES: &str = "\
Exit status:
  0  a plan, whether or not it is proved optimal
  1  proved unsolvable, or what was to be checked does not hold
  2  a bad file, configuration or flag
  3  no plan and no proof within the limits";

/// An anytime search engine with plugin heuristics, for Sokoban, sliding tiles, grids, mazes and Rush Hour
#[derive(Parser)]
#[command(name = "anystar", version, args_override_self = true, after_help = EXIT_STATUSES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Search, reporting each better plan as it is found
    Solve(Box<solve::Args>),
    /// Replay a plan: its cost, or the first illegal move
    Verify(verify::Args),
    /// Animate a plan in the terminal, or write it as one HTML page
    Replay(replay::Args),
    /// Search and watch in a browser
    #[cfg(feature = "server")]
    Serve(serve::Args),
    /// Show every plugin with its options, defaults and guarantees, and the presets
    List(list::Args),
    /// Test a heuristic, deadlock checks and pruning rules against exact costs
    Audit(Box<audit::Args>),
    /// Run configurations on levels: a table, CSV, JSON Lines, an HTML report
    Compare(Box<compare::Args>),
    /// Search for the configuration that suits these levels
    Tune(Box<tune::Args>),
    #[command(hide = true)]
    CompareWorker(Box<compare::worker::Args>),
    /// Write starter configurations, maps and scripts into a folder
    Init(init::Args),
    /// Print the JSON Schema of configurations, for editors
    Schema,
    /// Print the reference of keys, presets and plugins, in Markdown
    Reference,
    /// Print the completions for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, for `man -l -`
    Man,
}

/// How a command ended. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    /// 0: a plan, or nothing to object to.
    #[default]
    Success,
    /// 1: proved unsolvable, or a plan or a claim that does not hold.
    Refuted,
    /// 3: no plan and no proof within the limits.
    Undecided,
    /// 2: a bad file, configuration or flag.
    BadInput,
}

/// An error ends its command with [`Exit::BadInput`].
type Result<T = Exit> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

impl Exit {
    const fn code(self) -> u8 {
        match self {
            Self::Success => 0,
            Self::Refuted => 1,
            Self::BadInput => 2,
            Self::Undecided => 3,
        }
    }
}

impl From<Status> for Exit {
    fn from(status: Status) -> Self {
        match status {
            Status::Optimal | Status::Solved => Self::Success,
            Status::Unsolvable => Self::Refuted,
            Status::Unknown => Self::Undecided,
        }
    }
}

/// Runs the whole command line with these puzzles and plugins, so that a program with its own gets every command.
pub fn run(registry: Registry) -> ExitCode {
    run_with(registry, std::env::args_os()).into()
}

/// The same inside another program, such as Python, and gives the exit status. The first argument is the command's name.
pub fn run_in(host: Host, registry: Registry, arguments: Vec<OsString>) -> u8 {
    compare::program::HOST.get_or_init(|| host);
    run_with(registry, arguments)
}

fn run_with(registry: Registry, arguments: impl IntoIterator<Item = OsString>) -> u8 {
    memory::address_space();
    let ended = match Cli::parse_from(arguments).command {
        Command::Solve(args) => solve::run(&args, registry),
        Command::Verify(args) => verify::run(&args, &registry),
        Command::List(args) => list::run(&args, &registry),
        Command::Audit(args) => audit::run(&args, &registry),
        Command::Compare(args) => compare::run(&args, &registry),
        Command::Tune(args) => tune::run(&args, &registry),
        Command::CompareWorker(args) => compare::worker::run(&args, registry),
        Command::Init(args) => init::run(&args, &registry),
        Command::Schema => manuals::print(&schema::of(&registry)),
        Command::Reference => manuals::print(&catalogue::reference(&registry)),
        Command::Completions { shell } => manuals::completions(shell, Cli::command()),
        Command::Man => manuals::man(Cli::command()),
        Command::Replay(args) => replay::run(&args, &registry),
        #[cfg(feature = "server")]
        Command::Serve(args) => serve::run(&args, registry),
    };
    let exit = ended.unwrap_or_else(|error| {
        terminal::error(error);
        Exit::BadInput
    });
    exit.code()
}
