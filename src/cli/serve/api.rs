//! The calls of the page. Each takes JSON and gives JSON, but for `solve`, which gives server-sent events.

use http_body_util::Full;
use hyper::StatusCode;
use serde::Deserialize;
use serde_json::json;

use super::response::{Refusal, Response, respond};
use super::searches::Searches;
use crate::page::{Backend, LARGEST_UPLOAD};

/// The most bytes that a call may send. An upload's take at most two each in JSON, unless they are control characters.
pub(super) const MAX_BODY: usize = 4 * LARGEST_UPLOAD;

/// What all requests share.
pub(super) struct App {
    pub(super) backend: Backend,
    pub(super) searches: Searches,
}

pub(super) fn answer(App { backend, searches }: &App, call: &str, body: &[u8]) -> Result<Response, Refusal> {
    #[derive(Deserialize)]
    struct Stop {
        id: u64,
    }
    let answer = match call {
        "solve" => return Ok(respond("text/event-stream", searches.start(backend, body)?)),
        "stop" => {
            let Stop { id } = serde_json::from_slice(body).map_err(Refusal::bad)?;
            json!({ "stopped": searches.stop(id) })
        }
        _ => (backend.answer(call, body).map_err(Refusal::bad)?)
            .ok_or_else(|| Refusal(StatusCode::NOT_FOUND, "There is no such call.".to_owned()))?,
    };
    Ok(respond("application/json", Full::from(answer.to_string())))
}
