//! The configurations from the start to here.

use ratatui::layout::Rect;

use super::{View, list};
use crate::run::History;
use crate::tui::spans;
use crate::tui::theme::Theme;
use crate::tui::widgets::{Canvas, Spans, fit, width, window};

/// A step a row, with the move that led to it.
pub(super) fn draw(canvas: &mut Canvas<'_>, area: Rect, view: View<'_>) {
    let (theme, history) = (canvas.theme, &*view.session.history);
    let inside = canvas.frame(area, "Path", view.has_focus);
    let (last, digits) = (history.step(), history.step().to_string().len());
    let room = usize::from(inside.width).saturating_sub(digits + 7) * 2 / 3;
    let configuration = |step: usize| spans::configuration(theme, history, history.at(step), room);
    let widest = window(last + 1, view.cursor.unwrap_or(last), inside.height)
        .map(|step| width(&configuration(step)))
        .max()
        .unwrap_or(0);
    list(canvas, (area, inside), (last + 1, None), last, view, |step| {
        let turnstile = theme.plain("⊢ ");
        let joint = if step == 0 { theme.plain(" ".repeat(turnstile.width())) } else { turnstile };
        let label = history
            .arrival(step)
            .map_or_else(|| vec![theme.faint("start")], |(_, id)| spans::move_label(theme, &history.pda, id));
        [vec![theme.faint(format!(" {step:>digits$} ")), joint], fit(theme, configuration(step), widest + 3), label]
            .concat()
    });
}

/// As many of the latest configurations as fit on one line.
pub(super) fn one_line(theme: Theme, history: &History, room: usize) -> Spans {
    let (joint, more) = (theme.faint(" ⊢ "), theme.faint("…"));
    let reserve = joint.width() + more.width();
    let mut line: Spans = Vec::new();
    for step in (0..=history.step()).rev() {
        let mut earlier = spans::configuration(theme, history, history.at(step), room.saturating_sub(reserve));
        if !line.is_empty() {
            earlier.push(joint.clone());
            if width(&earlier) + width(&line) + if step > 0 { reserve } else { 0 } > room {
                return [vec![more, joint], line].concat();
            }
        }
        line = [earlier, line].concat();
    }
    line
}
