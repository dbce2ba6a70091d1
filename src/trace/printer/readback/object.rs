//! What only a library can make, as the expression that the language gives for it: a promise, say, or a continuation.

use hashbrown::HashMap;

use super::variables::{Binders, BoundVariable};
use super::{Plugged, Read, ReadError, Readback, Wanted};
use crate::language::Phrase;
use crate::term::{Context, Ident, Meaning, Origin, Span, Stamp, Symbol, Term, Top, deeper};
use crate::trace::named::{address_of, defined_type};

/// What the names in the phrase's templates carry.
const MARK: u32 = 1;

impl Readback<'_, '_> {
    /// `None` if the language has no expression for it.
    #[inline(never)]
    pub(super) fn object(&mut self, value: &Term, binders: &Binders) -> Option<Result<Read, ReadError>> {
        let (cx, address) = (self.printer.cx, address_of(value));
        cx.language.spellings.function(Phrase::Object)?;
        // One that holds itself has a name, unless this is for a message.
        if address.is_some() && self.objects_begun.contains(&address) {
            return None;
        }
        self.note_datum(value);
        let its = defined_type(value);
        let definition = its.as_ref().and_then(|its| self.printer.definition_of(its));
        let arguments: Vec<Term> = [value.clone()].into_iter().chain(definition).collect();
        let expression = cx.spell(Phrase::Object, &arguments, &|name| Ident::new(name.symbol(), MARK))?;
        if let Some(its) = its {
            let name = self.printer.operation_name(&its, its.name);
            self.note(name.0, name.1);
        }
        self.objects_begun.push(address);
        let read = deeper(|| self.expression(&expression, binders));
        self.objects_begun.pop();
        Some(read)
    }

    /// A name of a template's that the language does not know is a variable that the expression binds.
    fn expression(&mut self, expression: &Term, binders: &Binders) -> Result<Read, ReadError> {
        let (cx, mut locals, mut binders) = (self.printer.cx, HashMap::new(), binders.clone());
        expression.map_atoms(&mut |atom| {
            let &Term::Name(name) = atom else { return Term::Nil };
            let meaning = cx.world.modules.borrow().inherited(Top::PROGRAM, name.symbol());
            if name.mark() == MARK
                && !name.symbol().text().contains('⟨')
                && matches!(meaning, Meaning::Free(_))
                && !cx.is_syntactic(&meaning)
            {
                locals.entry(name.symbol()).or_insert_with(|| {
                    let variable = self.variables.bind(name, Origin::USER);
                    binders = binders.with(&variable);
                    variable
                });
            }
            Term::Nil
        });
        let mut read = Read::from(Term::Nil);
        let term = self.part(expression, (&locals, &binders), &mut read.hidden)?;
        Ok(Read { term: cx.respell(Phrase::Revision, std::slice::from_ref(&term)).unwrap_or(term), ..read })
    }

    fn part(
        &mut self,
        part: &Term,
        (locals, binders): (&HashMap<Symbol, BoundVariable>, &Binders),
        hidden: &mut Option<Option<Origin>>,
    ) -> Result<Term, ReadError> {
        self.count()?;
        let read = match part {
            Term::Name(name) if name.mark() != MARK => self.free_name(name.symbol(), false, binders)?,
            Term::Name(name) if let Some(variable) = locals.get(&name.symbol()) => {
                return Ok(Term::Fresh(variable.shown.clone()));
            }
            Term::Name(name) => self.languages_name(name.symbol(), binders)?,
            Term::Pair(first) if first.value_class().is_none() => {
                let items =
                    part.cells().map(|cell| Ok((self.part(&cell.head, (locals, binders), hidden)?, Span::NONE)));
                let items = items.collect::<Result<Vec<_>, ReadError>>()?;
                let tail = self.part(part.end(), (locals, binders), hidden)?;
                return Ok(Term::form(items, tail, Stamp::generated(Origin::USER)));
            }
            Term::Context(context) => self.context(context, binders)?,
            value => self.data(value, binders)?,
        };
        *hidden = hidden.or(read.hidden.map(|_| None));
        Ok(read.term)
    }

    /// The hole stays in sight when the forms around it are folded.
    fn context(&mut self, context: &Context, binders: &Binders) -> Result<Read, ReadError> {
        let outer = (self.hole.take(), self.body.take(), std::mem::replace(&mut self.is_in_captured_context, true));
        let wanted = self.wanted;
        self.wanted = if wanted == Wanted::Callback { Wanted::Folded } else { wanted };
        let read = deeper(|| self.layers(context, binders));
        (self.hole, self.body, self.is_in_captured_context) = outer;
        self.wanted = wanted;
        read
    }

    fn layers(&mut self, context: &Context, binders: &Binders) -> Result<Read, ReadError> {
        let (mut inner, mut is_covered) = (self.hole(Plugged::Focus(Term::name("□"))), false);
        for layer in context.layers() {
            if self.is_covered(layer, &mut is_covered) {
                continue;
            }
            let (maker, stand_in) = (layer.code.syntax.origin().maker(), Term::marker("\0"));
            let frame = maker.filter(|_| layer.code.scope.top().is_library).and_then(|maker| {
                let arguments = [Term::string(maker.text()), layer.plug(Term::False), stand_in.clone()];
                self.printer.cx.spell(Phrase::Frame, &arguments, &|name| Ident::new(name.symbol(), MARK))
            });
            let Some(frame) = frame else {
                inner = layer.plug(inner);
                continue;
            };
            let read = self.data(&inner, binders)?;
            let hole = self.hole(Plugged::Read(read));
            let frame = frame.map_atoms(&mut |atom| if atom.same(&stand_in) { hole.clone() } else { atom.clone() });
            let read = Read { focus: Some(Vec::new()), ..self.expression(&frame, binders)? };
            inner = self.hole(Plugged::Read(read));
        }
        self.data(&inner, binders)
    }
}
