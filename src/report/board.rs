//! Boards for a terminal.

use std::collections::{HashMap, HashSet};

use anstyle::{AnsiColor, Style};

use super::paint::{BAD, DOUBTFUL, FAINT, GOOD, Paint, STRONG};
use crate::formats::Level;
use crate::grid::{Direction, Point};
use crate::rush_hour::EXIT_MARK;

const PALETTE: [AnsiColor; 8] = [
    AnsiColor::Cyan,
    AnsiColor::Magenta,
    AnsiColor::Blue,
    AnsiColor::Red,
    AnsiColor::BrightCyan,
    AnsiColor::BrightMagenta,
    AnsiColor::BrightBlue,
    AnsiColor::BrightRed,
];
/// Past this many stones, a line of their weights would tell nothing.
const MOST_WEIGHTS: usize = 30;

pub(crate) fn colour(index: usize) -> Style {
    PALETTE[index % PALETTE.len()].on_default().bold()
}

/// The level at its start, and below it the weights of its stones.
pub(crate) fn draw(level: &Level, paint: Paint) -> Vec<String> {
    let mut rows = painted(level, level.draw("", 0), paint);
    if let Level::Sokoban(level) = level
        && level.stones().len() <= MOST_WEIGHTS
        && level.stones().iter().any(|stone| stone.weight > 0)
    {
        let weights: Vec<_> = level.stones().iter().map(|stone| stone.weight.to_string()).collect();
        rows.push(format!("weights: {}", weights.join(" ")));
    }
    rows
}

/// The level with a mark on each of these squares, and below it what the marks mean.
pub(super) fn draw_at_fault(level: &Level, squares: &[Point], paint: Paint) -> Vec<String> {
    let (squares, mut marks) = (squares.iter().collect::<HashSet<_>>(), HashSet::new());
    let mut marked = |point, symbol| {
        if !squares.contains(&point) {
            return String::from(symbol);
        }
        let mark = if matches!(symbol, '$' | '*') { '!' } else { '?' };
        marks.insert(mark);
        paint.apply(BAD, mark)
    };
    let row = |(y, row): (usize, &String)| {
        row.chars().enumerate().map(|(x, symbol)| marked(Point::new(x, y), symbol)).collect()
    };
    let mut rows: Vec<String> = level.draw("", 0).iter().enumerate().map(row).collect();
    let target = if matches!(level, Level::Maze(_)) { "dot" } else { "goal" };
    let legend = [('!', "stone"), ('?', target)].into_iter().filter(|(mark, _)| marks.contains(mark));
    rows.push(legend.map(|(mark, noun)| format!("{mark} is a {noun}")).collect::<Vec<_>>().join(", "));
    rows
}

/// Colours a drawing of `level`.
fn painted(level: &Level, rows: Vec<String>, paint: Paint) -> Vec<String> {
    if paint == Paint::Plain {
        return rows;
    }
    let restricted = restrictions(level, "");
    let style = |point, symbol| match (level, symbol) {
        (_, ' ') => Style::new(),
        (Level::RushHour(_), '.' | 'x') | (_, '#' | '%') => FAINT,
        (Level::RushHour(level), EXIT_MARK) if level.exit() != Direction::Right => BAD,
        (Level::RushHour(level), _) if level.cars()[0].label.chars().eq([symbol]) => BAD,
        (Level::RushHour(_), _) => colour(symbol as usize % 3),
        (_, '@' | '+' | 'P') => STRONG,
        (_, '$' | '.') => restricted.get(&point).copied().unwrap_or(DOUBTFUL),
        _ => restricted.get(&point).copied().unwrap_or(GOOD),
    };
    let row = |(y, row): (usize, &String)| {
        row.chars()
            .enumerate()
            .map(|(x, symbol)| paint.apply(style(Point::new(x, y), symbol), symbol))
            .collect()
    };
    rows.iter().enumerate().map(row).collect()
}

/// A colour for each set of allowed goals, on its stones and on its goals. A goal that is in several
/// sets takes the colour of the smallest, and is underlined. The stones are where the moves `played` leave them.
pub(crate) fn restrictions(level: &Level, played: &str) -> HashMap<Point, Style> {
    let Level::Sokoban(level) = level else { return HashMap::new() };
    let mut position = level.start();
    _ = played.chars().try_for_each(|letter| position.play(letter));
    let mut sets = HashMap::<&[usize], Vec<usize>>::new();
    for (number, stone) in level.stones().iter().enumerate() {
        if let Some(allowed) = stone.allowed.as_deref().filter(|goals| goals.len() < level.goals().len()) {
            sets.entry(allowed).or_default().push(number);
        }
    }
    if sets.is_empty() {
        return HashMap::new();
    }
    let mut sets: Vec<_> = sets.into_iter().collect();
    sets.sort_by_key(|(goals, stones)| (goals.len(), stones[0]));
    let mut styles = HashMap::<Point, Style>::new();
    for (index, (goals, _)) in sets.iter().enumerate() {
        for &goal in *goals {
            styles
                .entry(level.goals()[goal])
                .and_modify(|style| *style = style.underline())
                .or_insert(colour(index));
        }
    }
    let numbered = sets.iter().enumerate();
    let colours: HashMap<_, _> = numbered
        .flat_map(|(index, (_, stones))| stones.iter().map(move |&stone| (stone, colour(index))))
        .collect();
    styles.extend(
        position.stones().map(|(point, stone)| (point, colours.get(&stone).copied().unwrap_or(DOUBTFUL))),
    );
    styles
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_restricted_stone_has_the_colour_of_its_goal() {
        let level = "allowed = [[2], [1]]\nboard = '''\n######\n#@$ .#\n# $ .#\n######\n'''".parse().unwrap();
        let rows = draw(&level, Paint::Coloured);
        let has =
            |row: usize, index, symbol| rows[row].contains(&Paint::Coloured.apply(colour(index), symbol));
        assert!(has(1, 0, '$') && has(2, 0, '.'));
        assert!(has(2, 1, '$') && has(1, 1, '.'));
    }
}
