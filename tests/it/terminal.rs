//! What `solve` adds on a terminal: the live line and colour.

use std::io::{Read, Write};

use pty_process::blocking::{Command, open};

use crate::support::project_file;

fn watch(map: &str, no_color: &str, cue: Option<&str>) -> vt100::Screen {
    watch_with(&[&project_file(map)], no_color, cue)
}

/// Solves in a pseudo-terminal, and presses Ctrl-C once the screen shows `cue`. Gives the last screen.
fn watch_with(args: &[&str], no_color: &str, cue: Option<&str>) -> vt100::Screen {
    let (mut pty, far_end) = open().unwrap();
    let mut child = Command::new(env!("CARGO_BIN_EXE_anystar"))
        .args(["solve", "-c", "anytime"])
        .args(args)
        .args(cue.is_none().then_some("--first"))
        .env_clear()
        .envs([("TERM", "xterm"), ("NO_COLOR", no_color)])
        .spawn(far_end)
        .unwrap();
    let (mut terminal, mut bytes, mut cue) = (vt100::Parser::new(200, 200, 0), [0; 4096], cue);
    while let Ok(length @ 1..) = pty.read(&mut bytes) {
        terminal.process(&bytes[..length]);
        if cue.take_if(|cue| terminal.screen().contents().contains(*cue)).is_some() {
            pty.write_all(b"\x03").unwrap();
        }
    }
    assert!(
        matches!(child.wait().unwrap().code(), Some(0 | 3)) && cue.is_none(),
        "{}",
        terminal.screen().contents()
    );
    terminal.screen().clone()
}

/// The colour of each `symbol` on the board, in reading order.
fn colours(screen: &vt100::Screen, symbol: &str) -> Vec<vt100::Color> {
    let rows = (0..).zip(screen.rows(0, 200)).filter(|(_, row)| row.starts_with("  #"));
    let cells = rows.flat_map(|(row, _)| (0..200).filter_map(move |column| screen.cell(row, column)));
    cells.filter(|cell| cell.contents() == symbol).map(vt100::Cell::fgcolor).collect()
}

#[test]
fn the_live_line_shows_the_gap_and_leaves_no_trace_after_ctrl_c() {
    let shown = watch("maps/sokoban/10-long-shift.txt", "", Some("| gap ")).contents();
    assert!(shown.contains("by an interrupt") && shown.contains("Plan:"), "{shown}");
    assert!(!shown.contains("nodes/s |"), "{shown}");
}

#[test]
fn the_live_line_counts_the_levels_of_a_collection_and_gives_way_to_the_summary() {
    let [short, long] =
        ["01-doorstep", "10-long-shift"].map(|map| project_file(&format!("maps/sokoban/{map}.txt")));
    let cue = "1 of 2 levels | 1 solved, 1 optimal | ";
    let shown = watch_with(&[&short, &long, "--jobs", "2"], "", Some(cue)).contents();
    assert!(shown.contains("note: 2 levels in ") && !shown.contains(" | "), "{shown}");
}

#[test]
fn a_restricted_stone_has_the_colour_of_its_goal_unless_no_color_is_set() {
    let screen = watch("maps/sokoban/04-deliveries.toml", "", None);
    let (stones, goals) = (colours(&screen, "$"), colours(&screen, "."));
    assert_eq!(stones[0], goals[2]);
    assert!(stones[0] != stones[1] && stones[0] != vt100::Color::Default);
    let plain = watch("maps/sokoban/04-deliveries.toml", "1", None);
    assert_eq!(colours(&plain, "$"), [vt100::Color::Default; 3]);
}
