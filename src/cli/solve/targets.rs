//! Which files `-o` and `--in-place` stand for.

use std::collections::HashSet;
use std::fs::canonicalize;
use std::path::{Path, PathBuf, is_separator};

use super::Args;
use crate::cli::Result;
use crate::cli::files::{is_standard_output, is_stream, resolved};
use crate::cli::inputs::spare_map;
use crate::config::Config;
use crate::report::Format;

/// No file, one for the whole run, or one for each input.
pub(super) fn choose(args: &Args, files: &mut Vec<PathBuf>, config: &Config) -> Result<Vec<PathBuf>> {
    check_trace(args, files, config)?;
    check_certificate(args, files, config)?;
    if args.in_place {
        return in_place(files);
    }
    let targets = of_output(args, files, config)?;
    let is_kept =
        args.format() == Format::Sok && !targets.is_empty() && !targets.iter().any(|path| is_stream(path));
    if args.resume && !is_kept {
        return Err(
            "--resume needs the SOK file of an earlier run: give --format sok -o FILE, or --in-place".into(),
        );
    }
    Ok(targets)
}

/// The inputs themselves. One that is named twice is taken once, or the second pass would overwrite the first.
fn in_place(files: &mut Vec<PathBuf>) -> Result<Vec<PathBuf>> {
    if let Some(stream) = files.iter().find(|path| path.as_os_str() == "-" || is_stream(path)) {
        let name = if stream.as_os_str() == "-" { "standard input".into() } else { stream.to_string_lossy() };
        return Err(format!(
            "--in-place needs an ordinary file, which {name} is not; use --format sok -o FILE"
        )
        .into());
    }
    let mut seen = HashSet::new();
    files.retain(|path| seen.insert(resolved(path)));
    Ok(files.clone())
}

/// The ordinary files that the run reads, with their links resolved.
fn inputs(args: &Args, files: &[PathBuf], config: &Config) -> HashSet<PathBuf> {
    let others =
        args.search.config.iter().cloned().chain(args.from.iter().chain(&args.after).map(PathBuf::from));
    let read = files.iter().cloned().chain(others).chain(config.scripts());
    let locate =
        |path: PathBuf| canonicalize(if path.as_os_str() == "-" { "/dev/stdin".into() } else { path }).ok();
    read.filter_map(locate).filter(|path| path.is_file()).collect()
}

fn check_trace(args: &Args, files: &[PathBuf], config: &Config) -> Result<()> {
    let Some(trace) = args.trace.as_deref() else { return Ok(()) };
    if args.jobs.is_some_and(|jobs| jobs > 1) {
        Err("--trace follows one search at a time, so it cannot go with --jobs".into())
    } else {
        check_own_file("--trace", trace, args, files, config)
    }
}

fn check_certificate(args: &Args, files: &[PathBuf], config: &Config) -> Result<()> {
    let Some(path) = args.certificate.as_deref() else { return Ok(()) };
    if files.len() > 1 {
        Err("--certificate is for one level, so give one file".into())
    } else if is_stream(path) || args.trace.as_deref().map(resolved) == Some(resolved(path)) {
        Err(format!("--certificate needs an ordinary file of its own, which {} is not", path.display())
            .into())
    } else {
        check_own_file("--certificate", path, args, files, config)
    }
}

/// Refuses the file of a `flag` if the run uses it for anything else.
fn check_own_file(flag: &str, path: &Path, args: &Args, files: &[PathBuf], config: &Config) -> Result<()> {
    if path.as_os_str() == "-" || is_standard_output(path) {
        Err(format!("{flag} needs a file of its own, since the results go to standard output").into())
    } else if inputs(args, files, config).contains(&resolved(path))
        || args.output.as_deref().map(resolved) == Some(resolved(path))
    {
        Err(format!(
            "{flag} would overwrite {}, which the run also uses; choose another file",
            path.display()
        )
        .into())
    } else {
        Ok(spare_map(path)?)
    }
}

/// The files of `-o`. None of them is a file that the run reads.
fn of_output(args: &Args, files: &[PathBuf], config: &Config) -> Result<Vec<PathBuf>> {
    let Some(output) = args.output.as_deref().filter(|path| path.as_os_str() != "-") else {
        return Ok(Vec::new());
    };
    let is_folder = output.is_dir()
        || output.to_string_lossy().ends_with(is_separator)
        || !output.exists()
            && !output.is_symlink()
            && output.extension().is_none()
            && (files.len() > 1 || files != args.files);
    let targets = if is_folder { in_folder(output, files, args.format()) } else { vec![output.to_owned()] };

    targets.iter().try_for_each(|target| spare_map(target))?;
    let read = inputs(args, files, config);
    match targets.iter().find(|target| read.contains(&resolved(target))) {
        Some(target) => {
            let advice = "choose another, or add to a SOK file with --in-place";
            Err(format!("-o would overwrite the input {}; {advice}", target.display()).into())
        }
        // Standard output gets it all anyway.
        None if !is_folder && is_standard_output(output) => Ok(Vec::new()),
        None => Ok(targets),
    }
}

/// Inputs from several folders keep their places relative to each other, so that their names cannot clash.
fn in_folder(folder: &Path, files: &[PathBuf], format: Format) -> Vec<PathBuf> {
    let homes: Vec<_> = files.iter().map(|file| resolved(file.parent().unwrap_or(Path::new(".")))).collect();
    let is_shared = |ancestor: &&Path| homes.iter().all(|home| home.starts_with(ancestor));
    let root = homes.first().and_then(|home| home.ancestors().find(is_shared));
    let mut taken = HashSet::new();
    let target = |(file, home): (&PathBuf, &PathBuf)| {
        let place = folder.join(root.and_then(|root| home.strip_prefix(root).ok()).unwrap_or(Path::new("")));
        let stem = match file.file_stem().unwrap_or_default().to_string_lossy() {
            stem if stem == "-" => "output".to_owned(),
            stem => {
                stem.strip_prefix("input").map_or_else(|| stem.to_string(), |rest| format!("output{rest}"))
            }
        };
        let (mut name, mut copy) = (stem.clone(), 1);
        while !taken.insert((place.clone(), name.to_lowercase())) {
            copy += 1;
            name = format!("{stem}-{copy}");
        }
        place.join(format!("{name}.{}", format.extension()))
    };
    files.iter().zip(&homes).map(target).collect()
}
