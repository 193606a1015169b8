//! The commands that print what the program knows about itself.

use clap_complete::Shell;
use clap_mangen::Man;

use super::{Exit, Result, terminal};

pub(super) fn print(text: &str) -> Result {
    terminal::print(text)?;
    Ok(Exit::Success)
}

pub(super) fn completions(shell: Shell, mut program: clap::Command) -> Result {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut program, "anystar", &mut script);
    print(&String::from_utf8(script)?)
}

/// One page for the program and all its commands.
pub(super) fn man(program: clap::Command) -> Result {
    let (mut program, mut page) = (program.disable_help_subcommand(true), Vec::new());
    program.build();
    let whole = Man::new(program.clone());
    whole.render_title(&mut page)?;
    whole.render_name_section(&mut page)?;
    whole.render_synopsis_section(&mut page)?;
    whole.render_description_section(&mut page)?;
    for command in program.get_subcommands().filter(|command| !command.is_hide_set()) {
        let (part, mut text) = (Man::new(command.clone()), Vec::new());
        part.render_synopsis_section(&mut text)?;
        part.render_description_section(&mut text)?;
        part.render_options_section(&mut text)?;
        let heading = format!(".SH \"ANYSTAR {}\"\n", command.get_name().to_uppercase());
        page.extend((heading + &String::from_utf8(text)?.replace("\n.SH ", "\n.SS ")).bytes());
    }
    whole.render_extra_section(&mut page)?;
    print(&String::from_utf8(page)?)
}
