//! The grammar, with the rule of the picked move lit; or, with no grammar, the machine's definition.

use ratatui::layout::Rect;

use super::{View, list};
use crate::model::{Id, RuleId};
use crate::tui::session::Session;
use crate::tui::spans;
use crate::tui::theme::Tone;
use crate::tui::widgets::{Canvas, Spans};

const USELESS: &str = "  useless";

pub(super) fn rows(session: &Session) -> (usize, Option<usize>) {
    let pda = &session.machine.pda;
    let live = session.picked_branch().and_then(|branch| pda.transitions[branch.transition].why.rule());
    (pda.grammar.as_ref().map_or(session.survey.definition.len(), |grammar| grammar.rules.len()), live.map(Id::index))
}

pub(super) fn wished_width(session: &Session) -> usize {
    let survey = &session.survey;
    let mark = if survey.useless.contains(&true) { USELESS.len() } else { 0 };
    (rows(session).0.to_string().len() + survey.rule + mark + 7).max(title(session).len() + 4).max(16)
}

pub(super) fn draw(canvas: &mut Canvas<'_>, area: Rect, view: View<'_>) {
    let (theme, history, survey) = (canvas.theme, &view.session.history, &view.session.survey);
    let inside = canvas.frame(area, title(view.session), view.has_focus);
    let (count, live) = rows(view.session);
    let Some(grammar) = &history.pda.grammar else {
        return list(canvas, (area, inside), (count, live), 0, view, |index| survey.definition[index].clone());
    };
    // Between expansions the panel stays where it was.
    let recent = (1..=history.step())
        .rev()
        .take(100)
        .find_map(|step| history.pda.transitions[history.arrival(step)?.1].why.rule());
    let digits = count.to_string().len();
    list(canvas, (area, inside), (count, live), recent.map_or(0, Id::index), view, |index| {
        let mut row: Spans = vec![
            theme.plain(if Some(index) == live { "▸" } else { " " }),
            theme.faint(format!("{:>digits$}  ", index + 1)),
        ];
        row.extend(spans::rule(theme, &grammar.symbols, &grammar.rules[RuleId::new(index)]));
        row.extend(survey.useless[index].then(|| theme.span(USELESS, Tone::Bad)));
        row
    });
}

fn title(session: &Session) -> &'static str {
    match &session.machine.pda.grammar {
        None => "Definition",
        Some(_) if !session.survey.useless.contains(&false) => "Rules: no words",
        Some(_) if session.machine.has_converted_grammar() => "Rules (converted)",
        Some(_) => "Rules",
    }
}
