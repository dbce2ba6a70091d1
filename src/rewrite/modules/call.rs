//! The metalanguage's calls about names, files and the top level.

use super::evaluate::ToSyntax;
use super::walk::{respelled, starts_with_one_of, subforms};
use crate::language::TopCall;
use crate::rewrite::template::Instance;
use crate::rewrite::world::TriedPattern;
use crate::rewrite::{At, Body, GlobalContext, Matcher, Scrutinee, Sight};
use crate::syntax::{Diagnostic, Severity};
use crate::term::{Blame, Code, Meaning, ModuleId, Span, Symbol, Term, Top};

type CallResult = Result<Option<Term>, Diagnostic>;

impl<'s> Matcher<'s> {
    pub(in crate::rewrite) fn top_call(
        &mut self,
        call: TopCall,
        arguments: &[Scrutinee],
        instance: &Instance<'s>,
    ) -> Option<Scrutinee> {
        let followed: Vec<Scrutinee> = arguments.iter().map(|argument| self.follow(argument.clone())).collect();
        let is_unknown =
            call != TopCall::Advice && followed.iter().any(|one| matches!(one.at, At::Unknown | At::Schematic(_)));
        match (call, &followed[..]) {
            (TopCall::Own, [Scrutinee { term: Term::Cell(cell), at: At::Data(None), .. }])
                if !self.speculation.is_on =>
            {
                let copy = self.cx.own_cell(cell, self.places[0].scope.top());
                Some(copy.map_or_else(|| arguments[0].clone(), |copy| Scrutinee::data(Term::Cell(copy), None)))
            }
            (TopCall::Own, _) => Some(arguments[0].clone()),
            _ if is_unknown || (self.probes.assumed.is_some() && call != TopCall::Advice) => Some(Scrutinee::unknown()),
            (TopCall::TopLevel, _) => {
                let Term::Name(name) = self.flatten(arguments[0].clone()) else { return None };
                let (top, is_own) = (self.scope_of(&arguments[0]).top(), arguments.len() > 1);
                let cell = self.cx.top_level_cell(name, top, is_own).unwrap_or_else(|error| self.fail(error))?;
                Some(Scrutinee::data(Term::Cell(cell), None))
            }
            (TopCall::SyntaxObject, _) => {
                self.recorder.reusable = false;
                Some(Scrutinee::data(self.syntax_object(&arguments[0]), None))
            }
            (
                TopCall::FormsIn
                | TopCall::FormsOf
                | TopCall::SourceOf
                | TopCall::EvaluateForm
                | TopCall::Evaluate
                | TopCall::NewModule
                | TopCall::Run
                | TopCall::SameMeaning
                | TopCall::TriedPattern,
                _,
            ) => {
                // What these give depends on all that has been defined, so the step is planned afresh each time.
                self.recorder.reusable = false;
                let terms: Vec<Term> = followed.into_iter().map(|argument| self.term_of(argument)).collect();
                let result = self.run_time_call(call, &terms).unwrap_or_else(|error| self.fail(error))?;
                Some(Scrutinee::data(result, None))
            }
            _ => {
                let result = self.syntax_call(call, arguments, instance).unwrap_or_else(|error| self.fail(error))?;
                Some(self.scrutinee_of(result, instance))
            }
        }
    }

    fn syntax_call(&mut self, call: TopCall, arguments: &[Scrutinee], instance: &Instance) -> CallResult {
        let (cx, terms): (_, Vec<Term>) = (self.cx, arguments.iter().map(|one| self.flatten(one.clone())).collect());
        let span = arguments.first().map_or(instance.span, |first| first.span.or(instance.span));
        let scope = arguments.first().map_or(&self.places[0].scope, |first| self.scope_of(first)).clone();
        let names = |mut names: Vec<Symbol>| {
            names.sort_unstable_by_key(|name| name.text());
            Term::list(names.into_iter().map(Term::symbol))
        };
        let handle = |start: u32| Term::Int(start.into());
        Ok(match (call, &terms[..]) {
            (TopCall::Advice, [Term::Name(name)]) => Some(cx.advice(*name, &scope).map_or(Term::False, Term::string)),
            (TopCall::Identifier, [Term::Name(like), parts @ ..]) => {
                let spelling = match parts {
                    [Term::Name(only)] => only.symbol().as_written(),
                    _ => Symbol::new(&parts.iter().map(word).collect::<String>()),
                };
                // The language's own code may be partway through being loaded.
                if !scope.top().is_in_language() {
                    cx.load_name(cx.home_of(*like, scope.top().module), spelling)?;
                }
                Some(self.in_place_of(&arguments[0], Term::Name(like.respelled(spelling))))
            }
            (TopCall::IsBound, [Term::Name(name)]) => {
                cx.load_name(cx.home_of(*name, scope.top().module), name.symbol())?;
                let meaning = cx.meaning(&scope, *name);
                Some(Term::boolean(!matches!(meaning, Meaning::Free(_)) || cx.is_syntactic(&meaning)))
            }
            (TopCall::IsMain, _) => Some(Term::boolean(scope.top().module == Top::PROGRAM)),
            (TopCall::IsLibrary, [Term::Name(name)]) if cx.home_of(*name, scope.top().module) == Top::BASE => {
                Some(Term::True)
            }
            (TopCall::FormsAround, [_, heads]) => {
                let around = cx.forms_around(span.start).into_iter().filter(|form| starts_with_one_of(form, heads));
                Some(self.in_place_of(&arguments[0], Term::list(around.collect::<Vec<_>>())))
            }
            (TopCall::IsLibrary, _) => Some(Term::boolean(scope.top().is_library)),
            (TopCall::Subforms, [syntax, heads, barriers]) => {
                Some(self.in_place_of(&arguments[0], subforms(syntax, heads, barriers)))
            }
            (TopCall::Respell, [syntax, Term::Str(pattern), Term::Str(replacement)]) => {
                regex_lite::Regex::new(&pattern.to_string()).ok().map(|pattern| {
                    let term = respelled(syntax, &pattern, &replacement.to_string());
                    self.in_place_of(&arguments[0], term.unwrap_or_else(|| syntax.clone()))
                })
            }
            (TopCall::Definitions, [body]) => {
                let mut scan = Body::new(cx, &scope, 0);
                scan.scan(body, span)?;
                Some(Term::list(scan.defined.names.into_iter().map(Term::Name)))
            }
            (TopCall::Submodules, _) => Some(Term::list(cx.submodules.iter().map(Term::string))),
            (TopCall::ModuleOf, _) => Some(Term::Int(scope.top().module.into())),
            (TopCall::ErrorIn { is_syntax_error }, [_, words @ ..]) => {
                let severity = if is_syntax_error { Severity::Invalid } else { Severity::Failed };
                let message = words.iter().map(word).collect::<Vec<_>>().join(" ");
                return Err(Diagnostic::new(severity, message).at(span, "here"));
            }
            (TopCall::ReadFile, [Term::Str(path), folds_case @ ..]) => {
                Some(cx.terms_in_file(&path.to_string(), matches!(folds_case, [Term::True]), span)?)
            }
            (TopCall::File, [Term::Str(path)]) => Some(handle(cx.file(&path.to_string(), span)?.source.start)),
            (TopCall::FindFile, [Term::Str(path)]) => {
                cx.find_file(&path.to_string(), span).map(|file| handle(file.source.start))
            }
            (TopCall::Exports, [library]) => {
                cx.exports(library, span)?.map(|all| Term::list(all.into_iter().map(Term::symbol)))
            }
            (TopCall::Defined, _) => {
                Some(Term::list(cx.world.modules.borrow().defined(scope.top().module).into_iter().map(Term::symbol)))
            }
            (TopCall::DefinedWith, [Term::Name(name)]) => {
                Some(names(cx.world.modules.borrow().defined_with(&cx.meaning(&scope, *name))))
            }
            _ => None,
        })
    }

    /// New syntax, in the scope of some that was written.
    fn in_place_of(&mut self, written: &Scrutinee, term: Term) -> Term {
        let position = self.new_root();
        self.piece(Scrutinee { term, position, sight: Sight::Syntax, ..written.clone() })
    }

    fn run_time_call(&self, call: TopCall, arguments: &[Term]) -> CallResult {
        let cx = self.cx;
        let place = |place: &i64| {
            let blame = Blame(*place as u64);
            cx.sources.term_at(blame.library()).or(cx.sources.term_at(blame.user()))
        };
        let module = |module: &Term| match module {
            &Term::Int(module) => ModuleId::try_from(module).ok(),
            _ => Some(Top::PROGRAM),
        };
        Ok(match (call, arguments) {
            (TopCall::FormsIn, [Term::Str(path), Term::Int(at)]) => {
                Some(cx.forms_to_load(&path.to_string(), place(at))?)
            }
            (TopCall::FormsIn, [file, Term::Int(at)]) => {
                cx.file_known_as(file).map(|file| cx.form_numbers(&file, place(at))).transpose()?
            }
            (TopCall::FormsOf, [Term::Str(name), Term::Str(text)]) => {
                Some(cx.forms_of_text(&name.to_string(), text.to_string())?)
            }
            (TopCall::SourceOf, [file]) => {
                let source = cx.file_known_as(file).map(|file| file.source.clone()).or_else(|| cx.program.clone());
                source.map(|source| Term::data_list([&source.name, &source.text].map(Term::string), Term::Empty))
            }
            (TopCall::EvaluateForm, [Term::Int(start), within]) => {
                let found = u32::try_from(*start).ok().and_then(|start| cx.form_at(start)).zip(module(within));
                found.map(|((form, span), module)| cx.evaluands(&form, span, module)).transpose()?
            }
            (TopCall::Evaluate, [datum, within, Term::Int(at), checks]) => {
                let span: Span = place(at);
                let form = ToSyntax { limits: &cx.limits, span, room: cx.limits.size }.convert(datum)?;
                let evaluands = if matches!(checks, Term::False) {
                    GlobalContext::evaluands
                } else {
                    GlobalContext::checked_evaluands
                };
                module(within).map(|module| evaluands(cx, &form, span, module)).transpose()?
            }
            (TopCall::NewModule, _) => {
                Some(Term::Int(cx.new_module(cx.language.dialect(cx.language.main_dialect))?.into()))
            }
            (TopCall::Run, [term]) => Some(cx.for_library().run(Code::top(term.clone(), Span::NONE))?),
            (TopCall::SameMeaning, [a, b]) => cx.mean_the_same(a, b).map(Term::boolean),
            (TopCall::TriedPattern, [subject, pattern, literals, chosen]) => {
                let (pattern, literals, was_chosen) =
                    (pattern.clone(), literals.clone(), !matches!(chosen, Term::False));
                cx.note_pattern(subject, TriedPattern { pattern, literals, was_chosen });
                Some(chosen.clone())
            }
            _ => None,
        })
    }
}

/// A string's text, and anything else as it is written.
fn word(term: &Term) -> String {
    match term {
        Term::Str(text) => text.to_string(),
        Term::Name(name) => name.symbol().text().to_owned(),
        syntax => syntax.excerpt(),
    }
}
