//! Sliding tiles through the program and the library, on boards too large for brute force.

use anystar::formats::{self, Level};
use anystar::grid::Direction;
use anystar::search::{Choice, Estimate, Objective, Setup, Value};
use anystar::source::Source;
use anystar::{Outcome, Solver, Status, tiles};
use fastrand::Rng;

use crate::support::Folder;

/// A board with weights and a random goal, so many random moves away from it.
fn shuffled(width: usize, height: usize, moves: usize, rng: &mut Rng) -> Level {
    let mut goal: Vec<u8> = (0..=u8::MAX).take(width * height).collect();
    rng.shuffle(&mut goal);
    let weights: Vec<u64> = (1..goal.len()).map(|_| rng.u64(2..4)).collect();
    let solved = tiles::Level::new(width, goal.clone(), goal.clone(), &weights).unwrap();
    let (mut board, mut blank) = (goal.clone(), goal.iter().position(|&tile| tile == 0).unwrap());
    for _ in 0..moves {
        let to = solved.beside(blank, Direction::ALL[rng.usize(..4)]).unwrap_or(blank);
        board.swap(blank, to);
        blank = to;
    }
    tiles::Level::new(width, board, goal, &weights).unwrap().into()
}

fn solve(level: &Level, setup: Setup, nodes: Option<u64>) -> Outcome {
    let mut solver = Solver::new(setup);
    (solver.limits.threads, solver.limits.nodes) = (Some(1), nodes);
    let outcome = solver.solve_level(level, Objective::Cost, |_| {});
    assert!(outcome.error.is_none() && outcome.warnings.is_empty(), "{level:?}\n{outcome:?}");
    outcome
}

fn cost(outcome: &Outcome) -> u64 {
    outcome.best.as_ref().unwrap().cost
}

#[test]
fn row_by_row_solves_every_shape_with_any_goal() {
    let mut rng = Rng::with_seed(1);
    let small = (1..=6).flat_map(|width| (1..=6).map(move |height| (width, height))).skip(1);
    for (width, height) in small.cycle().take(210).chain([(16, 16), (16, 2), (2, 16), (3, 16), (16, 1)]) {
        let level = shuffled(width, height, 200 * width * height, &mut rng);
        assert!(solve(&level, Setup::new("row-by-row"), None).best.is_some(), "{level:?}");
    }
}

#[test]
fn shorten_improves_on_row_by_row() {
    let level = shuffled(7, 6, 20_000, &mut Rng::with_seed(2));
    let [first, shortened] =
        ["row-by-row", "shorten"].map(|name| cost(&solve(&level, Setup::new(name), Some(40_000))));
    assert!(shortened * 10 < first * 9, "{shortened} for {first}");
}

/// The property tests have at most five tiles, which make few groups and no reflection in a diagonal.
#[test]
fn pattern_databases_of_every_size_keep_the_optimum_and_save_nodes() {
    let (mut rng, mut nodes) = (Rng::with_seed(3), [0; 2]);
    for (width, height) in [(3, 3), (3, 3), (3, 3), (3, 3), (4, 4), (4, 4), (4, 3), (2, 5), (5, 5), (9, 8)] {
        let level = shuffled(width, height, if width * height < 10 { 400 } else { 40 }, &mut rng);
        let plain = solve(&level, Setup::new("astar").with_heuristic("manhattan"), None);
        for (size, strategy) in [(2, "astar"), (3, "idastar"), (if width == 3 { 5 } else { 3 }, "astar")] {
            let database = Choice::from("pattern-database")
                .with("tiles", Value::Integer(size))
                .with("grow", Value::Flag(false));
            let outcome =
                solve(&level, Setup::new(strategy).with_heuristic(Estimate::Plugin(database)), None);
            assert_eq!(
                (outcome.status, cost(&outcome)),
                (Status::Optimal, cost(&plain)),
                "{level:?}, groups of {size}"
            );
            if size == 5 {
                nodes = [nodes[0] + outcome.statistics.expanded, nodes[1] + plain.statistics.expanded];
            }
        }
    }
    assert!(nodes[0] * 2 < nodes[1], "{nodes:?}");
}

#[test]
fn a_table_that_an_earlier_level_has_left_changes_no_search() {
    let level = shuffled(3, 4, 300, &mut Rng::with_seed(5));
    let [first, again] = [(); 2].map(|()| solve(&level, Setup::default(), Some(20_000)).statistics);
    assert!(first == again && first.expanded > 2000, "{first:?}\n{again:?}");
}

#[test]
fn the_forms_of_a_board_read_alike() {
    let forms = [
        "1 2 3\n4 5 6\n_ 7 8",
        "1,2,3\r\n4,5,6\r\n0,7,8\r\n",
        "1 2 3 4 5 6 0 7 8",
        "17 1 2 3 4 5 6 0 7 8\n",
        "3\n 1  2  3\n 4  5  6\n 0  7  8\n",
        "[[1, 2, 3],\n [4, 5, 6],\n [0, 7, 8]]",
        "# A title\ngoal: 1 2 3 4 5 6 7 8 0\n\n1\t2\t3\n4\t5\t6\n0\t7\t8\n\n",
    ];
    let level: Level = forms[0].parse().unwrap();
    assert_eq!(level.replay("rr").unwrap().moves, 2);
    for form in forms {
        assert_eq!(form.parse::<Level>().as_ref(), Ok(&level), "{form}");
    }
    let count = |text: &str| formats::levels(&Source::new("text", text)).flatten().count();
    assert_eq!(
        [count("0 1 2 3\n1 0 2 3\n1 2 0 3\n1 2 3 0"), count("0 1 2 3\n4 5 6 7\n8 9 10 11\n12 13 14 15")],
        [4, 1]
    );
}

#[test]
fn any_board_is_written_so_that_it_reads_again() {
    let mut rng = Rng::with_seed(4);
    for (width, height) in (1..=16).flat_map(|width| [1, 2, 3, 4, 16].map(|height| (width, height))).skip(1) {
        let level = shuffled(width, height, 50, &mut rng);
        let text = level.file_text().unwrap();
        assert_eq!(text.parse::<Level>().as_ref(), Ok(&level), "{text}");
    }
}

#[test]
fn a_bad_board_is_refused_with_its_place_and_cause() {
    let too_wide = format!("{0}\n{0}", "1 ".repeat(17));
    for (text, place, cause) in [
        ("1 2 3\n4 5 5\n7 8 0", "2:5", "the tile 5 is there twice, and the tile 6 is missing"),
        ("1 2 3\n4 5 6\n7 8 9", "3:5", "the blank (0 or _) is missing"),
        ("1 2 3\n4 5\n6 7 0", "2:1", "ragged"),
        ("1 2 3\n4 0 5 # mine", "2:7", "a line of its own"),
        ("weight: 9 9 9 9 9\n1 2 3\n4 0 5", "1:1", "the only headings"),
        ("1 2\n3 0\n2 1\n0 3", "3:1", "an empty line between two boards"),
        ("1 2 3\n4 x 6\n7 8 0", "2:3", "from 1 to 8"),
        ("1 2 3 4 5 0", "1:1", "the line has 6 numbers"),
        ("goal: 1 2 3\n1 2\n3 0", "1:7", "the 4 numbers"),
        ("weights: 1 2\n1 2\n3 0", "1:10", "2 weights for 3 tiles"),
        ("weights: 1 -2 3\n1 2\n3 0", "1:12", "a weight is a whole number"),
        ("1 2\n3 0\ngoal: blank-first", "3:1", "belongs above"),
        (&too_wide, "1:1", "16x16"),
    ] {
        Folder::with("t.txt", text)
            .line("solve t.txt")
            .exits(2)
            .complains(&format!("t.txt:{place}"))
            .complains(cause);
    }
    Folder::with("t.txt", "1 2\n3 0")
        .line("solve t.txt --goal 1,2,2,0")
        .exits(2)
        .complains("--goal")
        .complains("twice");
}

#[test]
fn a_board_that_starts_solved_is_warned_of() {
    Folder::with("t.txt", "1 2\n3 0").line("solve t.txt").exits(0).complains("level 1 starts solved");
}

#[test]
fn a_heuristic_that_no_level_could_try_has_not_passed_its_audit() {
    let folder = Folder::with("t.txt", "2 1\n3 0");
    folder.line("audit t.txt --heuristic zero,disorder --format jsonl").prints(r#""result":"untested""#);
}

#[test]
fn the_wrong_parity_is_seen_at_once_and_the_other_goal_is_named() {
    let folder = Folder::with("t.txt", "1 0 2 3 4 5 6 7 8 9 10 11 12 13 14 15");
    let result = folder
        .line("solve t.txt --format jsonl")
        .exits(1)
        .prints("parity")
        .prints("--goal blank-first")
        .result();
    assert_eq!(result["expanded"], 0);
    assert_eq!(folder.line("solve t.txt --goal blank-first --format jsonl").exits(0).result()["plan"], "l");
}

#[test]
fn every_command_takes_a_board_and_its_goal() {
    let folder = Folder::with("t.txt", "weights: 10 0 0 0 0\n1 2 5\n3 4 _\n");
    folder
        .write("h.rhai", "fn estimate(state) { if state.tiles == level.goal { 0 } else { level.costs[1] } }");
    let run = |line: &str| folder.line(&format!("{line} --goal blank-first"));
    run("verify t.txt up,left,left").exits(0).prints("cost 13");
    run("replay t.txt ull").exits(0).prints("cost 13");
    run("replay t.txt ull --html t.html").exits(0);
    assert!(folder.read("t.html").contains(r#""frames":[{"cost":1,"moved":[[4,5]]"#));
    run("compare t.txt -s astar,bidirectional").exits(0).prints("optimal");
    run("solve t.txt --after u --objective moves").exits(0).prints("cost 3");
    run("audit t.txt --heuristic linear-conflict").exits(0).prints("360 states");
    if cfg!(feature = "script") {
        run("audit t.txt --heuristic h.rhai").exits(1).prints("the estimate is 11; the true cost is 1");
    }
}
