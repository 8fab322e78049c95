//! How the file was read.

use super::pager::{Pager, Paragraph};
use super::{Context, Overlay, live_check};
use crate::model::SymbolId;
use crate::tui::theme::Tone;

pub(in crate::tui) fn about(context: &Context<'_>) -> Option<Box<dyn Overlay>> {
    let (theme, file, document) = (context.theme, context.file?, &context.session?.machine.document);
    let grammar = &document.grammar;
    let row = |label: &str, ids: Vec<SymbolId>| -> Paragraph {
        (vec![theme.span(format!("{label:14}"), Tone::Strong), theme.plain(grammar.symbols.names(&ids).join(" "))], 14)
    };
    let mut paragraphs: Vec<Paragraph> =
        document.notes.iter().flat_map(|note| live_check::describe(theme, note, &file.draft)).collect();
    paragraphs.extend([
        row("start symbol", vec![grammar.start]),
        row("nonterminals", grammar.nonterminals().collect()),
        row("terminals", grammar.terminals().collect()),
    ]);
    Some(Box::new(Pager::new(file.origin.short_name(), paragraphs)))
}
