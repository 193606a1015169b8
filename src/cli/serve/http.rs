//! Connections, the checks that every request must pass, and the page's own files.

use std::convert::Infallible;
use std::io;
use std::sync::Arc;
use std::time::Duration;

use http_body_util::{BodyExt, Full, LengthLimitError, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{self, HeaderName, HeaderValue};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, Request, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::sync::Semaphore;
use tokio::time::timeout;

use super::api::{self, App, MAX_BODY};
use super::response::{Refusal, Response, respond};
use crate::Cancel;
use crate::embedded::embedded;
use crate::report::page::PLAYER;

const MAX_HEAD: usize = 64 << 10;
const MAX_CONNECTIONS: usize = 64;
/// How long a client may take over the head of a request, and over its body.
const PATIENCE: Duration = Duration::from_secs(30);
/// How often Ctrl-C is looked for.
const POLL: Duration = Duration::from_millis(50);

const PAGE: &[(&str, &str)] = embedded![
    "web/index.html",
    "web/app/icon.svg",
    "web/app/app.css",
    "web/app/results.css",
    "web/app/modes.css",
    "web/app/narrow.css",
    "web/app/advice.js",
    "web/app/api.js",
    "web/app/backend.js",
    "web/app/chart.js",
    "web/app/editor.js",
    "web/app/history.js",
    "web/app/jobs.js",
    "web/app/link.js",
    "web/app/main.js",
    "web/app/picker.js",
    "web/app/placement.js",
    "web/app/play.js",
    "web/app/play_input.js",
    "web/app/results.js",
    "web/app/run.js",
    "web/app/scripts.js",
    "web/app/search_pane.js",
    "web/app/stepper.js",
    "web/app/storage.js",
    "web/app/tabs.js",
    "web/app/uploads.js",
    "web/app/verdict.js",
    "web/app/watch.js",
];

pub(super) async fn serve(listener: std::net::TcpListener, app: Arc<App>, cancel: &Cancel) -> io::Result<()> {
    listener.set_nonblocking(true)?;
    let listener = tokio::net::TcpListener::from_std(listener)?;
    let places = Arc::new(Semaphore::new(MAX_CONNECTIONS));
    while !cancel.is_cancelled() {
        let Ok(accepted) = timeout(POLL, listener.accept()).await else { continue };
        let (Ok((stream, _)), Ok(place)) = (accepted, places.clone().try_acquire_owned()) else {
            tokio::time::sleep(POLL).await;
            continue;
        };
        // Events are small, and must not wait to fill a packet.
        _ = stream.set_nodelay(true);
        let app = app.clone();
        let service = service_fn(move |request| answer(app.clone(), request));
        let mut server = http1::Builder::new();
        server.timer(TokioTimer::new()).header_read_timeout(PATIENCE).max_buf_size(MAX_HEAD);
        let connection = server.serve_connection(TokioIo::new(stream), service);
        tokio::spawn(async move {
            // A client that hangs up is no concern of the others.
            _ = connection.await;
            drop(place);
        });
    }
    Ok(())
}

async fn answer(app: Arc<App>, request: Request<Incoming>) -> Result<Response, Infallible> {
    Ok(route(app, request).await.unwrap_or_else(|Refusal(status, cause)| {
        let mut response = respond("text/plain; charset=utf-8", Full::from(cause));
        *response.status_mut() = status;
        response
    }))
}

async fn route(app: Arc<App>, request: Request<Incoming>) -> Result<Response, Refusal> {
    check_sender(&request)?;
    let path = request.uri().path().to_owned();
    match (request.method(), path.strip_prefix("/api/").map(str::to_owned)) {
        (&Method::GET | &Method::HEAD, None) => file(&path),
        (&Method::POST, Some(call)) => {
            let body = read_json(request).await?;
            let answered = tokio::task::spawn_blocking(move || api::answer(&app, &call, &body)).await;
            answered.map_err(|error| Refusal(StatusCode::INTERNAL_SERVER_ERROR, error.to_string()))?
        }
        _ => Err(Refusal(
            StatusCode::METHOD_NOT_ALLOWED,
            "The page takes GET, and /api/ takes POST.".to_owned(),
        )),
    }
}

fn header_of<'a>(request: &'a Request<Incoming>, name: &HeaderName) -> Option<&'a str> {
    request.headers().get(name).map(|value| value.to_str().unwrap_or_default())
}

/// Another site can point its own name at this machine, or post to it from its own page.
fn check_sender(request: &Request<Incoming>) -> Result<(), Refusal> {
    let host = header_of(request, &header::HOST).unwrap_or_default();
    // Any port will do, since a tunnel may have changed it.
    let name =
        host.rsplit_once(':').filter(|(_, port)| port.parse::<u16>().is_ok()).map_or(host, |(name, _)| name);
    let cause = if !["localhost", "127.0.0.1", "[::1]"].iter().any(|own| own.eq_ignore_ascii_case(name)) {
        "The Host is not this machine."
    } else if header_of(request, &header::ORIGIN)
        .is_some_and(|origin| origin.strip_prefix("http://") != Some(host))
    {
        "The Origin is not this server's own page."
    } else {
        return Ok(());
    };
    Err(Refusal(StatusCode::FORBIDDEN, cause.to_owned()))
}

async fn read_json(request: Request<Incoming>) -> Result<Bytes, Refusal> {
    let too_large = || {
        Refusal(
            StatusCode::PAYLOAD_TOO_LARGE,
            format!("The request is larger than the limit of {} MB.", MAX_BODY >> 20),
        )
    };
    // No form on another site can send this type.
    if !header_of(&request, &header::CONTENT_TYPE).is_some_and(|kind| kind.starts_with("application/json")) {
        return Err(Refusal(
            StatusCode::UNSUPPORTED_MEDIA_TYPE,
            "The request must be application/json.".to_owned(),
        ));
    } else if request.body().size_hint().lower() > MAX_BODY as u64 {
        return Err(too_large());
    }
    match timeout(PATIENCE, Limited::new(request.into_body(), MAX_BODY).collect()).await {
        Ok(Ok(body)) => Ok(body.to_bytes()),
        Ok(Err(error)) if error.is::<LengthLimitError>() => Err(too_large()),
        Ok(Err(error)) => Err(Refusal::bad(error)),
        Err(_) => {
            Err(Refusal(StatusCode::REQUEST_TIMEOUT, "The request was not finished in time.".to_owned()))
        }
    }
}

fn file(path: &str) -> Result<Response, Refusal> {
    if path == "/app/index.html" {
        // The page finds its files relative to the root.
        let mut response = respond("text/plain", Full::default());
        *response.status_mut() = StatusCode::PERMANENT_REDIRECT;
        response.headers_mut().insert(header::LOCATION, HeaderValue::from_static("/"));
        return Ok(response);
    }
    let path = if path == "/" { "index.html" } else { path.trim_start_matches('/') };
    let found = PAGE.iter().chain(PLAYER).find(|(name, _)| name.strip_prefix("web/") == Some(path));
    let (_, text) =
        found.ok_or_else(|| Refusal(StatusCode::NOT_FOUND, "There is no such page.".to_owned()))?;
    let content_type = match path.rsplit('.').next() {
        Some("css") => "text/css; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/html; charset=utf-8",
    };
    Ok(respond(content_type, Full::from(*text)))
}
