//! The engine as WebAssembly. `web/static/worker.js` is the other side of these functions.
//!
//! All that crosses is JSON, so three imports and four exports do, and no generator of bindings is needed.

#![cfg(target_arch = "wasm32")]

use std::cell::{LazyCell, RefCell};
use std::time::Duration;

use anystar::Registry;
use anystar::page::{Backend, PageSession};
use serde_json::{Value, json};

#[link(wasm_import_module = "worker")]
unsafe extern "C" {
    /// Milliseconds since some fixed moment.
    safe fn now() -> f64;
    /// Copies the bytes of the present call to `target`.
    fn read_call(target: *mut u8);
    /// Takes the JSON of one message for the page.
    fn post(start: *const u8, length: usize);
}

thread_local! {
    static BACKEND: LazyCell<Backend> = LazyCell::new(|| {
        // A panic ends the whole instance, and the page would not learn why.
        std::panic::set_hook(Box::new(|panic| {
            send(&json!({ "error": format!("The engine has failed: {panic}"), "is_broken": true }));
        }));
        Backend::new(Registry::default())
    });
    static SEARCH: RefCell<Option<PageSession>> = const { RefCell::new(None) };
}

fn send(message: &Value) {
    let text = message.to_string();
    // SAFETY: the worker reads just these bytes, before it returns.
    unsafe { post(text.as_ptr(), text.len()) };
}

fn receive(length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    // SAFETY: the worker writes as many bytes as it has announced.
    unsafe { read_call(bytes.as_mut_ptr()) };
    bytes
}

/// Posts the answer to a call of `length` bytes, of which the first `name_length` are its name and the rest its request.
#[unsafe(no_mangle)]
pub extern "C" fn answer(name_length: usize, length: usize) {
    let bytes = receive(length);
    let (name, request) = bytes.split_at(name_length);
    send(&match BACKEND.with(|backend| backend.answer(&String::from_utf8_lossy(name), request)) {
        Ok(Some(answer)) => json!({ "answer": answer }),
        Ok(None) => json!({ "error": "There is no such call." }),
        Err(cause) => json!({ "error": cause }),
    });
}

/// Prepares the search of a request of `length` bytes. Its events are posted as it is stepped.
#[unsafe(no_mangle)]
pub extern "C" fn start(length: usize) {
    let (request, began) = (receive(length), now());
    let clock = move || Duration::from_secs_f64((now() - began).max(0.0) / 1000.0);
    let session = BACKEND.with(|backend| backend.session(&request, clock, |event| send(&event)));
    SEARCH.set(session.inspect_err(|cause| send(&json!({ "error": cause }))).ok());
}

/// Searches for a moment. It returns false once the search is over.
#[unsafe(no_mangle)]
pub extern "C" fn step() -> bool {
    SEARCH.with_borrow_mut(|search| {
        search.take_if(|session| !session.step());
        search.is_some()
    })
}

/// Has the next step end the search.
#[unsafe(no_mangle)]
pub extern "C" fn stop() {
    SEARCH.with_borrow(|search| search.iter().for_each(PageSession::stop));
}
