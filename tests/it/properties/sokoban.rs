//! Random Sokoban levels of every variant, and the rules once more.

use std::collections::BTreeSet;

use anystar::formats::Level;
use anystar::search::{Objective, Puzzle};
use anystar::sokoban::Sokoban;
use fastrand::Rng;

use super::Case;
use super::oracle::{Oracle, Rules};
use super::sokoban_boards::{Annex, Floor, Square, WAYS, any_floor, reach, room, step};

const MOST_STATES: usize = 3000;
const OBJECTIVES: [Objective; 7] = [
    Objective::Cost,
    Objective::Pushes,
    Objective::Moves,
    Objective::MovesPushes,
    Objective::Cost,
    Objective::Pushes,
    Objective::PushesMoves,
];
/// The sizes of annexes that call for each width of bitset, from two words up.
const ANNEXES: [Square; 7] = [(2, 3), (6, 7), (13, 12), (24, 20), (2, 66), (46, 44), (64, 64)];

#[derive(Clone, PartialEq, Eq)]
struct Stone {
    weight: u64,
    allowed: Floor,
}

struct Game {
    floor: Floor,
    goals: Floor,
    stones: Vec<Stone>,
    objective: Objective,
}

/// The player, and each stone of the game.
type State = (Square, Vec<Square>);

impl Game {
    /// The cost of one move, which pushes a stone of this weight or none.
    fn cost(&self, weight: Option<u64>) -> u64 {
        let (pushes, scale) = (u64::from(weight.is_some()), self.objective.scale());
        match self.objective {
            Objective::Cost => 1 + weight.unwrap_or(0),
            Objective::Pushes => pushes,
            Objective::MovesPushes => scale + pushes,
            Objective::PushesMoves => scale * pushes + 1,
            _ => 1,
        }
    }

    fn is_cornered(&self, square: Square) -> bool {
        let [left, up, right, down] = WAYS.map(|(_, way)| !self.floor.contains(&step(square, way, 1)));
        (left || right) && (up || down)
    }

    /// Puts stones that nothing tells apart in reading order.
    fn sort(&self, squares: &mut [Square]) {
        for first in 0..squares.len() {
            for second in first + 1..squares.len() {
                if squares[first] > squares[second] && self.stones[first] == self.stones[second] {
                    squares.swap(first, second);
                }
            }
        }
    }

    /// Plays backwards from a finished state, so that the result has a plan.
    fn pull(&self, (player, stones): &mut State, pulls: usize, rng: &mut Rng) {
        for _ in 0..pulls {
            let open = reach(&self.floor, stones, *player);
            let all = (0..stones.len()).flat_map(|stone| WAYS.map(|(_, way)| (stone, way)));
            let has_room = |&(stone, way): &(usize, Square)| {
                (1..=2).all(|far| open.contains(&step(stones[stone], way, far)))
            };
            let Some((stone, way)) = rng.choice(all.filter(has_room).collect::<Vec<_>>()) else { break };
            (stones[stone], *player) = (step(stones[stone], way, 1), step(stones[stone], way, 2));
        }
        *player = rng.choice(reach(&self.floor, stones, *player)).unwrap();
    }
}

impl Rules for Game {
    type State = State;
    const GAP: &'static str = "";

    fn is_goal(&self, (_, squares): &State) -> bool {
        self.stones.iter().zip(squares).all(|(stone, square)| stone.allowed.contains(square))
    }

    fn moves(&self, (player, squares): &State) -> Vec<(String, u64, State)> {
        let play = |(letter, way): (char, Square)| {
            let next = Some(step(*player, way, 1)).filter(|next| self.floor.contains(next))?;
            let Some(index) = squares.iter().position(|&square| square == next) else {
                return Some((letter.into(), self.cost(None), (next, squares.clone())));
            };
            let (stone, beyond, mut after) = (&self.stones[index], step(next, way, 1), squares.clone());
            let is_lost = self.is_cornered(beyond) && !stone.allowed.contains(&beyond);
            (self.floor.contains(&beyond) && !squares.contains(&beyond) && !is_lost).then(|| {
                after[index] = beyond;
                self.sort(&mut after);
                (letter.to_ascii_uppercase().into(), self.cost(Some(stone.weight)), (next, after))
            })
        };
        WAYS.into_iter().filter_map(play).collect()
    }
}

/// A game and its start; `None` if the floor that was drawn is too small.
fn any_game(objective: Objective, rng: &mut Rng) -> Option<(Game, State)> {
    let (floor, goal_room, orbit) = any_floor(rng);
    let floor = reach(&floor, &[], rng.choice(&floor).copied()?);
    let [is_weighted, is_restricted, has_spare_goals] = [(); 3].map(|()| rng.u8(..5) < 2);
    let (mut goals, wanted) = (Floor::new(), [1, 2, 2, 3, 3, 3, 4, 4, 5][rng.usize(..9)]);
    while goals.len() < wanted + usize::from(has_spare_goals) {
        goals.extend(
            orbit(rng.choice(&(&goal_room & &floor) - &goals)?)
                .into_iter()
                .filter(|goal| floor.contains(goal)),
        );
    }
    let mut squares: Vec<Square> = goals.iter().copied().collect();
    rng.shuffle(&mut squares);
    squares.truncate(if has_spare_goals { wanted } else { goals.len() });
    let weights: &[u64] =
        [&[0, 1][..], &[1, 2, 3, 9], &[7, 99], &[0, 999_999_999, 1_000_000_000]][rng.usize(..4)];
    let stone = |home: &Square| Stone {
        weight: if is_weighted { weights[rng.usize(..weights.len())] } else { 0 },
        allowed: goals.iter().filter(|&goal| !is_restricted || goal == home || rng.bool()).copied().collect(),
    };
    let stones = squares.iter().map(stone).collect();
    let game = Game { floor, goals, stones, objective };
    let is_scattered = rng.u8(..8) == 0;
    if is_scattered {
        let inner = game.floor.iter().copied().filter(|&square| !game.is_cornered(square));
        squares =
            Some(rng.choose_multiple(inner, squares.len())).filter(|chosen| chosen.len() == squares.len())?;
    }
    let mut start = (rng.choice(&game.floor - &squares.iter().copied().collect())?, squares);
    game.pull(&mut start, if is_scattered { 0 } else { rng.usize(4..30) }, rng);
    game.sort(&mut start.1);
    Some((game, start))
}

/// The level in the native format.
fn write(game: &Game, (player, squares): &State, annex: Option<&Annex>) -> String {
    let sealed = annex.map_or(&[][..], |annex| &annex.stones);
    let floor = annex.map_or(game.floor.clone(), |annex| &game.floor | &annex.floor);
    let goals: Floor = game.goals.iter().chain(sealed).copied().collect();
    let mut stones: Vec<(Square, Option<&Stone>)> =
        squares.iter().copied().zip(game.stones.iter().map(Some)).collect();
    stones.extend(sealed.iter().map(|&square| (square, None)));
    stones.sort_by_key(|stone| stone.0);
    let weights: Vec<u64> = stones.iter().map(|stone| stone.1.map_or(0, |stone| stone.weight)).collect();
    let numbers = |stone: Option<&Stone>| {
        let allowed =
            stone.map(|stone| &stone.allowed).filter(|&allowed| *allowed != game.goals).unwrap_or(&goals);
        (1..).zip(&goals).filter(|goal| allowed.contains(goal.1)).map(|goal| goal.0).collect()
    };
    let allowed: Vec<Vec<usize>> = stones.iter().map(|stone| numbers(stone.1)).collect();
    let symbol = |square: Square| match usize::from(goals.contains(&square)) {
        _ if !floor.contains(&square) => '#',
        on_goal if square == *player => ['@', '+'][on_goal],
        on_goal if stones.iter().any(|stone| stone.0 == square) => ['$', '*'][on_goal],
        on_goal => [' ', '.'][on_goal],
    };
    let span = |axis: fn(&Square) -> i16| {
        floor.iter().map(axis).min().unwrap() - 1..=floor.iter().map(axis).max().unwrap() + 1
    };
    let columns = span(|square| square.1);
    let rows: Vec<String> =
        span(|square| square.0).map(|y| columns.clone().map(|x| symbol((y, x))).collect()).collect();
    format!("weights = {weights:?}\nallowed = {allowed:?}\nboard = \"\"\"\n{}\n\"\"\"\n", rows.join("\n"))
}

/// Moves every square of a level by the same map.
fn transform(game: &mut Game, start: &mut State, annex: Option<&mut Annex>, map: impl Fn(Square) -> Square) {
    let (floor, stones) = annex.map(|annex| (&mut annex.floor, &mut annex.stones)).unzip();
    let allowed = game.stones.iter_mut().map(|stone| &mut stone.allowed);
    for set in [&mut game.floor, &mut game.goals].into_iter().chain(allowed).chain(floor) {
        *set = set.iter().copied().map(&map).collect();
    }
    for square in start.1.iter_mut().chain([&mut start.0]).chain(stones.into_iter().flatten()) {
        *square = map(*square);
    }
    game.sort(&mut start.1);
}

fn build(text: &str, objective: Objective) -> Sokoban {
    match text.parse() {
        Ok(Level::Sokoban(level)) => Sokoban::new(level, objective),
        other => panic!("{other:?} from\n{text}"),
    }
}

pub fn case(seed: u64) -> Case<Sokoban> {
    let mut rng = Rng::with_seed(seed);
    let objective = OBJECTIVES[seed as usize % OBJECTIVES.len()];
    let annex_size = (seed % 4 == 3).then(|| ANNEXES[(seed / 4 + seed / 28) as usize % ANNEXES.len()]);
    let is_huge = annex_size.is_some_and(|(height, width)| height + width > 40);
    loop {
        let Some((mut game, mut start)) = any_game(objective, &mut rng) else { continue };
        let sealed_stones = if rng.u8(..3) == 0 && !is_huge { 12 } else { 1 };
        let mut annex = annex_size.map(|size| Annex::below(&game.floor, size, sealed_stones));
        game.floor.extend(annex.as_ref().map(|annex| annex.porch));
        let (down, across, turned) = (rng.i16(0..2) * 2 - 1, rng.i16(0..2) * 2 - 1, rng.bool() && !is_huge);
        transform(&mut game, &mut start, annex.as_mut(), |(y, x)| {
            if turned { (x * down, y * across) } else { (y * down, x * across) }
        });
        let most_states = if is_huge { MOST_STATES / 20 } else { MOST_STATES };
        let Some(oracle) = Oracle::new(&game, start.clone(), most_states) else { continue };
        let astray = start.1.iter().filter(|square| !game.goals.contains(square)).count();
        // Levels with little to do are drawn far too often.
        if oracle.optimum().is_some() && astray >= 2 || rng.u8(..12) == 0 {
            return Case {
                seed,
                text: write(&game, &start, annex.as_ref()),
                objective,
                build,
                oracle,
                is_huge,
            };
        }
    }
}

/// A small open room whose stones have overlapping sets of goals, so that a stone often passes over a goal that is not
/// its own while the others could make do with the rest. The rooms of [`case`] are too narrow for that.
pub fn overlapping_case(seed: u64) -> Case<Sokoban> {
    let mut rng = Rng::with_seed(seed);
    loop {
        let floor = room((0, 0), (rng.i16(3..=4), rng.i16(4..=5)), 10, &mut rng);
        let count = rng.usize(2..=3);
        let squares = rng.choose_multiple(floor.iter().copied(), count);
        let goals: Floor = squares.iter().copied().collect();
        let stone = |home: &Square| Stone {
            weight: 0,
            allowed: goals.iter().filter(|&goal| goal == home || rng.bool()).copied().collect(),
        };
        let stones = squares.iter().map(stone).collect();
        let Some(player) = rng.choice(&floor - &goals) else { continue };
        let game = Game { floor, goals, stones, objective: Objective::Pushes };
        let mut start = (player, squares);
        game.pull(&mut start, rng.usize(4..20), &mut rng);
        game.sort(&mut start.1);
        if let Some(oracle) = Oracle::new(&game, start.clone(), MOST_STATES).filter(|_| !game.is_goal(&start))
        {
            let text = write(&game, &start, None);
            return Case { seed, text, objective: game.objective, build, oracle, is_huge: false };
        }
    }
}

#[test]
fn the_levels_cover_every_variant_width_and_packing() {
    let (mut met, mut widths) = (BTreeSet::new(), BTreeSet::new());
    for case in (0..48).map(case) {
        let (puzzle, mut note) =
            (case.puzzle(), |is_met: bool, what: &'static str| _ = is_met && met.insert(what));
        let (level, stones) = (puzzle.level(), puzzle.level().stones());
        let width = level.width() - 1;
        let floor =
            case.text.lines().skip(3).flat_map(str::chars).filter(|symbol| !"#\"".contains(*symbol)).count();
        note(case.oracle.optimum().is_none(), "unsolvable");
        note(stones.iter().any(|stone| stone.weight == 1_000_000_000), "heavy");
        note(
            stones.iter().any(|stone| (0..level.goals().len()).any(|goal| !stone.may_end_on(goal))),
            "restricted",
        );
        note(stones.len() < level.goals().len(), "spare goals");
        note(puzzle.packed_bits() < floor, "packed as a list");
        note(puzzle.packed_bits() > floor, "packed as bits");
        note(width >= 64, "rows longer than a word");
        widths.insert(puzzle.words());
    }
    assert_eq!(met.len(), 7, "only {met:?}");
    assert_eq!(Vec::from_iter(widths), [1, 2, 4, 8, 16, 64, 1024]);
}
