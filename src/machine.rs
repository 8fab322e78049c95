//! A file made ready to run. The commands and the stepper both start from this, so a verdict can
//! never differ between them.

use std::sync::Arc;

use crate::construct::Construction;
use crate::language;
use crate::model::{AcceptBy, Limit, Meter, Pda, Word};
use crate::read::{Document, WordReader};

pub(crate) struct Machine {
    pub(crate) document: Arc<Document>,
    pub(crate) via: Construction,
    pub(crate) pda: Arc<Pda>,
    reader: WordReader,
}

impl Machine {
    pub(crate) fn build(document: &Arc<Document>, via: Construction, meter: &mut Meter) -> Result<Self, Limit> {
        let pda = Arc::new(via.build(&document.grammar, meter)?);
        let reader = WordReader::new(&pda.symbols, document.epsilon.as_deref());
        Ok(Self { document: Arc::clone(document), via, pda, reader })
    }

    pub(crate) fn accept_by(&mut self, mode: AcceptBy) {
        Arc::make_mut(&mut self.pda).accept_by = mode;
    }

    pub(crate) fn read_word(&self, typed: &str) -> Word {
        self.reader.read(typed)
    }

    /// The first `%accept` word or, without one, a short word that shows the language off.
    pub(crate) fn first_word(&self) -> String {
        if let Some(expectation) = self.document.expectations.iter().find(|expectation| expectation.accept) {
            return expectation.word.clone();
        }
        let grammar = &self.document.grammar;
        grammar
            .symbols
            .names(&language::example_word(grammar).unwrap_or_default())
            .join(grammar.symbols.word_separator())
    }
}
