//! Certificates are accepted with the true claim, and no change to one makes the checker accept a false claim.

use std::fs::{read, read_dir, read_to_string};
use std::ops::Range;

use anystar::formats::Level;
use anystar::search::{Objective, Setup};
use anystar::{Certificate, Solver, Status};
use anystar_checker::{Claim, Failure, check};
use fastrand::Rng;

use crate::support::{Folder, HALL, project_file};

const OBJECTIVES: [Objective; 3] = [Objective::Cost, Objective::Moves, Objective::Pushes];
const MAGIC: &[u8] = b"anystar certificate 1\n";
/// Its stones must be packed in a passage, which takes the backward search to prove. Random levels seldom do.
const PASSAGE: &str = include_str!("../../fuzz/certified.xsb");
const MEMORY: usize = 256 << 20;

/// A small level, by pulling the stones off their goals. Some then get a stray stone, a spare goal, weights or restrictions.
fn random_level(random: &mut Rng) -> String {
    const SIDE: usize = 7;
    let is_inside =
        |cell: &usize| (1..SIDE - 1).contains(&(cell % SIDE)) && (1..SIDE - 1).contains(&(cell / SIDE));
    let mut floor: Vec<_> = (0..SIDE * SIDE).filter(is_inside).collect();
    random.shuffle(&mut floor);
    floor.truncate(random.usize(18..=23));
    let count = random.usize(2..=3);
    let (mut stones, mut player) = (floor[..count].to_vec(), floor[count]);
    let goals = &floor[..count + usize::from(random.u8(..4) == 0)];
    for _ in 0..400 {
        let step = [1, SIDE, 1_usize.wrapping_neg(), SIDE.wrapping_neg()][random.usize(..4)];
        let (next, behind) = (player.wrapping_add(step), player.wrapping_sub(step));
        if floor.contains(&next) && !stones.contains(&next) {
            stones.iter_mut().filter(|stone| **stone == behind).for_each(|stone| *stone = player);
            player = next;
        }
    }
    let stray = floor[random.usize(..floor.len())];
    if random.u8(..4) == 0 && stray != player && !stones.contains(&stray) {
        stones[0] = stray;
    }
    let symbol = |cell: usize| {
        let what = usize::from(stones.contains(&cell)) + 2 * usize::from(cell == player);
        let symbols = if goals.contains(&cell) { [".", "*", "+"] } else { [" ", "$", "@"] };
        [
            if floor.contains(&cell) { symbols[what] } else { "#" },
            if cell % SIDE == SIDE - 1 { "\n" } else { "" },
        ]
    };
    let mut text = (0..SIDE * SIDE).flat_map(symbol).collect::<String>();
    if random.bool() {
        let weights: Vec<_> = (0..count).map(|_| random.u8(..4).to_string()).collect();
        text = format!("{text}weights: {}\n", weights.join(" "));
    }
    if random.u8(..4) == 0 {
        let lists: Vec<_> =
            (0..count).map(|_| format!("{} {}", random.usize(1..=count), random.usize(1..=count))).collect();
        text = format!("{text}allowed: {}\n", lists.join("; "));
    }
    text
}

/// The true cost, by a blind search over single steps.
fn optimum(text: &str, objective: Objective) -> Option<i64> {
    let mut solver = Solver::new(Setup::new("ucs"));
    (solver.setup.deadlocks, solver.setup.pruning, solver.limits.time) =
        (Some(Vec::new()), Some(Vec::new()), None);
    let outcome = solver.solve_level(&text.parse().unwrap(), objective, |_| ());
    assert!(matches!(outcome.status, Status::Optimal | Status::Unsolvable));
    outcome.best.map(|best| best.cost.try_into().unwrap())
}

fn certify(text: &str, objective: Objective, keeps_plan: bool) -> Certificate {
    let (level, mut solver) = (text.parse::<Level>().unwrap(), Solver::default());
    (solver.limits.time, solver.limits.threads) = (None, Some(1));
    let mut outcome = solver.solve_level(&level, objective, |_| ());
    outcome.best.take_if(|_| !keeps_plan);
    solver.certify(level.downcast_ref().unwrap(), &outcome).unwrap()
}

fn claim_of(text: &str, certificate: &[u8]) -> Result<Claim, Failure> {
    check(&anystar_checker::Level::parse(text).unwrap(), certificate, MEMORY).map(|proved| proved.claim)
}

#[test]
fn the_true_verdict_of_every_small_level_is_certified() {
    let (mut random, mut unsolvable) = (Rng::with_seed(1), 0);
    for text in (0..150).map(|_| random_level(&mut random)) {
        for objective in OBJECTIVES {
            let (truth, certificate) = (optimum(&text, objective), certify(&text, objective, true));
            assert_eq!(
                claim_of(&text, &certificate.bytes),
                Ok(truth.map_or(Claim::Unsolvable, Claim::Optimal)),
                "{objective:?}\n{text}"
            );
            assert_eq!(certificate.shortfall, None);
            unsolvable += usize::from(truth.is_none());
        }
    }
    assert!((30..300).contains(&unsolvable), "{unsolvable}");
}

/// That is what the verdict would be under a heuristic that overestimates.
#[test]
fn a_bound_that_is_too_high_is_certified_only_as_far_as_it_is_true() {
    let mut random = Rng::with_seed(3);
    for objective in OBJECTIVES.into_iter().cycle().take(240) {
        let text = random_level(&mut random);
        let (level, mut solver) = (text.parse::<Level>().unwrap(), Solver::default());
        (solver.limits.time, solver.limits.threads) = (None, Some(1));
        let mut outcome = solver.solve_level(&level, objective, |_| ());
        let truth = optimum(&text, objective);
        let too_high = truth.unwrap_or(20).unsigned_abs() + random.u64(1..6);
        (outcome.best, outcome.status, outcome.lower_bound) = (None, Status::Unknown, Some(too_high));
        let certificate = solver.certify(level.downcast_ref().unwrap(), &outcome).unwrap();
        let claim =
            claim_of(&text, &certificate.bytes).unwrap_or_else(|failure| panic!("{failure:?}\n{text}"));
        assert!(truth.is_none_or(|truth| claim == Claim::Bound(truth)), "{claim} for {truth:?}\n{text}");
        let cause = truth.map(|_| "the second search found a plan that contradicts it");
        assert_eq!(certificate.shortfall.as_deref(), cause, "{text}");
    }
}

#[test]
fn the_fewest_pushes_of_a_large_level_are_certified() {
    let folder = Folder::with("harbour.txt", read(project_file("maps/sokoban/11-harbour.txt")).unwrap());
    let flags = "--objective pushes -t none --threads 1 --format sok -o level.xsb --certificate proof";
    folder.line(&format!("solve harbour.txt {flags}")).exits(0);
    let claim =
        claim_of(&read_to_string(folder.path("level.xsb")).unwrap(), &read(folder.path("proof")).unwrap());
    assert!(matches!(claim, Ok(Claim::Optimal(_))), "{claim:?}");
}

/// Raises, lowers or drops a few numbers, or drops or repeats a stretch of them. The objective stays.
fn changed(certificate: &[u8], random: &mut Rng) -> Vec<u8> {
    let mut bytes = certificate.to_vec();
    for _ in 0..random.usize(1..=3) {
        // The rows and their reasons come last.
        let first = if random.bool() { MAGIC.len() + 1 } else { bytes.len() * 3 / 4 }.max(MAGIC.len() + 1);
        let Some(at) = (first < bytes.len()).then(|| random.usize(first..bytes.len())) else { break };
        let stretch: Range<usize> = at..bytes.len().min(at + random.usize(1..12));
        match random.u8(..7) {
            0 => bytes[at] = 0,
            1 => bytes[at] = bytes[at].wrapping_sub(random.u8(1..=2)),
            2 => drop(bytes.drain(stretch)),
            3 => drop(bytes.splice(at..at, bytes[stretch].to_vec())),
            4 => {
                // The same bound rises everywhere from here on, so that neighbouring rows still agree.
                let old = bytes[at];
                bytes[at..]
                    .iter_mut()
                    .filter(|byte| **byte == old)
                    .for_each(|byte| *byte = old.wrapping_add(2));
            }
            _ => bytes[at] = bytes[at].wrapping_add(random.u8(1..=4)),
        }
    }
    bytes
}

fn is_true(claim: Claim, truth: Option<i64>) -> bool {
    match claim {
        Claim::Optimal(cost) => truth == Some(cost),
        Claim::Bound(bound) => truth.is_none_or(|truth| bound <= truth),
        Claim::Unsolvable => truth.is_none(),
    }
}

/// The level with one symbol moved to a free square: a stone, a goal or the player.
fn neighbouring_level(text: &str, random: &mut Rng) -> Option<String> {
    let mut bytes = text.as_bytes().to_vec();
    let board = text.rfind('#')?;
    let places = |wanted: &[u8]| -> Vec<_> { (0..board).filter(|&at| wanted.contains(&bytes[at])).collect() };
    let (from, to) = (random.choice(places(b"$.@"))?, random.choice(places(b" "))?);
    bytes.swap(from, to);
    String::from_utf8(bytes).ok()
}

#[test]
fn no_change_of_a_certificate_or_of_its_level_gets_a_false_claim_accepted() {
    let (mut random, mut accepted, mut refuted) = (Rng::with_seed(2), 0, 0);
    let mut levels: Vec<_> = OBJECTIVES
        .into_iter()
        .cycle()
        .take(60)
        .map(|objective| (random_level(&mut random), objective))
        .collect();
    let passages = (0..20).filter_map(|_| neighbouring_level(PASSAGE, &mut random));
    levels.extend(passages.chain([PASSAGE.to_owned()]).map(|text| (text, Objective::Pushes)));
    let mut backward = 0;
    for (text, objective) in levels {
        // With its plan, a bound that is too high would be refused for that alone.
        let (truth, certificate) = (optimum(&text, objective), certify(&text, objective, false).bytes);
        assert_eq!(
            claim_of(&text, &certificate),
            Ok(truth.map_or(Claim::Unsolvable, Claim::Bound)),
            "{text}"
        );
        // After the objective, no plan, four kinds and the count of games come the flags of the first game.
        backward += usize::from(text.len() == PASSAGE.len() && certificate.get(MAGIC.len() + 7) == Some(&3));
        for _ in 0..400 {
            match claim_of(&text, &changed(&certificate, &mut random)) {
                Ok(claim) => {
                    assert!(is_true(claim, truth), "{claim} for {truth:?}\n{text}");
                    accepted += 1;
                }
                Err(failure) => refuted += usize::from(matches!(failure, Failure::Invalid(_))),
            }
        }
        for other in (0..10).filter_map(|_| neighbouring_level(&text, &mut random)) {
            let claim = claim_of(&other, &certificate);
            assert!(
                claim.is_err() || claim.is_ok_and(|claim| is_true(claim, optimum(&other, objective))),
                "{other}"
            );
        }
    }
    assert!(backward >= 3, "only {backward} certificates have a backward search");
    // Otherwise the changes would test only the reader.
    assert!(accepted > 500 && refuted > 2000, "{accepted} accepted, {refuted} refuted");
}

#[cfg(feature = "script")]
#[test]
fn a_script_that_lies_is_not_certified() {
    let text = "#######\n#     #\n#@$ . #\n# $ . #\n#     #\n#######\n";
    let folder = Folder::with("level.xsb", text);
    folder.write("lie.rhai", "fn estimate(state) { INFINITY }");
    folder.write("lie.toml", "strategy = 'astar'\nheuristic = { script = 'lie.rhai', admissible = true }");
    folder
        .line("solve level.xsb -c lie.toml --certificate proof")
        .exits(1)
        .complains("only the lower bound 4")
        .complains("less than the result")
        .complains("a plan that contradicts it");
    assert_eq!(claim_of(text, &read(folder.path("proof")).unwrap()), Ok(Claim::Bound(4)));
}

#[test]
fn a_search_that_takes_all_the_time_still_gets_a_bound_certified() {
    let text = read_to_string(project_file("maps/sokoban/11-harbour.txt")).unwrap();
    let folder = Folder::with("level.txt", &text);
    folder.line("solve level.txt -s bfs -t 100ms --certificate proof").exits(3);
    let claim = claim_of(&text, &read(folder.path("proof")).unwrap());
    assert!(matches!(claim, Ok(Claim::Bound(1..))), "{claim:?}");
}

#[test]
fn what_cannot_be_certified_is_refused_before_the_search() {
    let folder = Folder::with("hall.txt", HALL);
    folder.write("two.xsb", "#####\n#@$.#\n#####\n\n".repeat(2));
    folder.write("maze.txt", "%%%%\n%P.%\n%%%%\n");
    for (arguments, cause) in [
        ("two.xsb --certificate proof", "choose it with --level"),
        ("maze.txt --certificate proof", "only for Sokoban"),
        ("hall.txt --objective moves-pushes --certificate proof", "needs the objective"),
        ("hall.txt -s bfs,astar --certificate proof", "one strategy"),
        ("hall.txt --certificate hall.txt/proof", "hall.txt/proof"),
        ("hall.txt --certificate hall.txt", "would overwrite"),
    ] {
        let ran = folder.line(&format!("solve {arguments}")).exits(2);
        assert!(
            ran.stderr.contains(cause) && !ran.stdout.contains("optimal") && !folder.path("proof").exists(),
            "{}",
            ran.stderr
        );
    }
}

#[test]
fn the_checker_reads_every_map_as_the_solver_writes_it() {
    let folder = Folder::with("numbered.xsb", "#####\n#@$.#\n#####\nTitle: 44\nIt has no weights.\n");
    let maps = read_dir(project_file("maps/sokoban")).unwrap().map(|entry| entry.unwrap().path());
    for map in maps.chain([folder.path("numbered.xsb")]) {
        let flags = ["--first", "-t", "1s", "--format", "sok", "--certificate", "proof"];
        let ran = folder.run(&[&["solve", map.to_str().unwrap()][..], &flags].concat());
        let claim = claim_of(&ran.stdout, &read(folder.path("proof")).unwrap());
        assert!(claim.is_ok(), "{}: {claim:?}", map.display());
    }
}

#[cfg(unix)]
fn assert_proof_bounds_the_long_level(folder: &Folder) {
    let level = folder.line("solve long.txt -s bfs -t 10ms --format sok").stdout;
    let claim = claim_of(&level, &read(folder.path("proof")).unwrap());
    assert!(matches!(claim, Ok(Claim::Bound(1..))), "{claim:?}");
}

#[cfg(all(unix, feature = "script"))]
#[test]
fn ctrl_c_ends_the_second_search_and_leaves_a_true_bound() {
    use crate::faults::{interrupt, start};

    let folder = Folder::with("long.txt", read(project_file("maps/sokoban/11-harbour.txt")).unwrap());
    // The script claims at once that there is no plan. The level is too large for the second search to find one first.
    folder.write("lie.rhai", "fn estimate(state) { INFINITY }");
    folder.write("lie.toml", "strategy = 'astar'\nheuristic = { script = 'lie.rhai', admissible = true }");
    let child = start(&folder, "solve long.txt -c lie.toml -t none --format jsonl --certificate proof");
    interrupt(child, "unsolvable", &[libc::SIGINT]).exits(1).complains("it was interrupted");
    assert_proof_bounds_the_long_level(&folder);
}

#[cfg(unix)]
#[test]
fn ctrl_c_in_the_first_search_leaves_the_plan_and_a_certificate() {
    use crate::faults::{interrupt, start};

    let folder = Folder::with("long.txt", crate::support::LONG);
    let child = start(&folder, "solve long.txt -c anytime -t none --format jsonl --certificate proof");
    let ran = interrupt(child, "solution", &[libc::SIGINT]).exits(0);
    assert_eq!(ran.result()["stopped"], "interrupt");
    assert_proof_bounds_the_long_level(&folder);
}
