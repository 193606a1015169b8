//! `anystar init`.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Exit, Result, terminal};
use crate::Registry;
use crate::config::{presets, schema};
use crate::source::harmless;

const NEXT_STEPS: &str = "
In that folder, try:

    anystar solve maps/sokoban/09-depot.txt -c configs/anytime.toml -t 8s
";
use crate::starters;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The folder to fill; files that are already there are left alone
    #[arg(value_name = "DIR", default_value = ".")]
    folder: PathBuf,
}

pub(super) fn run(args: &Args, registry: &Registry) -> Result {
    let schema = schema::of(registry);
    let presets = presets::ALL.iter().map(|preset| (format!("configs/{}.toml", preset.name), preset.text));
    let others = [("configs/schema.json", schema.as_str())]
        .into_iter()
        .chain([starters::MAPS, starters::SCRIPTS].concat());
    let (mut written, mut kept) = (0, 0);
    for (name, text) in presets.chain(others.map(|(name, text)| (name.to_owned(), text))) {
        let path = args.folder.join(name);
        let is_new =
            create(&path, text).map_err(|error| format!("cannot write {}: {error}", path.display()))?;
        *if is_new { &mut written } else { &mut kept } += 1;
    }
    let folder = std::path::absolute(&args.folder)?;
    let folder = harmless(&folder.to_string_lossy()).into_owned();
    let kept = if kept == 0 { String::new() } else { format!(", and kept {kept} that were there") };
    terminal::print(&format!("Wrote {written} files to {folder}{kept}.{NEXT_STEPS}"))?;
    Ok(Exit::Success)
}

/// Writes a file unless there is one, and tells whether it did.
fn create(path: &Path, text: &str) -> io::Result<bool> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut file = match File::create_new(path) {
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => return Ok(false),
        file => file?,
    };
    // Half a file would be kept by the next run.
    file.write_all(text.as_bytes()).inspect_err(|_| _ = fs::remove_file(path)).map(|()| true)
}
