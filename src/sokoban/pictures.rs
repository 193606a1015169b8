//! A Sokoban level for the terminal and for the page.

use std::collections::{BTreeMap, HashMap};

use anstyle::Style;

use super::model::contains;
use super::{Level, Sokoban, Stone};
use crate::grid::Point;
use crate::playable::picture::{DOUBTFUL, FAINT, GOOD, STRONG, colour};
use crate::playable::{Picture, Piece, Scene};
use crate::search::Objective;

/// Past this many stones, a line of their weights would tell nothing.
const MOST_WEIGHTS: usize = 30;

/// The level in the symbols of XSB, and below it the weights of its stones.
pub(super) fn in_symbols(level: &Level) -> Picture {
    let (mut rows, restricted) = (level.draw("", 0), restrictions(level, ""));
    if level.stones().len() <= MOST_WEIGHTS && level.stones().iter().any(|stone| stone.weight > 0) {
        let weights: Vec<_> = level.stones().iter().map(|stone| stone.weight.to_string()).collect();
        rows.push(format!("weights: {}", weights.join(" ")));
    }
    Picture::of_text(&rows, |point, symbol| match symbol {
        '#' => FAINT,
        '@' | '+' => STRONG,
        '$' | '.' => restricted.get(&point).copied().unwrap_or(DOUBTFUL),
        '*' => restricted.get(&point).copied().unwrap_or(GOOD),
        _ => Style::new(),
    })
}

/// The level after the moves `played`, in squares that are two columns wide.
pub(super) fn in_squares(start: &Level, played: &str) -> Picture {
    let (level, restricted) = (start.start().after(played.chars()).level(), restrictions(start, played));
    Picture::of_squares(level.width(), level.height(), level.player(), |at| {
        square(&level, at, restricted.get(&at).copied())
    })
}

fn square(level: &Level, at: Point, restricted: Option<Style>) -> (String, Style) {
    if level.is_wall(at) {
        ("██".into(), FAINT)
    } else if at == level.player() {
        ("()".into(), STRONG)
    } else if let Ok(stone) = level.stones().binary_search_by_key(&at, |stone| stone.at) {
        let stone = &level.stones()[stone];
        let is_home = level.is_home(stone, at);
        let face = match stone.weight {
            weight @ 1..100 => format!("{weight:2}"),
            _ => if is_home { "**" } else { "[]" }.to_owned(),
        };
        let style =
            restricted.filter(|_| stone.allowed.is_some()).unwrap_or(if is_home { GOOD } else { DOUBTFUL });
        (face, style.invert())
    } else if level.goals().binary_search(&at).is_ok() {
        ("::".into(), restricted.unwrap_or(GOOD))
    } else {
        ("  ".into(), Style::new())
    }
}

/// A colour for each set of allowed goals, on its stones and on its goals. A goal that is in several
/// sets takes the colour of the smallest, and is underlined. The stones are where the moves `played` leave them.
fn restrictions(level: &Level, played: &str) -> HashMap<Point, Style> {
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
    let position = level.start().after(played.chars());
    styles.extend(
        position.stones().map(|(point, stone)| (point, colours.get(&stone).copied().unwrap_or(DOUBTFUL))),
    );
    styles
}

/// What tells the stones apart, unless they are all plain.
pub(super) fn weights_and_goals(level: &Level) -> Option<String> {
    let describe = |stone: &Stone| {
        let Some(goals) = &stone.allowed else { return stone.weight.to_string() };
        let numbers: Vec<_> = goals.iter().map(|goal| (goal + 1).to_string()).collect();
        format!("{} (goals {})", stone.weight, numbers.join(" "))
    };
    level.stones().iter().find(|stone| stone.weight > 0 || stone.allowed.is_some())?;
    let stones: Vec<_> = level.stones().iter().map(describe).collect();
    Some(format!("weights in reading order: {}", stones.join(", ")))
}

pub(super) fn scene(level: &Level) -> Scene {
    let mut scene = Scene::walled(level.width(), &level.walls, level.player());
    scene.goals = level.goals().iter().map(|&goal| scene.square(goal)).collect();
    let mut sets = BTreeMap::new();
    for stone in level.stones() {
        let goals = stone.allowed.as_deref().map(|allowed| {
            *sets.entry(allowed).or_insert_with(|| {
                scene.goal_sets.push(allowed.to_vec());
                scene.goal_sets.len() - 1
            })
        });
        scene.pieces.push(Piece::Stone { square: scene.square(stone.at), weight: stone.weight, goals });
    }
    let puzzle = Sokoban::new(level.clone(), Objective::Cost);
    // Frozen stones may close the board as walls do.
    let is_inside = |point| {
        puzzle.board.cell(point).is_some()
            || level.stones().binary_search_by_key(&point, |stone| stone.at).is_ok()
    };
    scene.floor.retain(|square| is_inside(Point::new(square % level.width(), square / level.width())));
    let dead = puzzle.board.cells.iter().filter(|&&cell| !contains(&puzzle.live, cell));
    scene.dead = dead.map(|&cell| scene.square(puzzle.board.point(cell))).collect();
    scene
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_restricted_stone_has_the_colour_of_its_goal() {
        let text = "allowed = [[2], [1]]\nboard = '''\n######\n#@$ .#\n# $ .#\n######\n'''";
        let rows = in_symbols(text.parse::<crate::formats::Level>().unwrap().downcast_ref().unwrap()).rows;
        let has = |row: usize, index, symbol: &str| rows[row].contains(&(symbol.to_owned(), colour(index)));
        assert!(has(1, 0, "$") && has(2, 0, "."));
        assert!(has(2, 1, "$") && has(1, 1, "."));
    }
}
