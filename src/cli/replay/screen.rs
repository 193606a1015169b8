//! The player in a terminal.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{Receiver, sync_channel};
use std::time::{Duration, Instant};

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use crossterm::style::Print;
use crossterm::terminal::{self, Clear, ClearType};
use crossterm::{cursor, execute, queue};

use super::playback::Playback;
use crate::cli::signals;
use crate::report::paint::{FAINT, STRONG};
use crate::report::{Replay, board};

const SPEEDS: [u32; 6] = [1, 2, 5, 10, 20, 50];
/// How long a step takes at the lowest speed.
const STEP: Duration = Duration::from_millis(250);
/// The longest wait for a key, after which the clock and the signals are looked at.
const FRAME: Duration = Duration::from_millis(20);
/// The lines above and below the board.
const MARGIN: usize = 6;

/// Takes the terminal over, and gives it back when it is dropped: also on an error or a panic.
struct Takeover;

impl Takeover {
    fn begin() -> io::Result<Self> {
        terminal::enable_raw_mode()?;
        let takeover = Self;
        execute!(io::stdout(), terminal::EnterAlternateScreen, terminal::DisableLineWrap, cursor::Hide)?;
        Ok(takeover)
    }
}

impl Drop for Takeover {
    fn drop(&mut self) {
        // If the terminal has gone, there is nothing left to restore.
        _ = execute!(io::stdout(), cursor::Show, terminal::EnableLineWrap, terminal::LeaveAlternateScreen);
        _ = terminal::disable_raw_mode();
    }
}

pub(super) fn play(replay: &Replay) -> io::Result<()> {
    let cancel = signals::cancel_on_signal();
    let _takeover = Takeover::begin()?;
    let (mut player, mut is_stale) = (Player::new(replay, replay.first(), 0), true);
    let events = listen();
    // A terminal that has hung up stops being one. Under `nohup`, no signal says so.
    while !cancel.is_cancelled() && io::stdout().is_terminal() {
        if player.keep_time() || is_stale {
            player.draw()?;
        }
        let event = events.recv_timeout(FRAME).ok().transpose()?;
        is_stale = event.is_some();
        if let Some(Event::Key(key)) = event
            && key.kind != KeyEventKind::Release
        {
            if is_farewell(key) {
                break;
            }
            player.press(key.code);
        }
    }
    Ok(())
}

/// Keys are read on a thread of their own, because a read from a terminal that was closed never returns.
fn listen() -> Receiver<io::Result<Event>> {
    let (sender, receiver) = sync_channel(0);
    std::thread::spawn(move || while sender.send(event::read()).is_ok() {});
    receiver
}

fn is_farewell(key: KeyEvent) -> bool {
    matches!(key.code, KeyCode::Esc | KeyCode::Char('q' | 'Q'))
        || key.modifiers.contains(KeyModifiers::CONTROL) && matches!(key.code, KeyCode::Char('c' | 'd'))
}

struct Player<'a> {
    replay: &'a Replay,
    take: usize,
    playback: Playback<'a>,
    /// An index into [`SPEEDS`].
    speed: usize,
    /// When the last step was made; `None` while paused.
    clock: Option<Instant>,
}

impl<'a> Player<'a> {
    fn new(replay: &'a Replay, take: usize, speed: usize) -> Self {
        let plan = replay.takes[take].plan.as_deref().unwrap_or_default();
        let playback = Playback::new(&replay.level, plan, replay.objective);
        Self { replay, take, playback, speed, clock: Some(Instant::now()) }
    }

    fn is_at_end(&self) -> bool {
        self.playback.step() == self.playback.length()
    }

    /// Makes the steps that are due. Returns whether anything changed.
    fn keep_time(&mut self) -> bool {
        let Some(last) = self.clock else { return false };
        let step = STEP / SPEEDS[self.speed];
        let due = last.elapsed().div_duration_f64(step) as u32;
        if due > 0 {
            self.playback.seek(self.playback.step() + due as usize);
        }
        self.clock = Some(last + step * due).filter(|_| !self.is_at_end());
        due > 0
    }

    fn press(&mut self, key: KeyCode) {
        let (step, takes) = (self.playback.step(), self.replay.takes.len());
        match key {
            KeyCode::Char(' ') if self.is_at_end() => *self = Self::new(self.replay, self.take, self.speed),
            KeyCode::Char(' ') => self.clock = self.clock.xor(Some(Instant::now())),
            KeyCode::Char('+' | '=') => self.set_speed((self.speed + 1).min(SPEEDS.len() - 1)),
            KeyCode::Char('-') => self.set_speed(self.speed.saturating_sub(1)),
            KeyCode::Left => self.pause_at(step.saturating_sub(1)),
            KeyCode::Right => self.pause_at(step + 1),
            KeyCode::Home => self.pause_at(0),
            KeyCode::End => self.pause_at(usize::MAX),
            KeyCode::Tab | KeyCode::Down => {
                *self = Self::new(self.replay, (self.take + 1) % takes, self.speed);
            }
            KeyCode::BackTab | KeyCode::Up => {
                *self = Self::new(self.replay, (self.take + takes - 1) % takes, self.speed);
            }
            _ => {}
        }
    }

    fn set_speed(&mut self, speed: usize) {
        (self.speed, self.clock) = (speed, self.clock.map(|_| Instant::now()));
    }

    fn pause_at(&mut self, step: usize) {
        self.playback.seek(step);
        self.clock = None;
    }

    fn lines(&self, columns: usize, rows: usize) -> Vec<String> {
        let (takes, take) = (self.replay.takes.len(), &self.replay.takes[self.take]);
        let position = if takes > 1 { format!(" ({} of {takes})", self.take + 1) } else { String::new() };
        let state = match self.clock {
            _ if self.is_at_end() => "end",
            Some(_) => "playing",
            None => "paused",
        };
        let status =
            take.plan.as_ref().map(|_| format!("{}   {}x   {state}", self.playback, SPEEDS[self.speed]));
        let keys = format!(
            "space pause   ← → step   + - speed   {}q quit",
            if takes > 1 { "tab strategy   " } else { "" }
        );
        let paint = crate::cli::terminal::paint();
        let mut lines = vec![
            paint.apply(STRONG, &self.replay.title),
            format!("{}{position}: {}", take.name, take.verdict),
            String::new(),
        ];
        lines.extend(board::draw(&self.playback.picture(), paint, columns, rows.saturating_sub(MARGIN)));
        lines.extend([
            String::new(),
            status.unwrap_or_else(|| "no plan".to_owned()),
            paint.apply(FAINT, keys),
        ]);
        lines
    }

    /// Writes over the last frame in one piece, so that nothing flickers.
    fn draw(&self) -> io::Result<()> {
        let (columns, rows) =
            terminal::size().ok().filter(|&(columns, rows)| columns.min(rows) > 0).unwrap_or((80, 24));
        let mut frame = Vec::new();
        for (row, line) in (0..rows).zip(self.lines(usize::from(columns) - 1, rows.into())) {
            queue!(frame, cursor::MoveTo(0, row), Print(line), Clear(ClearType::UntilNewLine))?;
        }
        queue!(frame, Clear(ClearType::FromCursorDown))?;
        let mut stdout = io::stdout().lock();
        stdout.write_all(&frame)?;
        stdout.flush()
    }
}
