use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use super::field::Field;
use super::open::expand_home;
use super::{Context, Overlay, Response, hints};
use crate::tui::commands::Command;
use crate::tui::events::Input;
use crate::tui::widgets::{Canvas, Hint, centered};
use crate::tui::workfile::Save;

/// Asks for the name of a file to save to.
pub(in crate::tui) struct SaveAs {
    field: Field,
    then: Option<Box<Command>>,
}

impl SaveAs {
    pub(in crate::tui) fn new(name: &str, then: Option<Box<Command>>) -> Self {
        Self { field: Field::selected(name), then }
    }
}

impl Overlay for SaveAs {
    fn handle(&mut self, input: &Input, _: &Context<'_>) -> Response {
        let name = self.field.text().trim();
        match input.plain() {
            Some(KeyCode::Enter) if name.is_empty() => Response::Stay,
            Some(KeyCode::Enter) => Response::Close(Some(Command::Save(
                Save { path: Some(expand_home(name)), ..Save::default() },
                self.then.take(),
            ))),
            Some(KeyCode::Esc) => Response::Close(None),
            _ => self.field.handle(input).map_or(Response::Unused, |_| Response::Stay),
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, area: Rect, _: &Context<'_>) {
        let inside = canvas.dialog(centered(area, 64, 3), "Save as");
        self.field.draw(canvas, inside);
    }

    fn hints(&self, _: &Context<'_>) -> Vec<Hint> {
        hints(&[("Enter", "save"), ("Esc", "cancel")])
    }
}
