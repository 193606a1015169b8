//! A table of words and figures, and how a terminal shows it.

use std::ops::Range;

use crate::report::paint::{BAD, Paint, STRONG};

pub(crate) struct Table {
    pub(crate) header: Vec<&'static str>,
    /// The columns that are set to the right. The rest hold words.
    pub(crate) figures: Range<usize>,
    pub(crate) rows: Vec<Row>,
}

pub(crate) struct Row {
    /// One for each word of the header.
    pub(crate) cells: Vec<String>,
    pub(crate) is_alarming: bool,
}

impl Table {
    /// Adds a column of words, with a cell for each row.
    pub(super) fn add_column(&mut self, header: &'static str, cells: impl IntoIterator<Item = String>) {
        self.header.push(header);
        self.rows.iter_mut().zip(cells).for_each(|(row, cell)| row.cells.push(cell));
    }

    pub(crate) fn text(&self, paint: Paint) -> String {
        let header =
            Row { cells: self.header.iter().map(|&word| word.to_owned()).collect(), is_alarming: false };
        let rows = || [&header].into_iter().chain(&self.rows);
        let width = |column: usize| rows().map(|row| row.cells[column].chars().count()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..self.header.len()).map(width).collect();
        let line = |(index, row): (usize, &Row)| {
            let cells = row.cells.iter().zip(&widths).enumerate().map(|(column, (cell, &width))| {
                let gap = " ".repeat(width - cell.chars().count());
                if self.figures.contains(&column) { format!("{gap}{cell}") } else { format!("{cell}{gap}") }
            });
            let line = cells.collect::<Vec<_>>().join("  ").trim_end().to_owned();
            match (index, row.is_alarming) {
                (0, _) => paint.apply(STRONG, line) + "\n",
                (_, true) => paint.apply(BAD, line) + "\n",
                _ => line + "\n",
            }
        };
        rows().enumerate().map(line).collect()
    }
}
