//! A finished chart, as a figure of the page or as an SVG file of its own.

use std::fmt::Write;

use plotters::style::RGBColor;
use quick_xml::escape::escape;

use crate::source::harmless;

/// The mean width of a letter at the size of labels, in pixels. There is no font here to measure.
pub(super) const LETTER_WIDTH: usize = 7;
const LINE_HEIGHT: usize = 18;
/// The room above a file's chart, for its title and its detail.
const HEADING_HEIGHT: usize = 44;
/// The room of a legend's colour sample, with the gaps on both sides.
const SAMPLE_WIDTH: usize = 36;
/// How much of a user's name goes into the name of a file.
const LONGEST_STEM: usize = 40;

/// A part of an SVG image. Its lettering takes the colour of the page.
#[derive(Default)]
pub(super) struct Drawing {
    pub(super) width: usize,
    pub(super) height: usize,
    pub(super) elements: String,
}

/// An entry of a legend.
#[derive(Clone)]
pub(super) struct Key {
    pub(super) colour: RGBColor,
    pub(super) label: String,
}

/// Its texts are plain, and are escaped when it is written.
pub(super) struct Chart {
    /// The name of its file, without the ending. No two charts of a page share one.
    pub(super) stem: String,
    pub(super) title: String,
    pub(super) detail: String,
    pub(super) drawing: Drawing,
    pub(super) legend: Vec<Key>,
}

/// A user's text as HTML or XML, which has no way to write the two last characters of the basic plane.
pub(super) fn text(text: &str) -> String {
    escape(harmless(text)).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

pub(super) fn hex(RGBColor(red, green, blue): RGBColor) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// The words of `name` that are safe in the name of a file, joined by hyphens.
pub(super) fn stem(name: &str) -> String {
    let words = name.split(|symbol: char| !symbol.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let stem = words.collect::<Vec<_>>().join("-").to_lowercase();
    stem[..stem.len().min(LONGEST_STEM)].to_owned()
}

/// A name of at most `room` letters. It loses its middle, since names tend to differ at their ends.
pub(super) fn shortened(name: &str, room: usize) -> String {
    let letters: Vec<_> = name.chars().collect();
    if letters.len() <= room {
        return name.to_owned();
    }
    let head = room / 3;
    let tail = &letters[letters.len() - (room - head - 1)..];
    letters[..head].iter().chain(&['…']).chain(tail).collect()
}

pub(super) fn legend(keys: &[Key]) -> String {
    let item =
        |key: &Key| format!("<li><i style=\"background:{}\"></i>{}", hex(key.colour), text(&key.label));
    format!("<ul class=legend>{}</ul>\n", keys.iter().map(item).collect::<String>())
}

impl Drawing {
    /// The drawings one below the other.
    pub(super) fn stacked(drawings: impl Iterator<Item = Self>) -> Self {
        let mut all = Self::default();
        for Self { width, height, elements } in drawings {
            _ = write!(all.elements, "<g transform=\"translate(0 {})\">{elements}</g>", all.height);
            all.width = all.width.max(width);
            all.height += height;
        }
        all
    }
}

impl Chart {
    pub(super) fn file_name(&self) -> String {
        format!("{}.svg", self.stem)
    }

    /// With its legend above it.
    pub(super) fn figure(&self) -> String {
        self.figure_with(&legend(&self.legend))
    }

    /// For one of many that share a legend.
    pub(super) fn bare_figure(&self) -> String {
        self.figure_with("")
    }

    fn figure_with(&self, legend: &str) -> String {
        let Drawing { width, height, elements } = &self.drawing;
        let (title, detail) = (text(&self.title), text(&self.detail));
        let link =
            format!("<a download=\"{}\" href=\"{}\">SVG</a>", self.file_name(), data_url(&self.file()));
        format!(
            "<figure><figcaption><span title=\"{title}\">{title} <small>{detail}</small></span>{link}</figcaption>{legend}\
             <div class=scroll><svg role=img aria-label=\"{title}\" viewBox=\"0 0 {width} {height}\">{elements}</svg></div></figure>\n"
        )
    }

    /// A file that stands alone: on white, with its title and its legend.
    pub(super) fn file(&self) -> String {
        let Drawing { width, height, elements } = &self.drawing;
        let room = width / LETTER_WIDTH - SAMPLE_WIDTH / LETTER_WIDTH;
        let labels: Vec<_> = self.legend.iter().map(|key| shortened(&key.label, room)).collect();
        let longest = labels.iter().map(|label| label.chars().count()).max().unwrap_or(0);
        let column_width = longest * LETTER_WIDTH + SAMPLE_WIDTH;
        let columns = (width / column_width).max(1);
        let top = HEADING_HEIGHT + height;
        let mut keys = String::new();
        for (index, (key, label)) in self.legend.iter().zip(&labels).enumerate() {
            let (x, y) = (8 + index % columns * column_width, top + index / columns * LINE_HEIGHT);
            _ = write!(
                keys,
                "<rect x=\"{x}\" y=\"{y}\" width=\"12\" height=\"12\" fill=\"{}\"/>",
                hex(key.colour)
            );
            _ = writeln!(keys, "<text x=\"{}\" y=\"{}\">{}</text>", x + 18, y + 11, text(label));
        }
        let height = top + labels.len().div_ceil(columns) * LINE_HEIGHT + 4;
        let [title, detail] = [&self.title, &self.detail].map(|words| text(&shortened(words, room)));
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             color=\"#000\" font-family=\"sans-serif\" font-size=\"12\">\n<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n\
             <text x=\"8\" y=\"18\" font-size=\"13\" font-weight=\"bold\">{title}</text>\n<text x=\"8\" y=\"36\">{detail}</text>\n\
             <g transform=\"translate(0 {HEADING_HEIGHT})\">{elements}</g>\n{keys}</svg>\n"
        )
    }
}

/// A link that holds the image itself, so that the page stays one file. It can stand between double quotes.
fn data_url(svg: &str) -> String {
    let mut url = "data:image/svg+xml,".to_owned();
    for byte in svg.bytes() {
        if byte.is_ascii_alphanumeric() || b" ,-./:;=()".contains(&byte) {
            url.push(char::from(byte));
        } else {
            _ = write!(url, "%{byte:02X}");
        }
    }
    url
}
