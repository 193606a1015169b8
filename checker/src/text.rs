//! Finds the board and its notes in the text of a level.
//!
//! Solvers read many more forms than this does. A line that one of them might take for a row or a rule is refused, and never
//! skipped, or the checker could prove a true claim about another level than the one meant.

const BOARD_SYMBOLS: &str = "#@+$*. -_";
/// What other forms of a row are written with: other letters in lower case, run lengths and margins.
const OTHER_SYMBOLS: &str = "pb!%|()0123456789\t>";
const KEYS: [&str; 4] = ["weights", "allowed", "boxorder", "goalorder"];

pub(crate) struct Text<'a> {
    pub(crate) rows: Vec<&'a str>,
    /// The key of each note, its value, and the number of its line.
    notes: Vec<(&'static str, &'a str, usize)>,
}

fn is_row(line: &str) -> bool {
    line.contains('#') && line.chars().all(|symbol| BOARD_SYMBOLS.contains(symbol))
}

/// A line in lower case, without its margin. It keeps only ASCII, since solvers drop characters that cannot be seen.
fn bare(line: &str) -> String {
    let ascii: String = line.chars().filter(char::is_ascii).collect();
    ascii.trim_start_matches([' ', '\t', '>']).to_ascii_lowercase()
}

/// Whether a bare line could be a row in another form, or give a board in TOML.
fn could_be_row(line: &str) -> bool {
    let is_drawn =
        line.chars().all(|symbol| BOARD_SYMBOLS.contains(symbol) || OTHER_SYMBOLS.contains(symbol));
    let is_toml = line.split('=').skip(1).any(|value| value.trim_start().starts_with(['"', '\'', '[']));
    is_drawn && line.contains(['#', '*', 'b', '%']) || line.starts_with('#') || is_toml
}

/// The key that a bare line starts with, unless words follow it.
fn key_of(line: &str) -> Option<&'static str> {
    let is_prose = |rest: &str| rest.trim_start_matches([' ', ':']).starts_with(char::is_alphabetic);
    KEYS.into_iter().find(|key| line.strip_prefix(key).is_some_and(|rest| !is_prose(rest)))
}

impl<'a> Text<'a> {
    pub(crate) fn split(text: &'a str) -> Result<Self, String> {
        let lines = text.trim_start_matches('\u{feff}').lines();
        let lines: Vec<_> = lines.map(|line| line.trim_end_matches([' ', '\t'])).collect();
        for (index, line) in lines.iter().enumerate() {
            if let Some(symbol) = line.chars().find(|&symbol| symbol.is_control() && symbol != '\t') {
                let what = if symbol == '\r' { "a carriage return alone" } else { "a control character" };
                return Err(format!("line {}: it has {what}", index + 1));
            }
        }
        let top = lines.iter().position(|line| is_row(line)).ok_or("it has no XSB board")?;
        let rows: Vec<_> = lines[top..].iter().copied().take_while(|line| is_row(line)).collect();
        let board = top..top + rows.len();
        let has_one_stone = rows.concat().matches(['$', '*']).count() == 1;
        // Numbers above a board may be weights. They are not if they repeat the title, or are too few.
        let mut title = lines.get(board.end).and_then(|line| line.strip_prefix("Title: "));
        title.take_if(|_| lines[..top].iter().any(|line| line.to_ascii_lowercase().contains("title")));
        let could_be_weights = |line: &str| {
            let is_title = Some(line) == title && line.starts_with(char::is_alphanumeric);
            let is_heading = !has_one_stone && line.chars().all(|symbol| symbol.is_ascii_digit());
            !(line.is_empty()
                || line.starts_with(|it: char| it.is_alphabetic() || "'\"/".contains(it))
                || is_title
                || is_heading)
        };

        let (mut notes, mut may_be_comment) = (Vec::<(&str, _, _)>::new(), false);
        for (index, &line) in lines.iter().enumerate() {
            let fault = |cause: &str| Err(format!("line {}: {cause}", index + 1));
            let bare = bare(line);
            let key = key_of(&bare);
            if may_be_comment && (board.contains(&index) || key.is_some()) {
                return fault("this may be part of a comment; end that with `Comment-End:`, or delete it");
            } else if board.contains(&index) || bare.starts_with(';') || bare.starts_with("::") {
                continue;
            } else if let Some(key) = key {
                let is_plain =
                    index > top && line.is_ascii() && notes.iter().all(|&(known, ..)| known != key);
                match line.split_once(':').filter(|(name, _)| is_plain && name.eq_ignore_ascii_case(key)) {
                    Some((_, value)) => notes.push((key, value, index + 1)),
                    None => {
                        return fault(&format!(
                            "write `{key}:` once, in ASCII, below the board, at the start of a line"
                        ));
                    }
                }
            } else if could_be_row(&bare) {
                return fault(
                    "this is no part of one plain XSB board, which `anystar solve --format sok` can write",
                );
            } else if index < top && could_be_weights(line) {
                return fault(
                    "write weights after `weights:`, a title after `Title:`, and a remark after `;`",
                );
            }
            if bare.starts_with("comment") {
                may_be_comment = !line.eq_ignore_ascii_case("comment-end:");
            }
        }
        Ok(Self { rows, notes })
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
