//! `--in-place`: the collection is the input itself, byte for byte.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::Path;

use super::{Collection, Gap, Layout, Slot, Spelling, Stamp};
use crate::cli::inputs::{ReadFlags, Selection};
use crate::source::{self, Source, SourceError};
use crate::{Registry, formats};

/// Reads a file, and finds the gap of each chosen level.
pub(in crate::cli::solve) fn open(
    path: &Path,
    flags: &ReadFlags,
    selection: &Selection,
    registry: &Registry,
) -> Result<(Source, Layout), SourceError> {
    let stamp = Stamp::of(fs::metadata(path));
    let bytes = source::read_file(path)?;
    let source = flags.read(&path.to_string_lossy(), bytes.as_slice())?;
    if !formats::is_sok(registry.levels(&source)) {
        // What is wrong with a file that has no level at all says more.
        registry.levels(&source).get(1)?;
        return Err(source.error(
            "--in-place adds solutions to SOK and XSB files only; make one with --format sok -o FILE",
        ));
    } else if fs::metadata(path).is_ok_and(|metadata| metadata.permissions().readonly()) {
        return Err(source.error("--in-place cannot add solutions to it: the file is read-only"));
    }

    // Decoding moves every offset, but keeps the lines.
    let (text, spelling) = (source.text(), Spelling::of(&bytes));
    let line_ends = spelling.line_ends(&bytes);
    let (mut slots, mut counted, mut line_breaks) = (HashMap::new(), 0, 0);
    for chosen in selection.chosen(registry.levels(&source)) {
        let Some(places) = chosen.excerpt.and_then(|excerpt| excerpt.places(text)) else { continue };
        line_breaks += text[counted..places.solution].matches('\n').count();
        counted = places.solution;
        let gap = Gap::at(text, places.solution);
        let line = if gap.lacks_line_break { line_breaks } else { line_breaks - 1 };
        slots.insert(
            (0, chosen.number),
            Slot { gap: Gap { offset: line_ends[line], ..gap }, held: Vec::new() },
        );
    }
    let collection = Collection {
        bytes,
        spelling,
        is_in_place: true,
        is_unsaved: false,
        stamp,
        loss: None,
        levels: BTreeMap::new(),
    };
    Ok((source, Layout { collection, slots }))
}
