//! Two parse trees of the word on the tape, side by side.

use ratatui::layout::{Margin, Rect};

use super::derivation::tone_of;
use super::{sheet_around, show};
use crate::run::{Derivation, Rivals};
use crate::tui::layout::{cut_left, cut_top};
use crate::tui::panels::View;
use crate::tui::session::{Session, Standing};
use crate::tui::theme::Tone;
use crate::tui::widgets::{Canvas, from_column, wrap};
use crate::write::draw::tree::TreeLayout;
use crate::write::sentences;

pub(in crate::tui) fn rows(session: &Session) -> (usize, Option<usize>) {
    let trees =
        session.rivals().into_iter().flatten().flatten().flat_map(|rivals| &rivals.runs).filter_map(Derivation::of);
    (
        trees
            .map(|one| 2 * TreeLayout::new(&one.tree, &one.grammar.symbols, false, str::to_owned).levels)
            .max()
            .unwrap_or(0),
        None,
    )
}

pub(in crate::tui) fn draw(canvas: &mut Canvas<'_>, area: Rect, view: View<'_>) {
    let (theme, session) = (canvas.theme, view.session);
    let found = session.rivals().filter(|_| view.hints && session.history.pda.grammar.is_some());
    let title = match found {
        Some(Ok(Some(rivals))) => format!("Two parse trees: they part at step {}", rivals.part_at),
        _ => "Two parse trees".to_owned(),
    };
    let mut inside = canvas.frame(area, &title, view.has_focus).inner(Margin::new(1, 0));
    let excuse = match found {
        Some(Ok(Some(rivals))) => {
            let half = inside.width / 2;
            draw_tree(canvas, (area, cut_left(&mut inside, half)), rivals, 0, view.cursor);
            return draw_tree(canvas, (area, inside), rivals, 1, view.cursor);
        }
        _ if !view.hints => "That would give the answer away; v shows the verdicts.".to_owned(),
        _ if session.history.pda.grammar.is_none() => "This machine has no grammar, so there are no trees.".to_owned(),
        _ if matches!(session.standing(), Standing::Rejected(_)) => {
            "The word is not in the language, so it has no tree.".to_owned()
        }
        Some(Ok(None)) => "This word has just one parse tree. Press n to see whether another word has two.".to_owned(),
        Some(Err(limit)) => format!("No answer: {limit}."),
        None => "Looking…".to_owned(),
    };
    canvas.lines(inside, wrap(&[theme.plain(excuse)], inside.width.into(), 0));
}

fn draw_tree(
    canvas: &mut Canvas<'_>,
    (frame, mut area): (Rect, Rect),
    rivals: &Rivals,
    side: usize,
    cursor: Option<usize>,
) {
    let (theme, run) = (canvas.theme, &rivals.runs[side]);
    let Some((derivation, (branch, transition))) = Derivation::of(run).zip(run.arrival(rivals.part_at + 1)) else {
        return;
    };
    canvas.line(
        cut_top(&mut area, 1),
        0,
        vec![
            theme.span(format!("branch {}: ", branch + 1), Tone::Key),
            theme.plain(sentences::move_label(&run.pda, transition)),
        ],
    );
    let layout = TreeLayout::new(&derivation.tree, &derivation.grammar.symbols, false, |name| {
        theme.plain(name).content.into_owned()
    });
    let (area, height) =
        (from_column(area, usize::from(area.width).saturating_sub(layout.width) / 3), 2 * layout.levels - 1);
    let mut sheet = sheet_around(area, (layout.width, height), (layout.places[derivation.tree.roots[0]].0, 0), cursor);
    layout.draw(&mut sheet, Tone::Plain, |node| tone_of(&derivation, node));
    show(canvas, (frame, area), &sheet, height, '┼');
}
