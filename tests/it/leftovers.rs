//! A search that is late, or never comes back from a plugin, costs later searches neither time nor needless memory.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::channel;
use std::sync::{Arc, RwLock};
use std::time::Duration;

use anystar::search::{Admissible, Choice, Objective, Plugin, Setup, Stop, Value};
use anystar::sokoban::{Position, Sokoban};
use anystar::{Cancel, Event, Outcome, Solver, Status};

use crate::support::{HALL, LONG};

const HANG: Duration = Duration::from_secs(120);
/// The memory limit leaves room for one table of this size, and not for two.
const TABLE: usize = 100 << 20;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Place {
    Build,
    Estimate,
    Destructor,
}

/// Catches the threads that come to one place in a plugin, while the test holds its lock.
#[derive(Clone, Default)]
struct Trap {
    lock: Arc<RwLock<()>>,
    is_sprung: Arc<AtomicBool>,
}

/// A heuristic's data.
struct Table {
    trap: Option<(Trap, Place)>,
    _bytes: Vec<u8>,
    _reservation: anystar::search::Reservation,
}

impl Table {
    fn pass(&self, place: Place) {
        if let Some((trap, _)) = self.trap.as_ref().filter(|(_, own)| *own == place) {
            trap.is_sprung.store(true, Relaxed);
            drop(trap.lock.read());
        }
    }
}

impl Drop for Table {
    fn drop(&mut self) {
        self.pass(Place::Destructor);
    }
}

/// A heuristic that holds `bytes`, of which it has asked for `reserved`.
fn plugin(name: &'static str, bytes: usize, reserved: usize, trap: Option<(Trap, Place)>) -> Plugin<Sokoban> {
    Plugin::<Sokoban>::heuristic(name, "for tests", Admissible::Always, move |context| {
        let reservation = context.budget().reserve(reserved)?;
        let table = Table { trap: trap.clone(), _bytes: vec![1; bytes], _reservation: reservation };
        table.pass(Place::Build);
        Ok(move |_: &Position| {
            table.pass(Place::Estimate);
            Some(0)
        })
    })
}

fn astar(heuristic: &str) -> Setup {
    Setup::new("astar").with_heuristic(heuristic)
}

fn portfolio(members: Vec<Setup>) -> Setup {
    Setup::new(Choice::from("portfolio").with("members", Value::Members(members)))
}

fn solve(solver: &mut Solver, setup: Setup, level: &str, on_event: impl FnMut(Event<'_>)) -> Outcome {
    solver.setup = setup;
    solver.solve_level(&level.parse().unwrap(), Objective::Cost, on_event)
}

/// Runs a search until it is caught in the trap, or ends.
fn abandon(solver: &mut Solver, setup: Setup, level: &str, trap: &Trap) {
    let cancel = solver.cancel.clone();
    solve(solver, setup, level, |_| {
        if trap.is_sprung.load(Relaxed) {
            cancel.cancel();
        }
    });
    solver.cancel = Cancel::default();
}

/// Runs the calling test in a process of its own, since memory and leftovers belong to the whole process.
fn alone(test: impl FnOnce() + Send + 'static) {
    const MARK: &str = "ANYSTAR_TEST_IS_ALONE";
    if std::env::var_os(MARK).is_some() {
        let (sender, ended) = channel();
        std::thread::spawn(move || {
            test();
            sender.send(())
        });
        return ended.recv_timeout(HANG).unwrap();
    }
    let name = std::thread::current().name().unwrap().to_owned();
    let mut command = std::process::Command::new(std::env::current_exe().unwrap());
    let ran = command.args(["--exact", &name]).env(MARK, "").output().unwrap();
    let printed = String::from_utf8_lossy(&ran.stdout);
    assert!(ran.status.success() && printed.contains("1 passed"), "{printed}");
}

#[test]
fn a_plugin_that_never_returns_holds_up_no_later_search() {
    alone(|| {
        let setups = [
            astar("trapped"),
            Setup::new("bidirectional").with_heuristic("trapped"),
            portfolio(vec![astar("trapped"), Setup::new("greedy").with_heuristic("trapped")]),
        ];
        for place in [Place::Build, Place::Estimate, Place::Destructor] {
            for setup in &setups {
                let (mut solver, trap) = (Solver::default(), Trap::default());
                std::mem::forget(trap.lock.write());
                solver.registry.add(plugin("trapped", 0, 0, Some((trap.clone(), place))));
                solver.limits.threads = Some(2);
                abandon(&mut solver, setup.clone(), HALL, &trap);
                assert_eq!(solve(&mut solver, astar("zero"), HALL, |_| ()).status, Status::Optimal);
            }
        }
    });
}

/// A solver with the heuristic `large`, and a memory limit that has room for one such.
#[cfg(target_os = "linux")]
fn tight_solver() -> Solver {
    let mut solver = Solver::default();
    let idle = solve(&mut solver, astar("zero"), HALL, |_| ()).peak_memory.unwrap();
    solver.limits.memory = Some(idle + TABLE * 3 / 2);
    solver.registry.add(plugin("large", TABLE, TABLE, None));
    solver
}

#[cfg(target_os = "linux")]
#[test]
fn the_next_search_gets_the_memory_of_one_that_comes_back_late() {
    alone(|| {
        let mut solver = tight_solver();
        let cases = [(Place::Estimate, TABLE), (Place::Destructor, TABLE), (Place::Destructor, 0)];
        for (place, reserved) in cases {
            // Memory belongs to the process, so it is handed from any solver to any other.
            let (mut earlier, trap) = (Solver::default(), Trap::default());
            let mut held = trap.lock.write().ok();
            earlier.registry.add(plugin("trapped", TABLE, reserved, Some((trap.clone(), place))));
            abandon(&mut earlier, astar("trapped"), HALL, &trap);
            let outcome = solve(&mut solver, astar("large"), HALL, |_| drop(held.take()));
            assert_eq!(outcome.status, Status::Optimal, "{place:?}, {reserved}: {outcome:?}");
            assert!(outcome.peak_memory <= solver.limits.memory, "{outcome:?}");
        }
    });
}

#[cfg(target_os = "linux")]
#[test]
fn memory_that_never_comes_back_counts_against_the_limit_and_is_named() {
    alone(|| {
        let (mut solver, trap) = (tight_solver(), Trap::default());
        std::mem::forget(trap.lock.write());
        solver.registry.add(plugin("trapped", TABLE, TABLE, Some((trap.clone(), Place::Estimate))));
        abandon(&mut solver, astar("trapped"), HALL, &trap);

        let cancel = solver.cancel.clone();
        assert_eq!(solve(&mut solver, astar("large"), HALL, |_| cancel.cancel()).stopped, Stop::Interrupt);
        solver.cancel = Cancel::default();
        // The first waits for the memory in vain, and the second no longer does.
        for _ in 0..2 {
            let outcome = solve(&mut solver, astar("large"), HALL, |_| ());
            assert_eq!(outcome.stopped, Stop::Memory);
            assert!(outcome.peak_memory <= solver.limits.memory, "{outcome:?}");
            assert!(outcome.notes.iter().any(|note| note.contains("has not come back")), "{outcome:?}");
        }
        assert_eq!(solve(&mut solver, astar("zero"), HALL, |_| ()).status, Status::Optimal);
    });
}

#[cfg(target_os = "linux")]
#[test]
fn a_member_that_never_returns_does_not_keep_the_tables_of_the_others() {
    alone(|| {
        let mut solver = tight_solver();
        for (threads, name) in [(1, "trapped"), (2, "trapped-too")] {
            let trap = Trap::default();
            std::mem::forget(trap.lock.write());
            solver.registry.add(plugin(name, 0, 0, Some((trap.clone(), Place::Estimate))));
            solver.limits.threads = Some(threads);
            abandon(&mut solver, portfolio(vec![astar("large"), astar(name)]), LONG, &trap);
            let outcome = solve(&mut solver, astar("large"), HALL, |_| ());
            assert_eq!(outcome.status, Status::Optimal, "{outcome:?}");
        }
    });
}

#[cfg(feature = "script")]
#[test]
fn an_endless_script_holds_up_no_level_and_no_strategy() {
    let script = "fn estimate(state) { loop { try { loop {} } catch {} } }";
    let folder = crate::support::Folder::with("endless.rhai", script);
    folder.write("hall.txt", HALL);
    for jobs in [1, 2] {
        let search =
            "solve hall.txt hall.txt -s astar,greedy --heuristic endless.rhai -t 100ms --format jsonl";
        let results = folder.line(&format!("{search} --jobs {jobs}")).exits(3).events("result");
        assert!(
            results.len() == 4 && results.iter().all(|result| result["stopped"] == "time"),
            "{results:?}"
        );
    }
}
