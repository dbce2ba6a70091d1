//! Compiling one type rule or subtype rule.

use super::names::Names;
use super::reader::{Reader, Side};
use crate::language::annotate::{self, Purpose};
use crate::language::type_system::{
    Assumption, Inference, Metavariable, Repetition, Schema, SubtypeRule, TypePremise, TypeRule,
};
use crate::language::{Clause, Language, Pattern, Shape};
use crate::syntax::declaration::{self, Role, TypeRelation};
use crate::syntax::{Diagnostic, Spanned};
use crate::term::{Span, Symbol, Term};

pub fn typing(
    language: &Language,
    names: &mut Names,
    written: &declaration::WrittenInference,
) -> Result<TypeRule, Diagnostic> {
    let form = form(language, names, &written.left)?;
    let mut reader = RuleReader::new(language, names);
    reader.metavariables.extend(form.variables.iter().map(|variable| Metavariable {
        name: variable.name,
        class: variable.class,
        is_sequence: !variable.ellipses.is_empty(),
        is_matched: true,
    }));
    let result = reader.read(Sort::Type, &written.right)?;
    Ok(TypeRule { form, result, rule: reader.finish(written)? })
}

pub fn subtyping(
    language: &Language,
    names: &Names,
    written: &declaration::WrittenInference,
) -> Result<SubtypeRule, Diagnostic> {
    if let Some(premise) = written.premises.iter().find(|premise| premise.relation == TypeRelation::Has) {
        return Err(
            Diagnostic::invalid("a subtype rule is about types alone").at(premise.left.1, "expected `<:` after this")
        );
    }
    let mut reader = RuleReader::new(language, names);
    let lower = reader.read(Sort::TypePattern, &written.left)?;
    let upper = reader.read(Sort::TypePattern, &written.right)?;
    Ok(SubtypeRule { lower, upper, rule: reader.finish(written)? })
}

/// A form is matched as a sugar's use is: as syntax, with its subterms unexamined.
fn form(language: &Language, names: &mut Names, written: &Spanned<Term>) -> Result<Clause, Diagnostic> {
    let mut reader = Reader::new(names);
    let mut left = reader.read(Side::Left, written)?;
    if let Some(plug) = left.parts().into_iter().find(|part| matches!(part.shape, Shape::Plug(..))) {
        return Err(Diagnostic::invalid("a type rule cannot match a context").at(plug.span, "not allowed here"));
    }
    if let Some(nested) = reader.variables.iter().find(|variable| variable.ellipses.len() > 1) {
        return Err(
            Diagnostic::invalid("the form of a type rule cannot nest `...`").at(nested.span, "this is under two")
        );
    }
    let head = left.as_list().and_then(|list| list.items.first()).unwrap_or(&left).as_name();
    if let Some(sugar) = head.filter(|head| language.sugar_named.contains_key(head)) {
        return Err(Diagnostic::invalid(format!("`{sugar}` is a sugar, so its type rule is derived"))
            .at(left.span, "expected a form of the core"));
    }
    annotate::pattern(language, &mut left, Purpose::Sugar);
    let (premises, right, fresh) = Default::default();
    Ok(Clause { left, variables: reader.variables, equal: reader.equal, premises, right, fresh, opens: false })
}

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Term,
    Type,
    /// A side of a subtype rule, which binds its metavariables.
    TypePattern,
}

struct RuleReader<'r> {
    language: &'r Language,
    names: &'r Names,
    metavariables: Vec<Metavariable>,
    /// Each `...`, with the metavariables directly under it.
    repetitions: Vec<(Span, Vec<usize>)>,
    innermost: Option<Repetition>,
}

impl<'r> RuleReader<'r> {
    fn new(language: &'r Language, names: &'r Names) -> RuleReader<'r> {
        RuleReader { language, names, metavariables: Vec::new(), repetitions: Vec::new(), innermost: None }
    }

    fn finish(mut self, written: &declaration::WrittenInference) -> Result<Inference, Diagnostic> {
        let premises = written.premises.iter().map(|premise| self.premise(premise)).collect::<Result<_, _>>()?;
        let repetitions = (0..self.repetitions.len()).map(|one| self.leaders(one)).collect::<Result<_, _>>()?;
        let (name, unit) = (written.name, self.names.unit);
        Ok(Inference { name, unit, metavariables: self.metavariables, repetitions, premises })
    }

    /// The matched sequences under a `...`, or under another that shares a sequence of unknowns with it.
    fn leaders(&self, repetition: Repetition) -> Result<Vec<usize>, Diagnostic> {
        let sequences = |under: &[usize]| -> Vec<usize> {
            under.iter().copied().filter(|&index| self.metavariables[index].is_sequence).collect()
        };
        let (span, under) = &self.repetitions[repetition];
        let (mut reached, mut next) = (sequences(under), 0);
        while let Some(&index) = reached.get(next) {
            let shares = |under: &&Vec<usize>| !self.metavariables[index].is_matched && under.contains(&index);
            for other in self.repetitions.iter().map(|(_, under)| under).filter(shares).flat_map(|one| sequences(one)) {
                reached.extend((!reached.contains(&other)).then_some(other));
            }
            next += 1;
        }
        reached.retain(|&index| self.metavariables[index].is_matched);
        if reached.is_empty() {
            return Err(Diagnostic::invalid("nothing says how often this `...` repeats")
                .at(*span, "expected a metavariable that goes with one that the rule matches under `...`")
                .note("`_ ...` stands for any number of types"));
        }
        Ok(reached)
    }

    fn premise(&mut self, written: &declaration::WrittenTypePremise) -> Result<TypePremise, Diagnostic> {
        let declaration::WrittenTypePremise { relation, left, right, .. } = written;
        // The last `...` repeats the whole premise if that is about a sequence of terms, and otherwise the last `with`.
        let mut dots: Vec<usize> = written.assumptions.iter().map(|one| one.dots).collect();
        let lends = written.dots == 0 && dots.last().is_some_and(|&last| last > 0) && self.is_sequence(&left.0);
        dots.last_mut().into_iter().for_each(|last| *last -= usize::from(lends));
        let sort = if *relation == TypeRelation::Has { Sort::Term } else { Sort::Type };
        self.under(written.dots + usize::from(lends), left.1, |this, repetition| {
            let (left, right) = (this.read(sort, left)?, this.read(Sort::Type, right)?);
            let assumptions = written.assumptions.iter().zip(dots).map(|(one, dots)| this.assumption(one, dots));
            let assumptions = assumptions.collect::<Result<_, _>>()?;
            Ok(TypePremise { relation: *relation, left, right, assumptions, repetition })
        })
    }

    fn assumption(&mut self, written: &declaration::WrittenAssumption, dots: usize) -> Result<Assumption, Diagnostic> {
        let (name, span) = written.name;
        self.under(dots, span, |this, repetition| {
            let of_type = written.of_type.as_ref().map(|one| this.read(Sort::Type, one)).transpose()?;
            Ok(Assumption { name: this.name(Sort::Term, name, span)?, of_type, repetition })
        })
    }

    fn is_sequence(&self, term: &Term) -> bool {
        let mut bare = term.cells().filter(|cell| !cell.tail.as_pair().is_some_and(|next| is_ellipsis(&next.head)));
        self.metavariables.iter().any(|one| one.is_sequence && Some(one.name) == term.as_symbol())
            || bare.any(|cell| self.is_sequence(&cell.head))
    }

    /// Reads something that is followed by `dots` ellipses.
    fn under<T>(
        &mut self,
        dots: usize,
        span: Span,
        read: impl FnOnce(&mut Self, Option<Repetition>) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        if dots > 1 {
            return Err(
                Diagnostic::invalid("a type rule cannot repeat a repetition").at(span, "expected one `...` after this")
            );
        }
        let (outer, own) = (self.innermost, (dots == 1).then_some(self.repetitions.len()));
        self.repetitions.extend(own.map(|_| (span, Vec::new())));
        self.innermost = own.or(outer);
        let result = read(self, own);
        self.innermost = outer;
        result
    }

    fn read(&mut self, sort: Sort, (term, span): &Spanned<Term>) -> Result<Schema, Diagnostic> {
        match term {
            Term::Name(name) => self.name(sort, name.symbol(), *span),
            Term::Pair(cell) if cell.head.as_symbol() == Some(Symbol::CALL) => {
                self.braces(sort, &cell.tail, *span, false)
            }
            Term::Pair(_) if !term.is_list() => {
                Err(Diagnostic::invalid("a type rule cannot make a dotted list")
                    .at(*span, "expected a list without `.`"))
            }
            Term::Pair(_) | Term::Nil => self.list(sort, term, *span),
            atom => Ok(Schema::Atom(atom.clone())),
        }
    }

    fn list(&mut self, sort: Sort, list: &Term, span: Span) -> Result<Schema, Diagnostic> {
        let (mut items, mut cells) = (Vec::new(), list.cells().peekable());
        while let Some(cell) = cells.next() {
            let dots = std::iter::from_fn(|| cells.next_if(|next| is_ellipsis(&next.head))).count();
            let call = cell.head.as_pair().filter(|first| first.head.as_symbol() == Some(Symbol::CALL));
            items.push(match (cell.head.as_symbol().map(Symbol::text), call) {
                (Some("_"), _) if dots == 1 && sort != Sort::Term => Schema::Gap,
                (_, Some(call)) if dots == 0 => self.braces(sort, &call.tail, cell.span, true)?,
                _ => self.under(dots, cell.span, |this, repetition| {
                    let item = this.read(sort, &(cell.head.clone(), cell.span))?;
                    Ok(repetition.into_iter().fold(item, |item, one| Schema::Repeat(Box::new(item), one)))
                })?,
            });
        }
        let repeats = items.iter().filter(|item| matches!(item, Schema::Repeat(..) | Schema::Gap)).count();
        if sort == Sort::TypePattern && (repeats > 1 || (repeats == 1 && self.innermost.is_some())) {
            return Err(Diagnostic::invalid(
                "a side of a subtype rule has one `...` in a list, and none inside another",
            )
            .at(span, "this has more")
            .note("a premise can search a list: where (_ ... t1 _ ...) = (t2 ...)"));
        }
        Ok(Schema::List(items))
    }

    fn braces(&mut self, sort: Sort, contents: &Term, span: Span, in_a_list: bool) -> Result<Schema, Diagnostic> {
        let parts: Vec<_> = contents.cells().map(|cell| (cell.head.clone(), cell.span)).collect();
        let mut read = |part| self.read(sort, part).map(Box::new);
        match (parts.first().and_then(|(name, _)| name.as_symbol()).map(Symbol::text), &parts[..]) {
            (Some("literal"), [_, (name @ Term::Name(_), _)]) => Ok(Schema::Atom(name.clone())),
            (Some("skip"), [_, count]) if sort == Sort::Type && in_a_list => Ok(Schema::Skip(read(count)?)),
            (Some("open"), [_, binding, by]) if sort == Sort::Type => Ok(Schema::Open(read(binding)?, read(by)?)),
            _ => Err(Diagnostic::invalid("a type rule cannot make this call here")
                .at(span, "expected `{open TYPE TYPE}` as a type, `{skip NUMBER}` in one, or `{literal NAME}`")),
        }
    }

    fn name(&mut self, sort: Sort, name: Symbol, span: Span) -> Result<Schema, Diagnostic> {
        let class = self.names.metavariable(name).filter(|&class| self.language.role(class) != Some(Role::Display));
        let class = match (name.text(), class) {
            ("...", _) => {
                return Err(Diagnostic::invalid("`...` repeats what precedes it").at(span, "nothing precedes this"));
            }
            ("_", _) if sort != Sort::Term => return Ok(Schema::Any),
            (_, Some(class)) => class,
            (_, None) if sort == Sort::Term => return Ok(Schema::Atom(Term::symbol(name))),
            (_, None) => return self.constructor(name, span),
        };
        let is_repeated = self.innermost.is_some();
        let index = match self.metavariables.iter().position(|known| known.name == name) {
            Some(index) => index,
            None if sort == Sort::Term || self.language.is_term_class(class) => {
                return Err(Diagnostic::invalid(format!("the metavariable `{name}` is not bound by the rule's form"))
                    .at(span, "only a type can be left unknown"));
            }
            None => {
                let is_matched = sort == Sort::TypePattern;
                self.metavariables.push(Metavariable { name, class, is_sequence: is_repeated, is_matched });
                self.metavariables.len() - 1
            }
        };
        let known = &mut self.metavariables[index];
        if sort == Sort::Term && !known.is_matched {
            return Err(Diagnostic::invalid(format!("`{name}` is a type, and not a part of the rule's form"))
                .at(span, "expected a term"));
        }
        let disagrees = if sort == Sort::TypePattern {
            known.is_sequence != is_repeated
        } else {
            known.is_sequence && !is_repeated
        };
        if known.is_matched && disagrees {
            return Err(Diagnostic::invalid(format!("`{name}` is used under different numbers of `...`"))
                .at(span, "expected as many as where it is matched"));
        }
        // An unknown that is ever used outside `...` is the same type at every turn.
        known.is_sequence &= is_repeated;
        self.innermost.into_iter().for_each(|repetition| self.repetitions[repetition].1.push(index));
        Ok(Schema::Metavariable(index))
    }

    /// A name in a type must be in some grammar, or a typing mistake would silently make a new type.
    fn constructor(&self, name: Symbol, span: Span) -> Result<Schema, Diagnostic> {
        let classes = self.language.classes_of(Role::Plain).flat_map(|class| &self.language.class(class).productions);
        let known = classes.flat_map(|production| production.pattern.parts()).filter_map(Pattern::as_name);
        if known.clone().any(|known| known == name) {
            return Ok(Schema::Atom(Term::symbol(name)));
        }
        Err(Diagnostic::invalid(format!("`{name}` is not in the grammar of types"))
            .at(span, "expected a metavariable, or a name that a `types` declaration has")
            .suggest(name.text(), known.map(Symbol::text)))
    }
}

fn is_ellipsis(term: &Term) -> bool {
    term.as_symbol().is_some_and(|name| name.text() == "...")
}
