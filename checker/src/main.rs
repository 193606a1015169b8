//! `anystar-checker LEVEL CERTIFICATE [MEGABYTES]`

use std::fs::File;
use std::io::{BufReader, Read};
use std::process::ExitCode;

use anystar_checker::{Failure, Level, Proved, check};

const USAGE: &str = "usage: anystar-checker LEVEL CERTIFICATE [MEGABYTES]
LEVEL is one XSB board. MEGABYTES is the most memory for the tables of the certificate, 4000 by default.";
const USUAL_MEGABYTES: usize = 4000;
const MOST_LEVEL_BYTES: u64 = 4 << 20;

fn run(arguments: &[String]) -> Result<Proved, Failure> {
    let (level_path, certificate_path, megabytes) = match arguments {
        [level, certificate] => (level, certificate, Some(USUAL_MEGABYTES)),
        [level, certificate, megabytes] => (level, certificate, megabytes.parse().ok()),
        _ => return Err(Failure::Unreadable(USAGE.to_owned())),
    };
    let megabytes = megabytes.ok_or_else(|| Failure::Unreadable(USAGE.to_owned()))?;
    let unreadable =
        |path: &str, cause: String| Failure::Unreadable(format!("{}: {cause}", path.escape_debug()));

    let mut bytes = Vec::new();
    File::open(level_path)
        .and_then(|file| file.take(MOST_LEVEL_BYTES).read_to_end(&mut bytes))
        .map_err(|error| unreadable(level_path, error.to_string()))?;
    if bytes.len() as u64 == MOST_LEVEL_BYTES {
        return Err(unreadable(level_path, "it has 4 MB or more".to_owned()));
    }
    let text = str::from_utf8(&bytes).map_err(|error| {
        let line = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
        unreadable(level_path, format!("line {line}: it is not UTF-8"))
    })?;
    let level = Level::parse(text).map_err(|cause| unreadable(level_path, cause))?;
    let file =
        File::open(certificate_path).map_err(|error| unreadable(certificate_path, error.to_string()))?;
    check(&level, BufReader::new(file), megabytes.saturating_mul(1 << 20)).map_err(|failure| match failure {
        Failure::Unreadable(cause) => unreadable(certificate_path, cause),
        invalid @ Failure::Invalid(_) => invalid,
    })
}

fn main() -> ExitCode {
    let arguments: Vec<_> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    match run(&arguments) {
        Ok(Proved { objective, claim }) => {
            eprintln!("The objective is {objective}.");
            println!("valid: {claim}");
            ExitCode::SUCCESS
        }
        Err(Failure::Invalid(step)) => {
            println!("invalid: {step}");
            ExitCode::from(1)
        }
        Err(Failure::Unreadable(cause)) => {
            eprintln!("error: {cause}");
            ExitCode::from(2)
        }
    }
}
