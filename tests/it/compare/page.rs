//! The page, and its charts as files.

use std::fs;

use quick_xml::events::Event;
use serde_json::json;

use super::SCALES;
use super::journals::{Journal, found};
use crate::support::Folder;

/// The words of an SVG file, which must be well-formed.
fn words(svg: &str) -> Vec<String> {
    let (mut reader, mut words) = (quick_xml::Reader::from_str(svg), Vec::new());
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) if tag.name().as_ref() == b"text" => {
                let raw = reader.read_text(tag.name()).unwrap();
                words.push(quick_xml::escape::unescape(raw.trim()).unwrap().into_owned());
            }
            Event::Eof => return words,
            _ => {}
        }
    }
}

fn charts_of(journal: &str) -> Folder {
    let folder = Folder::with("runs.jsonl", journal);
    folder.line("compare --merge runs.jsonl --html page.html --svg charts").exits(0);
    folder
}

#[test]
fn the_page_states_its_conditions() {
    let folder = Folder::with("scales.txt", SCALES);
    let flags = "-s astar -t 90s -m 300MB --nodes 50000 --threads 1 --seed 4 --repeat 2";
    folder.line(&format!("compare scales.txt {flags} --html page.html")).exits(0);
    let page = folder.read("page.html");
    for (name, value) in [
        ("Version", concat!("anystar ", env!("CARGO_PKG_VERSION"))),
        ("Time limit", "90.00 s"),
        ("Memory limit", "300.0 MB"),
        ("Node limit", "50,000"),
        ("Threads for each run", "1"),
        ("Seeds", "4 to 5"),
    ] {
        assert!(page.contains(&format!("<dt>{name}<dd>{value}<")), "{name}");
    }
}

#[test]
fn every_chart_is_a_file_and_a_link_and_names_stay_text() {
    let name = "<b>&\"../x\u{ffff}";
    let mut journal = Journal::new(&[name], 1, 1);
    let folder = charts_of(&journal.run(name, &[found(1.0, 62.5)], &json!({})).text());
    let (page, mut files) = (folder.read("page.html"), Vec::new());
    for file in fs::read_dir(folder.path("charts")).unwrap() {
        let file = file.unwrap().file_name().into_string().unwrap();
        assert!(
            words(&folder.read(&format!("charts/{file}"))).contains(&"<b>&\"../x\u{fffd}".to_owned()),
            "{file}"
        );
        assert!(
            page.contains(&format!("<a download=\"{file}\" href=\"data:image/svg+xml,%3Csvg ")),
            "{file}"
        );
        files.push(file);
    }
    assert_eq!(files.len(), page.matches("<figure>").count());
    assert!(files.contains(&"mean-quality-over-time.svg".to_owned()) && !page.contains("<b>"));
    folder.line("compare --merge runs.jsonl --svg runs.jsonl").exits(2).complains("name a folder");
}

#[test]
fn a_plan_is_drawn_at_its_own_count_of_nodes_or_else_at_that_of_the_result() {
    let mut journal = Journal::new(&["one"], 1, 1);
    let old = journal.run("one", &[found(1.0, 50)], &json!({ "expanded": 5000 })).text();
    let new = old.replace(r#""event":"solution""#, r#""event":"solution","expanded":50"#);
    let first_mark = |journal: &str| {
        let words = words(&charts_of(journal).read("charts/mean-quality-over-expansions.svg"));
        words.into_iter().find(|word| word.starts_with('1') && !word.ends_with('%')).unwrap()
    };
    assert_eq!([first_mark(&old), first_mark(&new)], ["1,000", "10"]);
}

#[test]
fn rows_of_bars_share_their_scale() {
    let mut journal = Journal::new(&["one"], 12, 1);
    for level in 1..=12 {
        journal.run("one", &[found(1.0, if level == 12 { 400 } else { 10 })], &json!({ "level": level }));
    }
    let words = words(&charts_of(&journal.text()).read("charts/cost.svg"));
    assert_eq!(words.iter().filter(|word| *word == "400").count(), 2, "{words:?}");
}

#[test]
fn of_many_configurations_the_best_get_colours_and_each_a_chart_and_a_row() {
    let names: Vec<_> = (0..12).map(|index| format!("c{index}")).collect();
    let mut journal = Journal::new(&names.iter().map(String::as_str).collect::<Vec<_>>(), 1, 1);
    for (index, name) in names.iter().enumerate() {
        journal.run(name, &[found(1.0, 200 - index)], &json!({}));
    }
    let folder = charts_of(&journal.text());
    let overview = words(&folder.read("charts/mean-quality-over-time.svg"));
    assert_eq!(
        overview[overview.len() - 9..],
        ["c11", "c10", "c9", "c8", "c7", "c6", "c5", "c4", "4 others"]
    );
    assert!(folder.path("charts/mean-quality-over-time-12-c0.svg").exists());
    let heat_map = words(&folder.read("charts/cost.svg"));
    assert!(names.iter().all(|name| heat_map.contains(name)), "{heat_map:?}");
}
