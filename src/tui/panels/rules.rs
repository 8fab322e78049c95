//! The grammar, with the rule of the picked move lit.

use ratatui::layout::Rect;

use super::{View, list};
use crate::model::{Id, RuleId};
use crate::tui::session::Session;
use crate::tui::spans;
use crate::tui::widgets::Canvas;

pub(super) fn rows(session: &Session) -> (usize, Option<usize>) {
    let pda = &session.machine.pda;
    let live = session.picked_branch().and_then(|branch| pda.transitions[branch.transition].why.rule());
    (pda.grammar.as_ref().map_or(0, |grammar| grammar.rules.len()), live.map(Id::index))
}

pub(super) fn wished_width(session: &Session) -> usize {
    (rows(session).0.to_string().len() + session.sizes.rule + 7).max(16)
}

pub(super) fn draw(canvas: &mut Canvas<'_>, area: Rect, view: View<'_>) {
    let (theme, history) = (canvas.theme, &view.session.history);
    let inside = canvas.frame(area, "Rules", view.has_focus);
    let Some(grammar) = &history.pda.grammar else {
        return;
    };
    let (count, live) = rows(view.session);
    // Between expansions the panel stays where it was.
    let recent = (1..=history.step())
        .rev()
        .take(100)
        .find_map(|step| history.pda.transitions[history.arrival(step)?.1].why.rule());
    let digits = count.to_string().len();
    list(canvas, (area, inside), (count, live), recent.map_or(0, Id::index), view, |index| {
        let mark = if Some(index) == live { "▸" } else { " " };
        [
            vec![theme.plain(mark), theme.faint(format!("{:>digits$}  ", index + 1))],
            spans::rule(theme, &grammar.symbols, &grammar.rules[RuleId::new(index)]),
        ]
        .concat()
    });
}
