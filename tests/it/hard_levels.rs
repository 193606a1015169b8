//! What `fess` does on levels of many stones, on many threads, and when its memory is full.

use std::fmt::Write;

use serde_json::Value;

use crate::sokoban::solve;
use crate::support::memory_with;

/// A walled square with stones on every other square of a lattice. They are then pulled away from their goals at random, so
/// the level has a plan.
fn scrambled(side: usize, pulls: usize, seed: u64) -> String {
    let (width, mut random) = (side + 2, fastrand::Rng::with_seed(seed));
    let is_floor =
        |square: usize| (1..=side).contains(&(square / width)) && (1..=side).contains(&(square % width));
    let is_goal = |square: usize| {
        [square / width, square % width].iter().all(|&at| at % 2 == 1 && (3..side - 1).contains(&at))
    };
    let (mut stones, mut player) = ((0..width * width).map(is_goal).collect::<Vec<_>>(), width + 1);
    let mut made = 0;
    for _ in 0..100 * pulls {
        let step = *random.choice(&[1, -1, width as isize, -(width as isize)]).unwrap();
        let (next, behind) = (player.wrapping_add_signed(step), player.wrapping_add_signed(-step));
        if is_floor(next) && !stones[next] {
            if stones[behind] && made < pulls && random.bool() {
                stones.swap(behind, player);
                made += 1;
            }
            player = next;
        }
    }
    let symbol = |square| match (is_floor(square), square == player, stones[square], is_goal(square)) {
        (false, ..) => '#',
        (_, true, _, is_goal) => ['@', '+'][usize::from(is_goal)],
        (_, _, true, is_goal) => ['$', '*'][usize::from(is_goal)],
        (.., is_goal) => [' ', '.'][usize::from(is_goal)],
    };
    (0..width)
        .flat_map(|row| (0..width).map(move |column| symbol(row * width + column)).chain(['\n']))
        .collect()
}

/// Courtyards in a row under a corridor, every other one mirrored. The door of each is too crooked for a stone.
fn courtyards(count: usize) -> String {
    let yard = [
        "# #########",
        "#  ########",
        "## ########",
        "#    #    #",
        "# $     $ #",
        "#  ## ##$ #",
        "## #*.*# ##",
        "#   ..    #",
        "#   # #   #",
        "#         #",
        "###########",
    ];
    let mut level = format!("{}\n#@{}#\n", "#".repeat(11 * count), " ".repeat(11 * count - 3));
    for row in yard {
        let copies = [row.to_owned(), row.chars().rev().collect()];
        writeln!(level, "{}", copies.iter().cycle().take(count).cloned().collect::<String>()).unwrap();
    }
    level
}

fn is_solved(result: &Value) -> bool {
    result["status"] == "solved" || result["status"] == "optimal"
}

#[test]
fn each_search_that_samples_its_moves_solves_a_level_of_many_stones() {
    let level = scrambled(17, 60, 1);
    for search in ["restarting", "greedy", "hubs", "relay", "detour", "staged"] {
        let flags = format!("-s fess --threads 1 --nodes 100000 --set strategy.searches={search}");
        assert!(is_solved(&solve(&level, &flags)), "{search}");
    }
}

#[test]
fn a_relay_without_patience_gets_there_by_repairs_and_repeats_itself() {
    let flags = "-s fess --threads 1 --seed 3 --set strategy.searches=relay --set strategy.patience=0";
    let [first, second] = [(); 2].map(|()| solve(&scrambled(11, 150, 2), flags));
    assert!(is_solved(&first));
    assert_eq!([&first["plan"], &first["generated"]], [&second["plan"], &second["generated"]]);
}

#[test]
fn far_more_threads_than_cores_solve_a_level() {
    let level = scrambled(11, 150, 2);
    for flags in ["-s fess", "-s fess --set strategy.searches=relay --set strategy.patience=0", "--first"] {
        assert!(is_solved(&solve(&level, &format!("{flags} --threads 16"))), "{flags}");
    }
}

fn by_width(level: &str, flags: &str) -> Value {
    solve(level, &format!("-s fess --set strategy.searches=width {flags}"))
}

#[test]
fn rooms_that_no_stone_can_leave_are_solved_apart() {
    let solved = |decompose| {
        is_solved(&by_width(
            &courtyards(5),
            &format!("--threads 1 --nodes 4000 --set strategy.decompose={decompose}"),
        ))
    };
    assert!(solved(true) && !solved(false));
}

#[test]
fn a_full_memory_leads_to_a_fresh_start() {
    let (level, limit) = (courtyards(5), memory_with(12));
    let flags = "--nodes 9000 --set strategy.decompose=false";
    let unlimited = by_width(&level, &format!("--threads 1 {flags}"));
    assert!(unlimited["peak_mb"].as_f64().is_none_or(|peak| peak > f64::from(limit)), "{unlimited}");
    for threads in [1, 3] {
        let result = by_width(&level, &format!("--threads {threads} -m {limit} {flags}"));
        assert!(result["stopped"] == "nodes" || is_solved(&result), "{result}");
    }
}
