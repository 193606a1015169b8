//! The files of `configs/`, built into the program.

pub(crate) struct Preset {
    pub(crate) name: &'static str,
    pub(crate) text: &'static str,
}

impl Preset {
    /// The first line of its opening comment.
    #[cfg(feature = "cli")]
    pub(crate) fn summary(&self) -> &'static str {
        self.text.lines().find_map(|line| line.strip_prefix("# ")).unwrap_or_default()
    }
}

macro_rules! presets {
    ($($name:literal,)*) => {
        &[$(Preset { name: $name, text: include_str!(concat!("../../configs/", $name, ".toml")) }),*]
    };
}

pub(crate) const ALL: &[Preset] = presets! {
    "auto",
    "anytime",
    "optimal",
    "quick",
    "fess",
    "hard",
    "ares",
    "cs440",
    "csc384",
    "dots",
    "traffic",
};

/// The preset called `anytime`, `anytime.toml` or `configs/anytime.toml`.
pub(super) fn find(name: &str) -> Option<&'static Preset> {
    let name = name.strip_prefix("configs/").unwrap_or(name);
    ALL.iter().find(|preset| preset.name == name.strip_suffix(".toml").unwrap_or(name))
}
