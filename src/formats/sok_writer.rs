//! Writing a level, its notes and a plan as SOK.

use std::iter;

use super::notes::{EMPTY_SOLUTION, END_OF_HEADER, inline_plan, is_plan, names_a_plan};
use super::rows::{ends_comment, is_remark, value_of};
use super::{Entry, Level, SavedPlan, counted, enclosure, rush_hour, stones};
use crate::search::Tally;
use crate::source::{Square, harmless};
use crate::{maze, sokoban};

const LINE_WIDTH: usize = 70;

/// The most goal numbers that an `allowed:` note holds, where colours could say the same.
const MOST_LISTED: usize = 1_000_000;

/// The title, board and notes of a level, then `plan`, and then the plans that were saved with it, in the form that
/// [`levels`](super::levels) reads back. It ends in a blank line, so that several can be joined into a collection.
/// SOK has no form for a [`Level::Other`], whose rows are written as they are.
pub fn write_sok(entry: &Entry, plan: Option<&str>) -> String {
    let own = plan.map(|plan| {
        solution(&entry.level.replay(plan).map_or_else(|_| "Savegame".to_owned(), heading), plan)
    });
    let others = entry.plans.iter().map(saved_plan).filter(|saved| Some(saved) != own.as_ref());
    board_and_notes(entry) + &own.iter().cloned().chain(others).collect::<String>() + "\n"
}

/// The header of a level's collection, to stand before the first [`write_sok`] of a file.
pub fn write_sok_header(entry: &Entry) -> String {
    header(&entry.header)
}

pub(crate) fn header(text: &str) -> String {
    if text.is_empty() {
        return String::new();
    }
    let paragraph = |text: &str| notes(&text.lines().collect::<Vec<_>>()).join("\n");
    let paragraphs: Vec<_> = text.split("\n\n").map(paragraph).collect();
    format!("{}\n{END_OF_HEADER}\n\n", paragraphs.join("\n\n"))
}

/// The title stands twice: above the board, where the SOK specification has it, and in the note that XSB readers know.
pub(crate) fn board_and_notes(entry: &Entry) -> String {
    let mut lines: Vec<_> = entry.title.iter().flat_map(|title| [title_line(title), String::new()]).collect();
    lines.extend(board(&entry.level));
    lines.extend(entry.title.iter().map(|title| format!("Title: {}", harmless(title))));
    match &entry.level {
        Level::Sokoban(level) => lines.extend([notes(&entry.notes), stone_notes(level)].concat()),
        Level::RushHour(level) => {
            lines.extend(rush_hour::red_note(level).into_iter().chain(notes(&entry.notes)));
        }
        Level::Maze(_) | Level::Other(_) => lines.extend(notes(&entry.notes)),
    }
    lines.join("\n") + "\n"
}

/// A plan in canonical form, under this title.
pub(crate) fn solution(title: &str, plan: &str) -> String {
    saved_plan(&SavedPlan::new(title, &wrap(plan).join("\n")))
}

/// It starts with a blank line, since only after one is any text the title of a plan.
pub(crate) fn saved_plan(saved: &SavedPlan) -> String {
    let mut lines = vec![String::new(), plan_title(&saved.name)];
    lines.extend(saved.moves.lines().map(|moves| harmless(moves).into_owned()));
    lines.extend(notes(&saved.notes));
    lines.join("\n") + "\n"
}

/// The title of a level, as a remark if it could be read as a board, a plan, a note or the start of another format.
pub(super) fn title_line(title: &str) -> String {
    let title = harmless(title);
    let title = title.trim();
    let is_plain = title.starts_with(|first: char| first.is_alphanumeric() || "'\"".contains(first))
        && !title.contains(['#', '%', ':', '=', '|'])
        && !(is_plan(title)
            || names_a_plan(title)
            || ends_comment(title)
            || rush_hour::could_start_a_level(title));
    format!("{}{title}", if is_plain { "" } else { "; " })
}

/// The title of a saved plan, as a remark if it could be read as a board in one line.
fn plan_title(name: &str) -> String {
    let could_be_a_board = name.contains(['#', '%']) && name.contains(['@', '|']) && !is_remark(name);
    format!("{}{}", if could_be_a_board { "; " } else { "" }, harmless(name))
}

/// The notes, with those that could be read as something else inside a comment.
fn notes(notes: &[impl AsRef<str>]) -> Vec<String> {
    // A note is judged as it will be written: replacing a control character can change how it reads.
    let written: Vec<_> = notes.iter().map(|note| harmless(note.as_ref())).collect();
    let mut lines = Vec::new();
    for notes in written.chunk_by(|a, b| is_plain(a) == is_plain(b)) {
        if is_plain(&notes[0]) {
            lines.extend(notes.iter().map(ToString::to_string));
        } else {
            lines.extend(as_comment(notes.iter().map(AsRef::as_ref)));
        }
    }
    lines
}

/// The rows of a level as they are written.
pub(super) fn board(level: &Level) -> Vec<String> {
    let (mut rows, wall) = match level {
        Level::Sokoban(level) => (level.draw("", 0), '#'),
        Level::Maze(level) => (enclosed(level), '%'),
        Level::RushHour(level) => return rush_hour::board(level),
        Level::Other(_) => return level.draw("", 0),
    };
    let last = rows.len() - 1;
    for (y, row) in rows.iter_mut().enumerate().filter(|(_, row)| !row.contains(wall)) {
        let is_frozen = row.trim_start().starts_with('*') && row.ends_with('*');
        if row.is_empty() {
            row.push('-');
        } else if !is_frozen && (y == 0 || y == last) {
            // Such decorations would be read as text. They lie outside, where a wall does no harm.
            let blank = row.find(' ').map_or(row.len()..row.len(), |blank| blank..blank + 1);
            row.replace_range(blank, &wall.to_string());
        }
    }
    rows
}

/// The rows of a maze, inside one more wall if the player can reach their edge.
fn enclosed(level: &maze::Level) -> Vec<String> {
    let (rows, width) = (level.draw("", 0), level.width());
    let square = |row: &String, x| {
        row.as_bytes().get(x).map(|&byte| if byte == b'%' { Square::Wall } else { Square::Floor })
    };
    let squares: Vec<_> = rows.iter().flat_map(|row| (0..width).map(move |x| square(row, x))).collect();
    if enclosure::hole(&squares, width, level.player()).is_none() {
        return rows;
    }
    let rim = "%".repeat(width + 2);
    iter::once(rim.clone()).chain(rows.iter().map(|row| format!("%{row:width$}%"))).chain([rim]).collect()
}

/// Whether a note reads back as itself outside a comment: a remark, or `Key: value` with no meaning to the reader.
fn is_plain(note: &str) -> bool {
    if is_remark(note) {
        return note != END_OF_HEADER && note == note.trim_end() && inline_plan(note).is_none();
    }
    note.split_once(": ").is_some_and(|(key, value)| {
        let lower = key.to_ascii_lowercase();
        key.starts_with(|symbol: char| symbol.is_ascii_alphabetic())
            && key.chars().all(|symbol| symbol.is_ascii_alphabetic() || symbol == ' ')
            && !["title", "comment", "sol", "save", "snapshot"].iter().any(|word| lower.contains(word))
            && stones::rule_in(note).is_none()
            && !is_plan(note)
            && !value.ends_with(['#', '%'])
    })
}

pub(super) fn as_comment<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<String> {
    let inside = lines.map(|line| {
        let would_close = ends_comment(line) || value_of(line, "comment").is_some();
        format!("{}{line}", if would_close { "; " } else { "" })
    });
    iter::once("Comment:".to_owned()).chain(inside).chain(["Comment-End:".to_owned()]).collect()
}

fn stone_notes(level: &sokoban::Level) -> Vec<String> {
    let mut notes = Vec::new();
    if level.stones().iter().any(|stone| stone.weight > 0) {
        let weights: Vec<_> = level.stones().iter().map(|stone| stone.weight.to_string()).collect();
        notes.push(format!("weights: {}", weights.join(" ")));
    }
    if let Some(colours) = colour_notes(level) {
        notes.extend(colours);
    } else if level.stones().iter().any(|stone| stone.allowed.is_some()) {
        let list = |stone: &sokoban::Stone| {
            let goals = (0..level.goals().len()).filter(|&goal| stone.may_end_on(goal));
            goals.map(|goal| (goal + 1).to_string()).collect::<Vec<_>>().join(" ")
        };
        notes.push(format!("allowed: {}", level.stones().iter().map(list).collect::<Vec<_>>().join("; ")));
    }
    notes
}

/// The restrictions as colours, on a level so large that a list for each stone could fill a file.
fn colour_notes(level: &sokoban::Level) -> Option<[String; 2]> {
    if level.stones().len() * level.goals().len() <= MOST_LISTED {
        return None;
    }
    // Colours start at 100, clear of 0 and 99, which mean none. No goal has the first.
    let colour_of = |goals: &[usize]| 100 + goals.first().map_or(0, |first| first + 1);
    let (mut stones, mut goals) = (Vec::new(), vec![0; level.goals().len()]);
    let mut lists = std::collections::BTreeMap::new();
    for stone in level.stones() {
        let allowed = stone.allowed.as_ref()?;
        let colour = colour_of(allowed);
        match lists.insert(colour, allowed) {
            Some(earlier) if earlier == allowed => {}
            None if allowed.iter().all(|&goal| std::mem::replace(&mut goals[goal], colour) == 0) => {}
            _ => return None,
        }
        stones.push(colour);
    }
    let list = |colours: &[usize]| colours.iter().map(usize::to_string).collect::<Vec<_>>().join(" ");
    Some([format!("boxorder: {}", list(&stones)), format!("goalorder: {}", list(&goals))])
}

/// The title of a solution.
pub(crate) fn heading(tally: Tally) -> String {
    let mut counts = vec![counted(tally.moves as usize, "move")];
    counts.extend(tally.pushes.map(|pushes| format!("{pushes} push{}", if pushes == 1 { "" } else { "es" })));
    counts.extend(tally.steps.map(|steps| counted(steps as usize, "step")));
    counts.extend((tally.weight > 0).then(|| format!("cost {}", tally.moves + tally.weight)));
    let heading = format!("Solution ({})", counts.join(", "));
    debug_assert_eq!(tally.moves == 0, heading.starts_with(EMPTY_SOLUTION));
    heading
}

/// Breaks a plan of words between them, and one of letters anywhere.
fn wrap(mut plan: &str) -> Vec<String> {
    let mut lines = Vec::new();
    while !plan.is_empty() {
        let end = plan.get(..=LINE_WIDTH).map_or(plan.len(), |line| line.rfind(' ').unwrap_or(LINE_WIDTH));
        lines.push(plan[..end].to_owned());
        plan = plan[end..].trim_start();
    }
    lines
}
