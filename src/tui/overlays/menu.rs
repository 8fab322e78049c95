//! A list to pick one row from.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use crate::tui::events::Input;
use crate::tui::theme::Tone;
use crate::tui::widgets::{Canvas, Spans, fit, restyled, window};

/// Where a key moves the picked row, if it is a key that does.
pub(super) fn moved(input: &Input, picked: usize, count: usize) -> Option<usize> {
    let count = count.max(1);
    match input.plain()? {
        KeyCode::Up => Some((picked + count - 1) % count),
        KeyCode::Down => Some((picked + 1) % count),
        KeyCode::PageUp => Some(picked.saturating_sub(10)),
        KeyCode::PageDown => Some((picked + 10).min(count - 1)),
        _ => None,
    }
}

/// The same, for a list with nothing to type into.
pub(super) fn moved_or_lettered(input: &Input, picked: usize, count: usize) -> Option<usize> {
    match input.plain()? {
        KeyCode::Char('k') => moved(&Input::Key(KeyCode::Up.into()), picked, count),
        KeyCode::Char('j') => moved(&Input::Key(KeyCode::Down.into()), picked, count),
        KeyCode::Home => Some(0),
        KeyCode::End => count.checked_sub(1),
        _ => moved(input, picked, count),
    }
}

pub(super) fn draw(
    canvas: &mut Canvas<'_>,
    (frame, inside): (Rect, Rect),
    count: usize,
    picked: usize,
    row: impl Fn(usize) -> Spans,
) {
    let theme = canvas.theme;
    let shown = window(count, picked, inside.height);
    let styled = |index: usize| {
        let spans = fit(
            theme,
            [vec![theme.plain(if index == picked { "▸" } else { " " })], row(index)].concat(),
            inside.width.into(),
        );
        if index == picked { restyled(theme, spans, Tone::Lit) } else { spans }
    };
    canvas.lines(inside, shown.clone().map(styled));
    canvas.hidden_rows(frame, &shown, count);
}
