//! The manual holds: its generated pages are current, its links lead somewhere, and its commands run.

use std::fs::{read_dir, read_to_string};
use std::path::{Path, PathBuf};

use crate::support::{Folder, project_file};

#[test]
fn the_generated_files_are_current() {
    for (command, file) in [("reference", "docs/reference.md"), ("schema", "configs/schema.json")] {
        let is_current =
            Folder::new().line(command).exits(0).stdout == read_to_string(project_file(file)).unwrap();
        assert!(is_current, "run `cargo run -- {command} > {file}`");
    }
}

/// The README and every page of `docs/`, each with its text.
fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let files = read_dir(project_file("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = files.filter(|file| file.extension().is_some_and(|ending| ending == "md"));
    pages.chain([project_file("README.md").into()]).map(|page| (page.clone(), read_to_string(page).unwrap()))
}

#[test]
fn every_link_leads_to_a_file() {
    for (page, text) in pages() {
        let prose: String = text.split('`').step_by(2).collect();
        for link in prose.split("](").skip(1).filter(|link| !link.starts_with("http")) {
            let target = Path::new(link.split([')', '#']).next().unwrap());
            assert!(page.parent().unwrap().join(target).exists(), "{page:?} links to {target:?}");
        }
    }
}

/// Stands in for the program. A search ends at its first plan, a comparison is kept short, and a server is
/// only asked for its help.
#[cfg(unix)]
const PROGRAM: &str = r#"anystar() {
    case $1 in
        solve) "$ANYSTAR" "$@" --first --time 5m ;;
        compare) [ "$2" = --merge ] || set -- "$@" --nodes 2000; "$ANYSTAR" "$@" ;;
        serve) "$ANYSTAR" "$@" --help ;;
        *) "$ANYSTAR" "$@" ;;
    esac
}"#;

/// The line of a block as a call of the program, if it is one.
#[cfg(unix)]
fn command(language: &str, line: &str) -> Option<String> {
    let typed = match language {
        "sh" => line,
        "console" => line.strip_prefix("$ ")?,
        _ => return None,
    };
    let programs = ["anystar ", "cargo run --release -- ", "target/release/anystar "];
    programs.iter().find_map(|program| typed.strip_prefix(program)).map(|rest| format!("anystar {rest}"))
}

/// Follows a page in a folder that `init` has filled, and counts the commands that it ran.
///
/// A block that opens with `# NAME.toml` or `// NAME.rhai` is saved under that name, and any other TOML
/// but a level or a manifest must be a configuration. A command must succeed, unless it ends in
/// `# exit status N`. A block whose language is followed by `ignore` is passed over.
#[cfg(unix)]
fn follow(page: &Path, text: &str) -> usize {
    let (folder, mut commands) = (Folder::new(), 0);
    folder.line("init").exits(0);
    for block in text.split("```").skip(1).step_by(2) {
        let (language, body) = block.split_once('\n').unwrap();
        let comment =
            body.lines().next().and_then(|line| line.strip_prefix("# ").or(line.strip_prefix("// ")));
        let is_name =
            |name: &&str| !name.contains(' ') && [".toml", ".rhai"].iter().any(|end| name.ends_with(end));
        if let Some(name) = comment.filter(is_name) {
            folder.write(name, body);
        } else if language == "toml"
            && !body.contains("board")
            && !body.contains("terrain")
            && !body.contains("[dependencies]")
        {
            folder.write("block.toml", body);
            folder.line("solve --show-config -c block.toml").exits(0);
        }
        for line in body.replace("\\\n", "").lines().filter_map(|line| command(language, line)) {
            let status = line.split_once("# exit status ").map_or(0, |(_, status)| status.parse().unwrap());
            let ran = folder.shell(&format!("{PROGRAM}\n{line}"));
            assert_eq!(ran.status, Some(status), "{}: {line}\n{}", page.display(), ran.stderr);
            commands += 1;
        }
    }
    commands
}

#[cfg(unix)]
#[test]
fn the_commands_of_the_manual_run() {
    let commands: usize = pages().map(|(page, text)| follow(&page, &text)).sum();
    assert!(commands >= 20, "only {commands} commands were found");
}

/// The words of a line of output, without the time that a row of plans begins with.
fn without_time(line: &str) -> Vec<&str> {
    let words: Vec<_> = line.split_whitespace().collect();
    if matches!(words.get(1), Some(&("ms" | "s"))) { words[2..].to_vec() } else { words }
}

#[test]
fn the_first_command_of_the_readme_prints_what_it_shows() {
    let readme = read_to_string(project_file("README.md")).unwrap();
    let block = |language| readme.split(language).nth(1).unwrap().split("```").next().unwrap();
    let arguments = block("```sh\n").lines().next().unwrap().strip_prefix("cargo run --release -- ").unwrap();
    let folder = Folder::new();
    folder.line("init").exits(0);
    // Unoptimised, it could miss the deadline that the command sets.
    let printed = folder.line(arguments.split(" -t ").next().unwrap()).exits(0).stdout;
    let shown: Vec<_> = block("```text\n").lines().map(without_time).collect();
    let from_there = printed.lines().map(without_time).skip_while(|line| *line != shown[0]);
    assert_eq!(from_there.take(shown.len()).collect::<Vec<_>>(), shown);
}
