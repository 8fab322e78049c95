//! From lines to a grammar: split them into rules, then settle the symbols.

mod doubts;
mod rules;
mod spacing;
mod symbols;
mod terminators;
#[cfg(test)]
mod tests;
mod tokens;

use super::diagnostic::Reporter;
use super::directives::Directives;
use crate::model::Grammar;

/// The grammar, and the text that it uses for the empty word.
pub(super) fn read<'t>(
    lines: &[&'t str],
    directives: &Directives<'t>,
    report: &mut Reporter<'_>,
) -> Option<(Grammar, Option<String>)> {
    let rules = rules::split(lines, report);
    if rules.is_empty() && directives.start.is_none() && !report.has_errors() {
        report.error("", "the file has no rules", "a rule looks like this: S -> aSb | ε");
    }
    symbols::settle(&rules, directives, report)
}
