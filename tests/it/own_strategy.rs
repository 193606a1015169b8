//! What the seams for strategies give to another crate: claims, limits, finders, sessions and an observer.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use anystar::config::Config;
use anystar::formats::Level;
use anystar::maze::Maze;
use anystar::search::effort::{self, MILLISECOND, Slice};
use anystar::search::{FindStatus, Finder, FinderRole, Halt, Objective, Plugin, Puzzle, Setup, Stop, Stride};
use anystar::sokoban::{Move, Sokoban};
use anystar::{Event, Outcome, Registry, Solver, Status};

use crate::support::{LONG, STUCK};

#[expect(dead_code, reason = "its `main` is not called here")]
#[path = "../../examples/textbook_astar.rs"]
pub mod textbook_astar;

const COURTYARD: &str = include_str!("../../maps/sokoban/07-courtyard.txt");
const MAZE: &str = include_str!("../../maps/maze/02-four-posts.txt");
const JAM: &str = include_str!("../../maps/rush-hour/01-side-street.txt");

fn solver(settings: &[&str], puzzle: &str) -> Solver {
    let (mut registry, mut config) = (Registry::default(), Config::default());
    registry.add_strategy(textbook_astar::strategy());
    for setting in settings {
        config.set(setting).unwrap();
    }
    let mut settings = config.resolve(&registry, puzzle).unwrap();
    let mut solver = Solver::with_registry(registry);
    (solver.setup, solver.limits) = (settings.setups.remove(0), settings.limits);
    solver.limits.threads = Some(1);
    solver
}

fn solve(level: &str, settings: &[&str]) -> Outcome {
    let level: Level = level.parse().unwrap();
    solver(settings, level.puzzle_name()).solve_level(&level, Objective::Cost, |_| {})
}

fn sokoban(level: &str) -> Sokoban {
    let Ok(Level::Sokoban(level)) = level.parse() else { panic!("{level}") };
    Sokoban::new(level, Objective::Cost)
}

#[test]
fn the_example_proves_the_optimum_of_every_puzzle() {
    for level in [COURTYARD, MAZE, JAM] {
        let (own, built_in) = (solve(level, &["strategy=textbook-astar"]), solve(level, &["strategy=astar"]));
        assert_eq!((own.status, own.proved_by), (Status::Optimal, Some("textbook-astar")));
        assert_eq!(own.lower_bound, built_in.lower_bound);
        let counts = own.statistics;
        assert!(
            0 < counts.expanded && counts.expanded <= counts.stored && counts.stored <= counts.generated + 1
        );
    }
    assert_eq!(solve(STUCK, &["strategy=textbook-astar"]).status, Status::Unsolvable);
}

#[test]
fn it_proves_nothing_with_a_heuristic_that_may_overestimate() {
    let outcome = solve(COURTYARD, &["strategy=textbook-astar", "heuristic=greedy-chain"]);
    assert_eq!((outcome.status, outcome.lower_bound), (Status::Solved, None));
    assert!(outcome.notes[0].contains("`greedy-chain` is not known to be admissible"));
}

#[test]
fn it_keeps_the_limits_warns_of_what_it_ignores_and_can_be_a_member() {
    let cut = solve(LONG, &["strategy=textbook-astar", "limits.nodes=50", "search.tie_break=fifo"]);
    assert_eq!((cut.stopped, cut.statistics.expanded), (Stop::Nodes, 50));
    assert_eq!(cut.warnings, ["`textbook-astar` ignores `search.tie_break`"]);
    let together = solve(COURTYARD, &["strategy=portfolio", "strategy.members=['greedy', 'textbook-astar']"]);
    assert_eq!((together.status, together.proved_by), (Status::Optimal, Some("textbook-astar")));
}

/// Gives one plan, in which every push goes to the first square that it can.
struct FirstPushes(Option<Arc<Sokoban>>);

impl Finder<Sokoban> for FirstPushes {
    fn find(&mut self, _: Slice) -> Result<FindStatus<Move>, Halt> {
        let Some(puzzle) = self.0.take() else { return Ok(FindStatus::Over) };
        let (mut position, mut pushes) = (puzzle.start(), Vec::new());
        while !puzzle.is_goal(&position) {
            let mut moves = Vec::new();
            puzzle.moves(&position, Stride::Leaps, &mut moves);
            puzzle.apply(&mut position, moves[0].0);
            pushes.push(moves[0].0);
        }
        Ok(FindStatus::Found(pushes))
    }
}

#[test]
fn improve_takes_its_first_plans_from_any_registered_finder() {
    let mut solver = solver(
        &["strategy=improve", "strategy.first_plans=['textbook-astar']", "limits.first=true"],
        "sokoban",
    );
    let plugin = Plugin::<Sokoban>::from(textbook_astar::strategy());
    solver.registry.add(
        plugin.with_finder(|run, _| Ok(Some(Box::new(FirstPushes(Some(run.puzzle()))))), FinderRole::First),
    );
    let outcome = solver.solve(sokoban("########\n#@ $  .#\n########"), |_| {});
    let best = outcome.best.unwrap();
    // Its own search would have counted a part.
    assert_eq!((&*best.plan, best.found_by, outcome.statistics.parts.len()), ("rRRR", "textbook-astar", 0));
}

#[test]
fn a_session_makes_the_same_search_on_this_thread() {
    for strategy in ["strategy=auto", "strategy=anytime-astar"] {
        let mut session =
            solver(&[strategy], "sokoban").session(sokoban(COURTYARD), || Duration::from_secs(7));
        let (before, mut plans) = (effort::Stopwatch::start(), Vec::new());
        let mut step = || {
            session.step(MILLISECOND / 10, |event| {
                if let Event::Solution(solution) = event {
                    plans.push(solution.clone());
                }
            })
        };
        let steps = (0..100_000).take_while(|_| step().is_none()).count();
        let (outcome, whole) = (step().unwrap(), solve(COURTYARD, &[strategy]));
        assert!(steps > 2 && before.elapsed() >= outcome.statistics.effort && outcome.statistics.effort > 0);
        assert_eq!((outcome.status, outcome.lower_bound), (Status::Optimal, whole.lower_bound));
        assert_eq!((plans.last(), plans[0].elapsed), (outcome.best.as_ref(), Duration::from_secs(7)));
        assert_eq!(outcome.statistics.expanded, whole.statistics.expanded, "{strategy}");
    }
}

#[test]
fn a_session_ends_by_the_clock_that_it_is_given_or_by_a_cancel_and_keeps_its_plan() {
    for stop in [Stop::Time, Stop::Interrupt] {
        let (mut solver, seconds) = (solver(&["limits.time=100"], "sokoban"), Arc::new(AtomicU64::new(0)));
        let clock = seconds.clone();
        let mut session = solver.session(sokoban(LONG), move || Duration::from_secs(clock.load(Relaxed)));
        let mut has_plan = false;
        while !has_plan {
            assert!(
                session.step(MILLISECOND, |event| has_plan |= matches!(event, Event::Solution(_))).is_none()
            );
        }
        if stop == Stop::Time {
            seconds.store(100, Relaxed);
        } else {
            solver.cancel.cancel();
        }
        let outcome = session.step(MILLISECOND, |_| {}).unwrap();
        assert_eq!((outcome.status, outcome.stopped), (Status::Solved, stop));
    }
}

#[test]
fn a_session_explains_a_level_with_no_plan() {
    let mut session = Solver::default().session(sokoban(STUCK), || Duration::ZERO);
    let outcome = (0..100).find_map(|_| session.step(MILLISECOND, |_| {})).unwrap();
    assert_eq!(outcome.notes, ["no stone can fill the goal in row 4, column 6"]);
}

#[test]
fn an_observer_sees_each_expansion_and_changes_nothing() {
    let level: Level = MAZE.parse().unwrap();
    for strategy in ["bfs", "astar", "idastar", "beam"] {
        let (mut solver, seen) = (Solver::new(Setup::new(strategy)), Arc::new(Mutex::new(Vec::new())));
        let plain = solver.solve_level(&level, Objective::Cost, |_| {});
        let squares = seen.clone();
        solver.observe::<Maze>(move |node| squares.lock().unwrap().push(node.puzzle.player(node.state)));
        let observed = solver.solve_level(&level, Objective::Cost, |_| {});
        assert_eq!(observed.statistics, plain.statistics, "{strategy}");
        assert_eq!(seen.lock().unwrap().len() as u64, plain.statistics.expanded, "{strategy}");
    }
}
