//! Offers the conversions of `convert`.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use super::{Context, Overlay, Response, hints, menu};
use crate::convert::Target;
use crate::model::Content;
use crate::tui::commands::Command;
use crate::tui::events::Input;
use crate::tui::theme::Tone;
use crate::tui::widgets::{Canvas, Hint, centered};

struct Conversions {
    targets: Vec<Target>,
    picked: usize,
}

pub(in crate::tui) fn conversions(context: &Context<'_>) -> Option<Box<dyn Overlay>> {
    let is_pda = matches!(context.session?.machine.document.content, Content::Pda(_));
    let mut targets: Vec<Target> = Target::all().filter(|&target| is_pda || target != Target::Grammar).collect();
    // What suits the open file comes first.
    targets.sort_by_key(|target| (matches!(target, Target::Machine(_)), target.gives_grammar() == is_pda));
    Some(Box::new(Conversions { targets, picked: 0 }))
}

impl Overlay for Conversions {
    fn handle(&mut self, input: &Input, _: &Context<'_>) -> Response {
        if let Some(picked) = menu::moved_or_lettered(input, self.picked, self.targets.len()) {
            self.picked = picked;
            return Response::Stay;
        }
        match input.plain() {
            Some(KeyCode::Enter | KeyCode::Char(' ')) => Response::Do(Command::Convert(self.targets[self.picked])),
            Some(KeyCode::Esc | KeyCode::Char('q' | 't')) => Response::Close(None),
            _ => Response::Unused,
        }
    }

    fn draw(&self, canvas: &mut Canvas<'_>, area: Rect, _: &Context<'_>) {
        let theme = canvas.theme;
        let frame = centered(area, 80, self.targets.len() + 2);
        let inside = canvas.dialog(frame, "Convert to");
        menu::draw(canvas, (frame, inside), self.targets.len(), self.picked, |index| {
            let target = self.targets[index];
            let kind = if matches!(target, Target::Machine(_)) { "a PDA: " } else { "" };
            vec![
                theme.span(format!("{:19}", target.name()), Tone::Strong),
                theme.plain(format!("{kind}{}", target.summary())),
            ]
        });
    }

    fn hints(&self, _: &Context<'_>) -> Vec<Hint> {
        hints(&[("↑↓", "pick"), ("Enter", "show the working"), ("Esc", "cancel")])
    }
}
