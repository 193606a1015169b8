//! How a file spells its lines, so that what is added to it is spelled alike and no byte of its own changes.
//!
//! Only ASCII is added, which is the same in every code page but UTF-16.

#[derive(Clone, Copy, PartialEq, Eq)]
enum Unit {
    Byte,
    LittleEndian,
    BigEndian,
}

#[derive(Clone, Copy)]
pub(super) struct Spelling {
    unit: Unit,
    line_break: &'static str,
}

const CR: u16 = b'\r' as u16;
const LF: u16 = b'\n' as u16;
/// DOS editors end a file with it.
const CTRL_Z: u16 = 0x1a;
/// So many CRs before an LF are one line break to [`Source`](crate::source::Source), which numbers the lines.
const MOST_CRS: usize = 3;

impl Spelling {
    pub(super) const OURS: Self = Self { unit: Unit::Byte, line_break: "\n" };

    /// That of bytes which have been read as text. Only UTF-16 has zeros among them.
    pub(super) fn of(bytes: &[u8]) -> Self {
        let zeros_from = |first| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
        let unit = match bytes {
            [0xff, 0xfe, ..] => Unit::LittleEndian,
            [0xfe, 0xff, ..] => Unit::BigEndian,
            _ if !bytes.contains(&0) => Unit::Byte,
            _ if zeros_from(0) > zeros_from(1) => Unit::BigEndian,
            _ => Unit::LittleEndian,
        };
        let has = |wanted| unit.read(bytes).any(|symbol| symbol == wanted);
        let line_break = match (has(CR), has(LF)) {
            (true, true) => "\r\n",
            (true, false) => "\r",
            (false, _) => "\n",
        };
        Self { unit, line_break }
    }

    pub(super) fn encode(self, text: &str) -> Vec<u8> {
        let text = text.replace('\n', self.line_break);
        match self.unit {
            Unit::Byte => text.into_bytes(),
            Unit::LittleEndian => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Unit::BigEndian => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }

    /// The offset of the end of each line, after its line break. The last is that of the end of the text.
    pub(super) fn line_ends(self, bytes: &[u8]) -> Vec<usize> {
        let (mut ends, mut units) = (Vec::new(), self.unit.read(bytes).zip(1..));
        let mut text_end = 0;
        while let Some((symbol, end)) = units.next() {
            let ahead = units.clone().take(MOST_CRS).find(|&(next, _)| next != CR);
            if symbol == LF || symbol == CR && ahead.is_none_or(|(next, _)| next != LF) {
                ends.push(end * self.unit.bytes());
            }
            if symbol != CTRL_Z {
                text_end = end * self.unit.bytes();
            }
        }
        ends.push(text_end);
        ends
    }
}

impl Unit {
    fn bytes(self) -> usize {
        if self == Self::Byte { 1 } else { 2 }
    }

    fn read(self, bytes: &[u8]) -> impl Iterator<Item = u16> + Clone {
        bytes.chunks_exact(self.bytes()).map(move |unit| match self {
            Self::Byte => unit[0].into(),
            Self::LittleEndian => u16::from_le_bytes([unit[0], unit[1]]),
            Self::BigEndian => u16::from_be_bytes([unit[0], unit[1]]),
        })
    }
}
