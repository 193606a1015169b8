//! The manual holds: its generated pages are current, and its commands run.

use std::fs::read_to_string;

use crate::support::{Folder, project_file};

#[test]
fn the_generated_files_are_current() {
    for (command, file) in [("reference", "docs/reference.md"), ("schema", "configs/schema.json")] {
        let is_current =
            Folder::new().line(command).exits(0).stdout == read_to_string(project_file(file)).unwrap();
        assert!(is_current, "run `cargo run -- {command} > {file}`");
    }
}

/// Stands in for the program. A search ends at its first plan, and a server is only asked for its help.
#[cfg(unix)]
const PROGRAM: &str = r#"anystar() {
    case $1 in
        solve) "$ANYSTAR" "$@" --first ;;
        serve) "$ANYSTAR" "$@" --help ;;
        *) "$ANYSTAR" "$@" ;;
    esac
}"#;

/// Runs a page's `anystar` and `cargo run` lines in a folder that `init` has filled, and counts them.
///
/// A block that opens with `# NAME.toml` is saved under that name first, and any other TOML must be a
/// configuration. A command must succeed, unless it ends in `# exit status N`.
#[cfg(unix)]
fn follow(page: &str) -> usize {
    let (folder, text, mut commands) = (Folder::new(), read_to_string(project_file(page)).unwrap(), 0);
    folder.line("init").exits(0);
    for block in text.split("```").skip(1).step_by(2) {
        let (language, body) = block.split_once('\n').unwrap();
        let name = body.lines().next().and_then(|line| line.strip_prefix("# "));
        if let Some(name) = name.filter(|name| !name.contains(' ') && language == "toml") {
            folder.write(name, body);
        } else if language == "toml" && !body.contains("board") && !body.contains("[dependencies]") {
            folder.write("block.toml", body);
            folder.line("solve --show-config -c block.toml").exits(0);
        }
        for line in body.replace("\\\n", "").lines() {
            let line = line.trim_start_matches("$ ").replace("cargo run --release -- ", "anystar ");
            if line.starts_with("anystar ") && ["sh", "console"].contains(&language) {
                let status =
                    line.split_once("# exit status ").map_or(0, |(_, status)| status.parse().unwrap());
                let ran = folder.shell(&format!("{PROGRAM}\n{line}"));
                assert_eq!(ran.status, Some(status), "{page}: {line}\n{}", ran.stderr);
                commands += 1;
            }
        }
    }
    commands
}

#[cfg(unix)]
#[test]
fn the_commands_of_the_manual_run() {
    let commands: usize = ["README.md", "docs/guide.md", "docs/output.md"].into_iter().map(follow).sum();
    assert!(commands >= 20, "only {commands} commands were found");
}
