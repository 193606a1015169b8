//! Events and plans as text.
//!
//! A [`Message`] is an event of a search in the form that other programs read, and a [`Replay`] is a page that plays
//! plans. The command line's other formats have a file each, and a `document` joins the events of a run in any of them.

#[cfg(feature = "cli")]
mod ares;
#[cfg(feature = "cli")]
pub(crate) mod board;
#[cfg(feature = "cli")]
pub(crate) mod catalogue;
#[cfg(feature = "cli")]
mod document;
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "audits need only the counts"))]
pub(crate) mod figures;
mod message;
pub(crate) mod page;
#[cfg(feature = "cli")]
pub(crate) mod paint;
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command line needs it in words"))]
mod setup;
#[cfg(feature = "cli")]
pub(crate) mod sok;
#[cfg(feature = "cli")]
pub(crate) mod text;

#[cfg(feature = "cli")]
pub(crate) use document::{Format, Record, Report};
pub use message::{Message, Subject};
pub use page::{Replay, Take};
