//! The program's exit statuses, on certificates that are written out number by number. The solver's tests try the rules.

use std::fs;
use std::path::Path;
use std::process::Command;

const LEVEL: &str = "#####\n#@$.#\n#####\n";

/// A certificate under `pushes`, in which the stone on the middle square has this value.
fn certificate(plan: &str, value: u8) -> Vec<u8> {
    let header =
        [b"anystar certificate 1\n", &[2, 1, u8::try_from(plan.len()).unwrap()][..], plan.as_bytes()]
            .concat();
    let kinds_and_games = [&[0, 1, 2][..], &[2; 12]].concat();
    // Each square has four sides. A bound of 0 is written as 1.
    let values = [0, 0, 0, 0, 2 * value + 1, 0, 0, 0, 1, 0, 0, 0];
    let tables = [&[1, 0, 0][..], &values, &[0]].concat();
    let searches = [1, 0, 0, 0, 1, 0, 0];
    [header, kinds_and_games, tables, searches.to_vec()].concat()
}

fn run(name: &str, level: impl AsRef<[u8]>, certificate: &[u8], more: &[&str]) -> (Option<i32>, String) {
    let [level_path, path] =
        ["xsb", "cert"].map(|ending| Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.{ending}")));
    fs::write(&level_path, level).unwrap();
    fs::write(&path, certificate).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_anystar-checker"))
        .args([level_path, path])
        .args(more)
        .output()
        .unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn a_true_claim_is_valid_and_a_false_step_is_named() {
    let level = format!(
        "44\n\n{LEVEL}Title: 44\nAllowed: any use\n; weights: none\nComment:\n2 + 2\nComment-End:\nweights: 3\n"
    );
    let (status, said) = run("true", &level, &certificate("R", 1), &[]);
    assert_eq!((status, said.lines().next()), (Some(0), Some("valid: optimal 1")));
    for (plan, value, step) in
        [("R", 2, "table 0: the value of kind 0 on square 1"), ("r", 1, "move 1 of the plan")]
    {
        let (status, said) = run("false", LEVEL, &certificate(plan, value), &[]);
        assert!(status == Some(1) && said.contains(step), "{said}");
    }
}

/// A certificate under `moves` for a stone that is two pushes from its goal. The perimeter has the radius 2, and the forward
/// search cites it after one push, at a position that is in it. That row is there so many `times`.
fn meeting(limit: u8, times: u8) -> Vec<u8> {
    let [start, halfway, assumed] = [2 * limit + 1, 2 * limit - 1, 2 * limit - 4];
    let games = [&[2, 10][..], &[2; 16], &[11], &[2; 16]].concat();
    let and_halfway = |others: &[u8], row: &[u8]| [others, &row.repeat(times.into())].concat();
    let bounds = and_halfway(&[0, start, 1, start, 2, start], &[1, halfway]);
    let (stones, reasons) = (and_halfway(&[19; 3], &[14]), and_halfway(&[0, 3, 0, 3, 0, 3], &[2]));
    let perimeter = [&[2, assumed, 3 + times][..], &bounds, &stones, &reasons, &[0, 0, 0, 1, 0, 2]].concat();
    let forward = [1, 0, start, 9, 2, 0, 0];
    [&b"anystar certificate 1\n"[..], &[1, 0, 0], &games, &[0, 1, 0], &perimeter, &forward].concat()
}

#[test]
fn searches_that_have_met_cannot_add_their_radii() {
    let level = "######\n#@$ .#\n######\n";
    let (status, said) = run("met", level, &meeting(2, 1), &[]);
    assert_eq!((status, said.lines().next()), (Some(0), Some("valid: bound 2")));
    let (status, said) = run("met", level, &meeting(3, 1), &[]);
    assert!(status == Some(1) && said.contains("search 0: row 0: it claims 3"), "{said}");
}

#[test]
fn a_perimeter_that_repeats_a_position_is_refused() {
    let (status, said) = run("twice", "######\n#@$ .#\n######\n", &meeting(2, 2), &[]);
    assert!(status == Some(1) && said.contains("a position twice"), "{said}");
}

/// They are as the solver wrote them in version 1 of the format, which must stay readable.
#[test]
fn the_seeds_of_the_fuzzer_are_valid() {
    let fuzz = Path::new(env!("CARGO_MANIFEST_DIR")).join("../fuzz");
    let level = fs::read_to_string(fuzz.join("certified.xsb")).unwrap();
    for (name, claim) in [("moves", "bound 37"), ("pushes", "bound 13"), ("pushes-with-plan", "optimal 13")] {
        let certificate = fs::read(fuzz.join(format!("seeds/certificates/{name}.cert"))).unwrap();
        let (status, said) = run("seed", &level, &certificate, &[]);
        assert!(status == Some(0) && said.starts_with(&format!("valid: {claim}\n")), "{said}");
    }
}

#[test]
fn what_cannot_be_read_or_needs_too_much_memory_is_an_error() {
    let good = certificate("R", 1);
    let huge = [b"anystar certificate 1\n", &[2, 1, 0xFF, 0xFF, 0xFF, 0xFF, 0x7F][..]].concat();
    for (level, certificate, more, cause) in [
        (LEVEL, &good[..good.len() - 1], None, "ends too soon"),
        (LEVEL, &huge, None, "more memory"),
        (LEVEL, &good, Some("0"), "more memory"),
        ("7\n#####\n#@$.#\n#####\n", &good, None, "line 1: write weights"),
        ("#####\n#@$.#\n#####\n\n###\n", &good, None, "line 5"),
        ("Title: one\n7\n#####\n#@$.#\n#####\nTitle: 7\n", &good, None, "line 2: write weights"),
        ("[7]\n#####\n#@$.#\n#####\n", &good, None, "line 1: write weights"),
        ("> 7\n#####\n#@$.#\n#####\nTitle: > 7\n", &good, None, "line 1: write weights"),
        ("*$*\n#####\n#@$.#\n#####\nTitle: *$*\n", &good, None, "line 1: this is no part"),
        (
            "#####\n#@$.#\n#####\nComment: mine\nweights: 5\nComment-End:\n",
            &good,
            None,
            "line 5: this may be",
        ),
        ("#####\n#@$.#\n#####\nComment:\nComment-End\nweights: 5\n", &good, None, "line 6: this may be"),
        ("#####\n#@$.#\n#####\n\tweights : 5\n", &good, None, "line 4: write `weights:`"),
        ("#####\r#@$.#\r#####\r", &good, None, "line 1: it has a carriage return"),
        ("#####\n#@$.#\n#####\n-#$#\u{1a}", &good, None, "line 4: it has a control character"),
        ("#.3#\n#####\n#@$.#\n#####\n", &good, None, "line 1"),
        ("7 # kg\n\n#####\n#@$.#\n#####\n", &good, None, "line 1"),
        ("weights = [7]\nboard = '''\n#####\n#@$.#\n#####\n'''\n", &good, None, "line 1"),
        ("5#|#@$.#|5#\nComment:\n#####\n#@.$#\n#####\nComment-End:\n", &good, None, "line 1"),
        ("#####\n#@$. \n#####\n", &good, None, "walk off"),
        ("#####\n#@$.#\n#####\nallowed: 2\n", &good, None, "not there"),
    ] {
        let (status, said) = run("unreadable", level, certificate, more.as_slice());
        assert!(status == Some(2) && said.contains(cause), "{said}");
    }
}

#[test]
fn a_level_in_another_code_page_is_refused() {
    let (status, said) = run("latin", b"#####\n#@$.#\n#####\n\xa0weights: 4\n", &certificate("R", 1), &[]);
    assert!(status == Some(2) && said.contains("line 4: it is not UTF-8"), "{said}");
}
