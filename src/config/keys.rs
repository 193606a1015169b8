//! The help for the keys that are not plugins' options. The schema and the reference are made from it.

use super::switches::{CYCLE_CHECKING, GOAL_TEST, SUCCESSORS, TIE_BREAK};
use super::terms::YOUR_PARTS;
use crate::search::Objective;

const KEYS: &[(&str, &str)] = &[
    (
        "objective",
        "What to minimise; `cost` by default. `pushes` and the pairs are for Sokoban, `steps` for Rush Hour.",
    ),
    ("strategy", "The strategy; `auto` by default. Those of a list run one after another."),
    (
        "heuristic",
        "A heuristic, `{ script = FILE }`, `{ max = [..] }`, `{ sum = [..] }`, `{ lexicographic = [..] }` or `{ scale = N, of = .. }`.",
    ),
    (
        "guide",
        "A heuristic that orders a second open list. It need not be admissible, and costs no proof; `[]` for none.",
    ),
    ("deadlocks", "The deadlock checks, in the order in which they run; `[]` for none."),
    ("pruning", "The pruning rules; `[]` for none. By default, those that keep an optimal plan."),
    (
        "search.successors",
        "A successor lies at the next push or dot, one step away as in the textbook, wherever one stone can be pushed, or at the next jump point of a grid.",
    ),
    (
        "search.cycle_checking",
        "Which repeated states are dropped: all, those on the path, only the one that was just left, or none.",
    ),
    ("search.goal_test", "Whether the goal is tested when a node is expanded, or when it is generated."),
    ("search.tie_break", "Which of several nodes of equal priority is expanded first."),
    ("search.bound", "Drops the nodes beyond any of `{ g = N, h = N, f = N }`."),
    ("search.order", "`{ script = FILE }` computes a node's priority, in place of the strategy's formula."),
    ("member.when", "In a member of a portfolio: the conditions that must all hold for it to run."),
    ("member.unless", "The conditions of which none may hold."),
    (
        "member.share",
        "Its share of the time; 1 by default. Such a number can be a table by condition, as in `{ small = 2, else = 1 }`.",
    ),
    ("member.share_before_plan", "Its share until there is a plan; by default the same."),
    ("member.memory", "The part of the memory that it may hold, up to 1."),
    (
        "member.delay",
        "The milliseconds of search for which the others go first, each in proportion to its share.",
    ),
    (
        "member.your_parts",
        "In `auto`, whether your parts are added to its own, or it runs on them alone and only if there are any.",
    ),
    (
        "PUZZLE",
        "A section such as `[sokoban]`, `[maze]` or `[rush-hour]` has keys that hold for that puzzle alone.",
    ),
    ("PUZZLE.auto", "The options that `auto` has for that puzzle."),
    (
        "limits.time",
        "For each level: `\"500ms\"`, `\"1.5s\"`, `\"2m\"`, seconds, or `\"none\"`; 60 s by default.",
    ),
    (
        "limits.memory",
        "For the whole process: `\"2GB\"`, or megabytes; by default half of what is available.",
    ),
    ("limits.nodes", "Stops after this many expansions."),
    ("limits.first", "`true` stops at the first plan."),
    ("limits.gap", "Stop once (cost - bound) / cost is at most this, as in `\"5%\"`."),
    ("limits.threads", "The number of threads; all cores by default."),
    ("limits.seed", "The seed of every random choice; 0 by default."),
];

pub(super) fn help(key: &str) -> &'static str {
    KEYS.iter().find(|(known, _)| *known == key).map_or("", |&(_, help)| help)
}

/// The words that a key takes, if it takes only a few.
pub(super) fn words(key: &str) -> Vec<&'static str> {
    fn names<T>(words: &[(&'static str, T)]) -> Vec<&'static str> {
        words.iter().map(|(word, _)| *word).collect()
    }
    match key {
        "objective" => Objective::ALL.iter().map(|objective| objective.name()).collect(),
        "search.successors" => names(SUCCESSORS.words),
        "search.cycle_checking" => names(CYCLE_CHECKING.words),
        "search.goal_test" => names(GOAL_TEST.words),
        "search.tie_break" => names(TIE_BREAK.words),
        "member.your_parts" => names(&YOUR_PARTS),
        _ => Vec::new(),
    }
}

/// Every key, with its words and its help.
pub(crate) fn all() -> impl Iterator<Item = (&'static str, String)> {
    KEYS.iter().map(|&(key, help)| match words(key).join("`, `") {
        words if words.is_empty() => (key, help.to_owned()),
        words => (key, format!("One of `{words}`. {help}")),
    })
}
