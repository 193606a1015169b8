//! A puzzle from outside the crate: the example that has the whole command line, and one that takes every default.

use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::channel;
use std::time::Duration;

use anystar::audit::{Quality, Scope, Selection};
use anystar::config::Config;
use anystar::formats::{Entry, Level, PlanFile};
use anystar::grid::Point;
use anystar::playable::{Notation, Playable};
use anystar::report::{Message, Replay, Subject, Take};
use anystar::search::effort::MILLISECOND;
use anystar::search::{Cost, Diagnose, Diagnosis, Objective, PlanError, Puzzle, Stride, Tally};
use anystar::source::Source;
use anystar::{Batch, Job, News, Registry, Solver, Status};
use serde_json::{Value, json};

use crate::support::{Folder, HALL, Ran};

/// The only shortest plans are `ll` and `uul`.
const BOARDS: &str =
    "fifteen\n1 2 0 3 4 5 6 7 8 9 10 11 12 13 14 15\n1 5 2 3 4 9 6 7 8 0 10 11 12 13 14 15\n";

/// The program of `examples/fifteen_puzzle.rs`, about to run in `folder`.
fn command(folder: &Folder, arguments: &str) -> Command {
    let name = format!("examples/fifteen_puzzle{}", std::env::consts::EXE_SUFFIX);
    let program = Path::new(env!("CARGO_BIN_EXE_anystar")).with_file_name(name);
    assert!(
        program.exists(),
        "a plain `cargo test` builds the examples, and `--test it` needs `--examples` too"
    );
    let mut command = Command::new(program);
    command
        .args(arguments.split(' '))
        .current_dir(folder.path(""))
        .stdin(Stdio::null())
        .stdout(Stdio::piped());
    command
}

fn run(folder: &Folder, arguments: &str) -> Ran {
    command(folder, arguments).output().unwrap().into()
}

#[test]
fn every_format_is_written_and_verified() {
    let folder = Folder::with("boards.txt", BOARDS);
    run(&folder, "solve boards.txt -j 2").exits(0).prints("\n   1  2  .  3\n").prints("optimal, cost 3");
    for format in ["text", "jsonl", "ares", "ares-json"] {
        run(&folder, &format!("solve boards.txt --level 2 --format {format} -o {format}.out")).exits(0);
        run(&folder, &format!("verify boards.txt {format}.out --level 2")).exits(0).prints("valid, cost 3");
    }
    run(&folder, "verify boards.txt l,u").exits(1).prints("move 2 slides no tile");
    run(&folder, "solve boards.txt --format sok -o out.sok")
        .exits(2)
        .complains("SOK has no form for fifteen");
    run(&folder, "solve boards.txt --in-place").exits(2).complains("SOK and XSB files only");
    assert_eq!(folder.read("boards.txt"), BOARDS);
}

#[test]
fn the_registration_brings_objectives_members_and_plugins() {
    let folder = Folder::with("boards.txt", BOARDS);
    let result = run(&folder, "solve boards.txt --level 1 --after r --format jsonl").exits(0).result();
    assert_eq!(result["plan"], "rlll");
    let result = run(&folder, "solve boards.txt --level 1 --format jsonl --threads 1").exits(0).result();
    assert_eq!(result["setup"]["members"][0]["heuristic"], "manhattan");
    run(&folder, "solve boards.txt --show-config").exits(0).prints("idastar");
    run(&folder, "solve boards.txt --objective pushes").exits(2).complains("fifteen objective");
    run(&folder, "list heuristics").exits(0).prints("manhattan (fifteen, default; admissible)");
    folder.write("hall.txt", HALL);
    run(&folder, "solve hall.txt").exits(0).prints("optimal, cost 10");
    folder.write("swapped.txt", BOARDS.replace("14 15", "15 14"));
    run(&folder, "solve swapped.txt").exits(1).prints("two tiles are swapped");
}

#[test]
fn bad_input_is_named_by_file_and_line() {
    let folder = Folder::with("bad.txt", BOARDS.replace("1 5 2", "1 5 5"));
    let cause = "bad.txt:3:5: this tile is there twice";
    for name in
        ["solve bad.txt", "verify bad.txt ll", "audit bad.txt", "replay bad.txt ll", "compare bad.txt"]
    {
        run(&folder, &format!("{name} --level 2")).exits(2).complains(cause);
    }
    run(&folder, "solve bad.txt").exits(2).prints("optimal, cost 2");
    run(&folder, "solve bad.txt --level 3").exits(2).complains("the last is level 2");
}

#[test]
fn configurations_are_compared() {
    let folder = Folder::with("boards.txt", BOARDS);
    run(&folder, "compare boards.txt -s astar,bfs --ablate --jsonl runs.jsonl").exits(0).prints("manhattan");
    let runs = folder.read("runs.jsonl");
    assert_eq!(runs.matches(r#""status":"optimal""#).count(), 6, "{runs}");
}

#[cfg(feature = "script")]
#[test]
fn a_script_sees_the_tiles_and_is_audited() {
    let folder = Folder::with("boards.txt", BOARDS);
    folder.write("gap.rhai", "fn estimate(state) { 3 * state.tiles.index_of(0) }");
    let audit = |more| run(&folder, &format!("audit boards.txt --level 2 {more}"));
    audit("--states 100 --samples 5").exits(0).prints("a sample of").prints("admissible here");
    audit("--along uul --heuristic gap.rhai")
        .exits(1)
        .prints("the 4 states along")
        .prints("     1  .  2  3\n");
}

/// What a page of `replay --html` was given.
fn data_of(page: &str) -> Value {
    let data = page.split("type=\"application/json\">").nth(1).unwrap();
    serde_json::from_str(data.split("</script>").next().unwrap()).unwrap()
}

#[test]
fn a_plan_is_replayed_in_frames_and_as_a_page() {
    let folder = Folder::with("boards.txt", BOARDS);
    run(&folder, "replay boards.txt ll").exits(0).prints("step 2 of 2, cost 2 (l)\n .  1  2  3\n");
    let data = data_of(&run(&folder, "replay boards.txt ll --html -").exits(0).stdout);
    assert_eq!(data["scene"]["pieces"][1], json!({ "kind": "tile", "square": 1, "label": "2" }));
    assert_eq!(data["takes"][0]["frames"][0], json!({ "cost": 1, "moved": [[1, 2]], "text": [] }));
}

#[cfg(feature = "server")]
#[test]
fn the_server_shows_and_solves_its_levels() {
    let folder = Folder::with("boards.txt", BOARDS);
    folder.write("bad.txt", "fifteen\n1 2 3\n");
    let server = crate::serve::Server::of(command(&folder, "serve . --port 0"), folder);
    let level = |name| server.ask("level", &json!({ "name": name, "number": 1 }));
    assert_eq!(
        (&level("boards.txt")["count"], &level("boards.txt")["scene"]["puzzle"]),
        (&json!(2), &json!("fifteen"))
    );
    assert!(level("bad.txt")["problem"].as_str().unwrap().starts_with("bad.txt:2:1: a level has 16 tiles"));
    let events: Vec<_> = server.solve("boards.txt", "strategy = 'astar'").unwrap().collect();
    let solution = events.iter().find(|event| event["event"] == "solution").unwrap();
    assert_eq!((&solution["plan"], &solution["frames"][1]["cost"]), (&json!("ll"), &json!(2)));
    assert_eq!(events.last().unwrap()["status"], "optimal");
}

/// Take a number down to 0, by 2 or by 4 at a time. An odd one has no plan.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Countdown(u64);

impl Puzzle for Countdown {
    const NAME: &'static str = "countdown";
    type State = u64;
    type Move = u64;

    fn start(&self) -> u64 {
        self.0
    }

    fn is_goal(&self, number: &u64) -> bool {
        *number == 0
    }

    fn moves(&self, number: &u64, _: Stride, moves: &mut Vec<(u64, Cost)>) {
        moves.extend([(2, 1), (4, 1)].into_iter().filter(|(amount, _)| amount <= number));
    }

    fn apply(&self, number: &mut u64, amount: u64) {
        *number -= amount;
    }

    fn packed_bits(&self) -> usize {
        8
    }

    fn pack(&self, number: &u64, _: Stride, words: &mut [u64]) {
        words[0] = *number;
    }

    fn unpack(&self, words: &[u64], number: &mut u64) {
        *number = words[0];
    }

    fn write_plan(&self, moves: &[u64]) -> String {
        moves.iter().map(|amount| format!("take{amount}")).collect::<Vec<_>>().join(" ")
    }

    fn replay(&self, plan: &str) -> Result<Tally, PlanError> {
        let moves = Notation::Words.split(plan);
        match self.after(&moves) {
            (_, Tally { moves: legal, .. }) if legal < moves.len() as u64 => {
                Err(PlanError::Illegal { number: legal as usize + 1, reason: "cannot be taken".to_owned() })
            }
            (Self(0), tally) => Ok(tally),
            (Self(left), _) => Err(PlanError::Unfinished(format!("{left} are left"))),
        }
    }
}

impl Playable for Countdown {
    type Puzzle = Self;

    const NOTATION: Notation = Notation::Words;
    const AUTO: &str = "[countdown.auto]\nmembers = ['astra']";
    const DIAGNOSE: Option<Diagnose> = Some(|run, _| {
        let mut diagnosis = Diagnosis::default();
        diagnosis.reason = format!("{} is odd", run.puzzle::<Self>().0);
        diagnosis.at_fault.push(Point::new(0, 0));
        Ok(Some(diagnosis))
    });

    fn puzzle(&self, _: Objective) -> Self {
        self.clone()
    }

    fn after(&self, moves: &[&str]) -> (Self, Tally) {
        let take = |left: &mut u64, word: &&str| {
            *left = left.checked_sub([("take2", 2), ("take4", 4)].iter().find(|it| it.0 == *word)?.1)?;
            Some(*left)
        };
        let numbers: Vec<_> = moves.iter().scan(self.0, take).collect();
        (Self(numbers.last().copied().unwrap_or(self.0)), Tally::of_moves(numbers.len() as u64))
    }

    fn rows(&self) -> Vec<String> {
        vec![self.0.to_string()]
    }
}

fn solver() -> Solver {
    let mut registry = Registry::default();
    registry.add_puzzle::<Countdown>();
    Solver::with_registry(registry)
}

#[test]
fn a_small_puzzle_takes_the_defaults() {
    let level = Level::from(Countdown(6));
    assert_eq!(level.read_plan("take2,\n take4").unwrap(), "take2 take4");
    assert_eq!(level.after("take4").unwrap().downcast_ref(), Some(&Countdown(2)));
    assert!(level == Countdown(6).into() && level != Countdown(4).into());

    let mut take = Take::default();
    take.plan = Some("take2 take4".to_owned());
    let data = data_of(&Replay::new(String::new(), level.clone(), Objective::Cost, vec![take]).html());
    assert_eq!(
        (&data["scene"]["text"], &data["takes"][0]["frames"][0]["text"]),
        (&json!(["6"]), &json!(["4"]))
    );

    let ares = Source::new("out", "A*\nSteps: 2, Weight: 0\ntake4 take2\n");
    assert_eq!(
        PlanFile::new(ares).unwrap().best_plan(&level.clone().into(), Objective::Cost).unwrap(),
        "take4 take2"
    );

    let audit = solver().audit(&level, Objective::Cost, &Scope::new(None)).unwrap();
    assert!(audit.is_exhaustive && audit.verdict(Quality::Admissible) == Some(true));
    let along = |plan: &str| solver().label(&level, Objective::Cost, Selection::Along(plan.to_owned()));
    assert_eq!(along("take2 take2 take2").unwrap().costs, [3, 2, 1, 0].map(Some));
    assert_eq!(along("take2").err().unwrap(), "the plan ends too soon: 4 are left");
}

#[test]
fn a_level_of_a_built_in_puzzle_keeps_its_variant() {
    let level: Level = HALL.parse().unwrap();
    assert_eq!(Level::from(level.downcast_ref::<anystar::sokoban::Level>().unwrap().clone()), level);
}

#[test]
fn a_mistake_in_the_registered_members_is_a_warning() {
    let warnings = Config::default().warnings(&solver().registry, "countdown");
    assert!(warnings[0].headline().starts_with("the `auto` of countdown:2:"), "{warnings:?}");
}

#[test]
fn a_session_explains_a_level_with_no_plan() {
    let mut session = solver().level_session(&Countdown(7).into(), Objective::Cost, || Duration::ZERO);
    let outcome = std::iter::repeat_with(|| session.step(MILLISECOND, |_| {})).flatten().next().unwrap();
    assert_eq!((outcome.status, outcome.notes[0].as_str()), (Status::Unsolvable, "7 is odd"));
    assert_eq!(outcome.at_fault, [Point::new(0, 0)]);
}

/// Programs had puzzles of their own called `grid` before that name was built in.
#[test]
fn a_puzzle_takes_the_place_of_a_built_in_one_of_its_name() {
    struct Line;

    impl Puzzle for Line {
        const NAME: &'static str = "grid";
        type State = u8;
        type Move = ();

        fn objective(&self) -> Objective {
            Objective::Moves
        }

        fn start(&self) -> u8 {
            3
        }

        fn is_goal(&self, left: &u8) -> bool {
            *left == 0
        }

        fn moves(&self, left: &u8, _: Stride, moves: &mut Vec<((), Cost)>) {
            moves.extend((*left > 0).then_some(((), 1)));
        }

        fn apply(&self, left: &mut u8, (): ()) {
            *left -= 1;
        }

        fn packed_bits(&self) -> usize {
            8
        }

        fn pack(&self, left: &u8, _: Stride, words: &mut [u64]) {
            words[0] = (*left).into();
        }

        fn unpack(&self, words: &[u64], left: &mut u8) {
            *left = words[0] as u8;
        }

        fn write_plan(&self, moves: &[()]) -> String {
            "r".repeat(moves.len())
        }

        fn replay(&self, plan: &str) -> Result<Tally, PlanError> {
            (plan == "rrr").then(|| Tally::of_moves(3)).ok_or_else(|| PlanError::Unfinished(plan.to_owned()))
        }
    }

    let mut solver = Solver::default();
    solver.registry.add(anystar::search::Plugin::<Line>::condition("long", "never", |_, _| false));
    assert!(solver.registry.plugins_for("grid").all(|about| about.name != "octile"));
    let outcome = solver.solve(Line, |_| {});
    assert_eq!((outcome.status, outcome.lower_bound), (Status::Optimal, Some(3)), "{:?}", outcome.error);
}

#[test]
fn a_batch_reports_on_every_level() {
    let (mut batch, (sender, results)) = (Batch::new(solver(), 2), channel());
    let settings = Config::default().resolve(&batch.solver().registry, "countdown").unwrap();
    for number in [4, 8, 12] {
        let (entry, sender) = (Entry::from(Level::from(Countdown(number))), sender.clone());
        batch.submit(Job::new(entry.level.clone(), settings.clone()), move |news| {
            if let News::Ended(outcome) = news {
                sender
                    .send(json!(Message::result(Subject::new("numbers", &entry, "auto"), &outcome)))
                    .unwrap();
            }
        });
    }
    batch.finish().unwrap();
    let mut costs: Vec<_> = results.try_iter().map(|result| result["cost"].as_u64().unwrap()).collect();
    costs.sort_unstable();
    assert_eq!(costs, [1, 2, 3]);
}
