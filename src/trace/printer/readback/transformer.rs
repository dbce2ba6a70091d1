//! The definition of a sugar that the program made, apart from the scope that its templates were written in.

use super::variables::Binders;
use super::{LexicalContext, ReadError, Readback};
use crate::language::Phrase;
use crate::term::{Ident, Meaning, Span, Stamp, Symbol, Term, deeper};
use crate::trace::identity::symbols_in;
use crate::trace::named::DefinedSugar;
use crate::trace::printer::Reading;

impl Readback<'_, '_> {
    pub fn transformer(mut self, DefinedSugar { sugar, scope, env }: &DefinedSugar) -> Result<Reading, ReadError> {
        let cx = self.printer.cx;
        let specification = cx.world.specification(*sugar).ok_or(ReadError::Hidden)?;
        let place = LexicalContext { scope: scope.clone(), env: env.clone(), binders: Binders::default() };
        let mut parts: Vec<Term> = specification.cells().map(|cell| cell.head.clone()).collect();
        let literals: Vec<Symbol> = parts.get(1).into_iter().flat_map(symbols_in).collect();
        (self.is_delayed, self.names_all_cells) = (true, true);
        for part in parts.iter_mut().skip(1) {
            let in_pattern =
                part.at(&[0]).filter(|pattern| pattern.as_pair().is_some()).into_iter().flat_map(symbols_in);
            let variables: Vec<Symbol> = in_pattern.skip(1).filter(|name| !literals.contains(name)).collect();
            *part = self.with_names_read(part, &mut |this, name| match cx.meaning(scope, name) {
                Meaning::Free(_) => Ok(Term::symbol(name.symbol())),
                _ if variables.contains(&name.symbol()) => Ok(Term::symbol(name.symbol())),
                _ => Ok(this.syntax(&Term::Name(name), &place)?.term),
            })?;
        }
        let transformer = cx.respell(Phrase::Transformer, &parts).ok_or(ReadError::Hidden)?;
        self.finish(transformer.into())
    }

    /// Syntax that is printed as it was written, but for the names in it that are not quoted.
    pub(super) fn with_names_read(
        &mut self,
        syntax: &Term,
        read: &mut dyn FnMut(&mut Self, Ident) -> Result<Term, ReadError>,
    ) -> Result<Term, ReadError> {
        self.count()?;
        match syntax {
            Term::Name(name) => read(self, *name),
            Term::Pair(first) if first.head.as_symbol() != Some(self.printer.quote) => {
                let items =
                    syntax.cells().map(|cell| Ok((deeper(|| self.with_names_read(&cell.head, read))?, Span::NONE)));
                let items = items.collect::<Result<Vec<_>, ReadError>>()?;
                Ok(Term::form(items, self.with_names_read(syntax.end(), read)?, Stamp::WRITTEN))
            }
            _ => Ok(syntax.clone()),
        }
    }
}
