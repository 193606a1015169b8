//! Files of sliding tiles: lists of numbers.
//!
//! Empty lines and comments cut a file into blocks. A block is the rows of one board, or it has a square board on each
//! line. The lines `goal:` and `weights:` hold for the boards below them.

use anystar::formats::Entry;
use anystar::source::{Source, SourceError};

use super::model::{BLANK, Level, MAX_SIDE, MAX_WEIGHT, usual_goals};

/// So many lines tell whether a file is of this kind.
const TELLING_LINES: usize = 8;

const NO_NUMBER: &str = "this is no number; a title or a remark needs a line of its own after a #, and the only headings are `goal:` and `weights:`";

/// The text after the colon of each heading.
#[derive(Clone, Copy, Default)]
struct Headings<'a> {
    goal: Option<&'a str>,
    weights: Option<&'a str>,
}

/// A board that has been found, and is not yet read.
struct Board<'a> {
    lines: Vec<&'a str>,
    /// Whether its one line holds all its rows.
    is_folded: bool,
    title: Option<&'a str>,
    headings: Headings<'a>,
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|symbol: char| symbol.is_whitespace() || ",;[]()|\"".contains(symbol))
        .filter(|word| !word.is_empty())
}

fn is_number(word: &str) -> bool {
    word == "_" || word.bytes().all(|byte| byte.is_ascii_digit())
}

fn comment(line: &str) -> Option<&str> {
    ["#", ";", "//"].into_iter().find_map(|mark| line.strip_prefix(mark)).map(str::trim)
}

fn heading<'a>(line: &'a str, key: &str) -> Option<&'a str> {
    line.split_once(':').filter(|(own, _)| own.trim().eq_ignore_ascii_case(key)).map(|(_, rest)| rest.trim())
}

/// Whether most of the first words are numbers.
fn is_of_tiles(text: &str) -> bool {
    let is_data = |line: &&str| !line.is_empty() && comment(line).is_none();
    let lines = text.lines().map(str::trim).filter(is_data).take(TELLING_LINES);
    let rows = lines.filter(|line| heading(line, "goal").or(heading(line, "weights")).is_none());
    let (numbers, others): (Vec<_>, Vec<_>) =
        rows.flat_map(words).partition(|word| is_number(word) && word.len() <= 4);
    numbers.len() >= 2 && numbers.len() > 2 * others.len()
}

pub(super) fn read(source: &Source) -> Option<impl Iterator<Item = Result<Entry, SourceError>>> {
    if !is_of_tiles(source.text()) {
        return None;
    }
    let (mut lines, mut headings) = (source.text().lines().map(str::trim).peekable(), Headings::default());
    let is_row = |line: &&str| {
        words(line).next().is_some()
            && comment(line).or(heading(line, "goal")).or(heading(line, "weights")).is_none()
    };
    let blocks = std::iter::from_fn(move || {
        let (mut title, mut last_heading) = (None, None);
        while let Some(line) = lines.next_if(|line| !is_row(line)) {
            title = comment(line).filter(|text| !text.is_empty());
            let (goal, weights) = (heading(line, "goal"), heading(line, "weights"));
            headings = Headings { goal: goal.or(headings.goal), weights: weights.or(headings.weights) };
            last_heading = goal.or(weights).map(|_| line).or(last_heading);
        }
        let rows: Vec<_> = std::iter::from_fn(|| lines.next_if(is_row)).collect();
        if rows.is_empty() {
            return last_heading
                .map(|line| vec![Err(source.error_in(line, "this line belongs above the boards"))]);
        }
        Some(boards(&rows, title, headings).into_iter().map(Ok).collect())
    });
    Some(blocks.flatten().map(|board| board?.read(source)))
}

fn boards<'a>(lines: &[&'a str], title: Option<&'a str>, headings: Headings<'a>) -> Vec<Board<'a>> {
    // A board has one blank, so a block in which most lines have one is a list of boards.
    let has_blank =
        |line: &&&str| words(line).count() >= 4 && words(line).any(|word| ["0", "_"].contains(&word));
    let is_list = 2 * lines.iter().filter(has_blank).count() > lines.len();
    if is_list || lines.len() == 1 {
        let title = title.filter(|_| lines.len() == 1);
        return lines
            .iter()
            .map(|&line| Board { lines: vec![line], is_folded: true, title, headings })
            .collect();
    }
    // Some courses put the size above the rows.
    let (height, width) = (lines.len() - 1, words(lines[1]).count());
    let size: Vec<_> = words(lines[0]).map(|word| word.parse().unwrap_or(0)).collect();
    let fits = size == [height] && height == width || size == [height, width] || size == [width, height];
    let is_size = fits && size.len() != width;
    vec![Board { lines: lines[usize::from(is_size)..].to_vec(), is_folded: false, title, headings }]
}

/// The side of a square of so many numbers.
fn side_of(count: usize) -> Option<usize> {
    Some(count.isqrt()).filter(|&side| side >= 2 && side * side == count)
}

impl Board<'_> {
    fn read(&self, source: &Source) -> Result<Entry, SourceError> {
        let (first, mut numbers) =
            (self.lines[0], self.lines.iter().copied().flat_map(words).collect::<Vec<_>>());
        let width =
            if self.is_folded { Self::unfold(source, first, &mut numbers)? } else { self.width(source)? };
        if width.max(numbers.len() / width) > MAX_SIDE {
            return Err(source
                .error_in(first, format!("the board is larger than the limit of {MAX_SIDE}x{MAX_SIDE}")));
        }
        let blanks = numbers.iter().filter(|word| ["0", "_"].contains(word)).count();
        let are_several = blanks > 1 && self.lines.len().is_multiple_of(blanks);
        let advice = if are_several { "; leave an empty line between two boards" } else { "" };
        let tiles = permutation(&numbers).map_err(|(word, cause)| source.error_in(word, cause + advice))?;
        let (goal, weights) = (self.goal(source, tiles.len())?, self.weights(source, tiles.len())?);
        let level =
            Level::new(width, tiles, goal, &weights).map_err(|cause| source.error_in(first, cause))?;
        let mut entry = Entry::from(anystar::formats::Level::from(level));
        entry.title = self.title.map(str::to_owned);
        Ok(entry)
    }

    /// The width of a board that is written on one line. Any index is taken off its `numbers`.
    fn unfold(source: &Source, line: &str, numbers: &mut Vec<&str>) -> Result<usize, SourceError> {
        let count = numbers.len();
        let is_prime = (2..count).all(|factor| !count.is_multiple_of(factor));
        if let Some(side) = side_of(count) {
            Ok(side)
        } else if let Some(side) = side_of(count - 1)
            .filter(|_| !is_prime || permutation(numbers).is_err() || permutation(&numbers[1..]).is_ok())
        {
            numbers.remove(0);
            Ok(side)
        } else if is_prime && permutation(numbers).is_ok() {
            // These can make no other rectangle than a single row.
            Ok(count)
        } else {
            let advice =
                "a square board has 4, 9, 16 or 25, and so on; write any other with a line for each row";
            Err(source.error_in(line, format!("the line has {count} numbers, but {advice}")))
        }
    }

    fn width(&self, source: &Source) -> Result<usize, SourceError> {
        let lengths: Vec<_> = self.lines.iter().map(|line| words(line).count()).collect();
        let frequency =
            |length: &&usize| lengths.iter().take(MAX_SIDE).filter(|other| other == length).count();
        let width = lengths.iter().take(MAX_SIDE).rev().max_by_key(frequency).copied().unwrap_or(1);
        match self.lines.iter().zip(&lengths).find(|&(_, &length)| length != width) {
            Some((line, length)) => Err(match words(line).find(|word| !is_number(word)) {
                Some(word) => source.error_in(word, NO_NUMBER),
                None => source.error_in(
                    line,
                    format!("the board is ragged: this row has {length} numbers, and another has {width}"),
                ),
            }),
            None => Ok(width),
        }
    }

    /// The flag overrides the file.
    fn goal(&self, source: &Source, squares: usize) -> Result<Vec<u8>, SourceError> {
        let flag = source.settings().get("goal").map(String::as_str);
        let text = flag.or(self.headings.goal).unwrap_or("blank-last");
        if let Some((_, goal)) =
            usual_goals(squares).into_iter().find(|(name, _)| text.eq_ignore_ascii_case(name))
        {
            return Ok(goal);
        }
        let fault = |part: &str, cause: String| match flag {
            Some(_) => source.error_in(self.lines[0], format!("--goal does not suit this board: {cause}")),
            None => source.error_in(part, cause),
        };
        let numbers: Vec<_> = words(text).collect();
        if numbers.len() != squares {
            return Err(fault(
                text,
                format!("a goal is blank-first, blank-last, or the {squares} numbers of a board"),
            ));
        }
        permutation(&numbers).map_err(|(word, cause)| fault(word, cause))
    }

    fn weights(&self, source: &Source, squares: usize) -> Result<Vec<u64>, SourceError> {
        let Some(text) = self.headings.weights else { return Ok(Vec::new()) };
        let weight = |word: &str| {
            let weight = word.parse().ok().filter(|&weight| weight <= MAX_WEIGHT);
            weight.ok_or_else(|| {
                source.error_in(word, format!("a weight is a whole number from 0 to {MAX_WEIGHT}"))
            })
        };
        let weights: Vec<_> = words(text).map(weight).collect::<Result<_, _>>()?;
        if weights.len() != squares - 1 {
            return Err(source
                .error_in(text, format!("there are {} weights for {} tiles", weights.len(), squares - 1)));
        }
        Ok(weights)
    }
}

/// The tiles, if these words name each once. Otherwise the word at fault, and why.
fn permutation<'a>(words: &[&'a str]) -> Result<Vec<u8>, (&'a str, String)> {
    let number = |word: &str| if word == "_" { Some(BLANK) } else { word.parse().ok() };
    let name =
        |tile: u8| if tile == BLANK { "the blank (0 or _)".to_owned() } else { format!("the tile {tile}") };
    let (last, mut tiles) = (words.len() - 1, Vec::new());
    for &word in words {
        let cause = match number(word).filter(|&tile| usize::from(tile) <= last) {
            Some(tile) if tiles.contains(&tile) => format!("{} is there twice", name(tile)),
            Some(tile) => {
                tiles.push(tile);
                continue;
            }
            None => format!("a tile of this board is a number from 1 to {last}"),
        };
        let missing =
            (0..=u8::MAX).take(words.len()).find(|&tile| words.iter().all(|word| number(word) != Some(tile)));
        return Err((word, format!("{cause}, and {} is missing", missing.map_or("one".to_owned(), name))));
    }
    Ok(tiles)
}
