//! The expanded states, grouped by all but where the player stands.
//!
//! A sibling that gets to a push as cheaply has made that push already, so the state in hand need not. Where that
//! leaves it no push at all, it is dominated.

use super::{Column, Id, Store, hash};
use crate::search::api::{Sibling, Space};
use crate::search::runtime::{Budget, Cost, Halt};

/// A group's note: the number of its newest member, plus one.
const NEWEST: usize = 0;

/// The expanded states, grouped by all but where the player stands.
///
/// A sibling that gets to a push as cheaply has made that push already, so the state in hand need not.
pub struct Siblings {
    player_mask: u64,
    groups: Store,
    /// A row for each member: its g, and then its player above the number of the member before it, plus one.
    members: Column<u64>,
    key: Vec<u64>,
    /// The group and the player of the state last looked up.
    in_hand: (Id, u64),
    found: Vec<Sibling>,
}

impl Siblings {
    /// `None` if the states of the space have no siblings.
    ///
    /// # Errors
    /// There is no memory for it.
    pub fn for_space(space: &dyn Space, budget: &Budget) -> Result<Option<Self>, Halt> {
        (space.player_bits() > 0).then(|| Self::new(space.bits(), space.player_bits(), budget)).transpose()
    }

    /// For states of `bits` bits, of which the lowest `player_bits`, at most 32, hold the player.
    fn new(bits: usize, player_bits: usize, budget: &Budget) -> Result<Self, Halt> {
        Ok(Self {
            player_mask: (1 << player_bits) - 1,
            groups: Store::new(bits, 1, budget)?,
            members: Column::new(2, budget),
            key: Vec::new(),
            in_hand: (0, 0),
            found: Vec::new(),
        })
    }

    /// Starts fetching the group of a state that is about to be looked up.
    #[inline]
    pub fn prefetch(&mut self, state: &[u64]) {
        let hash = self.make_key(state);
        self.groups.prefetch_slot(hash);
    }

    /// Returns the hash of the key.
    #[inline]
    fn make_key(&mut self, state: &[u64]) -> u64 {
        state.clone_into(&mut self.key);
        self.key[0] &= !self.player_mask;
        hash(&self.key)
    }

    /// The siblings of a state that was reached for `g`, cheapest first.
    ///
    /// # Errors
    /// There is no memory for it, or the search is over.
    #[inline]
    pub fn of(&mut self, state: &[u64], g: Cost) -> Result<&[Sibling], Halt> {
        let hash = self.make_key(state);
        let (group, _) = self.groups.intern_hashed(&self.key, hash)?;
        self.in_hand = (group, state[0] & self.player_mask);
        self.found.clear();
        let mut next = self.groups.notes(group)[NEWEST];
        while let Some(member) = next.checked_sub(1) {
            let row = self.members.row(member as usize);
            let player = row[1] >> Id::BITS;
            // A state that is opened again is no sibling of itself.
            if player != self.in_hand.1 {
                self.found.push(Sibling { extra_cost: row[0] as i64 - g as i64, player });
            }
            next = row[1] as Id;
        }
        self.found.sort_unstable();
        Ok(&self.found)
    }

    /// Records that the state last looked up is expanded.
    ///
    /// # Errors
    /// There is no memory for it, or the search is over.
    #[inline]
    pub fn add(&mut self, g: Cost) -> Result<(), Halt> {
        let (group, player) = self.in_hand;
        let number = Id::try_from(self.members.len() + 1).map_err(|_| Halt::Memory)?;
        let before = self.groups.notes(group)[NEWEST];
        self.members.push_row()?.copy_from_slice(&[g, player << Id::BITS | u64::from(before)]);
        self.groups.notes_mut(group)[NEWEST] = number;
        Ok(())
    }
}
