//! The integration tests, as one binary: linking each apart would take longer than running them.

mod formats;
mod properties;
mod replay;
#[cfg(feature = "server")]
mod serve;
mod solve;
mod support;
