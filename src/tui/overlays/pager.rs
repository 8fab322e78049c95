//! A text to read and scroll.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use super::{Context, Overlay, Response, hints};
use crate::tui::events::Input;
use crate::tui::widgets::{Canvas, Hint, Spans, centered, wrap};

const WIDEST: usize = 100;

pub(in crate::tui) struct Pager {
    title: String,
    paragraphs: Vec<Paragraph>,
    top: usize,
}

/// A line, and how far to indent what does not fit on it.
pub(super) type Paragraph = (Spans, usize);

impl Pager {
    pub(super) fn new(title: impl Into<String>, paragraphs: Vec<Paragraph>) -> Self {
        Self { title: title.into(), paragraphs, top: 0 }
    }

    fn lines(&self, screen: Rect) -> Vec<Spans> {
        let room = usize::from(screen.width).min(WIDEST).saturating_sub(4);
        self.paragraphs.iter().flat_map(|(spans, indent)| wrap(spans, room, *indent)).collect()
    }
}

impl Overlay for Pager {
    fn handle(&mut self, input: &Input, context: &Context<'_>) -> Response {
        let page = usize::from(context.area.height).saturating_sub(3).max(1);
        let last = self.lines(context.area).len().saturating_sub(page);
        let top = self.top.min(last);
        self.top = match input.plain() {
            Some(KeyCode::Up | KeyCode::Char('k')) => top.saturating_sub(1),
            Some(KeyCode::Down | KeyCode::Char('j')) => top + 1,
            Some(KeyCode::PageUp) => top.saturating_sub(page),
            Some(KeyCode::PageDown | KeyCode::Char(' ')) => top + page,
            Some(KeyCode::Home) => 0,
            Some(KeyCode::End) => last,
            Some(KeyCode::Esc | KeyCode::Enter | KeyCode::F(1) | KeyCode::Char('q' | '?' | 'n')) => {
                return Response::Close(None);
            }
            _ => return Response::Unused,
        };
        Response::Stay
    }

    fn draw(&self, canvas: &mut Canvas<'_>, area: Rect, context: &Context<'_>) {
        let lines = self.lines(context.area);
        let frame = centered(area, WIDEST, lines.len() + 2);
        let inside = canvas.dialog(frame, &self.title);
        let top = self.top.min(lines.len().saturating_sub(inside.height.into()));
        canvas.hidden_rows(frame, &(top..lines.len().min(top + usize::from(inside.height))), lines.len());
        canvas.lines(inside, lines.into_iter().skip(top));
    }

    fn hints(&self, _: &Context<'_>) -> Vec<Hint> {
        hints(&[("↑↓", "scroll"), ("Space", "next page"), ("Esc", "close")])
    }
}
