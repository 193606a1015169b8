//! Run lengths, as in `3#` and `2(3(#-)#)`, for boards and plans alike.

const MAX_DEPTH: usize = 64;

/// What stops an expansion.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Fault {
    TooLong,
    TooDeep,
    Unbalanced,
    StrayCount,
}

impl Fault {
    /// `limit` names the most that the text may expand to.
    pub(super) fn describe(&self, limit: &str) -> String {
        match self {
            Self::TooLong => format!("the run lengths expand past the limit of {limit}"),
            Self::TooDeep => format!("the groups nest past the limit of {MAX_DEPTH}"),
            Self::Unbalanced => "the parentheses of a run-length group do not match".to_owned(),
            Self::StrayCount => "a number must be a run length from 1, before what it repeats".to_owned(),
        }
    }
}

/// Appends the expansion of `packed` to `out`, which never grows past `limit` bytes.
pub(super) fn expand(packed: &str, limit: usize, out: &mut String) -> Result<(), Fault> {
    let mut count: Option<usize> = None;
    let mut groups = Vec::new();
    for symbol in packed.chars() {
        if let Some(digit) = symbol.to_digit(10) {
            count = Some(count.unwrap_or(0).saturating_mul(10).saturating_add(digit as usize));
            continue;
        }
        let (start, times) = match (symbol, count.take()) {
            (_, Some(0)) | (')', Some(_)) => return Err(Fault::StrayCount),
            ('(', _) if groups.len() == MAX_DEPTH => return Err(Fault::TooDeep),
            ('(', times) => {
                groups.push((out.len(), times.unwrap_or(1)));
                continue;
            }
            (')', None) => groups.pop().ok_or(Fault::Unbalanced)?,
            (_, times) => {
                out.push(symbol);
                (out.len() - symbol.len_utf8(), times.unwrap_or(1))
            }
        };
        let end = (out.len() - start).checked_mul(times).and_then(|length| length.checked_add(start));
        let end = end.filter(|&end| end <= limit).ok_or(Fault::TooLong)?;
        while out.len() < end {
            out.extend_from_within(start..out.len().min(start + end - out.len()));
        }
    }
    match count {
        Some(_) => Err(Fault::StrayCount),
        None if groups.is_empty() => Ok(()),
        None => Err(Fault::Unbalanced),
    }
}
