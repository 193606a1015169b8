//! Puts the records of levels that are solved at once back into the input's order.
//!
//! Each level of a run has a turn: a number, counted over all files. Its last record is [`Record::LevelEnd`].

use std::collections::VecDeque;

use crate::report::Record;

pub(super) struct InOrder {
    /// The first turn that is not over. Its records pass at once.
    current: usize,
    /// The records so far of the turns after it.
    waiting: VecDeque<Vec<Record>>,
}

impl InOrder {
    pub(super) fn starting_at(turn: usize) -> Self {
        Self { current: turn, waiting: VecDeque::new() }
    }

    pub(super) fn current(&self) -> usize {
        self.current
    }

    /// The records whose turn has now come.
    pub(super) fn add(&mut self, turn: usize, record: Record) -> Vec<Record> {
        let Some(place) = turn.checked_sub(self.current + 1) else { return self.pass(record) };
        self.waiting.resize_with(self.waiting.len().max(place + 1), Vec::new);
        let records = &mut self.waiting[place];
        // Of several snapshots in a row, only the last is of any use later.
        records.pop_if(|last| matches!((last, &record), (Record::Snapshot(_), Record::Snapshot(_))));
        records.push(record);
        Vec::new()
    }

    fn pass(&mut self, record: Record) -> Vec<Record> {
        let mut is_over = matches!(record, Record::LevelEnd);
        let mut due = vec![record];
        while is_over {
            self.current += 1;
            let next = self.waiting.pop_front().unwrap_or_default();
            is_over = matches!(next.last(), Some(Record::LevelEnd));
            due.extend(next);
        }
        due
    }

    /// The records of each later turn.
    pub(super) fn waiting(&self) -> impl Iterator<Item = &[Record]> {
        self.waiting.iter().map(Vec::as_slice)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_turn_waits_for_all_before_it() {
        let mut order = InOrder::starting_at(5);
        let mut add = |turn, text: &str| {
            let record = if text == "." { Record::LevelEnd } else { Record::Warning(text.to_owned()) };
            let spell = |record| if let Record::Warning(text) = record { text } else { ".".to_owned() };
            order.add(turn, record).into_iter().map(spell).collect::<String>()
        };
        let passed =
            [(7, "c"), (5, "a"), (6, "b"), (9, "."), (6, "."), (5, "."), (7, "."), (8, "."), (10, "f")]
                .map(|(turn, text)| add(turn, text));
        assert_eq!(passed, ["", "a", "", "", "", ".b.c", ".", "..", "f"]);
    }
}
