//! From bytes to a grammar or PDA, with notes and errors that point into the source.
//!
//! Loading is a chain of independent steps: decode, tidy the text, set comments and directives
//! aside, split into rules, settle the symbols. A new notation is one more step.

mod decode;
mod diagnostic;
mod directives;
mod grammar;
mod jflap;
mod lex;
mod names;
mod notations;
mod pda;
#[cfg(test)]
mod testing;
mod text;
mod word;

use std::ops::Range;

pub(crate) use decode::{MAX_FILE_BYTES, Source};
pub(crate) use diagnostic::{Diagnostic, Severity};
pub(crate) use jflap::is_xml;
pub(crate) use lex::is_empty_word;
pub(crate) use notations::lookalikes::tidy_str;
pub(crate) use word::WordReader;

use self::diagnostic::Reporter;
use self::notations::{comments, labels, latex, lookalikes, wrappers, yacc};
use self::text::Text;
use crate::model::{AcceptBy, Content};

/// What a file holds.
#[derive(Clone, Debug)]
pub(crate) struct Document {
    pub(crate) content: Content,
    pub(crate) expectations: Vec<Expectation>,
    /// The text that the file uses for the empty word.
    pub(crate) epsilon: Option<String>,
    /// What was skipped or guessed.
    pub(crate) notes: Vec<Diagnostic>,
}

/// A word of an `%accept` or `%reject` line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Expectation {
    pub(crate) word: String,
    pub(crate) accept: bool,
    pub(crate) span: Option<Range<usize>>,
}

/// Overrides for the directives of the same names.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Options {
    pub(crate) start: Option<String>,
    pub(crate) epsilon: Option<String>,
    pub(crate) symbols: Option<Spacing>,
    /// Only settles the note on a file that does not say; the machine is switched when it is built.
    pub(crate) accept_by: Option<AcceptBy>,
}

/// How a grammar sets its symbols apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spacing {
    /// Symbols touch, and what is not a nonterminal is one terminal a character.
    Letters,
    /// Spaces separate symbols.
    Words,
}

impl Options {
    /// The flags that would give the same reading.
    pub(crate) fn flags(&self) -> Vec<String> {
        let values = [
            ("start", self.start.as_deref()),
            ("epsilon", self.epsilon.as_deref()),
            ("symbols", self.symbols.map(Spacing::name)),
        ];
        values.into_iter().filter_map(|(name, value)| Some(format!("--{name}={}", value?))).collect()
    }
}

impl Document {
    pub(crate) fn reader(&self) -> WordReader {
        WordReader::new(self.content.symbols(), self.epsilon.as_deref())
    }
}

impl Spacing {
    pub(crate) const ALL: [Self; 2] = [Self::Letters, Self::Words];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Letters => "letters",
            Self::Words => "words",
        }
    }
}

/// Reads a file's text. On failure, all its errors and notes come together, in the order of the file.
pub(crate) fn load(source: &Source, options: &Options) -> Result<Document, Vec<Diagnostic>> {
    let mut found: Vec<Diagnostic> = Vec::new();
    let read = if is_xml(&source.text) { read_xml } else { read_text };
    let document = read(source, options, &mut found);
    diagnostic::locate(&mut found, &source.text);
    match document {
        Some(document) if found.iter().all(|diagnostic| diagnostic.severity != Severity::Error) => {
            Ok(Document { notes: found, ..document })
        }
        _ => Err(found),
    }
}

fn read_xml(source: &Source, options: &Options, found: &mut Vec<Diagnostic>) -> Option<Document> {
    let text = Text::new(&source.text);
    let content = jflap::read(text.as_str(), options, &mut Reporter::new(&text, found))?;
    Some(Document { content, expectations: Vec::new(), epsilon: options.epsilon.clone(), notes: Vec::new() })
}

fn read_text(source: &Source, options: &Options, found: &mut Vec<Diagnostic>) -> Option<Document> {
    let mut apply =
        |step: &dyn Fn(&Text, &mut Reporter<'_>) -> Text, text: Text| step(&text, &mut Reporter::new(&text, found));
    let text = apply(&lookalikes::repair_double_encoding, Text::new(&source.text));
    let text = apply(&yacc::extract_rules, lookalikes::tidy(&text));
    let text = apply(&latex::translate, text);
    let seems_a_pda = pda::is_pda(text.as_str());
    let text = apply(&|text, report| comments::strip(text, seems_a_pda, report), text);
    let text = apply(&labels::strip, text);
    let text = apply(&wrappers::strip, text);
    let is_pda = pda::is_pda(text.as_str());
    let report = &mut Reporter::new(&text, found);
    lookalikes::check_characters(&text, source.storage.guessed_encoding(), report);
    let (directives, lines) = directives::extract(&text, is_pda, options, report);
    let (content, epsilon) = if is_pda {
        pda::read(&lines, &directives, report).map(|(pda, epsilon)| (pda.into(), epsilon))?
    } else {
        grammar::read(&lines, &directives, report).map(|(grammar, epsilon)| (grammar.into(), epsilon))?
    };
    let expectations = directives.expectations.iter().map(|&(word, accept)| Expectation {
        word: word.to_owned(),
        accept,
        span: text.span_of(word),
    });
    Some(Document { content, expectations: expectations.collect(), epsilon, notes: Vec::new() })
}
