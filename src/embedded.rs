//! Building the project's own files into the program.

/// The path and the text of each of these files, from the root of the package.
macro_rules! embedded {
    ($($path:literal,)*) => {
        &[$(($path, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/", $path)))),*]
    };
}

pub(crate) use embedded;
