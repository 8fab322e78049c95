use super::{IdVec, Kind, SymbolId, Symbols, define_id};

/// A context-free grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Grammar {
    pub(crate) symbols: Symbols,
    pub(crate) start: SymbolId,
    /// In the order of the file.
    pub(crate) rules: IdVec<RuleId, Rule>,
}

define_id!(RuleId);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rule {
    pub(crate) left: SymbolId,
    pub(crate) right: Vec<SymbolId>,
}

impl Grammar {
    pub(crate) fn terminals(&self) -> impl Iterator<Item = SymbolId> {
        self.symbols.of_kind(Kind::Terminal)
    }

    pub(crate) fn nonterminals(&self) -> impl Iterator<Item = SymbolId> {
        self.symbols.of_kind(Kind::Nonterminal)
    }

    pub(crate) fn rules_by_left(&self) -> IdVec<SymbolId, Vec<RuleId>> {
        let mut by_left: IdVec<SymbolId, Vec<RuleId>> = IdVec::filled(Vec::new(), self.symbols.len());
        for (id, rule) in self.rules.entries() {
            by_left[rule.left].push(id);
        }
        by_left
    }

    pub(crate) fn spell_rule(&self, id: RuleId) -> String {
        self.rules[id].spell(&self.symbols)
    }
}

impl Rule {
    pub(crate) fn spell(&self, symbols: &Symbols) -> String {
        format!("{} → {}", symbols.name(self.left), symbols.spell(&self.right))
    }
}
