//! Mazes and Rush Hour through the program, on boards too large for brute force.

use crate::support::{Folder, Ran, project_file};

fn solve(file: &str, flags: &str) -> Ran {
    let fixed = ["solve", file, "--format", "jsonl", "--threads", "1"];
    Folder::new().run(&fixed.into_iter().chain(flags.split(' ')).collect::<Vec<_>>())
}

#[test]
fn every_map_has_a_plan_but_the_unsolvable_ones() {
    for (folder, hopeless) in [
        ("maps/maze", "06-sealed.txt"),
        ("maps/rush-hour", "04-gridlock.txt"),
        ("maps/tiles", "03-swapped.txt"),
        ("maps/grid", "03-island.toml"),
    ] {
        let results = solve(&project_file(folder), "--first").exits(1).events("result");
        assert!(results.len() >= 5);
        for result in results {
            assert_eq!(result["plan"].is_null(), result["file"].as_str().unwrap().ends_with(hopeless));
        }
    }
}

#[test]
fn a_maze_is_drawn_with_its_path_and_the_order_of_its_dots() {
    let ran = Folder::with("maze.txt", "%%%%%%%\n%.P  .%\n%%%%%%%\n").line("solve maze.txt").exits(0);
    ran.prints("lrrrr").prints("%>P>>.%").prints("%% 1 P     2%%");
}

#[test]
fn the_exact_methods_for_mazes_agree() {
    let costs = ["-s sweep", "-c dots", "-s astar --heuristic held-karp"].map(|flags| {
        let result = solve(&project_file("maps/maze/03-crumbs.txt"), flags).exits(0).result();
        assert_eq!(result["status"], "optimal", "{flags}");
        result["cost"].clone()
    });
    assert!(costs.iter().all(|cost| *cost == costs[0]), "{costs:?}");
}

#[test]
fn shorten_reaches_the_optimum_that_relax_proves() {
    let board = project_file("maps/rush-hour/03-market-day.txt");
    let proved = solve(&board, "-s relax").exits(0).result();
    let shortened = solve(&board, "-s shorten --nodes 50000").exits(0).result();
    assert_eq!(proved["status"], "optimal");
    assert_eq!(shortened["status"], "solved");
    assert_eq!(shortened["cost"], proved["cost"]);
}

#[test]
fn a_board_of_the_largest_size_is_solved() {
    let mut rows = vec![".".repeat(16); 16];
    rows[14] = format!("{:.>16}", "A");
    rows[15] = format!("XX{:.>14}", "A");
    let folder = Folder::with("board.txt", rows.join("\n"));
    for strategy in ["auto", "flood", "relax", "shorten", "idastar"] {
        let line = format!("solve board.txt -s {strategy} --objective steps --format jsonl");
        assert_eq!(folder.line(&line).exits(0).result()["cost"], 15, "{strategy}");
    }
}

#[test]
fn no_strategy_overflows_the_stack_on_a_long_corridor() {
    let (wall, floor) = ("%".repeat(255), " ".repeat(252));
    let bend = |y: usize| if y % 4 == 2 { format!("{:%>254}%", " ") } else { format!("%{:%<254}", " ") };
    let mut rows: Vec<_> =
        (0..255).map(|y| if y % 2 == 1 { format!("% {floor}%") } else { bend(y) }).collect();
    (rows[1], rows[253]) = (format!("%P{floor}%"), format!("%{floor}.%"));
    (rows[0], rows[254]) = (wall.clone(), wall);
    let folder = Folder::with("snake.txt", rows.join("\n"));
    for strategy in ["dfs", "idastar", "beam", "hill-climbing", "portfolio"] {
        let flags = "--set search.successors=steps --heuristic mst --format jsonl";
        let result = folder.line(&format!("solve snake.txt -s {strategy} {flags}")).exits(0).result();
        assert_eq!(result["cost"], 127 * 252 + 126 * 2, "{strategy}");
    }
}
