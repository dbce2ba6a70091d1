//! Finding a program's files, telling which variant each is in, and reading its forms.

use std::rc::Rc;

use crate::language::concrete::ConcreteSyntax;
use crate::language::{Dialect, SourcePath, VariantContent};
use crate::rewrite::template::Instance;
use crate::rewrite::world::ProgramFile;
use crate::rewrite::{GlobalContext, Matcher, Sight};
use crate::syntax::{Diagnostic, FirstTerm, Host, ReaderOptions, Source, Spanned, first_term, lang_line, parse_with};
use crate::term::{ModuleId, Origin, Scope, Span, Stamp, Term, Top};

type Forms = Vec<Spanned<Term>>;

/// A longer text is not searched for a header, since that reads its first form once more, and under no limits.
const MAX_HEADED: usize = 1 << 20;

impl GlobalContext {
    /// The file at a path that is relative to the source which `span` is in.
    pub(super) fn file(&self, path: &str, span: Span) -> Result<Rc<ProgramFile>, Diagnostic> {
        self.file_at(self.location_of(span).beside(path), &self.services, span)
    }

    /// The first file at a path: beside the source of `span`, beside the program, on the search path, or built in.
    pub(super) fn find_file(&self, path: &str, span: Span) -> Option<Rc<ProgramFile>> {
        let program = self.program.as_ref().map(|source| SourcePath::Host(source.name.clone().into()));
        let here = Some(self.location_of(span)).filter(|here| matches!(here, SourcePath::Host(_)));
        let is_built_in = here.is_none();
        let near = here.into_iter().chain(program).map(|file| file.beside(path));
        let elsewhere = near.chain(self.library_path.iter().map(|folder| SourcePath::Host(folder.join(path))));
        let mut all = elsewhere.filter(|_| !is_built_in).chain(SourcePath::in_stdlib(path));
        all.find_map(|location| self.file_at(location, &*self.host(), span).ok())
    }

    fn file_at(&self, location: SourcePath, host: &dyn Host, span: Span) -> Result<Rc<ProgramFile>, Diagnostic> {
        let file = location.read(host, span)?;
        self.world.files.borrow_mut().add(location, file, &self.sources)
    }

    pub(super) fn location_of(&self, span: Span) -> SourcePath {
        let source = self.sources.containing(span);
        match source.as_ref().and_then(|source| self.world.files.borrow().at(source.start)) {
            Some(file) => file.location.clone(),
            None => SourcePath::Host(source.map(|source| source.name.clone().into()).unwrap_or_default()),
        }
    }

    /// The file that a metafunction knows by this number.
    pub(super) fn file_known_as(&self, handle: &Term) -> Option<Rc<ProgramFile>> {
        let &Term::Int(start) = handle else { return None };
        self.world.files.borrow().at(start.try_into().ok()?)
    }

    /// What a file's `#lang` line or its header asks for, if it has one.
    pub fn variant_of(&self, source: &Source) -> Result<Option<&VariantContent>, Diagnostic> {
        if self.language.syntax.is_some() {
            return Ok(None);
        }
        if let Some((name, span)) = lang_line(source) {
            return self.language.variant(name, source, span).map(Some);
        }
        let Some(header) = self.language.spellings.header.filter(|_| source.text.len() < MAX_HEADED) else {
            return Ok(None);
        };
        let FirstTerm::Read(first, length) = first_term(source.text.clone(), &mut ReaderOptions::LENIENT.clone(), 99)
        else {
            return Ok(None);
        };
        let start = Span::new(source.start, source.start);
        let Some(found) = self.apply_to_forms(header, &[(first, Span::NONE)], Top::BASE, Span::NONE)? else {
            return Ok(None);
        };
        let is_alone = || {
            matches!(
                first_term(source.text[length..].to_owned(), &mut ReaderOptions::LENIENT.clone(), 99),
                FirstTerm::Absent
            )
        };
        match found.first().and_then(|(name, span)| Some((name.as_symbol()?, *span))).filter(|_| is_alone()) {
            // `first_term` counts places from 1.
            Some((name, span)) => {
                let span = if span == Span::NONE {
                    start
                } else {
                    Span::new(span.start + source.start - 1, span.end + source.start - 1)
                };
                self.language.variant(name.text(), source, span).map(Some)
            }
            None => Ok(None),
        }
    }

    /// The dialect that a file names, or else `otherwise`.
    pub(super) fn dialect_of(&self, source: &Source, otherwise: ModuleId) -> Result<&Dialect, Diagnostic> {
        let Some(VariantContent::Dialect(location, identity)) = self.variant_of(source)? else {
            return Ok(self.language.dialect(otherwise));
        };
        self.language.dialect_in(identity).ok_or_else(|| not_loaded(location, &source.name))
    }

    /// The forms of a prelude or an included file, which is in the language's syntax only if it has its extension.
    pub fn parse_file(&self, source: &Source, options: &ReaderOptions) -> Result<Forms, Diagnostic> {
        match self.language.syntax_of(&source.name) {
            Some(syntax) => self.parse_by(syntax, source),
            None => parse_with(source, &self.limits, options),
        }
    }

    fn parse_by(&self, syntax: &ConcreteSyntax, source: &Source) -> Result<Forms, Diagnostic> {
        let parsed = crate::parse::program(&self.language, syntax, source, &self.limits)?;
        self.sources.note_phrases(&parsed.phrases);
        Ok(parsed.forms)
    }

    /// The forms whose text holds an offset, outermost first.
    pub fn forms_around(&self, offset: u32) -> Vec<Term> {
        let Some(source) = self.sources.containing(Span::new(offset, offset + 1)) else { return Vec::new() };
        if self.world.read_again.borrow().0 != source.start {
            let forms = self.forms_in(&source, self.language.dialect(self.language.main_dialect));
            self.world.read_again.replace((source.start, forms.unwrap_or_default()));
        }
        let (_, forms) = &*self.world.read_again.borrow();
        let holds = |span: Span| (span.start..span.end).contains(&offset);
        let outermost = forms.iter().find(|(_, span)| holds(*span)).map(|(form, _)| form);
        let around = std::iter::successors(outermost, |form| {
            Some(&form.cells().find(|cell| holds(cell.span) && cell.head.as_pair().is_some())?.head)
        });
        around.cloned().collect()
    }

    /// A file's forms, without its header.
    pub fn forms_in(&self, source: &Source, dialect: &Dialect) -> Result<Forms, Diagnostic> {
        if let Some(syntax) = &self.language.syntax {
            let forms = self.parse_by(syntax, source)?;
            if let Some(checker) = self.language.spellings.checker.filter(|_| !source.is_built_in()) {
                self.apply_to_forms(checker, &forms, Top::PROGRAM, Span::NONE)?;
            }
            return Ok(forms);
        }
        let forms = parse_with(source, &self.limits, &dialect.reader)?;
        let Some(header) = self.language.spellings.header.filter(|_| dialect.module != Top::BASE) else {
            return Ok(forms);
        };
        let found = self.apply_to_forms(header, &forms, Top::BASE, Span::NONE)?;
        Ok(found
            .filter(|found| !found.is_empty())
            .map_or(forms, |found| placed(&found[1..], Span::new(source.start, source.start))))
    }

    /// The same, for a file that is read once however often it is asked for.
    pub(super) fn forms_of(&self, file: &ProgramFile, otherwise: ModuleId) -> Result<Rc<[Spanned<Term>]>, Diagnostic> {
        if let Some(forms) = file.forms.get() {
            return Ok(forms.clone());
        }
        let forms = self.forms_in(&file.source, self.dialect_of(&file.source, otherwise)?)?;
        Ok(file.forms.get_or_init(|| forms.into()).clone())
    }

    /// The language files that some forms need and the language lacks: those that they require, and the dialects of the
    /// files that they require, at any depth. A file in such a dialect can be searched only once that is loaded.
    pub fn missing_dialects(&self, forms: &[Spanned<Term>], source: &Source) -> Result<Vec<SourcePath>, Diagnostic> {
        let (mut missing, mut seen) = (Vec::new(), hashbrown::HashSet::new());
        let mut pending = self.required_by(forms, source)?;
        while let Some(file) = pending.pop() {
            let needed = match file.location.is_language_file() {
                true => Some((&file.location, &file.identity)),
                false if let Some(VariantContent::Dialect(location, identity)) = self.variant_of(&file.source)? => {
                    Some((location, identity))
                }
                false => None,
            };
            match needed.filter(|(_, identity)| self.language.dialect_in(identity).is_none()) {
                Some((location, _)) => missing.push(location.clone()),
                None if !file.location.is_language_file() && seen.insert(file.source.start) => {
                    pending.extend(self.required_by(&self.forms_of(&file, Top::BASE)?, &file.source)?);
                }
                None => {}
            }
        }
        missing.reverse();
        Ok(missing)
    }

    fn required_by(&self, forms: &[Spanned<Term>], source: &Source) -> Result<Vec<Rc<ProgramFile>>, Diagnostic> {
        let Some(needs) = self.language.spellings.needs else { return Ok(Vec::new()) };
        let handles = self.apply_to_forms(needs, forms, Top::BASE, Span::new(source.start, source.start))?;
        Ok(handles.iter().flatten().filter_map(|(handle, _)| self.file_known_as(handle)).collect())
    }

    /// The forms to run for those that were entered at a prompt.
    pub fn as_entered(&self, forms: &[Spanned<Term>]) -> Result<Forms, Diagnostic> {
        let Some(entry) = self.language.spellings.entry else { return Ok(forms.to_vec()) };
        let entered = self.apply_to_forms(entry, forms, Top::PROGRAM, Span::NONE)?;
        Ok(entered.map_or_else(|| forms.to_vec(), |entered| placed(&entered, Span::NONE)))
    }

    /// The list that a metafunction gives for some top-level forms of a module, if it is defined for them.
    pub(super) fn apply_to_forms(
        &self,
        function: usize,
        forms: &[Spanned<Term>],
        module: ModuleId,
        span: Span,
    ) -> Result<Option<Forms>, Diagnostic> {
        let mut matcher = Matcher::of_syntax(self, Scope::of_top(Top { module, ..Top::NONE }, 0));
        matcher.next_mark = 0;
        let mut rest = matcher.enter(matcher.root(&Term::form(forms.iter().cloned(), Term::Nil, Stamp::WRITTEN), span));
        let arguments: Vec<_> = std::iter::from_fn(|| matcher.pop(&mut rest)).collect();
        let instance = Instance::new(&[], 0, Origin::USER, span, Sight::Syntax);
        let result = matcher.call_function(&self.language.functions[function], &arguments, &instance);
        let result = result.map(|result| matcher.flatten(result));
        let elements = result.map(|list| list.cells().map(|cell| (cell.head.clone(), cell.span)).collect());
        matcher.error.map_or(Ok(elements), Err)
    }
}

/// Definitions and errors are known by place, so a form that a metafunction made takes that of its first written part.
pub(super) fn placed(forms: &[Spanned<Term>], start: Span) -> Forms {
    fn first_place(term: &Term) -> Option<Span> {
        term.cells()
            .find_map(|cell| Some(cell.span).filter(|&span| span != Span::NONE).or_else(|| first_place(&cell.head)))
    }
    let place = |form: &Term, span: Span| if span == Span::NONE { first_place(form).unwrap_or(start) } else { span };
    forms.iter().map(|(form, span)| (form.clone(), place(form, *span))).collect()
}

pub(super) fn not_loaded(dialect: &SourcePath, file: &str) -> Diagnostic {
    Diagnostic::invalid(format!("{file} needs the dialect {}, which this program has not loaded", dialect.name()))
        .note("a file in another dialect can be required only from the top level of a program that has a `#lang` line")
}
