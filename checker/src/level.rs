//! A level, as its XSB text has it, and the plain rules of Sokoban.

use std::fmt;

use crate::text::Text;

const LONGEST_SIDE: usize = 255;
/// Each stone may have a list of all the goals.
const MOST_STONES_OR_GOALS: usize = 4096;
const MOST_WEIGHT: i64 = 1_000_000_000;

/// Left, up, right and down are 0 to 3, and these are their letters.
pub(crate) const DIRECTIONS: [u8; 4] = *b"lurd";

/// What the cost of a plan counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objective {
    /// 1 for each move, plus the stone's weight for each push.
    Cost,
    /// 1 for each move.
    Moves,
    /// 1 for each push.
    Pushes,
}

impl fmt::Display for Objective {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Cost => "the cost: moves plus pushed weights",
            Self::Moves => "the number of moves",
            Self::Pushes => "the number of pushes",
        })
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Stone {
    pub(crate) cell: usize,
    pub(crate) weight: i64,
    /// The cells of the goals that it may end on; `None` for all.
    pub(crate) allowed: Option<Vec<usize>>,
}

/// A Sokoban level. Its cells are numbered in reading order, and its stones and goals are listed in that order.
#[derive(Clone, Debug)]
pub struct Level {
    pub(crate) width: usize,
    pub(crate) is_wall: Vec<bool>,
    pub(crate) player: usize,
    pub(crate) stones: Vec<Stone>,
    pub(crate) goals: Vec<usize>,
}

impl Level {
    /// Reads one XSB board, with any notes `weights:`, `allowed:`, `boxorder:` and `goalorder:`.
    ///
    /// # Errors
    /// What is wrong with the text, and where.
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = &Text::split(text)?;
        let rows = &text.rows;
        let width = rows.iter().map(|row| row.len()).max().unwrap_or(0);
        if width.max(rows.len()) > LONGEST_SIDE {
            return Err(format!("the board is larger than {LONGEST_SIDE}x{LONGEST_SIDE}"));
        }
        let symbols: Vec<u8> = rows.iter().flat_map(|row| format!("{row:width$}").into_bytes()).collect();
        let cells_of = |wanted: &[u8]| -> Vec<usize> {
            (0..symbols.len()).filter(|&cell| wanted.contains(&symbols[cell])).collect()
        };
        let [player] = cells_of(b"@+")[..] else { return Err("the board must have one player".to_owned()) };
        let stones =
            cells_of(b"$*").into_iter().map(|cell| Stone { cell, weight: 0, allowed: None }).collect();
        let is_wall: Vec<_> = symbols.iter().map(|&symbol| symbol == b'#').collect();
        let mut level = Self { width, is_wall, player, stones, goals: cells_of(b".*+") };
        if level.stones.len().max(level.goals.len()) > MOST_STONES_OR_GOALS {
            return Err(format!("the board has more than {MOST_STONES_OR_GOALS} stones or goals"));
        }
        level.read_weights(text)?;
        level.read_restrictions(text)?;
        let is_on_edge = |cell: usize| (0..4).any(|direction| level.step(cell, direction).is_none());
        if level.open_cells(&level.is_wall).into_iter().any(is_on_edge) {
            return Err("the player could walk off the board".to_owned());
        }
        Ok(level)
    }

    fn read_weights(&mut self, text: &Text<'_>) -> Result<(), String> {
        let Some(lists) = text.note("weights")? else { return Ok(()) };
        if lists.len() != 1 || lists[0].len() != self.stones.len() {
            return Err("`weights:` must have one number for each stone".to_owned());
        }
        for (stone, &weight) in self.stones.iter_mut().zip(&lists[0]) {
            let weight = i64::try_from(weight).ok().filter(|&weight| weight <= MOST_WEIGHT);
            stone.weight = weight.ok_or(format!("a weight is above {MOST_WEIGHT}"))?;
        }
        Ok(())
    }

    fn read_restrictions(&mut self, text: &Text<'_>) -> Result<(), String> {
        let lists = match (text.note("allowed")?, text.note("boxorder")?, text.note("goalorder")?) {
            (None, None, None) => return Ok(()),
            (Some(lists), None, None) => lists,
            (None, Some(of_stones), Some(of_goals)) => {
                let (of_stones, of_goals) = (of_stones.concat(), of_goals.concat());
                // Old files write 99 for no colour, and leave out the last. The checker does not guess at that.
                if of_goals.len() != self.goals.len()
                    || [&of_stones, &of_goals].iter().any(|all| all.contains(&99))
                {
                    return Err(
                        "`goalorder:` must have a colour for each goal, and no colour may be 99".to_owned()
                    );
                }
                let goals_of = |colour: &usize| {
                    (1..=of_goals.len()).filter(|goal| of_goals[goal - 1] == *colour).collect()
                };
                of_stones.iter().take(self.stones.len() + 1).map(goals_of).collect()
            }
            _ => return Err("a level has `allowed:`, or else both `boxorder:` and `goalorder:`".to_owned()),
        };
        if lists.len() != self.stones.len() {
            return Err("`allowed:` or `boxorder:` must have an entry for each stone".to_owned());
        }
        for (stone, list) in self.stones.iter_mut().zip(lists) {
            let cells = list.iter().map(|number| self.goals.get(number.checked_sub(1)?).copied());
            stone.allowed =
                Some(cells.collect::<Option<_>>().ok_or("`allowed:` names a goal that is not there")?);
        }
        Ok(())
    }

    /// The next cell in a direction, unless that is off the board.
    pub(crate) fn step(&self, cell: usize, direction: usize) -> Option<usize> {
        let column = cell % self.width;
        match direction {
            0 => (column > 0).then(|| cell - 1),
            1 => cell.checked_sub(self.width),
            2 => (column + 1 < self.width).then_some(cell + 1),
            _ => Some(cell + self.width).filter(|&below| below < self.is_wall.len()),
        }
    }

    /// The cells that the player could walk to if only the `closed` ones were in the way, in order.
    pub(crate) fn open_cells(&self, closed: &[bool]) -> Vec<usize> {
        let (mut is_open, mut stack) = (vec![false; closed.len()], vec![self.player]);
        while let Some(cell) = stack.pop() {
            if !closed[cell] && !is_open[cell] {
                is_open[cell] = true;
                stack.extend((0..4).filter_map(|direction| self.step(cell, direction)));
            }
        }
        (0..closed.len()).filter(|&cell| is_open[cell]).collect()
    }

    pub(crate) fn is_home(&self, stone: &Stone, cell: usize) -> bool {
        self.goals.binary_search(&cell).is_ok()
            && stone.allowed.as_ref().is_none_or(|goals| goals.contains(&cell))
    }

    /// The cost of a plan, in which `lurd` walks and `LURD` pushes, or what is wrong with it.
    pub(crate) fn replay(&self, plan: &[u8], objective: Objective) -> Result<i64, String> {
        let (mut player, mut cost) = (self.player, 0_i64);
        let mut stone_on: Vec<Option<&Stone>> = vec![None; self.is_wall.len()];
        self.stones.iter().for_each(|stone| stone_on[stone.cell] = Some(stone));
        for (letter, number) in plan.iter().zip(1_u64..) {
            let illegal = || format!("move {number} of the plan is illegal");
            let direction = DIRECTIONS.iter().position(|&known| known == letter.to_ascii_lowercase());
            let ahead = |cell| self.step(cell, direction?).filter(|&next| !self.is_wall[next]);
            player = ahead(player).ok_or_else(illegal)?;
            let price = match (stone_on[player].take(), letter.is_ascii_uppercase()) {
                (None, false) => i64::from(objective != Objective::Pushes),
                (Some(stone), true) => {
                    let target =
                        ahead(player).filter(|&next| stone_on[next].is_none()).ok_or_else(illegal)?;
                    stone_on[target] = Some(stone);
                    1 + if objective == Objective::Cost { stone.weight } else { 0 }
                }
                _ => return Err(illegal()),
            };
            cost = cost.checked_add(price).ok_or("the plan's cost is too large")?;
        }
        let is_fine =
            |(cell, stone): (usize, Option<&Stone>)| stone.is_none_or(|stone| self.is_home(stone, cell));
        stone_on
            .into_iter()
            .enumerate()
            .all(is_fine)
            .then_some(cost)
            .ok_or("the plan does not solve the level".to_owned())
    }
}
