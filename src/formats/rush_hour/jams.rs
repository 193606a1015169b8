//! `jams.txt`: a name, a size, a line `x y h|v length` for each car, and a dot.

use std::iter;

use super::{Lot, is_a_note, is_count, is_horizontal, number};
use crate::formats::notes::content;
use crate::formats::rows::{is_remark, uncommented};
use crate::formats::{Drafts, Entry, Excerpt, draft, offset_of, unless_empty};
use crate::grid::Point;
use crate::rush_hour::Car;
use crate::source::{Source, SourceError};

pub(super) fn drafts(source: &Source) -> Option<Drafts<'_>> {
    let is_car = |line: &str| match line.split_whitespace().take(5).collect::<Vec<_>>()[..] {
        [x, y, "h" | "v" | "H" | "V", length] => [x, y, length].into_iter().all(is_count),
        _ => false,
    };
    let lines = uncommented(source.text()).map(content).filter(|line| !line.is_empty() && !is_remark(line));
    lines.clone().take(100).find(|line| is_car(line)).filter(|car| !is_a_note(source, car))?;
    let mut lines = lines.peekable();
    unless_empty(iter::from_fn(move || {
        let (text, first) = (source.text(), *lines.peek()?);
        let jam: Vec<_> = lines.by_ref().take_while(|&line| line != ".").collect();
        let last = jam.last().unwrap_or(&first);
        let excerpt = Excerpt::foreign(&text[offset_of(first, text)..offset_of(last, text) + last.len()]);
        Some(draft(excerpt, move || read(source, &jam)))
    }))
}

fn read<'a>(source: &'a Source, jam: &[&'a str]) -> Result<Entry, SourceError> {
    // The size is the last line before the cars, so that a name may be a number too.
    let head = jam.iter().take_while(|line| {
        line.split_whitespace().nth(2).is_none() || !line.starts_with(|symbol: char| symbol.is_ascii_digit())
    });
    let (head, cars) = jam.split_at(head.count());
    let Some((size, names)) = head.split_last() else {
        return Err(source.error_in(jam.first().unwrap_or(&""), "a jam starts with its name and its size"));
    };
    let width = number(source, size, "size")?;
    let mut lot = Lot::new(source, size, width, width)?;
    for (line, label) in cars.iter().zip(labels()) {
        let [x, y, orientation, length] = line.split_whitespace().take(5).collect::<Vec<_>>()[..] else {
            return Err(
                source.error_in(line, "a car is `x y h|v length`, and a line with a dot ends the jam")
            );
        };
        let at = Point::new(number(source, x, "column")?, number(source, y, "row")?);
        let (horizontal, length) = (is_horizontal(source, orientation)?, number(source, length, "length")?);
        lot.park(Car { label, at, length, horizontal }, line)?;
    }
    Ok(Entry { title: names.last().map(|&name| name.to_owned()), ..lot.finish(Some("X"))? })
}

/// `X`, then `A`, `B`, ... without `X`, then `AA`, `AB`, ...
fn labels() -> impl Iterator<Item = String> {
    let singles = iter::once('X').chain(('A'..='Z').filter(|&letter| letter != 'X')).map(String::from);
    singles.chain(('A'..='Z').flat_map(|first| ('A'..='Z').map(move |second| format!("{first}{second}"))))
}
