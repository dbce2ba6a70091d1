//! Data as a program that would make it: by its name if it has one, quoted if it can be, and otherwise by the
//! language's spellings. What is changed later is never quoted.

use hashbrown::{HashMap, HashSet};

use super::variables::Binders;
use super::{Read, ReadError, Readback, Wanted};
use crate::term::{Kind, Origin, Span, Stamp, Symbol, Term, deeper};
use crate::trace::named::{Named, address_of, is_library_object};

/// What one datum holds.
#[derive(Default)]
struct DatumSurvey {
    /// The parts that hold themselves, and the labels of those that have been spelled.
    cyclic: HashMap<usize, Option<i64>>,
    /// The parts that hold something that quotation cannot spell.
    unquotable: HashSet<usize>,
    is_hidden: bool,
}

/// What is printed for a value is marked so, and is the first to be left out where there is no room.
const VALUE: Stamp = Stamp { generated: true, ..Stamp::WRITTEN };

fn value(items: impl IntoIterator<Item = Term, IntoIter: DoubleEndedIterator>) -> Term {
    Term::form(items.into_iter().map(|item| (item, Span::NONE)), Term::Nil, VALUE)
}

impl Readback<'_, '_> {
    pub(super) fn datum(&mut self, datum: &Term, binders: &Binders) -> Result<Read, ReadError> {
        if let Some(read) = self.by_own_name(datum, binders) {
            return read;
        }
        let (mut survey, is_opened) = (self.survey(datum)?, self.opened.take() == datum.address());
        // The survey may have found that it holds itself.
        if let Some(read) = (!is_opened).then(|| self.by_own_name(datum, binders)).flatten() {
            return read;
        }
        let term = self.unnamed(datum, false, &mut survey, binders)?;
        Ok(Read { hidden: survey.is_hidden.then_some(None), ..term.into() })
    }

    /// `None` if it has no name, or is the object whose content is being read.
    pub(super) fn by_own_name(&mut self, object: &Term, binders: &Binders) -> Option<Result<Read, ReadError>> {
        let name = self.own_name(object).filter(|_| self.opened.is_none() || self.opened != address_of(object))?;
        Some(self.mention((name, Some(Named::Object(object.clone()))), false, binders))
    }

    fn own_name(&self, object: &Term) -> Option<Symbol> {
        self.names_objects.then(|| self.printer.object_name(object)).flatten()
    }

    /// Whether it is, or will be, changed or compared.
    pub(super) fn matters(&self, object: &Term) -> bool {
        self.names_objects && (self.printer.identity_of(object).is_some() || self.own_name(object).is_some())
    }

    /// What is spelled out may be changed in place, or be given a name.
    pub(super) fn note_datum(&mut self, datum: &Term) {
        self.printer.memo.holds_data |= self.is_of_a_step;
        self.is_passing |= self.printer.identity_of(datum).is_some() && self.own_name(datum).is_none();
    }

    /// A string or a bytevector that matters. A literal cannot be changed, so it is spelled as a copy of one.
    pub(super) fn text(&mut self, text: &Term, binders: &Binders) -> Result<Read, ReadError> {
        if let Some(read) = self.by_own_name(text, binders) {
            return read;
        }
        self.note_datum(text);
        let (literal, is_constant) = match text {
            Term::Str(text) => (Term::string(text.to_string()), text.is_constant),
            Term::Bytes(bytes) => (Term::constant_bytes(bytes.bytes.borrow().clone()), bytes.is_constant),
            _ => (text.clone(), true),
        };
        (!is_constant).then(|| self.object(&literal, binders)).flatten().unwrap_or(Ok(literal.into()))
    }

    fn survey(&mut self, datum: &Term) -> Result<DatumSurvey, ReadError> {
        let (mut survey, mut is_open) = (DatumSurvey::default(), HashMap::new());
        let quotes_compounds = !self.printer.cx.language.spellings.quotes_only_atoms;
        let mut pending = vec![(datum.clone(), false)];
        while let Some((term, is_leaving)) = pending.pop() {
            let Some(address) = term.address() else { continue };
            if is_leaving {
                let is_plain = |part: &Term| match part {
                    Term::Cons(_) | Term::Object(_) => {
                        part.address().is_some_and(|part| !survey.unquotable.contains(&part))
                    }
                    Term::Marker(_) => !self.printer.cx.language.has_definitions() || part.as_keyword().is_some(),
                    _ => (part.is_literal() && !self.matters(part)) || matches!(part, Term::Symbol(_) | Term::Empty),
                };
                if !quotes_compounds || is_record(&term) || !term.contents().iter().all(is_plain) {
                    survey.unquotable.insert(address);
                }
                is_open.insert(address, false);
            } else if let Some(&is_open) = is_open.get(&address) {
                if is_open && self.names_objects && self.own_name(&term).is_none() {
                    self.printer.name_cycle(&term);
                    survey.unquotable.insert(address);
                }
                survey.cyclic.extend((is_open && !self.names_objects).then_some((address, None)));
            } else {
                self.count()?;
                survey.unquotable.extend(self.matters(&term).then_some(address));
                self.note_datum(&term);
                is_open.insert(address, true);
                pending.push((term.clone(), true));
                let is_entered = !is_library_object(&term) && (pending.len() == 1 || self.own_name(&term).is_none());
                if is_entered {
                    pending.extend(term.contents().into_iter().map(|part| (part, false)));
                }
            }
        }
        Ok(survey)
    }

    fn spelled(
        &mut self,
        datum: &Term,
        is_quoted: bool,
        survey: &mut DatumSurvey,
        binders: &Binders,
    ) -> Result<Term, ReadError> {
        match self.by_own_name(datum, binders) {
            Some(read) => Ok(read?.term),
            None => self.unnamed(datum, is_quoted, survey, binders),
        }
    }

    fn unnamed(
        &mut self,
        datum: &Term,
        is_quoted: bool,
        survey: &mut DatumSurvey,
        binders: &Binders,
    ) -> Result<Term, ReadError> {
        self.count()?;
        if !is_quoted && survey.is_plain(datum) {
            let quote = self.free_name(self.printer.quote, false, binders)?.term;
            return Ok(value([quote, self.unnamed(datum, true, survey, binders)?]));
        }
        let next_label = survey.cyclic.values().flatten().count() as i64;
        let label = match datum.address().and_then(|at| survey.cyclic.get_mut(&at)) {
            Some(Some(label)) => return Ok(Term::list([Term::symbol(Symbol::LABEL), Term::Int(*label)])),
            Some(unused) => Some(*unused.insert(next_label)),
            None => None,
        };
        let term = deeper(|| self.compound(datum, is_quoted, survey, binders))?;
        Ok(label.map_or(term.clone(), |label| Term::list([Term::symbol(Symbol::LABEL), Term::Int(label), term])))
    }

    fn compound(
        &mut self,
        datum: &Term,
        is_quoted: bool,
        survey: &mut DatumSurvey,
        binders: &Binders,
    ) -> Result<Term, ReadError> {
        let (cx, spellings) = (self.printer.cx, &self.printer.cx.language.spellings);
        let drawings = cx.drawings.as_ref().filter(|_| is_record(datum));
        if let Some(atom) = drawings.and_then(|drawings| drawings.atom_for(datum, &cx.limits)) {
            return Ok(atom);
        }
        let (mut items, mut tail) = (datum.contents(), Term::Empty);
        let (maker, kind) = match datum {
            Term::Symbol(name) => return Ok(Term::Name(*name)),
            Term::Empty => return Ok(Term::Nil),
            Term::Cons(_) => {
                let list =
                    spellings.list.filter(|&list| Some(list) != spellings.pair && !self.printer.is_overridden(list));
                let nests = !is_quoted && list.is_none() && spellings.pair.is_some();
                tail = items.pop().unwrap_or_default();
                while let Term::Cons(next) = tail.clone()
                    && tail.address().is_some_and(|at| !survey.cyclic.contains_key(&at))
                    && self.own_name(&tail).is_none()
                    && !(nests && survey.is_plain(&tail))
                {
                    items.push(next.first());
                    tail = next.second();
                }
                if matches!(tail, Term::Empty) && !nests { (spellings.list, "list") } else { (spellings.pair, "pair") }
            }
            Term::Object(object) => match &object.kind {
                Kind::Vector => (spellings.vector, "vector"),
                Kind::Table(tag) => (None, tag.text()),
                Kind::Record(its) => (its.maker, its.name.text()),
                Kind::Type(its) => return self.name_of_type(datum, its.name, binders),
            },
            _ => {
                let read = self.data(datum, binders)?;
                survey.is_hidden |= read.hidden.is_some();
                return Ok(read.term);
            }
        };
        if maker.is_none() && !is_quoted {
            let read = self.opaque(datum, kind, binders)?;
            survey.is_hidden |= read.hidden.is_some();
            return Ok(read.term);
        }
        let items =
            items.iter().map(|item| self.spelled(item, is_quoted, survey, binders)).collect::<Result<Vec<_>, _>>()?;
        let is_dotted = kind == "pair" && matches!(datum, Term::Cons(_));
        let tail = if is_dotted { self.spelled(&tail, is_quoted, survey, binders)? } else { Term::Nil };
        let maker = maker.filter(|_| !is_quoted).map(|maker| match is_record(datum) {
            true => self.name_of_type(datum, maker, binders),
            false => Ok(self.languages_name(maker, binders)?.term),
        });
        Ok(match maker.transpose()? {
            Some(maker) if is_dotted => items.into_iter().rfold(tail, |tail, item| value([maker.clone(), item, tail])),
            Some(maker) => value([vec![maker], items].concat()),
            None if matches!(datum, Term::Object(_)) => value([vec![Term::symbol(Symbol::VECTOR)], items].concat()),
            None => Term::form(items.into_iter().map(|item| (item, Span::NONE)), tail, VALUE),
        })
    }

    /// The name for what the definition of a record's type has made as `name`.
    fn name_of_type(&mut self, record: &Term, name: Symbol, binders: &Binders) -> Result<Term, ReadError> {
        let name = match record {
            Term::Object(object)
                if let Kind::Record(its) | Kind::Type(its) = &object.kind
                    && its.definition.is_some() =>
            {
                self.printer.operation_name(its, name)
            }
            _ => (name, None),
        };
        Ok(self.mention(name, false, binders)?.term)
    }

    /// A datum that no function makes from its parts.
    fn opaque(&mut self, datum: &Term, kind: &str, binders: &Binders) -> Result<Read, ReadError> {
        if let Some(read) = self.object(datum, binders) {
            return read;
        }
        self.exact = false;
        let folded = self.folded(Origin::of(Symbol::new(kind), true), None);
        if self.wanted == Wanted::Surface { Err(ReadError::Hidden) } else { Ok(folded) }
    }
}

impl DatumSurvey {
    fn is_plain(&self, datum: &Term) -> bool {
        datum.address().map_or(matches!(datum, Term::Symbol(_) | Term::Empty), |at| !self.unquotable.contains(&at))
    }
}

fn is_record(term: &Term) -> bool {
    matches!(term, Term::Object(object) if !matches!(object.kind, Kind::Vector))
}
