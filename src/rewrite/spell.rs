//! Calling the metafunctions by which a language spells state and programs.

use super::modules::ToSyntax;
use super::template::Instance;
use super::{At, GlobalContext, Matcher, Mode, Scrutinee, Sight};
use crate::language::Phrase;
use crate::term::{Code, Env, Ident, Origin, Span, Stamp, Term, deeper};

impl GlobalContext {
    /// What a `spell` declaration's metafunction gives, if it has a clause for these terms. The result is plain syntax
    /// around the arguments' parts. Each name that a template wrote is given to `respell`.
    pub fn spell(&self, phrase: Phrase, arguments: &[Term], respell: &dyn Fn(Ident) -> Ident) -> Option<Term> {
        let function = &self.language.functions[self.language.spellings.function(phrase)?];
        let code = Code::top(Term::Nil, Span::NONE);
        let mut matcher = Matcher::of_run(self, (&code, true), &Env::default(), &[], &[]);
        matcher.mode = Mode::Literal;
        let arguments: Vec<_> = arguments.iter().map(|term| Scrutinee::data(term.clone(), None)).collect();
        let instance = Instance::new(&[], 0, Origin::USER, Span::NONE, Sight::Value);
        let result = matcher.call_function(function, &arguments, &instance)?;
        Some(matcher.spelled(result, respell))
    }

    /// `spell`, for terms that have been read back and are only to be printed.
    pub fn respell(&self, phrase: Phrase, arguments: &[Term]) -> Option<Term> {
        self.spell(phrase, arguments, &|name| Ident::plain(name.symbol()))
    }

    /// The syntax that spells a datum, unless that is too large.
    pub fn syntax_of(&self, datum: &Term) -> Option<Term> {
        ToSyntax { limits: &self.limits, span: Span::NONE, room: self.limits.size }.convert(datum).ok()
    }
}

impl Matcher<'_> {
    fn spelled(&mut self, result: Scrutinee, respell: &dyn Fn(Ident) -> Ident) -> Term {
        match (&result.at, &result.term) {
            (At::Template, Term::Pair(_)) => {
                let (mut rest, mut items) = (self.enter(Scrutinee { indirect: true, ..result }), Vec::new());
                while let Some(item) = self.pop(&mut rest) {
                    items.push((deeper(|| self.spelled(item, respell)), Span::NONE));
                }
                let tail = if matches!(rest.term, Term::Nil) { Term::Nil } else { self.spelled(rest, respell) };
                Term::form(items, tail, Stamp::WRITTEN)
            }
            (At::Template, &Term::Name(name)) => Term::Name(respell(name)),
            (At::Template | At::Data(_), _) | (_, Term::Nil) => result.term,
            _ => self.term_of(result),
        }
    }
}
