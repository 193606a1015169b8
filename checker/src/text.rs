//! Finds the board and its notes in the text of a level.
//!
//! Solvers read many more forms than this does. A line that one of them might take for a row or a rule is refused, and never
//! skipped, or the checker could prove a true claim about another level than the one meant.

const BOARD_SYMBOLS: &str = "#@+$*. -_";
/// What other forms of a row are written with: other letters, and run lengths.
const OTHER_SYMBOLS: &str = "pPbB|()0123456789\t>";
const KEYS: [&str; 4] = ["weights", "allowed", "boxorder", "goalorder"];

#[derive(Default)]
pub(crate) struct Text<'a> {
    pub(crate) rows: Vec<&'a str>,
    /// The key of each note, its value, and the number of its line.
    notes: Vec<(&'static str, &'a str, usize)>,
}

fn is_row(line: &str) -> bool {
    line.contains('#') && line.chars().all(|symbol| BOARD_SYMBOLS.contains(symbol))
}

/// Whether a line that is no row and no note could be meant as one.
fn is_doubtful(line: &str, touches_board: bool) -> bool {
    let could_be_row =
        line.chars().all(|symbol| BOARD_SYMBOLS.contains(symbol) || OTHER_SYMBOLS.contains(symbol));
    let bare = line
        .to_ascii_lowercase()
        .replace(|symbol: char| symbol.is_whitespace() || "'\"".contains(symbol), "");
    could_be_row && !line.chars().all(|symbol| symbol.is_ascii_digit())
        || line.contains('#') && touches_board && !line.starts_with("Title:")
        || ["\r", "'''", "\"\"\""].iter().any(|mark| line.contains(mark))
        || KEYS.iter().any(|key| bare.contains(&format!("{key}:")) || bare.contains(&format!("{key}=")))
}

/// The title, if it is named right below the board and nowhere before. A line that repeats it is no list of weights.
fn title<'a>(lines: &[&'a str]) -> Option<&'a str> {
    let place = lines.iter().position(|line| line.trim_start().to_ascii_lowercase().starts_with("title"))?;
    let title = lines[place].strip_prefix("Title: ")?;
    (is_row(lines[place.checked_sub(1)?]) && !title.contains(['#', '|', ':'])).then_some(title)
}

impl<'a> Text<'a> {
    pub(crate) fn split(text: &'a str) -> Result<Self, String> {
        let lines: Vec<_> = text.trim_start_matches('\u{feff}').lines().map(str::trim_end).collect();
        let (mut found, mut is_comment, mut most_numbers) = (Self::default(), false, (0, 0));
        let title = title(&lines);
        for (index, &line) in lines.iter().enumerate().filter(|&(_, &line)| Some(line) != title) {
            let fault = |cause: &str| Err(format!("line {}: {cause}", index + 1));
            let [follows_row, precedes_row] =
                [index.wrapping_sub(1), index + 1].map(|at| lines.get(at).is_some_and(|it| is_row(it)));
            let (name, value) = line.split_once(':').unwrap_or_default();
            if is_comment || line.eq_ignore_ascii_case("Comment:") {
                is_comment = !line.eq_ignore_ascii_case("Comment-End:");
            } else if is_row(line) && (follows_row || found.rows.is_empty()) {
                found.rows.push(line);
            } else if let Some(key) = KEYS.into_iter().find(|key| name.eq_ignore_ascii_case(key)) {
                if found.rows.is_empty() || found.notes.iter().any(|&(known, ..)| known == key) {
                    return fault("a note must stand below the board, and only once");
                }
                found.notes.push((key, value, index + 1));
            } else if is_doubtful(line, follows_row || precedes_row) {
                return fault(
                    "this is no part of one plain XSB board with notes; `anystar solve --format sok` writes that form",
                );
            } else if found.rows.is_empty()
                && line.trim_start().starts_with(|symbol: char| symbol.is_ascii_digit())
            {
                let numbers =
                    line.split(|symbol: char| !symbol.is_ascii_digit()).filter(|word| !word.is_empty());
                most_numbers = most_numbers.max((numbers.count(), index + 1));
            }
        }
        if found.rows.is_empty() || is_comment {
            Err("it has no XSB board, or a comment with no end".to_owned())
        } else if most_numbers.0 >= found.rows.concat().matches(['$', '*']).count().max(1) {
            Err(format!(
                "line {}: write weights after `weights:`, and a title after `Title:`",
                most_numbers.1
            ))
        } else {
            Ok(found)
        }
    }

    /// The lists of numbers in the note with this key, if there is one. Semicolons stand between the lists.
    pub(crate) fn note(&self, key: &str) -> Result<Option<Vec<Vec<usize>>>, String> {
        let Some(&(_, value, line)) = self.notes.iter().find(|&&(known, ..)| known == key) else {
            return Ok(None);
        };
        let numbers = |list: &str| list.replace(',', " ").split_whitespace().map(str::parse).collect();
        let lists = value.split(';').map(numbers).collect::<Result<_, _>>();
        lists.map(Some).map_err(|_| format!("line {line}: `{key}:` must have whole numbers"))
    }
}
