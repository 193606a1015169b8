//! `anystar serve` over plain HTTP. The page itself is tested in a browser, from `web/tests`.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command};
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::{Folder, HALL};

/// A blind tree search, which on `WIDE` would take centuries.
const ENDLESS: &str =
    "strategy = 'ids'\ndeadlocks = []\nsearch.cycle_checking = 'none'\nlimits.time = 'none'";
const WIDE: &str = "70#|#@64-$-.#|3(#68-#|)70#";

pub struct Server {
    child: Child,
    address: String,
    folder: Folder,
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

impl Server {
    /// Serves `levels`, beside which lies a file that it must not read.
    fn start() -> Self {
        let folder = Folder::with("levels/more/hall.txt", HALL);
        folder.write("levels/wide.txt", WIDE);
        folder.write("outside.txt", HALL);
        Self::of(folder.command(&["serve", "levels", "--port", "0"]), folder)
    }

    /// Starts a `command` that serves in `folder`.
    pub fn of(mut command: Command, folder: Folder) -> Self {
        let mut child = command.spawn().unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
        Self { child, address: line.split('/').nth(2).unwrap().to_owned(), folder }
    }

    /// The status and the body. HTTP/1.0 spares the reader from chunks.
    fn send(&self, request: &str, headers: &str, body: &str) -> (u16, BufReader<TcpStream>) {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        stream.write_all(format!("{request} HTTP/1.0\r\n{headers}\r\n\r\n{body}").as_bytes()).unwrap();
        let mut reader = BufReader::new(stream);
        let head: Vec<_> =
            reader.by_ref().lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
        (head[0].split(' ').nth(1).unwrap().parse().unwrap(), reader)
    }

    fn post(&self, call: &str, body: &Value) -> (u16, BufReader<TcpStream>) {
        let body = body.to_string();
        let headers = format!(
            "Host: {}\r\nContent-Type: application/json\r\nContent-Length: {}",
            self.address,
            body.len()
        );
        self.send(&format!("POST /api/{call}"), &headers, &body)
    }

    pub fn ask(&self, call: &str, body: &Value) -> Value {
        serde_json::from_reader(self.post(call, body).1).unwrap()
    }

    pub fn solve(&self, name: &str, toml: &str) -> Result<impl Iterator<Item = Value> + use<>, u16> {
        let (status, body) =
            self.post("solve", &json!({ "level": { "name": name, "number": 1 }, "toml": toml }));
        let event = |line: String| Some(serde_json::from_str(line.strip_prefix("data: ")?).unwrap());
        if status == 200 { Ok(body.lines().map(Result::unwrap).filter_map(event)) } else { Err(status) }
    }
}

#[test]
fn a_search_streams_its_plans_and_its_result() {
    let server = Server::start();
    assert!(server.address.starts_with("127.0.0.1:"));
    assert_eq!(server.ask("catalog", &json!({}))["files"], json!(["more/hall.txt", "wide.txt"]));
    let events: Vec<_> = server.solve("more/hall.txt", "strategy = 'astar'").unwrap().collect();
    let of_kind = |kind: &str| events.iter().find(|event| event["event"] == kind).unwrap();
    assert_eq!((&of_kind("solution")["plan"], &of_kind("solution")["cost"]), (&json!("RR"), &json!(10)));
    assert_eq!(of_kind("result")["status"], "optimal");
}

#[test]
fn a_foreign_host_or_origin_and_a_large_request_are_refused() {
    let server = Server::start();
    let own = format!("Host: {}", server.address);
    let status = |request: &str, headers: &str| server.send(request, headers, "").0;
    assert_eq!(status("GET /", &own), 200);
    assert_eq!(status("GET /", &format!("{own}\r\nOrigin: http://{}", server.address)), 200);
    for headers in ["Host: other.example", "Host: localhost.example", "Accept: */*"] {
        assert_eq!(status("GET /", headers), 403, "{headers}");
    }
    for origin in ["http://other.example", "http://127.0.0.1:1", "null"] {
        assert_eq!(status("POST /api/catalog", &format!("{own}\r\nOrigin: {origin}")), 403, "{origin}");
    }
    let posted =
        |kind: &str, length: usize| format!("{own}\r\nContent-Type: {kind}\r\nContent-Length: {length}");
    assert_eq!(status("POST /api/catalog", &posted("text/plain", 0)), 415);
    assert_eq!(status("POST /api/level", &posted("application/json", 9 << 20)), 413);
    assert_eq!(status("GET /../outside.txt", &own), 404);
}

#[test]
fn nothing_outside_the_folder_is_read() {
    let server = Server::start();
    server.folder.write("levels/.hidden", HALL);
    let outside = server.folder.path("outside.txt");
    #[cfg(unix)]
    for (target, link) in [(&outside, "levels/link.txt"), (&server.folder.path(""), "levels/up")] {
        std::os::unix::fs::symlink(target, server.folder.path(link)).unwrap();
    }
    assert_eq!(server.ask("catalog", &json!({}))["files"], json!(["more/hall.txt", "wide.txt"]));
    for name in ["../outside.txt", outside.to_str().unwrap(), "link.txt", "up/outside.txt", ".hidden"] {
        let answer = server.ask("level", &json!({ "name": name, "number": 1 }));
        assert!(answer["problem"].as_str().unwrap().contains("no such file"), "{answer}");
        assert_eq!(server.solve(name, "").err(), Some(400));
    }
}

#[cfg(feature = "script")]
#[test]
fn the_server_outlives_a_script_that_would_overflow_the_stack() {
    let server = Server::start();
    let script = "fn estimate(state) { let f = || 0; for i in 0..300000 { let g = f; f = || g; } 0 }";
    server.folder.write("levels/deep.rhai", script);
    let last = |toml| server.solve("more/hall.txt", toml).unwrap().last().unwrap();
    assert!(last("strategy = 'astar'\nheuristic = 'deep.rhai'").to_string().contains("nest more than"));
    assert_eq!(last("")["cost"], 10);
}

#[cfg(all(unix, feature = "script"))]
#[test]
fn a_script_runs_only_from_inside_the_folder() {
    let server = Server::start();
    for path in ["levels/inside.rhai", "outside.rhai"] {
        server.folder.write(path, "fn estimate(state) { 0 }");
    }
    let outside = server.folder.path("outside.rhai");
    std::os::unix::fs::symlink(&outside, server.folder.path("levels/link.rhai")).unwrap();
    let forms = [
        "strategy = 'astar'\nheuristic = 'PATH'",
        "strategy = 'astar'\nheuristic = { name = 'script', path = 'PATH' }",
        "strategy = { name = 'astar', heuristic = { max = ['zero', { script = 'PATH' }] } }",
        "strategy = { name = 'portfolio', members = [{ name = 'astar', heuristic = 'PATH' }] }",
    ];
    for form in forms {
        let events = server.solve("more/hall.txt", &form.replace("PATH", "inside.rhai")).unwrap();
        assert_eq!(events.last().unwrap()["cost"], 10, "{form}");
        for path in ["../outside.rhai", "link.rhai", outside.to_str().unwrap()] {
            let toml = form.replace("PATH", path);
            let answer = server.ask("config", &json!({ "toml": toml, "puzzle": "sokoban" }));
            assert_eq!(answer["problem"]["cause"], "there is no such file among those that are served");
            assert_eq!(server.solve("more/hall.txt", &toml).err(), Some(400), "{toml}");
        }
    }
}

#[test]
fn searches_are_capped_stopped_and_cancelled_when_their_page_goes() {
    let server = Server::start();
    let (mut first, second) =
        (server.solve("wide.txt", ENDLESS).unwrap(), server.solve("wide.txt", ENDLESS).unwrap());
    assert_eq!(server.solve("more/hall.txt", "").err(), Some(429));
    drop(second);
    let is_admitted = (0..3000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        server.solve("more/hall.txt", "").is_ok()
    });
    assert!(is_admitted);
    assert_eq!(server.ask("stop", &first.next().unwrap())["stopped"], true);
    assert_eq!(first.last().unwrap()["stopped"], "interrupt");
}

#[test]
fn a_menu_edits_the_configuration_and_keeps_its_comments() {
    let toml = "# Mine\nstrategy = { name = 'beam', width = 3 } # wide\n\n[limits]\ntime = 2\n";
    let request = json!({ "toml": toml, "puzzle": "sokoban", "set": { "key": "strategy", "name": "bfs" } });
    let answer = Server::start().ask("config", &request);
    assert_eq!(answer["toml"], "# Mine\nstrategy = \"bfs\" # wide\n\n[limits]\ntime = 2\n");
    assert_eq!(answer["strategy"], "bfs");
}
