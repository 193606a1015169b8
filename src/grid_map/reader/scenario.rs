//! A Moving AI scenario: a line `version`, and then a level on each row.
//!
//! A row has a bucket, the map's name, its width and height, the start's x and y, the goal's, and the least cost.

use std::collections::HashMap;
use std::sync::Arc;

use anystar::formats::Entry;
use anystar::grid::Point;
use anystar::source::{Source, SourceError};

use super::super::model::{Level, Map, Terrain};
use super::{asks_for_diagonals, map_file};

/// So many maps are kept for later rows. More spares a file that goes back and forth, and takes memory.
const MOST_KEPT: usize = 8;

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

fn is_version(line: &str) -> bool {
    line.strip_prefix("version")
        .is_some_and(|number| number.trim_matches([' ', '\t', ',']).parse::<f64>().is_ok())
}

/// Its oldest form has no version.
pub(super) fn is_one(text: &str) -> bool {
    let mut lines = lines(text).peekable();
    let has_version = lines.next_if(|line| is_version(line)).is_some();
    lines.next().is_some_and(|row| {
        let fields = fields(row);
        let starts_with_bucket = fields.first().is_some_and(|bucket| bucket.parse::<u64>().is_ok());
        starts_with_bucket
            && (has_version && fields.len() > 2 || fields.len() >= 7 && fields[1].contains(".map"))
    })
}

/// Where there are tabs, the name of a map may have blanks.
fn fields(row: &str) -> Vec<&str> {
    let separator = if row.contains('\t') { '\t' } else { ' ' };
    row.split(separator).map(str::trim).filter(|field| !field.is_empty()).collect()
}

pub(super) fn read(source: &Source) -> impl Iterator<Item = Result<Entry, SourceError>> {
    let mut maps = HashMap::new();
    lines(source.text()).skip_while(|line| is_version(line)).map(move |row| read_row(source, row, &mut maps))
}

fn read_row<'a>(
    source: &Source,
    row: &'a str,
    maps: &mut HashMap<&'a str, Result<Arc<Map>, SourceError>>,
) -> Result<Entry, SourceError> {
    let &[_, name, width, height, start_x, start_y, goal_x, goal_y, best] = fields(row).as_slice() else {
        let cause = "a row has nine fields: bucket, map, width, height, the start's x and y, the goal's, and the cost";
        return Err(source.error_in(row, cause));
    };
    let whole = |field: &str| {
        field.parse::<usize>().map_err(|_| source.error_in(field, "expected a whole number, 0 or more"))
    };
    let size = (whole(width)?, whole(height)?);
    let (start, goal) =
        (Point::new(whole(start_x)?, whole(start_y)?), Point::new(whole(goal_x)?, whole(goal_y)?));
    if !best.parse::<f64>().is_ok_and(f64::is_finite) {
        return Err(source.error_in(best, "the cost must be a number"));
    }
    if maps.len() >= MOST_KEPT && !maps.contains_key(name) {
        maps.clear();
    }
    let map = maps
        .entry(name)
        .or_insert_with(|| map_file::open(source, name, name, Terrain::default()).map(Arc::new))
        .clone()?;
    if size != (map.width(), map.height()) {
        let cause = format!(
            "the size {width}x{height} disagrees with the map, which is {}x{}",
            map.width(),
            map.height()
        );
        return Err(source.error_in(width, cause));
    }
    let has_diagonals = asks_for_diagonals(source)?.unwrap_or(true);
    let level = Level::new(map, start, goal, has_diagonals);
    let level = level.map_err(|(which, cause)| source.error_in([start_x, goal_x][which], cause))?;
    let mut entry = Entry::from(anystar::formats::Level::from(level));
    // The file's cost is that with eight neighbours.
    entry.best_cost = has_diagonals.then(|| best.to_owned());
    Ok(entry)
}
