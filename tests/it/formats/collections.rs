//! Headings, headers and saved games: each stays with its level, also through `--format sok`.

use anystar::formats::Entry;
use fastrand::Rng;

use super::{HALL, YARD, all, one};
use crate::support::Folder;

fn entries(text: &str) -> Vec<Entry> {
    all(text).into_iter().map(|entry| entry.unwrap_or_else(|error| panic!("{error}\n{text}"))).collect()
}

/// Each level as `title|note|note`. A `B` on a line of its own stands for a board.
fn texts(layout: &str) -> Vec<String> {
    let text: String =
        layout.lines().map(|line| if line == "B" { HALL.to_owned() } else { format!("{line}\n") }).collect();
    let join = |entry: Entry| [vec![entry.title.unwrap_or_default()], entry.notes].concat().join("|");
    entries(&text).into_iter().map(join).collect()
}

#[test]
fn headings_stay_with_their_boards() {
    let layouts = [
        ("; 1\n\nB\n\n; 2\n'Shed'\n\nB", ["1", "2 'Shed'"]),
        ("; Set\n; 1\n'Barn'\n\nB\n\n; 2\n\n'Shed'\n\nB", ["1 'Barn'", "2 'Shed'"]),
        ("; 1\n\nB\n; 2\n\nB", ["1", "2"]),
        ("#1\nB\n#2\nB", ["#1", "#2"]),
        ("Title: Barn\nAuthor: A\nB\n\nTitle: Shed\nAuthor: C\nB", ["Barn|Author: A", "Shed|Author: C"]),
        ("Author: A\nTitle: Barn\n\nB\n\nAuthor: C\nTitle: Shed\n\nB", ["Barn|Author: A", "Shed|Author: C"]),
        ("Collection: Set\nTitle: Barn\nB\nTitle: Shed\nB", ["Barn", "Shed"]),
        ("Barn\nAuthor: A\nB\n\nShed\nAuthor: C\nB", ["Barn|Author: A", "Shed|Author: C"]),
        ("Title: Set\n\nB\n\nTitle: Barn\n\nB\n\nTitle: Shed", ["Barn", "Shed"]),
        ("Title: Set\n\nB\nTitle: Barn\n\nB", ["Barn", ""]),
        ("B\nTitle: Barn\nAuthor: A\n\n2\nB\nTitle: Shed", ["Barn|Author: A", "Shed|2"]),
        ("B\n; easy\n\nB\n; hard", ["|; easy", "|; hard"]),
    ];
    for (layout, wanted) in layouts {
        assert_eq!(texts(layout), wanted, "{layout}");
    }
}

#[test]
fn a_saved_game_may_have_any_title_or_none() {
    let text = format!(
        "{HALL}\nRR\n\n{HALL}\nHalf way\nR\nTime: 3 s\n\nSnapshot\n[rr]L\n\nDull\n\n{HALL}Author: A\nR\n\nTry: 2\nR"
    );
    let plans = entries(&text)
        .into_iter()
        .flat_map(|entry| entry.plans.into_iter().map(move |plan| (entry.number, plan)));
    let plans: Vec<_> = plans
        .map(|(level, plan)| {
            format!("{level} {}: {} {:?} {}", plan.name, plan.moves, plan.notes, plan.is_solution())
        })
        .collect();
    let wanted = [
        "1 Solution: RR [] true",
        "2 Half way: R [\"Time: 3 s\"] false",
        "2 Snapshot: [rr]L [] false",
        "3 Solution: R [] true",
        "3 Try: 2: R [] false",
    ];
    assert_eq!(plans, wanted);
}

#[test]
fn saved_games_verify_as_far_as_they_go() {
    let folder = Folder::with("a.sok", format!("{HALL}\nSolution\nR*R\n\nHalf way\nR\n\nBackwards\n[rr]L\n"));
    for command in ["verify a.sok", "verify a.sok a.sok"] {
        let ran =
            folder.line(command).exits(0).prints("(Solution): valid").prints("(Half way): legal so far");
        ran.prints("(Backwards): skipped, it is played in reverse mode");
    }
    let continued = folder.line("solve a.sok --after R*lR --format jsonl").result();
    assert_eq!(continued["plan"], "RR");
}

#[test]
fn the_header_of_an_slc_file_and_of_a_second_file_are_kept() {
    let level = "<Level Id='1'><L>#####</L><L>#@$.#</L><L>#####</L></Level>";
    let about = "<Title>Sheds</Title><Description>Free\nto share</Description>";
    let slc = format!(
        "<SokobanLevels>{about}<LevelCollection Copyright='C'>{level}</LevelCollection></SokobanLevels>"
    );
    let folder = Folder::with("a.slc", slc);
    folder.write("b.sok", format!("Copyright: D\n\n{HALL}\n{HALL}"));
    let read = entries(&folder.line("solve a.slc b.sok --format sok").stdout);
    assert_eq!(&*read[0].header, "Collection: Sheds\nFree\nto share\nCopyright: C");
    assert_eq!((read[1].notes.join("|").as_str(), read[2].notes.len()), ("Copyright: D", 0));
}

#[test]
fn one_level_of_a_collection_keeps_the_header_apart() {
    let folder =
        Folder::with("a.sok", format!("Title: Set\n2001 2002\nBy us\n\n1\n\n{HALL}\n2\n\n{YARD}Title: Yard"));
    let entry = one(&folder.line("solve a.sok --level 2 --format sok").stdout);
    assert_eq!((&*entry.header, entry.level), ("Title: Set\n2001 2002\nBy us", one(YARD).level));
}

/// A collection in one of the usual layouts. Each piece of text has a number that no other has.
fn any_collection(rng: &mut Rng) -> String {
    let mut numbers = 100..;
    let mut one_of = |rng: &mut Rng, choices: &[&str]| -> String {
        let number =
            |symbol| if symbol == 'N' { numbers.next().unwrap().to_string() } else { String::from(symbol) };
        rng.choice(choices).unwrap().chars().map(number).collect()
    };
    let headers =
        ["", "Collection: cN\nCopyright: eN\n\n", "; cN\n; eN\n\n", ":: cN\n\nprose eN\nprose fN\n\n"];
    let headings = ["", "; N\n\n", "; N\n'tN'\n\n", "tN\n", "Title: tN\nAuthor: aN\n"];
    let notes = ["", "Date: dN\n", "Comment:\n#### nN\n\nRR\nComment-End:\n", "; nN\n:: oN\n"];
    let games = [
        "\nSolution sN\nRlrR\n",
        "\ngame gN\nR*R\nTime: hN\n",
        "\nSavegame gN: R\n",
        "\ngN\n[]L\n",
        "\nRlrlr\nR\n",
    ];
    let (mut text, heading) = (one_of(rng, &headers), *rng.choice(&headings).unwrap());
    for _ in 0..rng.usize(2..5) {
        text += &(one_of(rng, &[heading]) + HALL + &one_of(rng, &notes));
        text += &one_of(rng, &[if heading.is_empty() { "Title: tN\n" } else { "" }]);
        for _ in 0..rng.usize(..3) {
            text += &one_of(rng, &games);
        }
        text += "\n";
    }
    text
}

#[test]
fn a_collection_comes_out_whole_with_our_plan_added() {
    for seed in 0..60 {
        let text = any_collection(&mut Rng::with_seed(seed));
        let solve =
            |text: &str| Folder::with("a.sok", text).line("solve a.sok -s bfs --format sok").exits(0).stdout;
        let written = solve(&text);
        for word in text.split([' ', '\n', ':']).filter(|word| word.contains(char::is_numeric)) {
            // A title stands above its board, and again in a note.
            let is_title = written.lines().any(|line| line.starts_with("Title:") && line.contains(word));
            assert_eq!(
                written.matches(word).count(),
                1 + usize::from(is_title),
                "{word} of\n{text}\nin\n{written}"
            );
        }
        let (before, after) = (entries(&text), entries(&written));
        assert_eq!(before.len(), after.len());
        for (before, mut after) in before.into_iter().zip(after) {
            assert_eq!(after.plans.remove(0).moves, "RR");
            assert_eq!(before, after, "{text}\n{written}");
        }
        assert_eq!(solve(&written), written, "a second pass adds nothing");
    }
}

#[test]
fn a_collection_reads_the_same_after_solutions_are_added_in_place() {
    let layouts = [format!("; 1\n\n{HALL}; 2\n\n{HALL}"), format!("Title: Barn\n{HALL}Title: Shed\n{HALL}")];
    for text in (0..40).map(|seed| any_collection(&mut Rng::with_seed(seed))).chain(layouts) {
        let folder = Folder::with("a.sok", &text);
        folder.line("solve a.sok -s bfs --level 2 --in-place").exits(0);
        let written = folder.read("a.sok");
        let mut after = entries(&written);
        after[1].plans.retain(|plan| plan.name != "Solution (2 moves, 2 pushes)" || plan.moves != "RR");
        assert_eq!(entries(&text), after, "{written}");
        folder.line("solve a.sok --level 2 --in-place --resume").complains("1 solved before");
    }
}
