//! `deliver`, on boards that are too large for the other strategies.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::Value;

use crate::support::{Folder, Ran, memory_with};

/// A column and a row.
type Square = (usize, usize);

/// A square room whose player starts in the top left corner.
#[derive(Default)]
struct Room {
    side: usize,
    walls: BTreeSet<Square>,
    stones: Vec<Square>,
    goals: Vec<Square>,
}

impl Room {
    fn new(side: usize, stones: &[Square], goals: &[Square]) -> Self {
        Self { side, stones: stones.to_vec(), goals: goals.to_vec(), ..Self::default() }
    }

    /// In most blocks of 6x6 squares a stone, a wall and two goals, of which the stone can reach the first.
    /// The rows and columns between the blocks stay free.
    fn scattered(side: usize) -> Self {
        let (mut room, mut rng) = (Self::new(side, &[], &[]), Rng::with_seed(1));
        for (left, top) in grid(side / 6 - 1, (3, 3), 6) {
            let mut rows = [0, 1, 2, 3].map(|row| top + row);
            rng.shuffle(&mut rows);
            if rng.u8(..4) > 0 {
                room.stones.push((left + rng.usize(..2), rows[0]));
                room.goals.extend([(left + 3, rows[0]), (left + rng.usize(..4), rows[1])]);
                room.walls.insert((left + rng.usize(..4), rows[2]));
            }
        }
        room
    }

    /// Stamps a drawing on the room, with its first character at `corner`.
    fn with(mut self, corner: Square, drawing: &str) -> Self {
        for (y, row) in drawing.lines().enumerate() {
            for (x, symbol) in row.chars().enumerate() {
                let square = (corner.0 + x, corner.1 + y);
                self.walls.extend((symbol == '#').then_some(square));
                self.stones.extend("$*".contains(symbol).then_some(square));
                self.goals.extend(".*".contains(symbol).then_some(square));
            }
        }
        self
    }

    fn draw(&self) -> String {
        let mut rows = vec![vec![b' '; self.side]; self.side];
        let rim = (0..self.side).flat_map(|at| [(at, 0), (0, at), (at, self.side - 1), (self.side - 1, at)]);
        rim.chain(self.walls.iter().copied()).for_each(|(x, y)| rows[y][x] = b'#');
        self.goals.iter().for_each(|&(x, y)| rows[y][x] = b'.');
        self.stones.iter().for_each(|&(x, y)| rows[y][x] = if rows[y][x] == b'.' { b'*' } else { b'$' });
        rows[1][1] = b'@';
        String::from_utf8(rows.join(&b'\n')).unwrap()
    }

    /// With weights, and with every third stone bound to the first goal of its block.
    fn draw_with_traits(&self) -> String {
        let reading_order = |&(x, y): &Square| (y, x);
        let mut goals = self.goals.clone();
        goals.sort_by_key(reading_order);
        let mut stones: Vec<usize> = (0..self.stones.len()).collect();
        stones.sort_by_key(|&stone| reading_order(&self.stones[stone]));
        let allowed = |&stone: &usize| -> Vec<usize> {
            let may_end_on = |goal: &usize| stone % 3 > 0 || goals[goal - 1] == self.goals[2 * stone];
            (1..=goals.len()).filter(may_end_on).collect()
        };
        let weights: Vec<_> = stones.iter().map(|stone| stone % 7).collect();
        let allowed: Vec<_> = stones.iter().map(allowed).collect();
        format!("weights = {weights:?}\nallowed = {allowed:?}\nboard = '''\n{}\n'''", self.draw())
    }
}

fn grid(count: usize, corner: Square, spacing: usize) -> Vec<Square> {
    (0..count * count).map(|at| (corner.0 + at % count * spacing, corner.1 + at / count * spacing)).collect()
}

fn solve(level: &str, flags: &str) -> Ran {
    Folder::with("level", level).line(&format!("solve level -t 10m --threads 1 --format jsonl {flags}"))
}

fn cost(event: &Value) -> u64 {
    event["cost"].as_u64().unwrap_or_else(|| panic!("no cost in {event}"))
}

#[test]
fn auto_solves_the_largest_empty_room_at_once() {
    let room = Room::new(255, &[(10, 10), (200, 50)], &[(200, 10), (200, 240)]);
    let result = solve(&room.draw(), "--first --nodes 10").result();
    // 17 steps to the first stone, 190 pushes, 40 steps to the second, 190 pushes.
    assert_eq!((cost(&result), result["found_by"].as_str()), (437, Some("deliver")));
}

#[test]
fn a_lone_stone_takes_the_cheapest_route() {
    let mut solved = 0;
    for seed in 0..12 {
        let (mut room, mut rng) = (Room::new(16, &[(4, 4)], &[(11, 12)]), Rng::with_seed(seed));
        room.walls.extend(grid(13, (2, 2), 1).into_iter().filter(|_| rng.u8(..4) == 0));
        let [delivered, proved] =
            ["deliver --first", "astar"].map(|it| solve(&room.draw(), &format!("-s {it}")).result());
        assert_eq!(delivered["cost"], proved["cost"], "{}", room.draw());
        solved += usize::from(proved["status"] == "optimal");
    }
    assert!(solved >= 4);
}

#[test]
fn weights_restrictions_and_spare_goals_get_ever_cheaper_plans() {
    let level = Room::scattered(100).draw_with_traits();
    for objective in ["cost", "moves"] {
        let ran = solve(&level, &format!("-s deliver --nodes 3000 --objective {objective}"));
        let result = ran.result();
        assert!(cost(&result) < cost(&ran.events("solution")[0]), "{objective}");
        assert!(result["status"] == "solved" && result["lower_bound"].is_null(), "{result}");
        assert!(result["parts"]["dead-squares"]["calls"].as_u64() > Some(0), "{result}");
    }
    let pushes = |objective| {
        solve(&level, &format!("-s deliver --nodes 3000 --objective {objective}")).result()["pushes"].as_u64()
    };
    assert!(pushes("pushes").is_some_and(|fewest| Some(fewest) < pushes("moves")));
}

#[test]
fn a_thousand_stones_take_a_route_or_two_each_and_little_memory() {
    let room = Room::scattered(255);
    let flags = format!("--first -m {} --nodes {}", memory_with(22), 2 * room.stones.len());
    let result = solve(&room.draw(), &flags).result();
    assert!(room.stones.len() > 1000 && result["status"] == "solved", "{result}");
}

#[test]
fn a_block_of_goals_is_filled_from_the_inside() {
    let room = Room::new(80, &grid(8, (5, 5), 2), &grid(8, (50, 50), 1));
    assert_eq!(solve(&room.draw(), "-s deliver --first --nodes 100").result()["status"], "solved");
}

#[test]
fn stones_that_start_on_the_rim_of_a_block_of_goals_move_inward() {
    let (mut room, rim) = (Room::new(80, &[], &grid(12, (50, 50), 1)), [50, 61]);
    let is_on_rim = |&(x, y): &Square| (rim.contains(&x) || rim.contains(&y)) && (x + y) % 2 == 0;
    room.stones.extend(room.goals.iter().copied().filter(is_on_rim));
    room.stones.extend(grid(12, (5, 5), 3).into_iter().skip(room.stones.len()));
    let result = solve(&room.draw(), "-s deliver --first --nodes 400").result();
    assert_eq!(result["status"], "solved", "{result}");
}

#[test]
fn a_doorway_is_filled_after_the_room_behind_it() {
    let drawing = "   ########\n   #      #\n $ .      #\n   #  $ . #\n   #      #\n   ########";
    let room = Room::new(80, &[], &[]).with((20, 20), drawing);
    assert_eq!(solve(&room.draw(), "-s deliver --first --nodes 4").result()["status"], "solved");
}

#[test]
fn a_stone_on_its_goal_makes_way_and_comes_back() {
    // Both stones are bound to their goals, and those are too far apart for a window.
    let wall = (1..99).filter(|y| ![50, 90].contains(y)).map(|y| (50, y));
    let room = Room { walls: wall.collect(), ..Room::new(100, &[(5, 5), (50, 50)], &[(50, 50), (95, 60)]) };
    let board = room.with((51, 89), "##\n #\n #").with((52, 92), "#").draw();
    let level = format!("allowed = [[2], [1]]\nboard = '''\n{board}\n'''");
    assert_eq!(solve(&level, "-s deliver --first --nodes 10").result()["status"], "solved");
}

#[test]
fn a_tangle_is_solved_as_a_window() {
    // One stone must leave the room and come back.
    let drawing = "######\n#    #\n##*$ #\n# * .#\n#    #\n## ###";
    let room = Room::new(100, &[], &[]).with((40, 40), drawing);
    let [with, without] = [true, false].map(|windows| {
        solve(&room.draw(), &format!("-s deliver --first --nodes 20000 --set strategy.windows={windows}"))
            .result()
    });
    assert!(with["status"] == "solved" && without["status"] == "unknown", "{with}\n{without}");
}

#[test]
fn one_seed_repeats_the_search_and_a_given_plan_is_taken_up() {
    let level = Room::scattered(70).draw();
    let [long, again] = [(); 2].map(|()| solve(&level, "-s deliver --nodes 8000 --seed 3").result());
    assert_eq!(long["plan"], again["plan"]);
    // Alone it would not catch up with that plan so soon.
    let resumed =
        solve(&level, &format!("-s deliver --nodes 300 --from rl{}", long["plan"].as_str().unwrap()));
    assert!(cost(&resumed.result()) <= cost(&long));
    assert!(cost(&solve(&level, "-s deliver --nodes 300").result()) > cost(&long));
}

#[test]
fn it_gives_up_on_a_deadlock_and_claims_nothing() {
    let room = Room::new(80, &[], &[]).with((20, 20), "######\n#..$ $ \n######").with((27, 21), "#");
    let result = solve(&room.draw(), "-s deliver").result();
    assert!(result["status"] == "unknown" && result["stopped"] == "finished", "{result}");
}
