//! `anystar replay`: piped, as a page, and in a pseudo-terminal.

use crate::support::{Folder, HALL};

const TWO_STRATEGIES: &str =
    "DFS\nSteps: 0, Weight: 0, Node: 1\nTime limit exceeded\nUCS\nSteps: 2, Weight: 8, Node: 3\nRR\n";

#[test]
fn piped_it_prints_plain_frames() {
    let ran = Folder::with("hall.txt", HALL).run(&["replay", "hall.txt", "2r"]).exits(0);
    let frames = [
        "Plan: solved, cost 10",
        "step 0 of 2, cost 0\n######\n#@$ .#\n######",
        "step 1 of 2, cost 5 (R)\n######\n# @$.#\n######",
        "step 2 of 2, cost 10 (R)\n######\n#  @*#\n######",
    ];
    assert_eq!(ran.stdout, frames.join("\n\n") + "\n\n");
}

#[test]
fn it_plays_mazes_and_rush_hour_and_saved_plans() {
    let folder = Folder::with("maze", "%%%%%\n%.P.%\n%%%%%\nSolution\nlrr");
    assert!(
        folder.run(&["replay", "maze"]).exits(0).stdout.contains("step 2 of 3, cost 2 (r)\n%%%%%\n% P.%")
    );
    folder.write("lot", "..A.XXA.........");
    let frames = folder.run(&["replay", "lot", "AD2 XR4", "--objective", "steps"]).exits(0).stdout;
    assert!(frames.ends_with("step 2 of 2, steps 4 (XR2)\n....\n..XX\n..A.\n..A.\n\n"), "{frames}");
}

#[test]
fn a_strategy_without_a_plan_shows_its_verdict() {
    let folder = Folder::with("hall.txt", HALL);
    folder.write("output.txt", TWO_STRATEGIES);
    let frames = folder.run(&["replay", "hall.txt", "output.txt"]).exits(0).stdout;
    assert!(frames.starts_with("DFS: Time limit exceeded\n\nUCS: solved, cost 10\n\nstep 0"), "{frames}");
}

#[test]
fn an_illegal_or_missing_plan_is_refused() {
    let folder = Folder::with("hall.txt", HALL);
    assert!(folder.run(&["replay", "hall.txt", "Ru"]).exits(1).stderr.contains("move 2 walks into a wall"));
    assert!(folder.run(&["replay", "hall.txt"]).exits(2).stderr.contains("no saved plan"));
}

#[test]
fn the_page_is_self_contained_and_keeps_titles_as_text() {
    let folder = Folder::with("hall.txt", format!("</script><b>\n{HALL}"));
    folder.run(&["replay", "hall.txt", "RR", "--html", "page.html"]).exits(0);
    let page = folder.read("page.html");
    assert!(page.contains(r"\u003c/script>\u003cb>") && !page.contains("<b>"));
    assert!(![" src=", " href=", "\nimport ", "} from \"./"].iter().any(|reference| {
        page.lines().any(|line| !line.contains("@import") && format!("\n{line}").contains(reference))
    }));
    folder.run(&["replay", "hall.txt", "RR", "--html", "./hall.txt"]).exits(2);
    assert!(folder.read("hall.txt").ends_with(HALL));
}

#[cfg(unix)]
mod in_a_terminal {
    use std::io::{Read, Write};
    use std::process::Child;

    use pty_process::blocking::{Command, Pty};
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::process::{Pid, Signal, kill_process};
    use rustix::termios::{LocalModes, tcgetattr};

    use super::{Folder, HALL, TWO_STRATEGIES};

    const RIGHT: &str = "\x1b[C";
    const LEFT: &str = "\x1b[D";
    const HOME: &str = "\x1b[H";

    struct Terminal {
        pty: Pty,
        child: Running,
        screen: vt100::Parser,
        _folder: Folder,
    }

    /// Ends the program also when a test fails.
    struct Running(Child);

    impl Drop for Running {
        fn drop(&mut self) {
            _ = self.0.kill();
            _ = self.0.wait();
        }
    }

    impl Terminal {
        fn playing(level: &str, plans: &str) -> Self {
            Self::playing_after(":", level, plans)
        }

        /// `prelude` is a command for the shell that starts the program.
        fn playing_after(prelude: &str, level: &str, plans: &str) -> Self {
            let folder = Folder::with("level", level);
            folder.write("plans", plans);
            let (pty, far_end) = pty_process::blocking::open().unwrap();
            pty.resize(pty_process::Size::new(24, 80)).unwrap();
            let script = format!("{prelude}; exec \"$0\" replay level plans");
            let command = Command::new("sh").args(["-c", &script, env!("CARGO_BIN_EXE_anystar")]);
            let child = Running(command.current_dir(folder.path("")).spawn(far_end).unwrap());
            let mut terminal = Self { pty, child, screen: vt100::Parser::new(24, 80, 0), _folder: folder };
            terminal.press("", "q quit");
            terminal
        }

        /// Returns `false` once the program has closed the terminal.
        #[track_caller]
        fn read(&mut self) -> bool {
            let patience = Timespec { tv_sec: 30, tv_nsec: 0 };
            let ready = poll(&mut [PollFd::new(&self.pty, PollFlags::IN)], Some(&patience)).unwrap();
            assert_eq!(ready, 1, "nothing more is shown after:\n{}", self.screen.screen().contents());
            let mut bytes = [0; 4096];
            let length = self.pty.read(&mut bytes).unwrap_or(0);
            self.screen.process(&bytes[..length]);
            length > 0
        }

        /// Types `keys`, and waits until the screen shows `text`.
        #[track_caller]
        fn press(&mut self, keys: &str, text: &str) {
            self.pty.write_all(keys.as_bytes()).unwrap();
            while !self.screen.screen().contents().contains(text) {
                assert!(self.read(), "it ended without showing {text:?}");
            }
        }

        fn is_raw(&self) -> bool {
            !tcgetattr(&self.pty).unwrap().local_modes.contains(LocalModes::ICANON | LocalModes::ECHO)
        }
    }

    #[test]
    fn keys_step_both_ways_set_the_speed_and_switch_strategies() {
        let mut terminal = Terminal::playing(HALL, TWO_STRATEGIES);
        terminal.press("", "UCS (2 of 2): solved, cost 10");
        terminal.press(HOME, "step 0 of 2, cost 0   1x   paused");
        terminal.press("", "██() 4  ::██");
        terminal.press(RIGHT, "step 1 of 2, cost 5");
        terminal.press("", "██  () 4::██");
        terminal.press(LEFT, "step 0 of 2");
        terminal.press("+++-", "5x");
        terminal.press(" ", "step 2 of 2, cost 10 (R)   5x   end");
        terminal.press("\t", "DFS (1 of 2): Time limit exceeded");
    }

    #[test]
    fn space_pauses_and_a_large_board_follows_the_player() {
        let maze = format!("{0}\n%P{1}.%\n{0}\n", "%".repeat(200), " ".repeat(196));
        let mut terminal = Terminal::playing(&maze, "197r");
        terminal.press(" ", "paused");
        terminal.press("\x1b[F", "step 197 of 197");
        terminal.press("", "  ()██");
    }

    #[test]
    fn every_way_out_restores_the_terminal() {
        for way_out in [Ok("q"), Ok("\x1b"), Ok("\x03"), Err(Signal::TERM), Err(Signal::INT)] {
            let mut terminal = Terminal::playing(&format!("a\x1b]0;title\x07\n{HALL}"), "RR");
            terminal.press("", "]0;title");
            assert!(terminal.is_raw() && terminal.screen.screen().alternate_screen());
            match way_out {
                Ok(key) => terminal.press(key, ""),
                Err(signal) => kill_process(Pid::from_child(&terminal.child.0), signal).unwrap(),
            }
            while terminal.read() {}
            assert!(terminal.child.0.wait().unwrap().success());
            let screen = terminal.screen.screen();
            assert!(!terminal.is_raw() && !screen.alternate_screen() && !screen.hide_cursor());
        }
    }

    #[test]
    fn it_ends_when_its_terminal_is_closed_with_or_without_a_signal() {
        for prelude in [":", "trap '' HUP"] {
            let mut terminal = Terminal::playing_after(prelude, HALL, "RR");
            // At the end nothing is drawn, so no failed write gives the news away.
            terminal.press("", "1x   end");
            let Terminal { pty, mut child, .. } = terminal;
            drop(pty);
            let has_ended = (0..3000).any(|_| {
                std::thread::sleep(std::time::Duration::from_millis(10));
                child.0.try_wait().unwrap().is_some()
            });
            assert!(has_ended, "after {prelude}");
        }
    }
}

#[test]
fn an_ares_file_gives_each_level_its_own_plans_and_a_single_level_all() {
    let run = |plan: &str| format!("A*\nSteps: 1, Weight: 0\n{plan}\n");
    let (right, left) = ("#####\n#@$.#\n#####\n", "#####\n#.$@#\n#####\n");
    let folder = Folder::with("plans.txt", run("R") + &run("L"));
    folder.write("two.xsb", format!("{right}\n{left}"));
    folder.write("one.xsb", right);
    folder.line("verify two.xsb plans.txt").exits(0);
    folder.line("verify one.xsb plans.txt").exits(1);
}
