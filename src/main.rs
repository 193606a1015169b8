//! The `anystar` program.

fn main() -> std::process::ExitCode {
    anystar::cli::run(anystar::Registry::default())
}
