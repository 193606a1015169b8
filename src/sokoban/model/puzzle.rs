//! A level under an objective, analysed just enough to be searched.

use std::sync::OnceLock;

use crate::sokoban::prices;
use std::collections::HashMap;

use bitvec::prelude::{BitBox, BitVec};

use super::board::live_cells;
use super::{Board, Cache, CellSet, Encoding, Level, Move, Position, Stone, contains, moves, plan};
use crate::grid::Point;
use crate::search::{Cost, Objective, PlanError, Puzzle, Sibling, Stride, Tally, effort};
use crate::sokoban::bitboard::{Cell, Terrain, with_width};

const NO_GOAL: u16 = u16::MAX;
/// Past this many cells over all colours, the colours share one set of live cells.
const MOST_LIVE_CELLS: usize = 1 << 20;

/// Sokoban, with weighted stones, storage restrictions and spare goals.
///
/// Stones that can never move count as walls, so its stones and goals may be fewer than the level's.
#[derive(Debug)]
pub struct Sokoban {
    level: Level,
    objective: Objective,
    walk_cost: Cost,
    pub(crate) board: Board,
    pub(crate) goals: Vec<Cell>,
    pub(crate) goal_set: CellSet,
    /// By cell.
    goal_numbers: Vec<u16>,
    /// Where some stone could still reach a goal from.
    pub(crate) live: CellSet,
    /// By stone. Stones of equal traits are of one kind: they have adjacent numbers, and are interchangeable.
    pub(crate) traits: Vec<Traits>,
    pub(crate) colours: Vec<Colour>,
    encoding: Encoding,
    pub(crate) cache: Cache,
    /// By cell, for a level whose stones differ in weight.
    steps_to_goal: OnceLock<Option<Vec<u16>>>,
    start: Position,
    flaw: Option<String>,
}

/// All that tells one stone from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Traits {
    pub(crate) colour: usize,
    pub(crate) push_cost: Cost,
}

/// A set of goals that some stones are restricted to.
#[derive(Debug)]
pub(crate) struct Colour {
    /// By goal.
    pub(crate) allows: BitBox,
    live: Option<CellSet>,
}

impl Sokoban {
    /// Prepares `level` for a search. [`Objective::Steps`] counts as moves.
    #[expect(clippy::missing_panics_doc, reason = "the board is built around the player")]
    pub fn new(level: Level, objective: Objective) -> Self {
        let board = Board::new(&level);
        let on_floor = |(index, &point)| Some((index, board.cell(point)?));
        let (level_goals, goals): (Vec<usize>, Vec<Cell>) =
            level.goals().iter().enumerate().filter_map(on_floor).unzip();
        let mut goal_numbers = vec![NO_GOAL; board.size()];
        goals.iter().enumerate().for_each(|(goal, &cell)| goal_numbers[usize::from(cell)] = goal as u16);

        let (mut colours, mut colour_of, mut stones) = (Vec::<Colour>::new(), HashMap::new(), Vec::new());
        for stone in level.stones() {
            let Some(cell) = board.cell(stone.at) else { continue };
            let everywhere = |allowed: &[usize]| allowed.len() == level.goals().len();
            let colour = *colour_of
                .entry(stone.allowed.as_deref().filter(|goals| !everywhere(goals)))
                .or_insert_with(|| {
                    colours.push(Colour { allows: allowed_goals(stone, &level_goals), live: None });
                    colours.len() - 1
                });
            let push = Tally { pushes: Some(1), weight: stone.weight, ..Tally::of_moves(1) };
            let push_cost = push.search_cost(objective);
            stones.push((Traits { colour, push_cost }, cell));
        }
        stones.sort_unstable();
        let (traits, cells): (Vec<Traits>, Vec<Cell>) = stones.into_iter().unzip();
        let kinds =
            traits.chunk_by(|a, b| a == b).enumerate().flat_map(|(kind, run)| vec![kind as u16; run.len()]);
        if colours.len() * board.size() <= MOST_LIVE_CELLS {
            for colour in colours.iter_mut().filter(|colour| colour.allows.not_all()) {
                colour.live = Some(live_cells(&board, colour.allows.iter_ones().map(|goal| goals[goal])));
            }
        }
        Self {
            flaw: flaw(&level, &board, goals.len()),
            goal_set: board.set_of(goals.iter().copied()),
            live: live_cells(&board, goals.iter().copied()),
            encoding: Encoding::new(&board, &kinds.collect::<Vec<_>>()),
            start: Position::new(
                &board,
                cells,
                board.cell(level.player()).expect("the player stands on the floor"),
            ),
            cache: Cache::default(),
            steps_to_goal: OnceLock::new(),
            level,
            objective,
            walk_cost: Tally { pushes: Some(0), ..Tally::of_moves(1) }.search_cost(objective),
            board,
            goals,
            goal_numbers,
            traits,
            colours,
        }
    }

    /// The level that it was made from.
    pub fn level(&self) -> &Level {
        &self.level
    }

    /// The machine words in a set of its cells. The searches are compiled once for each such width.
    #[doc(hidden)]
    pub fn words(&self) -> usize {
        self.board.words()
    }

    /// How many stones there are. They are numbered from 0.
    #[inline]
    pub fn stone_count(&self) -> usize {
        self.traits.len()
    }

    /// How many goals there are, spare ones included.
    #[inline]
    pub fn goal_count(&self) -> usize {
        self.goals.len()
    }

    /// Where the player stands.
    pub fn player(&self, position: &Position) -> Point {
        self.board.point(position.player)
    }

    /// Where the stones stand. A stone's place in this list is its number.
    pub fn stones<'a>(&'a self, position: &'a Position) -> impl Iterator<Item = Point> + 'a {
        position.cells().iter().map(|&cell| self.board.point(cell))
    }

    /// Where the stone that `step` pushes comes from, and where it goes; `None` for a walk.
    pub fn push(&self, step: Move) -> Option<(Point, Point)> {
        step.is_push().then(|| (self.board.point(step.from), self.board.point(step.to)))
    }

    /// What one push of a stone costs in the objective, the move included. Under a pair of counts, this and
    /// [`walk_cost`](Self::walk_cost) are on the objective's [`scale`](Objective::scale).
    ///
    /// # Panics
    /// If there is no stone of that number.
    #[inline]
    pub fn push_cost(&self, stone: usize) -> Cost {
        self.traits[stone].push_cost
    }

    /// The goals that a stone may end on.
    ///
    /// # Panics
    /// If there is no stone of that number.
    pub fn goals_for(&self, stone: usize) -> impl Iterator<Item = Point> + '_ {
        self.colour(stone).allows.iter_ones().map(|goal| self.board.point(self.goals[goal]))
    }

    /// What one step without a push costs in the objective.
    #[inline]
    pub fn walk_cost(&self) -> Cost {
        self.walk_cost
    }

    /// What a bound on the moves counts for each, be it a push or not. Where walking is free, it counts only pushes.
    #[inline]
    pub(crate) fn move_cost(&self) -> Cost {
        self.walk_cost.max(1)
    }

    #[inline]
    pub(crate) fn colour(&self, stone: usize) -> &Colour {
        &self.colours[self.traits[stone].colour]
    }

    #[inline]
    pub(crate) fn goal_on(&self, cell: Cell) -> Option<usize> {
        Some(self.goal_numbers[usize::from(cell)]).filter(|&goal| goal != NO_GOAL).map(usize::from)
    }

    /// Whether a stone is finished when it stands on `cell`.
    #[inline]
    pub(crate) fn is_home(&self, stone: usize, cell: Cell) -> bool {
        self.goal_on(cell).is_some_and(|goal| self.colour(stone).allows[goal])
    }

    /// Whether a stone, alone on the board, might reach one of its goals from `cell`.
    #[inline]
    pub(crate) fn is_live(&self, stone: usize, cell: Cell) -> bool {
        contains(self.colour(stone).live.as_ref().unwrap_or(&self.live), cell)
    }

    #[inline]
    pub(super) fn player_of(&self, sibling: Sibling) -> Cell {
        self.board.cells[sibling.player as usize]
    }

    pub(crate) fn has_spare_goals(&self) -> bool {
        self.goals.len() > self.traits.len()
    }

    pub(crate) fn is_restricted(&self) -> bool {
        self.colours.iter().any(|colour| colour.allows.not_all())
    }

    pub(crate) fn start_position(&self) -> &Position {
        &self.start
    }
}

/// Which of these goals, sorted and numbered as in the level, `stone` may end on.
///
/// It goes by the stone's own list: asking about every goal would outlast a deadline on a huge board.
fn allowed_goals(stone: &Stone, level_goals: &[usize]) -> BitBox {
    let mut allows = BitVec::repeat(false, level_goals.len());
    let Some(listed) = &stone.allowed else {
        allows.fill(true);
        return allows.into();
    };
    listed
        .iter()
        .filter_map(|goal| level_goals.binary_search(goal).ok())
        .for_each(|goal| allows.set(goal, true));
    allows.into()
}

fn flaw(level: &Level, board: &Board, open_goals: usize) -> Option<String> {
    let (stones, goals) = (level.stones().len(), level.goals().len());
    if stones > goals {
        return Some(format!("there are more stones ({stones}) than goals ({goals})"));
    }
    let (loose, fixed): (Vec<&Stone>, _) =
        level.stones().iter().partition(|stone| board.cell(stone.at).is_some());
    if let Some(Stone { at, .. }) = fixed.into_iter().find(|stone| !level.is_home(stone, stone.at)) {
        return Some(format!(
            "the stone in row {}, column {} can never move, and is off its goals",
            at.y + 1,
            at.x + 1
        ));
    }
    (loose.len() > open_goals).then(|| "too few of the goals can be reached".to_owned())
}

impl Puzzle for Sokoban {
    const NAME: &'static str = "sokoban";
    type State = Position;
    type Move = Move;

    fn objective(&self) -> Objective {
        self.objective
    }

    fn start(&self) -> Position {
        self.start.clone()
    }

    #[inline]
    fn is_goal(&self, position: &Position) -> bool {
        position.words().iter().zip(self.goal_set.words()).all(|(stones, goals)| stones & !goals == 0)
            && position.cells().iter().enumerate().all(|(stone, &cell)| self.is_home(stone, cell))
            && self.flaw.is_none()
    }

    fn flaw(&self) -> Option<String> {
        self.flaw.clone()
    }

    fn moves(&self, position: &Position, stride: Stride, moves: &mut Vec<(Move, Cost)>) {
        match stride {
            Stride::Steps => moves::steps(self, position, moves),
            Stride::Leaps | Stride::Jumps => {
                with_width!(self.board, N => moves::pushes::<N>(self, position, &[], moves));
            }
            Stride::Macros => with_width!(self.board, N => moves::macros::<N>(self, position, moves)),
        }
    }

    fn least_move_cost(&self, stride: Stride) -> Cost {
        match stride {
            Stride::Steps => self.walk_cost(),
            Stride::Leaps | Stride::Macros | Stride::Jumps => {
                self.traits.iter().map(|traits| traits.push_cost).min().unwrap_or(1)
            }
        }
    }

    /// With stones of one weight, the heuristic counts the pushes better.
    fn moves_to_go(&self, position: &Position, _: Stride) -> Option<u64> {
        let steps = self.steps_to_goal.get_or_init(|| {
            let is_mixed = self.traits.iter().any(|traits| traits.push_cost != self.traits[0].push_cost);
            is_mixed.then(|| self.board.steps_to(&self.goals))
        });
        let steps = steps.as_ref()?;
        Some(position.cells().iter().map(|&cell| u64::from(steps[usize::from(cell)])).sum())
    }

    #[inline]
    fn apply(&self, position: &mut Position, step: Move) {
        if step.is_push() {
            position.move_stone(step.from, step.to);
        }
        position.player =
            if step.is_single { step.from } else { self.board.step(step.to, step.direction.opposite()) };
    }

    #[inline]
    fn undo(&self, position: &mut Position, step: Move, parent: &Position) {
        if step.is_push() {
            position.move_stone(step.to, step.from);
        }
        position.player = parent.player;
    }

    /// Only a step that pushes nothing can be taken back by another.
    fn move_back(&self, position: &Position, step: Move) -> Option<Move> {
        (!step.is_push()).then(|| Move::single(position.player, position.player, step.direction.opposite()))
    }

    fn moves_except(&self, position: &Position, stride: Stride, back: Move, moves: &mut Vec<(Move, Cost)>) {
        self.moves(position, stride, moves);
        moves.retain(|&(step, _)| step != back);
    }

    fn packed_bits(&self) -> usize {
        self.encoding.bits()
    }

    #[inline]
    fn pack(&self, position: &Position, stride: Stride, words: &mut [u64]) {
        // The player's region stands for the player only where walking is free.
        let player = if stride != Stride::Steps && self.walk_cost() == 0 {
            with_width!(self.board, N => lowest_in_reach::<N>(self, position))
        } else {
            position.player
        };
        self.encoding.pack(position, player, words);
    }

    #[inline]
    fn unpack(&self, words: &[u64], position: &mut Position) {
        self.encoding.unpack(words, position);
    }

    fn facts(&self, position: &Position, facts: &mut Vec<u32>) {
        facts.extend(position.cells().iter().map(|&cell| 2 * u32::from(cell)));
        facts.push(2 * u32::from(position.player) + 1);
    }

    /// Where walking is free, packing has already made siblings one state.
    fn player_bits(&self) -> usize {
        if self.walk_cost() == 0 { 0 } else { self.encoding.player_bits() }
    }

    fn reaches_sibling(&self, position: &Position, siblings: &[Sibling]) -> bool {
        !siblings.is_empty() && with_width!(self.board, N => reaches_sibling::<N>(self, position, siblings))
    }

    fn undominated_leaps(&self, position: &Position, siblings: &[Sibling], moves: &mut Vec<(Move, Cost)>) {
        with_width!(self.board, N => moves::pushes::<N>(self, position, siblings, moves));
    }

    fn write_plan(&self, moves: &[Move]) -> String {
        plan::write(self, moves)
    }

    fn write_move(&self, position: &Position, step: Move) -> String {
        plan::write_from(self, position.clone(), &[step])
    }

    fn replay(&self, plan: &str) -> Result<Tally, PlanError> {
        self.level.replay(plan)
    }
}

#[inline(never)]
fn lowest_in_reach<const N: usize>(puzzle: &Sokoban, position: &Position) -> Cell {
    effort::spend(N * prices::REGION_FLOOD);
    Terrain::<N>::new(puzzle).reach(position.stones(), position.player).first().unwrap_or(position.player)
}

#[inline(never)]
fn reaches_sibling<const N: usize>(puzzle: &Sokoban, position: &Position, siblings: &[Sibling]) -> bool {
    effort::spend(N * prices::REGION_FLOOD);
    let reach = Terrain::<N>::new(puzzle).reach(position.stones(), position.player);
    siblings.iter().any(|&sibling| reach.contains(puzzle.player_of(sibling)))
}
