//! The readers and the SOK writer, through the library.

mod collections;
mod dialects;
mod flags;
mod open_mazes;
mod plans;
mod round_trips;
mod rush_hour;
mod sokoban;

use anystar::formats::{self, Entry};
use anystar::source::{Source, SourceError};

/// Two stones, each of which can reach both goals.
const YARD: &str = "#######\n#     #\n#@$ . #\n# $ . #\n#     #\n#######\n";
const HALL: &str = "######\n#@$ .#\n######\n";

fn all(text: &str) -> Vec<Result<Entry, SourceError>> {
    formats::levels(&Source::new("file", text)).collect()
}

#[track_caller]
fn one(text: &str) -> Entry {
    let mut levels = all(text);
    assert_eq!(levels.len(), 1, "levels in {text:?}");
    levels.remove(0).unwrap_or_else(|error| panic!("{error}"))
}

fn with_symbols(text: &str, symbols: &str) -> Result<Entry, SourceError> {
    formats::level(&Source::new("file", text).with_symbols(symbols.parse().unwrap()), 1)
}

/// The causes of the warnings about the only level of `text`.
#[track_caller]
fn warnings(text: &str) -> String {
    one(text).warnings.iter().map(SourceError::cause).collect()
}

fn drawn(entry: &Entry) -> String {
    entry.level.draw("", 0).join("\n") + "\n"
}

/// Checks that the first level of `text` is refused at this line and column, with these words.
#[track_caller]
fn refused(text: &str, (line, column): (usize, usize), words: &str) {
    let error = all(text).remove(0).expect_err(text);
    assert!(error.cause().contains(words), "{error}");
    assert_eq!((error.line(), error.column()), (Some(line), Some(column)), "{error}");
}

#[test]
fn every_encoding_and_line_ending_reads_alike() {
    let text = format!("Entrepôt\n{}", YARD.replace("# $", "#\u{a0}$"));
    for ending in ["\n", "\r\n", "\r", " \t\r\n"] {
        let text = text.replace('\n', ending);
        let marked = format!("\u{feff}{text}");
        let encodings: [Vec<u8>; 5] = [
            text.bytes().collect(),
            marked.bytes().collect(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(|symbol| symbol as u8).collect(),
        ];
        for bytes in encodings {
            let entry = formats::level(&Source::from_bytes("file", bytes).unwrap(), 1).unwrap();
            assert_eq!((entry.title.as_deref(), drawn(&entry).as_str()), (Some("Entrepôt"), YARD));
        }
    }
}

#[test]
fn a_stray_byte_spoils_nothing_and_xml_may_declare_its_encoding() {
    let title = |parts: &[&[u8]]| {
        formats::level(&Source::from_bytes("file", parts.concat()).unwrap(), 1).unwrap().title.unwrap()
    };
    let board = HALL.replace(' ', "\u{a0}");
    assert_eq!(title(&["Entrepôt ".as_bytes(), b"\xe9\n", board.as_bytes()]), "Entrepôt é");
    let slc = |encoding: &str| {
        let head = format!("<?xml version='1.0' encoding='{encoding}'?><SokobanLevels><LevelCollection>");
        let rest = b"<L>#####</L><L>#@$.#</L><L>#####</L></Level></LevelCollection></SokobanLevels>";
        title(&[head.as_bytes(), b"<Level Id='\xc4\xee\xec'>", rest])
    };
    assert_eq!(slc("windows-1251"), "Дом");
    for wrong in ["utf-8", "utf-16", "unheard-of"] {
        assert_eq!(slc(wrong), "Дом");
    }
}

#[test]
fn what_is_not_a_level_file_is_refused() {
    let cause = |text| all(text).remove(0).unwrap_err().cause().to_owned();
    assert!(cause(" \n").contains("empty"));
    assert!(cause("Dear all,\nsee\nyou\nall\nsoon.\n").contains("no level"));
    let unmarked = HALL.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert!(Source::from_bytes("file", unmarked).unwrap_err().cause().contains("UTF-16"));
    assert!(Source::read("endless", std::io::repeat(b'#')).unwrap_err().cause().contains("64 MB"));
}

#[test]
fn an_error_quotes_its_line_and_disarms_control_characters() {
    let error = formats::level(&Source::new("a\u{1b}.xsb", "######\n#@$\u{7}.#\n######\n"), 1).unwrap_err();
    let expected =
        "a\u{fffd}.xsb:2:4: '\\u{7}' is not a symbol of this kind of board\n 2 | #@$\u{fffd}.#\n   |    ^";
    assert_eq!(error.to_string(), expected);
}

#[test]
fn levels_are_picked_by_position_past_bad_ones() {
    let source = Source::new("file", [HALL, "#####\n# $.#\n#####\n", YARD].join("\n"));
    assert_eq!(formats::levels(&source).count(), 3);
    assert_eq!(formats::level(&source, 2).unwrap_err().line(), Some(5));
    let third = formats::level(&source, 3).unwrap();
    assert_eq!((third.number, drawn(&third).as_str()), (3, YARD));
    assert!(formats::level(&source, 4).unwrap_err().cause().contains("the last is level 3"));
}
