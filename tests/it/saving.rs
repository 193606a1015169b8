//! `--format sok -o`, `--resume` and `--in-place`: no solution, level or note that a file held is lost.

use anystar::formats::{self, Entry};
use anystar::source::Source;

use crate::support::{Folder, HALL};

/// Best solved by `rRR`, and less well by `durRR`.
const BARN: &str = "#######\n#@ $ .#\n#     #\n#######\n";
const SHED: &str = "######\n#@$ .#\n######\n";
const HUT: &str = "#####\n#@$.#\n#####\n";
const BROKEN: &str = "#####\n#@$?#\n#\t.#\n#####\n";
const LANE: &str = "#######\n#@$  .#\n#######\n";

fn set() -> Folder {
    Folder::with("set.sok", format!("Copyright: ours\n\nBarn\n\n{BARN}\nShed\n\n{SHED}\nHut\n\n{HUT}"))
}

fn entries(folder: &Folder, name: &str) -> Vec<Option<Entry>> {
    formats::levels(&Source::open(folder.path(name)).unwrap()).map(Result::ok).collect()
}

/// Each level as its title and the moves of its plans, or as `?` if it cannot be read.
fn contents(folder: &Folder, name: &str) -> Vec<String> {
    let describe = |entry: Entry| {
        let plans = entry.plans.into_iter().map(|plan| plan.moves);
        entry.title.into_iter().chain(plans).collect::<Vec<_>>().join(" ")
    };
    entries(folder, name).into_iter().map(|entry| entry.map_or("?".to_owned(), describe)).collect()
}

const SOLVE: &str = "solve set.sok -s bfs --format sok -o mine.sok";
const SOLVED: [&str; 3] = ["Barn rRR", "Shed RR", "Hut R"];

#[test]
fn a_title_stands_above_each_board_and_an_empty_line_above_each_solution() {
    let folder = Folder::with("a.sok", format!("12\n\n{SHED}Author: A\nSolution\nRlrR\n\n{HUT}"));
    let wanted = format!(
        "12\n\n{SHED}Title: 12\nAuthor: A\n\nSolution (2 moves, 2 pushes)\nRR\n\nSolution\nRlrR\n\n\
         Level 2\n\n{HUT}Title: Level 2\n\nSolution (1 move, 1 push)\nR\n\n"
    );
    assert_eq!(folder.line("solve a.sok -s bfs --format sok").stdout, wanted);
    folder.line("solve a.sok --level 1 -s bfs --format sok -o one.sok").exits(0);
    folder
        .line("verify one.sok")
        .exits(0)
        .prints("level 1: 12 (Solution (2 moves, 2 pushes)): valid, cost 2 ");
}

#[test]
fn running_again_changes_nothing() {
    let folder = set();
    let printed = folder.line(SOLVE).exits(0).stdout;
    for (more, status) in
        [("", 0), (" --jobs 2", 0), (" -s dfs,astar", 0), (" --level 2", 0), (" --nodes 0", 3)]
    {
        folder.line(&format!("{SOLVE}{more} --objective moves")).exits(status);
        let kept = contents(&folder, "mine.sok");
        assert!(kept.iter().zip(SOLVED).all(|(kept, solved)| kept == solved), "{more}: {kept:?}");
        assert_eq!(folder.read("mine.sok"), printed, "{more}");
    }
    assert_eq!(folder.line(SOLVE).stdout, printed);
    assert!(!folder.path("mine.sok.old").exists());
}

#[test]
fn levels_of_several_runs_come_together_in_the_order_of_the_input() {
    let folder = set();
    for level in [3, 1, 2] {
        folder.line(&format!("{SOLVE} --level {level}")).exits(0);
    }
    assert_eq!(contents(&folder, "mine.sok"), SOLVED);
    assert_eq!(folder.read("mine.sok"), folder.line(SOLVE).stdout);
}

#[test]
fn other_boards_and_the_users_own_notes_stay() {
    let folder = set();
    let mine = format!("Mine\n\n{LANE}\nHalf way\nR\n\nMy shed\n\n{SHED}; took me ages\n\nSolution\nRlrR");
    folder.write("mine.sok", &mine);
    folder.line(SOLVE).exits(0);
    assert_eq!(contents(&folder, "mine.sok"), ["Mine R", "Barn rRR", "My shed RR RlrR", "Hut R"]);
    assert!(folder.read("mine.sok").contains("; took me ages"));
    assert!(!folder.path("mine.sok.old").exists());
}

#[test]
fn the_same_board_with_other_weights_is_another_level() {
    let folder = Folder::with("a.txt", HALL);
    folder.write("b.txt", HALL.replace('4', "5"));
    for name in ["a.txt", "b.txt", "a.txt"] {
        folder.line(&format!("solve {name} --resume -o mine.sok")).exits(0);
    }
    let ran = folder.line("verify mine.sok").exits(0).prints("valid, cost 10").prints("valid, cost 12");
    assert_eq!(ran.stdout.lines().count(), 2);
}

#[test]
fn a_file_that_cannot_be_added_to_is_kept_under_another_name() {
    let folder = set();
    let report = folder.line("solve set.sok -s bfs").stdout;
    let olds = ["precious", report.as_str(), "7\n#####\n#.$@#\n#####\n", "%%%%\n%P.%\n%%%%\nSolution\nr\n"];
    for (old, name) in olds.into_iter().zip(["old", "2.old", "3.old", "4.old"]) {
        folder.write("mine.sok", old);
        folder.line(SOLVE).exits(0).complains(&format!("it is kept as mine.sok.{name}"));
        assert_eq!(folder.read(&format!("mine.sok.{name}")), old);
        assert_eq!(contents(&folder, "mine.sok"), SOLVED);
    }
}

#[test]
fn forgetting_the_format_loses_no_solution() {
    let folder = set();
    let printed = folder.line(SOLVE).stdout;
    folder.line("solve set.sok -s bfs -o mine.sok").exits(0).complains("only --format sok adds to");
    assert_eq!(folder.read("mine.sok.old"), printed);
    folder.line("solve set.sok -s bfs -o mine.sok").exits(0);
    assert!(!folder.path("mine.sok.2.old").exists());
}

#[test]
fn a_level_that_cannot_be_read_is_copied_once_in_its_place() {
    let bad = format!("Broken\n\n{BROKEN}Author: A\nSolution\nRR\n");
    let folder = Folder::with("set.sok", format!("Barn\n\n{BARN}\n{bad}\nHut\n\n{HUT}"));
    for _ in 0..2 {
        let printed = folder.line(SOLVE).exits(2).prints(&bad).stdout;
        assert_eq!(folder.read("mine.sok"), printed);
        assert_eq!(contents(&folder, "mine.sok"), ["Barn rRR", "?", "Hut R"]);
    }
}

#[test]
fn unreadable_levels_of_other_formats_are_copied_and_disturb_nothing() {
    let folder = set();
    folder.write("a.toml", "board = '''\n#####\n#@$?#\n#####\n'''");
    folder.write(
        "b.slc",
        "<SokobanLevels><Level Id='Bad'><L>####</L><L>#@?#</L><L>####</L></Level></SokobanLevels>",
    );
    for _ in 0..2 {
        folder.line("solve a.toml --format sok -o alone.sok").exits(2);
    }
    assert!(folder.read("alone.sok").contains("#@$?#") && !folder.path("alone.sok.old").exists());
    let ran = folder.line("solve a.toml b.slc set.sok -s bfs --format sok -o mine.sok").exits(2);
    ran.prints("#@$?#").prints("Bad\n\n####\n#@?#\n####\n");
    assert_eq!(contents(&folder, "mine.sok"), ["?", "Barn rRR", "Shed RR", "Hut R"]);
}

#[test]
fn a_worse_plan_above_a_better_one_says_so() {
    let folder = Folder::with("a.sok", format!("{BARN}Solution\nrRR\n"));
    let worse = "solve a.sok -s bfs --from durRR --nodes 0";
    let remark = "a saved solution (3 moves, 2 pushes) is better than this run's (5 moves, 2 pushes)";
    folder.line(worse).exits(0).complains(remark);
    folder
        .line(&format!("{worse} --format sok"))
        .complains(remark)
        .prints("pushes), a better one follows\ndurRR");
    let as_good = folder.line(&format!("{worse} --format sok --objective pushes"));
    assert!(!(as_good.stdout + &as_good.stderr).contains("better"));

    folder.write("a.sok", BARN);
    folder.line("solve a.sok -s bfs --format sok -o mine.sok").exits(0);
    folder.line(&format!("{worse} --format sok -o mine.sok")).complains(remark);
    assert!(folder.read("mine.sok").contains("a better one follows"));
    assert_eq!(contents(&folder, "mine.sok"), ["Level 1 durRR rRR"]);
}

#[test]
fn resuming_searches_only_the_levels_without_a_solution() {
    let folder = set();
    folder.write("mine.sok", format!("Barn\n\n{BARN}\nSolution\ndurRR\n\nShed\n\n{SHED}\nSolution\nR\n"));
    folder
        .line("solve set.sok -s bfs -o mine.sok --resume")
        .exits(0)
        .complains("2 solved (2 proved optimal), 1 solved before");
    assert_eq!(contents(&folder, "mine.sok"), ["Barn durRR", "Shed RR R", "Hut R"]);
    folder.line(&format!("{SOLVE} --resume --nodes 0 --jobs 2")).exits(0).complains("3 solved before");
}

#[test]
fn each_file_of_a_folder_resumes() {
    let folder = set();
    folder.write("more.sok", format!("{HUT}\n{BARN}"));
    folder.line("solve set.sok more.sok --level 2 -s bfs --format sok -o out/").exits(0);
    folder
        .line("solve set.sok more.sok -s bfs --resume -o out/ --jobs 2")
        .exits(0)
        .complains("2 solved before");
    assert_eq!(contents(&folder, "out/set.sok"), SOLVED);
    assert_eq!(contents(&folder, "out/more.sok"), ["Level 1 R", "Level 2 rRR"]);
}

#[test]
fn resuming_needs_a_sok_file() {
    let folder = set();
    folder.write("notes.txt", "precious");
    for flags in ["", " --format jsonl -o out.jsonl", " -o -"] {
        folder.line(&format!("solve set.sok --resume{flags}")).exits(2).complains("--resume needs");
    }
    folder.line("solve set.sok --resume -o notes.txt").exits(2).complains("not a SOK file");
    assert_eq!(folder.read("notes.txt"), "precious");
}

fn half_solved() -> String {
    format!(
        "Entrepôt\n\n{BARN}Author: A\nSolution\ndurRR\n\nBroken\n\n{BROKEN}\nShed\n{SHED}RR\nHut\n{}",
        HUT.trim_end()
    )
}

#[test]
fn in_place_adds_better_solutions_and_changes_no_byte() {
    let improved = half_solved().replace("A\nSolution", "A\n\nSolution (3 moves, 2 pushes)\nrRR\n\nSolution")
        + "\n\nSolution (1 move, 1 push)\nR\n";
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.bytes().collect(),
        |text| format!("\u{feff}{text}\u{1a}").into_bytes(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().map(|symbol| symbol as u8).collect(),
    ];
    for (encode, line_break) in
        encodings.iter().flat_map(|encode| ["\n", "\r\n", "\r"].map(|end| (encode, end)))
    {
        let folder = Folder::with("a.sok", encode(&half_solved().replace('\n', line_break)));
        folder.line("solve a.sok --in-place -s dfs,bfs --jobs 2").exits(2);
        let written = std::fs::read(folder.path("a.sok")).unwrap();
        assert_eq!(
            written,
            encode(&improved.replace('\n', line_break)),
            "{}",
            String::from_utf8_lossy(&written)
        );
    }
}

#[test]
fn in_place_ends_with_its_gains_and_leaves_a_file_that_gains_nothing() {
    let folder = Folder::with("a.sok", half_solved());
    let line = "solve a.sok ./a.sok --in-place --level 1,3-4 -s bfs --format jsonl";
    let ran = folder.line(line).exits(0);
    assert_eq!(ran.events("solution")[0]["plan"], "durRR");
    let gains = "note: a.sok, level 1: improved from 5 moves, 2 pushes to 3 moves, 2 pushes\n\
                 note: a.sok: 1 level improved (cost 5 to 3 in all), 1 newly solved, 1 unchanged\n";
    assert!(ran.stderr.ends_with(gains), "{}", ran.stderr);
    let modified = || folder.path("a.sok").metadata().unwrap().modified().unwrap();
    let before = modified();
    folder.line(line).exits(0).complains("0 levels improved, 0 newly solved, 3 unchanged");
    assert_eq!(modified(), before);
}

#[test]
fn in_place_judges_by_the_objective_and_may_resume() {
    let folder = Folder::with("a.sok", half_solved());
    folder.line("solve a.sok --in-place --level 1 --objective pushes").exits(0).complains("1 unchanged");
    folder
        .line("solve a.sok --in-place --resume --level 1,4")
        .exits(0)
        .complains("1 newly solved, 0 unchanged");
    assert_eq!(contents(&folder, "a.sok"), ["Entrepôt durRR", "?", "Shed RR", "Hut R"]);
    folder
        .line("solve a.sok --in-place --level 1 --objective pushes-moves")
        .exits(0)
        .complains("1 level improved");
}

#[test]
fn in_place_passes_over_saved_plans_that_fail() {
    let folder = Folder::with("a.sok", format!("{SHED}\nSolution\nLL\n\nHalf way\nR\n\nBackwards\n[rr]L\n"));
    folder.line("solve a.sok --in-place").exits(0);
    assert_eq!(contents(&folder, "a.sok"), ["RR LL R [rr]L"]);
}

#[test]
fn in_place_takes_only_files_that_can_hold_solutions() {
    let folder = set();
    let toml = format!("board = '''\n{HUT}'''");
    folder.write("a.toml", &toml);
    folder.line("solve - --in-place").exits(2).complains("standard input");
    folder.line("solve set.sok --in-place -o mine.sok").exits(2).complains("cannot be used with");
    folder
        .line("solve a.toml missing set.sok --in-place -s bfs")
        .exits(2)
        .complains("SOK and XSB files only");
    assert_eq!(
        (folder.read("a.toml"), contents(&folder, "set.sok")),
        (toml, SOLVED.map(String::from).into())
    );
}

#[test]
fn a_file_of_several_puzzles_is_warned_of_and_left_alone_by_resume() {
    let folder = Folder::with("mix/hut.txt", HUT);
    folder.write("mix/maze.txt", "%%%%%\n%P .%\n%%%%%\n");
    folder.line("solve mix --format sok -o all.sok").exits(0).complains("holds one puzzle only");
    let before = folder.read("all.sok");
    folder.line("solve mix --resume -o all.sok -s bfs --nodes 0").exits(2).complains("holds one puzzle only");
    assert_eq!(folder.read("all.sok"), before);
}

#[test]
fn mazes_and_rush_hour_are_kept_alike() {
    for (board, plan) in [("%%%%%\n%P .%\n%%%%%\n", "rr"), ("..A.\nXXA.\n....\nBB..\n", "AD2 XR2")] {
        let folder = Folder::with("a.txt", format!("{board}\n{board}"));
        for line in ["--format sok -o mine.sok --level 2", "-o mine.sok --resume", "--in-place"] {
            folder.line(&format!("solve a.txt {line}")).exits(0);
        }
        assert_eq!(contents(&folder, "a.txt"), [plan, plan]);
        assert_eq!(contents(&folder, "mine.sok"), [format!("Level 1 {plan}"), format!("Level 2 {plan}")]);
    }
}
