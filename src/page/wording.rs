//! The engine's messages, for a page that has no command line.

use crate::source::SourceError;

/// A note on sliding tiles names this flag. A line of the file does the same.
const GOAL_FLAG: &str = "the goal of --goal ";

/// A message without its clauses that advise a flag.
pub(super) fn without_flags(message: &str) -> String {
    let names_flag =
        |clause: &str| clause.split(" --").skip(1).any(|rest| rest.starts_with(char::is_lowercase));
    let message = message.replace(GOAL_FLAG, "the goal that this line above the board chooses: goal: ");
    let clauses =
        message.split("; ").enumerate().filter(|&(place, clause)| place == 0 || !names_flag(clause));
    clauses.map(|(_, clause)| clause).collect::<Vec<_>>().join("; ")
}

/// The same for an error. The line that it quotes stays as it is.
pub(super) fn complaint(error: &SourceError) -> String {
    error.to_string().replacen(error.cause(), &without_flags(error.cause()), 1)
}
