//! Plans on a grid as people type them: `e3 ne2`, `3E 2S`, `E3S2`, `rrdd`, or `['East', 'North-East']`.

/// What stands between the items of a list, in prose or in a programming language.
const PUNCTUATION: &str = ",;|[](){}'\"";

/// Each direction as a plan writes it, and its other names.
const NAMES: [(&str, &[&str]); 8] = [
    ("E", &["east", "right", "r"]),
    ("W", &["west", "left", "l"]),
    ("S", &["south", "down", "d"]),
    ("N", &["north", "up", "u"]),
    ("SE", &["southeast", "downright"]),
    ("SW", &["southwest", "downleft"]),
    ("NE", &["northeast", "upright"]),
    ("NW", &["northwest", "upleft"]),
];

/// The plan in its canonical form. An item that means nothing is left as it is, so that the replay can quote it.
pub(in super::super) fn respell(text: &str) -> String {
    let text = text.replace("->", " ");
    let items = text.split(|symbol: char| symbol.is_whitespace() || PUNCTUATION.contains(symbol));
    let words = items
        .filter(|item| !item.is_empty())
        .flat_map(|item| legs(item).unwrap_or_else(|| vec![item.to_owned()]));
    words.collect::<Vec<_>>().join(" ")
}

fn direction(name: &str) -> Option<&'static str> {
    NAMES
        .iter()
        .find(|(own, others)| own.eq_ignore_ascii_case(name) || others.contains(&name))
        .map(|(own, _)| *own)
}

/// One direction, or one for each of the letters `lurd`.
fn directions(name: &str) -> Option<Vec<&'static str>> {
    let letters = || {
        name.matches(|_| true).map(|letter| direction(letter).filter(|_| "lurd".contains(letter))).collect()
    };
    direction(name).map(|direction| vec![direction]).or_else(letters)
}

/// In an item that begins with a number, each number counts the direction after it. Otherwise it counts the one before.
fn legs(item: &str) -> Option<Vec<String>> {
    // A constant such as `Directions.NORTH_EAST` is read by its last part.
    let name =
        item.rsplit_once('.').filter(|(kind, _)| kind.len() > 2 && kind.chars().all(char::is_alphabetic));
    let item = name.map_or(item, |(_, name)| name).to_lowercase();
    let item = if item.contains(char::is_numeric) { item } else { item.replace(['-', '_'], "") };
    let counts_first = item.starts_with(char::is_numeric);
    let (mut legs, mut count) = (Vec::<(&str, &str)>::new(), None);
    for run in item.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        let run = std::str::from_utf8(run).ok()?;
        if !run.starts_with(|symbol: char| symbol.is_ascii_digit()) {
            legs.extend(
                directions(run)?.into_iter().map(|direction| (direction, count.take().unwrap_or("1"))),
            );
        } else if counts_first {
            count = Some(run);
        } else {
            legs.last_mut()?.1 = run;
        }
    }
    let words = legs.iter().map(|(direction, count)| format!("{direction}{count}"));
    (count.is_none() && !legs.is_empty()).then(|| words.collect())
}
