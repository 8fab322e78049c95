//! The stepper: state, actions, and rendering that changes nothing.

mod app;
mod commands;
mod events;
mod keymap;
mod layout;
mod overlays;
mod panels;
mod rebuilding;
mod saving;
mod session;
mod spans;
mod stepping;
mod survey;
mod task;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod widgets;
mod workfile;

use std::io;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Instant;

use self::app::App;
use self::events::Event;
use self::terminal::Screen;
use crate::files::Opened;
use crate::machine::{Choice, Machine};
use crate::model::Budget;
use crate::read::Options;
use crate::run::History;

pub(crate) struct Settings {
    pub(crate) options: Options,
    pub(crate) choice: Choice,
    pub(crate) budget: Budget,
    pub(crate) hints: bool,
    pub(crate) ascii: bool,
    pub(crate) color: bool,
}

/// The file and the place that the command line asks for.
pub(crate) struct Launch {
    pub(crate) opened: Opened,
    pub(crate) machine: Machine,
    pub(crate) typed: String,
    pub(crate) history: History,
}

/// Runs until the user leaves, and gives what to tell them once the terminal is theirs again.
pub(crate) fn run(settings: Settings, launch: Option<Launch>) -> io::Result<Vec<String>> {
    let (sender, events) = mpsc::channel();
    events::watch_signals(sender.clone())?;
    let mut screen = Screen::enter()?;
    events::watch_terminal(sender.clone());
    let mut app = App::new(settings, launch, sender);
    let outcome = serve(&mut app, &mut screen, &events);
    drop(screen);
    let farewell = app.farewell();
    match outcome {
        Err(error) if farewell.is_empty() => Err(error),
        _ => Ok(farewell),
    }
}

fn serve(app: &mut App, screen: &mut Screen, events: &Receiver<Event>) -> io::Result<()> {
    let mut last_tick = Instant::now();
    while !app.is_done {
        app.area = screen.draw(|area, buffer| panels::draw(app, area, buffer))?;
        // With nothing playing this blocks, so an idle stepper takes no CPU at all.
        let first = match app.play_delay() {
            Some(delay) => events.recv_timeout(delay.saturating_sub(last_tick.elapsed())),
            None => events.recv().map_err(RecvTimeoutError::from).inspect(|_| last_tick = Instant::now()),
        };
        let first = match first {
            Ok(event) => event,
            Err(RecvTimeoutError::Timeout) => {
                last_tick = Instant::now();
                Event::Tick
            }
            Err(RecvTimeoutError::Disconnected) => Event::Terminate,
        };
        for event in std::iter::once(first).chain(events.try_iter().take(256)) {
            app.handle(event);
            if app.is_done {
                break;
            }
        }
        if std::mem::take(&mut app.wants_suspend) {
            screen.suspend()?;
        }
    }
    Ok(())
}
