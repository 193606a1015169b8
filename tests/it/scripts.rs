//! Script heuristics and orders, through the real program.

use serde_json::Value;

use crate::support::{Folder, HALL, Ran, project_file};

/// Three stones of different weights, one of them restricted.
pub const YARD: &str = "weights = [3, 1, 2]\nallowed = [[1, 2, 3], [2, 3], [1, 2, 3]]\nboard = \"\"\"
#######
#  .  #
# $ $ #
#.#$ .#
# @   #
#######
\"\"\"\n";

const ORCHARD: &str = "%%%%%%%\n%.  %.%\n% %P  %\n%.  %.%\n%%%%%%%\n";
const CAR_PARK: &str = "..AAB.\n..C.B.\nXXC.BD\n.....D\n.EEE..\nx.....\n";

fn example(name: &str) -> String {
    project_file(&format!("heuristics/scripts/{name}.rhai"))
}

fn solve(level: &str, script: &str, flags: &[&str]) -> Ran {
    let folder = Folder::with("level.txt", level);
    folder.write("mine.rhai", script);
    folder.run(&[&["solve", "level.txt", "--format", "jsonl", "--threads", "1"], flags].concat())
}

fn astar(level: &str, heuristic: &str) -> Value {
    solve(level, "", &["-s", "astar", "--heuristic", heuristic, "--set", "search.tie_break=fifo"])
        .exits(0)
        .result()
}

/// What a script prints of each expression, on its way to solving a level.
fn values(level: &str, expressions: &[&str]) -> Vec<String> {
    let prints: Vec<_> = expressions.iter().map(|expression| format!("print({expression});")).collect();
    let script = format!("let state = level.start;\n{}\nfn estimate(state) {{ 0 }}", prints.join("\n"));
    let ran = solve(level, &script, &["-s", "astar", "--heuristic", "mine.rhai"]).exits(0);
    ran.stderr.lines().map(str::to_owned).collect()
}

#[test]
fn the_manhattan_script_expands_the_nodes_of_the_built_in_one() {
    let (script, built_in) = (astar(YARD, &example("manhattan")), astar(YARD, "manhattan"));
    for key in ["plan", "expanded", "generated"] {
        assert_eq!(script[key], built_in[key]);
    }
    assert_ne!(script["expanded"], astar(YARD, "zero")["expanded"]);
}

#[test]
fn a_script_combines_like_the_built_in_one() {
    for shape in ["{ sum = [PART, 'misplaced'] }", "{ scale = 2, of = PART }"] {
        let [script, built_in] = [example("manhattan"), "manhattan".to_owned()].map(|part| {
            let heuristic = format!("heuristic={}", shape.replace("PART", &format!("'{part}'")));
            solve(YARD, "", &["-s", "astar", "--set", &heuristic]).exits(0).result()
        });
        assert_eq!((&script["plan"], &script["expanded"]), (&built_in["plan"], &built_in["expanded"]));
    }
}

#[test]
fn a_proof_needs_the_users_word_and_says_so() {
    assert_eq!(astar(YARD, &example("matching"))["status"], "solved");
    let heuristic = format!(
        "heuristic={{ max = ['misplaced', {{ script = '{}', admissible = true }}] }}",
        example("matching")
    );
    let result = solve(YARD, "", &["-s", "astar", "--set", &heuristic]).exits(0).result();
    assert_eq!((&result["status"], &result["cost"]), (&"optimal".into(), &astar(YARD, "zero")["cost"]));
    assert!(result["notes"][0].as_str().unwrap().contains("rests on your word"));
}

#[test]
fn an_untrusted_script_cannot_make_a_level_unsolvable() {
    let script = "fn estimate(state) { INFINITY }";
    for strategy in ["astar", "greedy", "anytime-astar", "idastar", "beam"] {
        assert_eq!(
            solve(HALL, script, &["-s", strategy, "--heuristic", "mine.rhai"]).exits(0).result()["plan"],
            "RR"
        );
    }
    let trusted = solve(
        HALL,
        script,
        &["-s", "astar", "--heuristic", "mine.rhai", "--set", "heuristic.admissible=true"],
    );
    assert!(trusted.exits(1).result()["notes"].to_string().contains("rests on your word"));
}

#[test]
fn a_script_sees_the_level_the_state_and_its_tools() {
    let expected = [
        (
            "[level.puzzle, level.objective, level.width, level.height, level.walk_cost]",
            r#"["sokoban", "cost", 7, 6, 1]"#,
        ),
        ("[level.floor.len(), level.goals, state.player]", "[19, [(3, 1), (1, 3), (5, 3)], (2, 4)]"),
        (
            "state.stones.filter(|stone| stone.push_cost == 2).map(|stone| [stone.at, stone.goals, stone.is_home])",
            "[[(4, 2), [(1, 3), (5, 3)], false]]",
        ),
        ("[is_wall(point(2, 3)), is_wall(point(3, 3)), is_wall(point(99, 0))]", "[true, false, true]"),
        (
            "[manhattan(point(2, 2), point(2, 4)), distance(point(2, 2), point(2, 4)), distance(point(2, 2), level.goals)]",
            "[2, 4, 2]",
        ),
        ("[push_distance(point(2, 2), point(1, 3)), push_distance(point(1, 1), point(3, 1))]", "[2, inf]"),
        ("[matching([[1, 2, 9], [1, INFINITY, 5]]), matching([[1], [1]]), matching([])]", "[3, inf, 0]"),
        ("[matching([[-1], [1]]), matching([[()], [1]])]", "[inf, inf]"),
        ("heuristic(\"misplaced\")", "9"),
        ("{ let t = table(); t.set([1, point(2, 3)], 7); [t.get([1, point(2, 3)]), t.get(1)] }", "[7, ()]"),
    ];
    let (expressions, expected): (Vec<_>, Vec<_>) = expected.into_iter().unzip();
    assert_eq!(values(YARD, &expressions), expected);
}

#[test]
fn a_script_sees_mazes_and_rush_hour() {
    let maze = ["state.dots", "[state.player, level.floor.len(), distance(state.player, point(1, 1))]"];
    assert_eq!(values(ORCHARD, &maze), ["[(1, 1), (5, 1), (1, 3), (5, 3)]", "[(3, 2), 12, 3]"]);
    let cars = [
        "[state.red, state.cars.len(), level.size, level.walls, is_wall(point(0, 5)), is_wall(point(1, 5))]",
        "{ let car = state.cars[2]; [car.label, car.at, car.length, car.horizontal, car.squares] }",
    ];
    let expected =
        ["[X, 6, 6, [(0, 5)], true, false]", r#"["B", (4, 0), 3, false, [(4, 0), (4, 1), (4, 2)]]"#];
    assert_eq!(values(CAR_PARK, &cars), expected);
}

#[test]
fn the_examples_are_what_they_say() {
    let nook = "2 5\n######\n#    #\n#@$$ #\n# .. #\n######\n";
    let examples =
        [(nook, "manhattan", 0), (nook, "matching", 0), (nook, "prepared", 0), (nook, "approach", 1)];
    for (level, name, status) in
        examples.into_iter().chain([(ORCHARD, "spanning", 0), (CAR_PARK, "blockers", 0)])
    {
        let flags = ["audit", "level.txt", "--heuristic", &example(name)];
        let ran = Folder::with("level.txt", level).run(&flags).exits(status).prints("on average");
        assert!(!ran.stdout.contains("on average 0.0%"), "{name}");
    }
}

#[cfg(unix)]
#[test]
fn an_endless_script_obeys_ctrl_c() {
    use std::io::Read;

    use rustix::process::{Pid, Signal, kill_process};

    let folder = Folder::with("level.txt", HALL);
    folder.write("mine.rhai", "fn estimate(state) { print(1); loop {} }");
    let flags =
        ["solve", "level.txt", "-s", "astar", "--heuristic", "mine.rhai", "-t", "none", "--format", "jsonl"];
    let mut child = folder.command(&flags).spawn().unwrap();
    child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    assert_eq!(Ran::from(child.wait_with_output().unwrap()).exits(3).result()["stopped"], "interrupt");
}

#[test]
fn an_order_replaces_the_strategys_formula() {
    let ordered = |formula: &str, strategy| {
        let script = format!("fn order(g, h, weight) {{ {formula} }}");
        solve(YARD, &script, &["-s", strategy, "--set", "search.order={ script = 'mine.rhai' }"])
            .exits(0)
            .result()
    };
    let plain = |strategy| solve(YARD, "", &["-s", strategy]).exits(0).result();
    assert_eq!(ordered("g + weight * h", "weighted-astar")["expanded"], plain("weighted-astar")["expanded"]);
    assert_ne!(ordered("g", "astar")["expanded"], plain("astar")["expanded"]);
    let convex = format!("search.order={{ script = '{}' }}", example("convex"));
    assert_eq!(
        solve(YARD, "", &["-s", "anytime-astar", "--set", &convex]).exits(0).result()["cost"],
        plain("astar")["cost"]
    );
    let broken = solve(
        YARD,
        "\nfn order(g, h, weight) { 0.0 / 0.0 }",
        &["-s", "astar", "--set", "search.order=mine.rhai"],
    );
    assert!(broken.stderr.contains("mine.rhai:2:4: `order` returned NaN"), "{broken:?}");
}

#[test]
fn faults_point_at_the_scripts_line() {
    for (script, expected) in [
        ("fn estimate(state) {\n  1 +* 2 }", "mine.rhai:2:"),
        ("fn half(x) {\n  x / 0 }\nfn estimate(state) { half(1) }", "mine.rhai:2:5: Division by zero"),
        ("fn estimate(state) {\n\n  state.boxes }", "mine.rhai:3:9: Property not found: boxes"),
        ("// fn estimate(state)\nfn estimate(state) { -1 }", "mine.rhai:2:4: `estimate` returned -1"),
        ("fn estimate(state) { INFINITY * 0 }", "mine.rhai:1:4: `estimate` returned NaN"),
        ("fn estimate(state) { let h = 1; }", "mine.rhai:1:4: `estimate` returned nothing"),
        ("fn estimate(a, b) { 0 }", "mine.rhai:1:4: the script must define `fn estimate(state)`"),
        (
            "fn estimate(state) {\n heuristic(\"psychic\") }",
            "mine.rhai:2:2: sokoban has no heuristic `psychic`",
        ),
        ("fn estimate(state) {\n estimate(state) }", "mine.rhai:1:4: Stack overflow"),
        ("import \"level\";\nfn estimate(state) { 0 }", "mine.rhai:1:"),
        ("\neval(\"1\");\nfn estimate(state) { 0 }", "mine.rhai:2:"),
        ("fn estimate(state) { sleep(1000); 0 }", "a script may not sleep"),
        ("let a = [];\na.pad(1 << 40, 0);\nfn estimate(state) { 0 }", "too large for the memory limit"),
        ("let s = \"ab\";\nloop { s += s; }\nfn estimate(state) { 0 }", "too large for the memory limit"),
    ] {
        let ran = solve(HALL, script, &["--heuristic", "mine.rhai", "-m", "100MB"]);
        assert!(ran.stderr.contains(expected) && ran.status == Some(2), "{script}\n{ran:?}");
    }
}

#[test]
fn a_plan_outlives_a_script_that_fails_later() {
    let script = "let seen = table();\nfn estimate(state) {\n  if seen.get(0) == true { throw \"too late\"; }\n  \
                  seen.set(0, state.stones.all(|stone| stone.is_home));\n  heuristic(\"greedy-chain\") }";
    let ran = solve(YARD, script, &["-s", "anytime-greedy", "--heuristic", "mine.rhai"]);
    assert!(ran.stderr.contains("mine.rhai:3:28: too late"), "{ran:?}");
    assert!(ran.events("error")[0]["plan"].is_string());
    assert_eq!(ran.events("error")[0]["plan"], ran.events("solution").last().unwrap()["plan"]);
}

#[test]
fn no_script_overflows_the_stack_and_the_plan_is_kept() {
    let nesting = "nest more than 2000 deep";
    let deep_call = format!("fn down(n) {{ {}down(n + 1){} }}", "[".repeat(38), "]".repeat(38));
    let long = |link: &str| format!("let a = 0; a{}", link.repeat(200_000));
    for (top_level, body, cause) in [
        ("", "let f = || 0; loop { let g = f; f = || g.call() + 1; }", nesting),
        ("", r#"let f = Fn("f"); loop { f = Fn("f").curry(take(f)); }"#, nesting),
        ("", "let a = []; loop { try { a = [take(a)]; } catch {} }", nesting),
        ("", "let m = #{}; loop { m = #{ next: take(m) }; m.len(); }", nesting),
        ("", "let all = [|| 0]; loop { let last = all[-1]; all.push(|| last); }", nesting),
        ("", "let a = []; a.pad(99999, 0); a.reduce(|sum, _x| || sum, 0)", nesting),
        ("fn wrap(f) { || f }", "let f = 0; loop { f = wrap(f); }", nesting),
        ("let kept = [0];", "loop { let f = kept.pop(); kept.push(|| f); }", nesting),
        ("let kept = [0];", "loop { kept.push([kept.pop()]); }", nesting),
        ("let f = 0; loop { let g = f; f = || g; }", "", nesting),
        ("", "let f = 0; f = || f; #{ f: f }.to_json()", "holds itself"),
        (&deep_call, "down(0)", "Stack overflow"),
        ("", r#"let text = ""; text.pad(200000, '['); parse_json(`{"a": ${text}`)"#, "complexity"),
        ("", &long(" + a"), "complexity"),
        ("", &long(".b"), "complexity"),
        ("", &long("[0]"), "complexity"),
    ] {
        let script = format!("{top_level}\nfn estimate(state) {{ {body}; 0 }}");
        let ran =
            solve(HALL, &script, &["-s", "astar", "--heuristic", "mine.rhai", "--from", "RlrR", "-m", "1GB"]);
        let complaint = ran.stderr.lines().next().unwrap_or_default();
        let is_refused =
            ran.status == Some(2) && complaint.contains("mine.rhai:") && complaint.contains(cause);
        assert!(is_refused, "{script:.200}\n{:?} {complaint:.300}", ran.status);
        assert_eq!(ran.events("error")[0]["plan"], "RlrR");
    }
}

#[test]
fn values_may_nest_deeply_and_closures_may_hold_themselves() {
    let expressions = [
        "{ let a = 1; for i in 0..1900 { a = [a]; } a.to_string().len() }",
        "{ let f = 0; f = || f; let sum = 0; for i in 0..9999 { sum += 1; } f.to_debug(); switch f { 0 => 0, _ => sum } }",
        "#{ a: [1, #{ b: () }] }.to_json()",
    ];
    assert_eq!(values(HALL, &expressions), ["3801", "9999", r#"{"a":[1,{"b":null}]}"#]);
}

#[test]
fn an_endless_script_obeys_the_limits() {
    let two_levels = "#####\n#@$.#\n#####\n\n#####\n#.$@#\n#####\n";
    for (script, flags, stopped) in [
        ("fn estimate(state) { loop { try { loop {} } catch {} } }", ["-t", "100ms"], "time"),
        ("loop {}\nfn estimate(state) { 0 }", ["-t", "100ms"], "time"),
        (
            "let t = table(); for key in 0..1 << 60 { t.set(key, 0); }\nfn estimate(state) { 0 }",
            ["-m", "32MB"],
            "memory",
        ),
    ] {
        let ran =
            solve(two_levels, script, &[&["-s", "astar", "--heuristic", "mine.rhai"], &flags[..]].concat())
                .exits(3);
        assert_eq!(
            ran.events("result").iter().filter(|result| result["stopped"] == stopped).count(),
            2,
            "{ran:?}"
        );
    }
}
