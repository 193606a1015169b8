//! The command line, a file for each command.
//!
//! A command is a module with its `Args` and a `run`. They share `flags` (what to search with),
//! `inputs` (files, folders and levels), `terminal` (the two streams) and `signals`.

mod flags;
mod inputs;
mod signals;
mod solve;
mod terminal;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::{Registry, Status};

/// An anytime search engine with plugin heuristics, for Sokoban, mazes and Rush Hour
#[derive(Parser)]
#[command(name = "anystar", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Search, reporting each better plan as it is found
    Solve(solve::Args),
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

/// Runs the whole command line with these plugins, so that a program with its own gets every command.
pub fn run(registry: Registry) -> ExitCode {
    let ended = match Cli::parse().command {
        Command::Solve(args) => solve::run(&args, registry),
    };
    let exit = ended.unwrap_or_else(|error| {
        terminal::error(error);
        Exit::BadInput
    });
    exit.code().into()
}
