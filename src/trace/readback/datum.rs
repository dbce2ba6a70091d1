//! Data as a program that would make it: quoted if it can be, and otherwise by the language's spellings.

use hashbrown::{HashMap, HashSet};

use super::variables::Binders;
use super::{Read, Readback, Stop, Wanted};
use crate::term::{Ident, Kind, Origin, Span, Stamp, Symbol, Term, deeper};

/// What one datum holds.
#[derive(Default)]
struct Survey {
    /// The parts that hold themselves, and the labels of those that have been spelled.
    cyclic: HashMap<usize, Option<i64>>,
    /// The parts that hold something that quotation cannot spell.
    unquotable: HashSet<usize>,
    is_hidden: bool,
}

impl Readback<'_, '_> {
    pub(super) fn datum(&mut self, datum: &Term, binders: &Binders) -> Result<Read, Stop> {
        let mut survey = self.survey(datum)?;
        let term = self.spelled(datum, false, &mut survey, binders)?;
        Ok(Read { hidden: survey.is_hidden.then_some(None), ..term.into() })
    }

    fn survey(&mut self, datum: &Term) -> Result<Survey, Stop> {
        let (mut survey, mut is_open) = (Survey::default(), HashMap::new());
        let mut pending = vec![(datum.clone(), false)];
        while let Some((term, is_leaving)) = pending.pop() {
            let Some(address) = term.address() else { continue };
            if is_leaving {
                let is_plain = |part: &Term| match part {
                    Term::Cons(_) | Term::Object(_) => {
                        part.address().is_some_and(|part| !survey.unquotable.contains(&part))
                    }
                    _ => part.is_literal() || matches!(part, Term::Symbol(_) | Term::Empty),
                };
                if is_record(&term) || !term.contents().iter().all(is_plain) {
                    survey.unquotable.insert(address);
                }
                is_open.insert(address, false);
            } else if let Some(&is_open) = is_open.get(&address) {
                survey.cyclic.extend(is_open.then_some((address, None)));
            } else {
                self.count()?;
                is_open.insert(address, true);
                pending.push((term.clone(), true));
                pending.extend(term.contents().into_iter().map(|part| (part, false)));
            }
        }
        Ok(survey)
    }

    fn spelled(&mut self, datum: &Term, is_quoted: bool, survey: &mut Survey, binders: &Binders) -> Result<Term, Stop> {
        self.count()?;
        let is_plain = datum
            .address()
            .map_or(matches!(datum, Term::Symbol(_) | Term::Empty), |at| !survey.unquotable.contains(&at));
        if is_plain && !is_quoted {
            let quote = self.free_name(Symbol::new("quote"), false, binders)?.term;
            return Ok(Term::list([quote, self.spelled(datum, true, survey, binders)?]));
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
        survey: &mut Survey,
        binders: &Binders,
    ) -> Result<Term, Stop> {
        let spellings = &self.printer.setup.language.spellings;
        let (mut items, mut tail) = (datum.contents(), Term::Empty);
        let (maker, kind) = match datum {
            Term::Symbol(name) => return Ok(Term::Name(*name)),
            Term::Empty => return Ok(Term::Nil),
            Term::Cons(_) => {
                tail = items.pop().unwrap_or_default();
                while let Term::Cons(next) = tail.clone()
                    && tail.address().is_some_and(|at| !survey.cyclic.contains_key(&at))
                {
                    items.push(next.first());
                    tail = next.second();
                }
                if matches!(tail, Term::Empty) { (spellings.list, "list") } else { (spellings.pair, "pair") }
            }
            Term::Object(object) => match &object.kind {
                Kind::Vector => (spellings.vector, "vector"),
                Kind::Record(its_type) => (its_type.maker, its_type.name.text()),
                Kind::Type(its_type) => return Ok(self.free_name(its_type.name, false, binders)?.term),
            },
            _ => {
                let read = self.data(datum, binders)?;
                survey.is_hidden |= read.hidden.is_some();
                return Ok(read.term);
            }
        };
        if maker.is_none() && !is_quoted {
            (self.exact, survey.is_hidden) = (false, true);
            let opaque = self.folded(Origin::of(Symbol::new(kind), true), None).term;
            return if self.wanted == Wanted::Surface { Err(Stop::Hidden) } else { Ok(opaque) };
        }
        let items =
            items.iter().map(|item| self.spelled(item, is_quoted, survey, binders)).collect::<Result<Vec<_>, _>>()?;
        let is_dotted = !matches!(tail, Term::Empty);
        let tail = if is_dotted { self.spelled(&tail, is_quoted, survey, binders)? } else { Term::Nil };
        let maker = maker.filter(|_| !is_quoted).map(|maker| match is_record(datum) {
            true => self.free_name(maker, false, binders),
            false => self.preludes_name(Ident::plain(maker), binders),
        });
        Ok(match maker.transpose()? {
            Some(maker) if is_dotted => {
                items.into_iter().rfold(tail, |tail, item| Term::list([maker.term.clone(), item, tail]))
            }
            Some(maker) => Term::list([vec![maker.term], items].concat()),
            None if matches!(datum, Term::Object(_)) => {
                Term::list([vec![Term::symbol(Symbol::VECTOR)], items].concat())
            }
            None => Term::form(items.into_iter().map(|item| (item, Span::NONE)), tail, Stamp::WRITTEN),
        })
    }
}

fn is_record(term: &Term) -> bool {
    matches!(term, Term::Object(object) if !matches!(object.kind, Kind::Vector))
}
