//! Seeded properties: what is written reads back, and no damage makes a reader panic.

use anystar::formats::{self, Entry};
use anystar::source::Source;
use fastrand::Rng;

use super::{all, one};

const CASES: u64 = 150;

/// Text that could be mistaken for a board, a plan or a key.
const AWKWARD: [&str; 16] = [
    "12",
    "Yard",
    "; 3",
    "0 1 h 2",
    "Author: Zoë",
    "#####",
    "#@$.#",
    "%P.%",
    "7 30",
    "Dull",
    "Solution",
    "weights: 1",
    "Title: other",
    "..A.XXA.....BB..",
    "board = \"\"\"",
    "<b>&amp;</b>",
];

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

fn walled(rng: &mut Rng, wall: char, player: char, others: &[char]) -> String {
    let (width, height) = (rng.usize(3..12), rng.usize(3..9));
    let start = (rng.usize(1..width - 1), rng.usize(1..height - 1));
    let square = |(x, y)| match (x, y) {
        _ if x == width => '\n',
        _ if x == 0 || y == 0 || x == width - 1 || y == height - 1 => wall,
        _ if (x, y) == start => player,
        _ => pick(rng, others),
    };
    (0..height).flat_map(|y| (0..=width).map(move |x| (x, y))).map(square).collect()
}

fn sokoban(rng: &mut Rng) -> String {
    let board = walled(rng, '#', '+', &[' ', ' ', ' ', '#', '$', '*', '.']);
    let mut numbers = |symbols: &[char], most| {
        board.matches(symbols).map(|_| rng.u32(..most).to_string()).collect::<Vec<_>>().join(" ")
    };
    let notes = [numbers(&['$', '*'], 50), numbers(&['$', '*'], 3), numbers(&['.', '*', '+'], 3)];
    format!("{board}weights: {}\nboxorder: {}\ngoalorder: {}\n", notes[0], notes[1], notes[2])
}

/// One car to a row, so that none overlap.
fn rush_hour(rng: &mut Rng) -> String {
    let size = rng.usize(3..=16);
    let labels = ["X", "A", "AA", "b", "O", "Q", "R", "L"];
    let car = |(row, label)| format!("{label},H,{},{row},2\n", rng.usize(1..size));
    format!("car,orientation,col,row,length\n{}", (1..=size).rev().zip(labels).map(car).collect::<String>())
}

fn random_entry(rng: &mut Rng) -> Entry {
    let text = match rng.u8(..3) {
        0 => sokoban(rng),
        1 => walled(rng, '%', 'P', &[' ', ' ', '%', '.']),
        _ => rush_hour(rng),
    };
    let mut entry = Entry::from(one(&text).level);
    entry.title = rng.bool().then(|| pick(rng, &AWKWARD).to_owned());
    entry.notes = (0..rng.usize(..4)).map(|_| pick(rng, &AWKWARD).to_owned()).collect();
    entry
}

/// Legal moves, in canonical form.
fn random_plan(rng: &mut Rng, entry: &Entry) -> String {
    let mut plan = String::new();
    for _ in 0..rng.usize(..150) {
        let step = pick(rng, &["l", "u", "r", "d", "L", "U", "R", "D", "AR1", "AL1", "AAR1", "AAL1"]);
        plan = entry.level.read_plan(&format!("{plan} {step}")).unwrap_or(plan);
    }
    plan
}

#[test]
fn written_levels_read_back_whole() {
    for seed in 0..CASES {
        let rng = &mut Rng::with_seed(seed);
        let entry = random_entry(rng);
        let plan = Some(random_plan(rng, &entry)).filter(|plan| !plan.is_empty());
        let copies = rng.usize(1..4);
        let written = formats::write_sok(&entry, plan.as_deref()).repeat(copies);
        let read = all(&written);
        assert_eq!(read.len(), copies, "{written}");
        for again in read.into_iter().map(|read| read.unwrap_or_else(|error| panic!("{error}\n{written}"))) {
            assert_eq!(
                (&again.level, &again.title, &again.notes),
                (&entry.level, &entry.title, &entry.notes),
                "{written}"
            );
            let saved: Vec<_> =
                again.plans.iter().map(|saved| again.level.read_plan(&saved.moves).unwrap()).collect();
            assert_eq!(saved, plan.as_slice(), "{written}");
        }
    }
}

#[test]
fn the_empty_plan_of_a_solved_level_reads_back() {
    let entry = one("####\n#@*#\n####");
    assert_eq!(one(&formats::write_sok(&entry, Some(""))).plans[0].moves, "");
}

#[test]
fn run_lengths_do_not_change_a_board() {
    let pack = |run: &[u8]| format!("{}{}", run.len(), char::from(run[0]));
    for seed in 0..CASES {
        let board = walled(&mut Rng::with_seed(seed), '#', '@', &['-', '-', '#', '$', '.']);
        let packed: String = board.replace('\n', "|").as_bytes().chunk_by(u8::eq).map(pack).collect();
        assert_eq!(one(&packed).level, one(&board).level, "{packed}");
    }
}

#[test]
fn damaged_files_give_levels_or_located_errors() {
    for seed in 0..CASES * 5 {
        let rng = &mut Rng::with_seed(seed);
        let mut bytes = formats::write_sok(&random_entry(rng), None).into_bytes();
        for _ in 0..rng.usize(1..5) {
            let at = rng.usize(..bytes.len());
            bytes[at] = pick(rng, b"#%@$.X9(|\n\t:\x1b\xe9");
        }
        let source = Source::from_bytes("file", bytes).unwrap();
        for error in formats::levels(&source).filter_map(Result::err) {
            assert!(error.line().is_some() || error.cause().contains("no level"), "{error}");
            assert!(!error.to_string().contains('\x1b'), "{error}");
        }
    }
}

#[test]
fn thousands_of_coloured_stones_are_written_briefly() {
    let colours = "1 2 3 ".repeat(1000);
    let entry = one(&format!("102#|#@99-#|30(#100*#|)102#\nboxorder: {colours}\ngoalorder: 7 {colours}"));
    let written = formats::write_sok(&entry, None);
    assert!(written.len() < 50_000);
    assert_eq!(one(&written).level, entry.level);
}

/// Found by fuzzing.
#[test]
fn squares_outside_the_walls_do_not_shift_a_board() {
    assert_eq!(one("%#####\n%#@$.#%\n%#####").level, one("#####\n#@$.#\n#####").level);
}

/// Found by fuzzing.
#[test]
fn a_note_with_a_control_character_is_not_written_as_a_rule() {
    let entry = one("#####\n#@$.#\n#####\nboxorder: \x0Ba0 2");
    assert_eq!(one(&formats::write_sok(&entry, None)).level, entry.level);
}

/// Found by fuzzing.
#[test]
fn the_title_of_a_saved_game_is_not_written_as_a_board() {
    let entry = one("%%%%\n%P.%\n%%%%\n\n#@\t|\nr");
    let again = one(&formats::write_sok(&entry, None));
    assert_eq!((again.level, again.plans.len()), (entry.level, 1));
}
