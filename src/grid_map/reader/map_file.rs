//! A Moving AI map: the lines `type`, `height`, `width` and `map`, and then its rows.

use anystar::source::{Source, SourceError};

use super::super::model::{MAX_SIDE, Map, Terrain};

pub(super) fn is_one(text: &str) -> bool {
    let mut words = text.split_whitespace();
    words.next().is_some_and(|word| word.eq_ignore_ascii_case("type"))
        && words.take(2).any(|word| ["octile", "height", "width"].contains(&word))
}

/// The map of this name, which stands at `place` in `source`.
pub(super) fn open(source: &Source, name: &str, place: &str, terrain: Terrain) -> Result<Map, SourceError> {
    let missing = || {
        source.error_in(place, format!("the map {name} is missing: it is neither there nor beside this file"))
    };
    let file = source.companion(name).ok_or_else(missing)??;
    if !is_one(file.text()) {
        return Err(source
            .error_in(place, format!("{name} is no Moving AI map: it does not begin with `type octile`")));
    }
    read(&file, terrain)
}

fn read(source: &Source, terrain: Terrain) -> Result<Map, SourceError> {
    let mut lines = source.text().lines().map(str::trim).filter(|line| !line.is_empty()).skip(1);
    let (mut height, mut width) = (None, None);
    for line in lines.by_ref().take_while(|&line| line != "map") {
        let (key, number) = line.split_once(char::is_whitespace).unwrap_or((line, line));
        let side = match key {
            "height" => &mut height,
            "width" => &mut width,
            _ => return Err(source.error_in(line, "expected `height`, `width` or `map`")),
        };
        let cause = format!("the {key} is a number from 1 to the limit of {MAX_SIDE}");
        let value = number.trim().parse().ok().filter(|side| (1..=MAX_SIDE).contains(side));
        *side = Some((value.ok_or_else(|| source.error_in(number, cause))?, line));
    }
    let (Some((height, height_line)), Some((width, _))) = (height, width) else {
        return Err(source.error_in(source.text(), "the map gives no `height` or no `width`"));
    };
    let rows: Vec<_> = lines.collect();
    if rows.len() != height {
        return Err(source
            .error_in(height_line, format!("the height is {height}, but the map has {} rows", rows.len())));
    }
    from_rows(&rows, width, terrain).map_err(|(place, cause)| source.error_in(place, cause))
}

/// The map of some rows. Otherwise the place at fault, and why.
pub(super) fn from_rows<'a>(
    rows: &[&'a str],
    width: usize,
    terrain: Terrain,
) -> Result<Map, (&'a str, String)> {
    let mut symbols = Vec::with_capacity(width * rows.len());
    for &row in rows {
        let is_known = |byte: u8| terrain.0.get(usize::from(byte)).is_some_and(Option::is_some);
        if let Some(at) = row.bytes().position(|byte| !is_known(byte)) {
            let symbol = row[at..].chars().next().unwrap_or_default();
            return Err((
                &row[at..],
                format!("{symbol:?} is no terrain; in a TOML level, `costs` can make it one"),
            ));
        } else if row.len() != width {
            return Err((row, format!("the width is {width}, but this row has {} squares", row.len())));
        }
        symbols.extend_from_slice(row.as_bytes());
    }
    Map::new(width, symbols, terrain).map_err(|cause| (rows[0], cause))
}
