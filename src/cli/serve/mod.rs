//! `anystar serve`: the engine in a browser.
//!
//! `http` accepts connections and turns away all but this machine's own page. `api` hands the page's calls to
//! [`crate::page`], with levels from the `library`. `searches` runs each search on a thread of its own, and streams its
//! events for as long as the page listens. Each imports only those that it calls, and `response`, which has the answers
//! and refusals of them all.

mod api;
mod http;
mod library;
mod response;
mod searches;

use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::sync::Arc;

use super::inputs::ReadFlags;
use super::{Exit, Result, signals, terminal};
use crate::Registry;
use crate::page::Backend;
use api::App;
use library::Library;
use searches::Searches;

#[derive(clap::Args)]
pub(super) struct Args {
    /// A folder of levels [default: the built-in maps]
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
    /// The port on 127.0.0.1; 0 takes any that is free
    #[arg(long, value_name = "N", default_value_t = 8417)]
    port: u16,
    #[command(flatten)]
    read: ReadFlags,
}

pub(super) fn run(args: &Args, registry: Registry) -> Result {
    let library = Library::new(args.folder.as_deref(), args.read.clone())?;
    let app = App { backend: Backend::with_files(registry, library), searches: Searches::default() };
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, args.port)).map_err(|error| {
        format!("cannot listen on port {}: {error}; choose another with --port", args.port)
    })?;
    let cancel = signals::cancel_on_signal();
    terminal::print(&format!("Serving on http://{}/ until Ctrl-C\n", listener.local_addr()?))?;
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let served = runtime.block_on(http::serve(listener, Arc::new(app), &cancel));
    runtime.shutdown_background();
    served?;
    Ok(Exit::Success)
}
