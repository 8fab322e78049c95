//! What opens over the stepper, a file each. An overlay never changes the app: it asks.

mod about;
mod constructions;
mod conversions;
mod editor;
mod field;
mod help;
mod live_check;
mod menu;
mod open;
mod pager;
mod question;
mod save_as;
mod search;
mod word;
mod working;

use ratatui::layout::Rect;

pub(super) use about::about;
pub(super) use constructions::constructions;
pub(super) use conversions::conversions;
pub(super) use editor::Editor;
#[cfg(test)]
pub(super) use help::EDITOR_KEYS;
pub(super) use help::help;
pub(super) use open::Open;
pub(super) use question::Question;
pub(super) use save_as::SaveAs;
pub(super) use search::Search;
pub(super) use word::WordPrompt;
pub(super) use working::Working;

use super::Settings;
use super::app::Notice;
use super::commands::Command;
use super::events::Input;
use super::session::Session;
use super::task::Tasks;
use super::theme::Theme;
use super::widgets::{Canvas, Hint};
use super::workfile::Workfile;

pub(super) trait Overlay {
    fn handle(&mut self, input: &Input, context: &Context<'_>) -> Response;

    fn draw(&self, canvas: &mut Canvas<'_>, area: Rect, context: &Context<'_>);

    /// The last one always stays in the bar, so it says how to leave.
    fn hints(&self, context: &Context<'_>) -> Vec<Hint>;

    /// Takes in the results of its tasks.
    fn poll(&mut self) {}

    fn fades_the_rest(&self) -> bool {
        true
    }

    fn is_editor(&self) -> bool {
        false
    }

    fn fills_screen(&self) -> bool {
        false
    }
}

pub(super) enum Response {
    Stay,
    /// The key means nothing here, so it may be one of those that work everywhere.
    Unused,
    Do(Command),
    Close(Option<Command>),
    /// Closes, to be opened again as it was.
    Park(Command),
}

/// What an overlay may look at.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub(super) theme: Theme,
    pub(super) tasks: &'a Tasks,
    /// The whole screen.
    pub(super) area: Rect,
    pub(super) settings: &'a Settings,
    pub(super) file: Option<&'a Workfile>,
    pub(super) session: Option<&'a Session>,
    pub(super) notice: Option<&'a Notice>,
}

fn hints(pairs: &[(&str, &'static str)]) -> Vec<Hint> {
    pairs.iter().map(|&(key, label)| (key.to_owned(), label)).collect()
}
