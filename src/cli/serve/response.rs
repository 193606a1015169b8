//! What a request is answered with.

use std::convert::Infallible;
use std::fmt::Display;

use http_body_util::BodyExt;
use http_body_util::combinators::BoxBody;
use hyper::StatusCode;
use hyper::body::{Body, Bytes};
use hyper::header::{self, HeaderValue};

pub(super) type Response = hyper::Response<BoxBody<Bytes, Infallible>>;

/// Why a request is not served, in words for the user.
pub(super) struct Refusal(pub(super) StatusCode, pub(super) String);

impl Refusal {
    pub(super) fn bad(cause: impl Display) -> Self {
        Self(StatusCode::BAD_REQUEST, cause.to_string())
    }
}

pub(super) fn respond(
    content_type: &'static str,
    body: impl Body<Data = Bytes, Error = Infallible> + Send + Sync + 'static,
) -> Response {
    let mut response = Response::new(body.boxed());
    let headers = [
        (header::CONTENT_TYPE, content_type),
        (header::CONTENT_SECURITY_POLICY, "default-src 'self'; base-uri 'none'; frame-ancestors 'none'"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CACHE_CONTROL, "no-store"),
    ];
    response.headers_mut().extend(headers.map(|(name, value)| (name, HeaderValue::from_static(value))));
    response
}
