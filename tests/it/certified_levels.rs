//! The checker has a reader of its own. It must refuse a file, or find in it the level that the solver finds.

use anystar::search::Objective;
use anystar::source::Source;
use anystar::{Solver, formats};
use anystar_checker::{Claim, check};
use fastrand::Rng;

/// Each rule, and each stone in a further row, changes its verdict.
const BOARD: &str = "#######\n#@$. .#\n#######\n";
const PARTS: [&str; 26] = [
    "",
    "weights: 4",
    "allowed: 2",
    "Weights 4",
    "4",
    "Title: 4",
    "Title: Café",
    "; a remark",
    "Comment:",
    "Comment-End:",
    "Comment:\nweights: 4\nComment-End:",
    "Comment:\nComment-End:\nweights: 4\nComment-End:",
    "Solution\nR",
    "-#$#",
    "%#$#\n%###",
    "b#%",
    "B$B",
    "*$*",
    "#!#",
    "3#$",
    "\n%#####\n%#@$.#\n%#####\nweights: 4",
    "\n5#|#@$.#|5#\nweights: 4",
    "board = \"######\\n#@$ .#\\n######\"",
    "\"weights\" = [4]",
    "start = [0, 0]\ngoal = [1, 0]\nterrain = '..'",
    "```",
];
/// What editors, mail and web pages leave in a text.
const STRAYS: [&str; 14] = [
    " ", "\t", ">", "%", "\r", "\r ", "\u{b}", "\u{1a}", "\u{85}", "\u{a0}", "\u{200b}", "\u{2028}",
    "\u{3000}", "\u{feff}",
];

fn odd_file(random: &mut Rng) -> String {
    let mut parts = |most| -> String {
        (0..random.usize(..=most)).flat_map(|_| [PARTS[random.usize(..PARTS.len())], "\n"]).collect()
    };
    let mut text = [parts(1), BOARD.to_owned(), parts(2)].concat();
    if random.u8(..4) > 0 {
        // Most of the harm is done at the ends of a line.
        let ends: Vec<_> = text.match_indices('\n').flat_map(|(at, _)| [at, at + 1]).collect();
        let at =
            if random.u8(..4) > 0 { ends[random.usize(..ends.len())] } else { random.usize(..text.len()) };
        if text.is_char_boundary(at) {
            text.insert_str(at, STRAYS[random.usize(..STRAYS.len())]);
        }
    }
    text
}

#[test]
fn a_level_that_both_programs_read_is_the_same_level() {
    let (mut random, mut verdicts) = (Rng::with_seed(1), Vec::new());
    for text in (0..12_000).map(|_| odd_file(&mut random)) {
        let Ok(checked) = anystar_checker::Level::parse(&text) else { continue };
        let Ok(entry) = formats::level(&Source::new("odd.xsb", &text), 1) else { continue };
        let mut solver = Solver::default();
        (solver.limits.time, solver.limits.threads) = (None, Some(1));
        let outcome = solver.solve_level(&entry.level, Objective::Cost, |_| ());
        let level = entry.level.downcast_ref().unwrap_or_else(|| panic!("another puzzle: {text:?}"));
        let certificate = solver.certify(level, &outcome).unwrap().bytes;
        let verdict =
            outcome.best.map_or(Claim::Unsolvable, |best| Claim::Optimal(best.cost.try_into().unwrap()));
        assert_eq!(check(&checked, &certificate[..], 1 << 20).map(|it| it.claim), Ok(verdict), "{text:?}");
        verdicts.push(verdict);
    }
    for verdict in [Claim::Optimal(1), Claim::Optimal(3), Claim::Optimal(5), Claim::Unsolvable] {
        assert!(verdicts.iter().filter(|&&it| it == verdict).count() >= 20, "too few are {verdict}");
    }
}
