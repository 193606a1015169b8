//! The numbers of a certificate, each within its limits, and an account of the memory that they take.

use std::io::{BufRead, Bytes};

use crate::Failure;
use crate::bound::Bound;

/// Every number is below 2 to this power. A sum over all the squares of a board then cannot overflow.
const NUMBER_BITS: u32 = 45;

pub(crate) struct Reader<R> {
    bytes: Bytes<R>,
    offset: u64,
    memory_left: usize,
}

impl<R: BufRead> Reader<R> {
    pub(crate) fn new(source: R, memory: usize) -> Self {
        Self { bytes: source.bytes(), offset: 0, memory_left: memory }
    }

    fn fault(&self, cause: &str) -> Failure {
        Failure::Unreadable(format!("at byte {}: {cause}", self.offset))
    }

    pub(crate) fn byte(&mut self) -> Result<u8, Failure> {
        self.offset += 1;
        let byte =
            self.bytes.next().ok_or_else(|| self.fault("it ends too soon, or is for another level"))?;
        byte.map_err(|error| self.fault(&error.to_string()))
    }

    pub(crate) fn expect(&mut self, text: &[u8]) -> Result<(), Failure> {
        for &expected in text {
            if self.byte()? != expected {
                return Err(self.fault("it is not a certificate of version 1"));
            }
        }
        Ok(())
    }

    pub(crate) fn expect_end(&mut self) -> Result<(), Failure> {
        self.bytes
            .next()
            .map_or(Ok(()), |_| Err(self.fault("it goes on after its end, and may be for another level")))
    }

    /// Seven bits to a byte, the lowest first. A byte's top bit says that more follow.
    pub(crate) fn number(&mut self) -> Result<i64, Failure> {
        let mut number = 0;
        for shift in (0..NUMBER_BITS).step_by(7) {
            let byte = self.byte()?;
            number |= i64::from(byte & 0x7F) << shift;
            if byte < 0x80 && number < 1 << NUMBER_BITS {
                return Ok(number);
            }
        }
        Err(self.fault("a number is too large"))
    }

    pub(crate) fn below(&mut self, limit: usize) -> Result<usize, Failure> {
        let number = usize::try_from(self.number()?).ok().filter(|&number| number < limit);
        number.ok_or_else(|| self.fault("a number is out of range, so it may be for another level"))
    }

    /// The numbers 0, 1, 2, 3 stand for 0, -1, 1, -2, and so on.
    pub(crate) fn signed(&mut self) -> Result<i64, Failure> {
        self.number().map(with_sign)
    }

    /// 0 stands for no plan, and any other number for the signed one before it.
    pub(crate) fn bound(&mut self) -> Result<Bound, Failure> {
        Ok(match self.number()? {
            0 => Bound::NoPlan,
            number => Bound::Cost(with_sign(number - 1)),
        })
    }

    /// Books memory before it is taken.
    pub(crate) fn reserve(&mut self, bytes: usize) -> Result<(), Failure> {
        let left = self.memory_left.checked_sub(bytes);
        self.memory_left = left.ok_or_else(|| self.fault("it needs more memory than it may take"))?;
        Ok(())
    }

    /// So many items, for which the memory is booked.
    pub(crate) fn several<T>(
        &mut self,
        count: usize,
        mut read: impl FnMut(&mut Self) -> Result<T, Failure>,
    ) -> Result<Vec<T>, Failure> {
        /// What an allocator may need beside each block.
        const OVERHEAD: usize = 32;
        self.reserve(count.saturating_mul(size_of::<T>()).saturating_add(OVERHEAD))?;
        let mut items = Vec::new();
        items
            .try_reserve_exact(count)
            .map_err(|_| self.fault("it needs more memory than the machine has"))?;
        for _ in 0..count {
            items.push(read(self)?);
        }
        Ok(items)
    }

    /// A count, and then that many items.
    pub(crate) fn list<T>(
        &mut self,
        read: impl FnMut(&mut Self) -> Result<T, Failure>,
    ) -> Result<Vec<T>, Failure> {
        let count = self.below(usize::MAX)?;
        self.several(count, read)
    }
}

fn with_sign(number: i64) -> i64 {
    if number % 2 == 0 { number / 2 } else { -(number + 1) / 2 }
}
