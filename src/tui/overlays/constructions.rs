//! Picks a construction, and shows how large each one's machine is for the open grammar.

use std::sync::Arc;

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use super::{Context, Overlay, Response, hints, menu};
use crate::construct::Construction;
use crate::tui::commands::Command;
use crate::tui::events::Input;
use crate::tui::task::Task;
use crate::tui::theme::Tone;
use crate::tui::widgets::{Canvas, Hint, centered, fit, from_row};

struct Constructions {
    picked: usize,
    /// The numbers of states and moves.
    sizes: Vec<Task<(usize, usize)>>,
}

pub(in crate::tui) fn constructions(context: &Context<'_>) -> Option<Box<dyn Overlay>> {
    let machine = &context.session?.machine;
    let measure = |&via: &Construction| {
        let grammar = Arc::clone(&machine.document.grammar);
        context
            .tasks
            .start(move |meter| via.build(&grammar, meter).map(|pda| (pda.states.len(), pda.transitions.len())))
    };
    let picked = Construction::ALL.iter().position(|&via| via == machine.via).unwrap_or(0);
    Some(Box::new(Constructions { picked, sizes: Construction::ALL.iter().map(measure).collect() }))
}

impl Overlay for Constructions {
    fn handle(&mut self, input: &Input, _: &Context<'_>) -> Response {
        if let Some(picked) = menu::moved_or_lettered(input, self.picked, self.sizes.len()) {
            self.picked = picked;
            return Response::Stay;
        }
        match input.plain() {
            Some(KeyCode::Enter | KeyCode::Char(' ')) => {
                Response::Close(Some(Command::SetConstruction(Construction::ALL[self.picked])))
            }
            Some(KeyCode::Esc | KeyCode::Char('q' | 'c')) => Response::Close(None),
            _ => Response::Unused,
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, area: Rect, _: &Context<'_>) {
        let theme = canvas.theme;
        let frame = centered(area, 80, self.sizes.len() + 3);
        let inside = canvas.dialog(frame, "Construction");
        let summary_width = usize::from(inside.width).saturating_sub(31);
        canvas.line_at_right(inside, 0, vec![theme.faint("states   moves ")]);
        menu::draw(canvas, (frame, from_row(inside, 1)), self.sizes.len(), self.picked, |index| {
            let via = Construction::ALL[index];
            let size = match self.sizes[index].result() {
                Some(Ok((states, moves))) => format!("{states:>7} {moves:>7}"),
                Some(Err(_)) => format!("{:>15}", "too large"),
                None => format!("{:>15}", "…"),
            };
            [
                vec![theme.span(format!("{:14}", via.name()), Tone::Strong)],
                fit(theme, vec![theme.plain(via.summary())], summary_width),
                vec![theme.plain(size)],
            ]
            .concat()
        });
    }

    fn hints(&self, _: &Context<'_>) -> Vec<Hint> {
        hints(&[("↑↓", "pick"), ("Enter", "build it, keeping the word"), ("Esc", "cancel")])
    }

    fn poll(&mut self) {
        for size in &mut self.sizes {
            size.poll();
        }
    }
}
