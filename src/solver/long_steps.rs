//! No strategy and no part may work for long without polling the budget, or keep a portfolio's other members waiting.
//!
//! The measure is the effort clock, so the tests give the same verdict on any machine. `ANYSTAR_EFFORT` sets the
//! milliseconds for each search. To look deeper:
//!
//! ```text
//! ANYSTAR_EFFORT=2000 cargo test --profile quick --lib long_steps
//! ```

use std::time::Duration;

use crate::config::auto;
use crate::formats::Level;
use crate::search::effort::{self, Effort, MILLISECOND, Slice, Stopwatch};
use crate::search::schedule::LONGEST_TURN;
use crate::search::{Budget, Kind, Objective, Progress, Setup, Stride, watchdog};
use crate::{Registry, Solver};

const LONGEST_STEP: Effort = 40 * MILLISECOND;

/// A square room with a piece on every so many squares of a lattice, and as many goals.
fn room(size: usize, pieces: usize, [wall, player, piece, goal]: [char; 4]) -> Level {
    let mut rows = vec![vec![wall; size + 2]; size + 2];
    rows[1..=size].iter_mut().for_each(|row| row[1..=size].fill(' '));
    rows[1][1] = player;
    let mut random = fastrand::Rng::with_seed(1);
    for (first, symbol) in [(2, piece), (3, goal)] {
        let lattice = (first..size).step_by(2).flat_map(|y| (first..size).step_by(2).map(move |x| (y, x)));
        random.choose_multiple(lattice, pieces).into_iter().for_each(|(y, x)| rows[y][x] = symbol);
    }
    rows.into_iter().map(String::from_iter).collect::<Vec<_>>().join("\n").parse().unwrap()
}

fn sokoban_room(size: usize, stones: usize) -> Level {
    room(size, stones, ['#', '@', '$', '.'])
}

/// Every strategy with its defaults, and every part under a plain one.
fn setups(registry: &Registry, puzzle: &str) -> Vec<(&'static str, Setup)> {
    let plugins = registry.plugins_for(puzzle).filter(|about| about.name != "script");
    let setup = |about: &crate::search::About| {
        let (plain, part) = (Setup::new("greedy"), Some(vec![about.name.into()]));
        let setup = match about.kind {
            Kind::Strategy => auto::spelled_out(&Setup::new(about.name), registry, puzzle),
            Kind::Heuristic => plain.with_heuristic(about.name),
            Kind::Deadlock => Setup { deadlocks: part, ..plain.with_heuristic("zero") },
            Kind::Pruning => Setup { pruning: part, ..plain.with_heuristic("zero") },
            _ => return None,
        };
        Some((about.name, setup))
    };
    plugins.filter_map(setup).collect()
}

/// Runs one search for so much effort. Gives its longest step between polls, and its longest turn after the start.
fn watch(level: &Level, objective: Objective, setup: &Setup, effort: Effort) -> (watchdog::Longest, Effort) {
    let run = Solver::default().level_session(level, objective, || Duration::ZERO).run;
    let mut longest_turn = 0;
    let longest = watchdog::watch(effort, || {
        let Ok(mut search) = run.search(setup) else { return };
        while run.budget.check().is_ok() {
            let turn = Stopwatch::start();
            let progress = search.advance(Slice::new(MILLISECOND));
            longest_turn = longest_turn.max(turn.elapsed());
            if progress != Ok(Progress::Running) {
                break;
            }
        }
    });
    (longest, longest_turn)
}

fn assert_short_steps(level: &Level) {
    let allowance = std::env::var("ANYSTAR_EFFORT").map_or(5, |it| it.parse().unwrap()) * MILLISECOND;
    let mut findings = Vec::new();
    for (name, setup) in setups(&Registry::default(), level.puzzle_name()) {
        let ((step, poll), _) = watch(level, Objective::Cost, &setup, allowance);
        if step > LONGEST_STEP {
            findings.push(format!("`{name}` works for {} ms before it polls at {poll}", step / MILLISECOND));
        }
    }
    assert!(findings.is_empty(), "{}", findings.join("\n"));
}

#[test]
fn every_plugin_polls_in_an_open_room() {
    assert_short_steps(&sokoban_room(19, 10));
}

#[test]
fn every_plugin_polls_in_a_crowded_hall() {
    assert_short_steps(&sokoban_room(44, 150));
}

#[test]
fn macro_moves_are_cut_short_on_a_huge_board() {
    let mut setup = Setup::new("greedy").with_heuristic("manhattan");
    setup.search.successors = Some(Stride::Macros);
    let ((step, poll), _) = watch(&sokoban_room(150, 30), Objective::Pushes, &setup, 20 * MILLISECOND);
    assert!(step <= LONGEST_STEP, "{} ms before {poll}", step / MILLISECOND);
}

#[test]
fn every_plugin_polls_in_a_large_maze_and_a_large_car_park() {
    assert_short_steps(&room(120, 500, ['%', 'P', '.', '.']));
    assert_short_steps(&include_str!("../../maps/rush-hour/05-ferry-deck.txt").parse().unwrap());
}

#[test]
fn every_plugin_polls_on_a_large_board_of_tiles_and_on_a_large_grid() {
    assert_short_steps(&include_str!("../../maps/tiles/06-ninety-nine.txt").parse().unwrap());
    let rows = [".".repeat(200), format!("{:@<199}.", ""), ".".repeat(200), format!(".{:@<199}", "")]
        .join("\n")
        + "\n";
    assert_short_steps(
        &format!("start = [0, 0]\ngoal = [0, 198]\nterrain = {:?}", rows.repeat(50)).parse().unwrap(),
    );
}

#[test]
fn the_linear_programme_keeps_no_member_of_auto_waiting() {
    let setup = auto::spelled_out(&Setup::default(), &Registry::default(), "sokoban");
    let (_, turn) = watch(&sokoban_room(19, 10), Objective::Cost, &setup, 400 * MILLISECOND);
    assert!(turn <= LONGEST_TURN + LONGEST_STEP, "a turn takes {} ms", turn / MILLISECOND);
}

#[test]
fn the_watchdog_sees_a_long_step_and_ends_the_work() {
    let budget = Budget::new(0, None);
    let (step, poll) = watchdog::watch(100, || {
        for length in [10, 70, 30] {
            assert!(budget.check().is_ok());
            effort::spend(length);
        }
        assert!(budget.check().is_err());
    });
    assert_eq!((step, poll.file()), (70, file!()));
}
