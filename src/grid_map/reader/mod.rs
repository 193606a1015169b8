//! The files of grids: Moving AI's scenarios and maps, and one level in TOML.

mod map_file;
mod native;
mod plan;
mod scenario;

use anystar::formats::Entry;
use anystar::source::{Source, SourceError};

pub(super) use plan::respell;

type Entries<'a> = Box<dyn Iterator<Item = Result<Entry, SourceError>> + 'a>;

pub(super) fn read(source: &Source) -> Option<Entries<'_>> {
    if scenario::is_one(source.text()) {
        Some(Box::new(scenario::read(source)))
    } else if map_file::is_one(source.text()) {
        let cause = "the file is a Moving AI map, which has no start or goal; give its .scen file, or name it in a TOML level";
        Some(Box::new(std::iter::once(Err(source.error(cause)))))
    } else {
        native::is_one(source.text()).then(|| Box::new(std::iter::once(native::read(source))) as Entries<'_>)
    }
}

/// What `--neighbours` says, if it is given.
fn asks_for_diagonals(source: &Source) -> Result<Option<bool>, SourceError> {
    match source.settings().get("neighbours").map(String::as_str) {
        None => Ok(None),
        Some(count @ ("4" | "8")) => Ok(Some(count == "8")),
        Some(_) => Err(source.error("a square has 4 or 8 neighbours")),
    }
}
