//! How the portfolios of one level work together. Each thread has a portfolio with tables of its own, so no search ever
//! waits for a lock. Between turns, the portfolios pass on what they have learned.
//!
//! | File | What is shared | So that |
//! |---|---|---|
//! | `division` | the searches | no two threads do the same work |
//! | `deadlocks` | dead patterns | each is worked out once |
//! | `meetings` | the hashes of positions | a forward search on one thread can meet a backward one on another |
//! | `hubs` | the best hubs of a relay | several threads repair one pair of hubs, each in another place |

mod deadlocks;
mod division;
mod hubs;
mod meetings;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub(super) use deadlocks::DeadlockSharing;
pub(super) use division::for_worker;
pub(super) use hubs::HubBoard;
pub(super) use meetings::MeetingPlace;

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
