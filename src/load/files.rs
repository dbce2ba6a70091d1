//! Finding a language's files, and those that they extend.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::language::{Language, SourcePath, Unit, Variant, VariantContent, built_in};
use crate::syntax::declaration::{Declaration, Role};
use crate::syntax::{Diagnostic, File, Host, NoHost, Source, Sources, Spanned, if_flags, parse_declarations};
use crate::term::{ModuleId, Span, Term, Top};

pub struct Loader {
    /// Every text read so far, which an error's spans point into.
    pub sources: Sources,
    host: Rc<dyn Host>,
    units: Vec<Unit>,
    /// The files whose `extends` are being followed.
    unfinished: Vec<(PathBuf, String)>,
    /// The dialect that programs are in.
    main: ModuleId,
    dialects: ModuleId,
    repeats_from: u16,
}

impl Loader {
    pub fn new(host: Rc<dyn Host>) -> Loader {
        let (sources, units, unfinished) = Default::default();
        Loader { sources, host, units, unfinished, main: Top::BASE, dialects: 0, repeats_from: 0 }
    }

    /// A loader whose declarations will add to `language`.
    pub fn extending(language: &Language, host: Rc<dyn Host>) -> Loader {
        Loader {
            sources: language.sources.clone(),
            units: language.units.clone(),
            main: language.main_dialect,
            dialects: language.dialects.len() as ModuleId - 1,
            repeats_from: language.repeats_from,
            ..Loader::new(host)
        }
    }

    /// A built-in language or a variant of one, or else the file of that name.
    pub fn load(&mut self, name: &str) -> Result<Language, Diagnostic> {
        let is_built_in = built_in().any(|(known, _)| known == name);
        // A path such as `/dev/stdin` can be read only once, so it is not tried.
        let is_a_path = name.contains(['.', '\\']) || name.starts_with('/');
        let is_a_file = !is_built_in && (is_a_path || self.host.read_source(Path::new(name)).is_ok());
        if !is_built_in
            && !is_a_file
            && let Some((language, content)) = built_in_variant(name)
        {
            return self.load_variant(&language, content);
        }
        let is_a_file = is_a_file || (name.contains('/') && SourcePath::in_stdlib(format!("{name}.lang")).is_none());
        let location = if is_a_file { SourcePath::Host(name.into()) } else { self.built_in(name, Span::NONE)? };
        self.main = self.add_file(&location, Top::BASE, Span::NONE)?;
        self.finish()
    }

    fn load_variant(&mut self, language: &Language, content: VariantContent) -> Result<Language, Diagnostic> {
        *self = Loader::extending(language, self.host.clone());
        match content {
            VariantContent::Nothing => {}
            VariantContent::Prelude(prelude) => self.units.push(Unit { preludes: vec![prelude], ..Unit::default() }),
            VariantContent::Dialect(path, _) => self.main = self.add_file(&path, Top::BASE, Span::NONE)?,
        }
        self.finish()
    }

    /// A language file's text.
    pub fn load_text(&mut self, name: &str, text: &str) -> Result<Language, Diagnostic> {
        let file = File { identity: name.into(), text: text.to_owned() };
        self.main = self.add(&SourcePath::Host(name.into()), file, Top::BASE, Span::NONE)?;
        self.finish()
    }

    /// `language` with the dialect of a program, if that is to change, and those of the files that it requires.
    pub fn with_dialects(
        language: &Language,
        (sources, host): (&Sources, Rc<dyn Host>),
        main: Option<&SourcePath>,
        others: &[SourcePath],
    ) -> Result<Language, Diagnostic> {
        // Syntax that has run remembers the ids of the ellipses that it matched, so none is used again.
        let repeats_from = language.last_repeat;
        let mut loader = Loader { sources: sources.clone(), repeats_from, ..Loader::extending(language, host) };
        if let Some(location) = main {
            loader.main = loader.add_file(location, Top::BASE, Span::NONE)?;
        }
        others.iter().try_for_each(|location| loader.add_file(location, Top::BASE, Span::NONE).map(drop))?;
        loader.finish()
    }

    /// Further declarations. A rule or clause among them replaces an earlier one that would hide it.
    pub fn declare(&mut self, name: &str, text: &str) -> Result<Language, Diagnostic> {
        let declarations = parse_declarations(&*self.sources.add(name, text)?)?;
        self.declare_parsed(name, declarations)
    }

    /// `declare`, for declarations that are already values.
    pub fn declare_parsed(
        &mut self,
        name: &str,
        declarations: Vec<Spanned<Declaration>>,
    ) -> Result<Language, Diagnostic> {
        if matches!(declarations.first(), Some((Declaration::Language(_), _))) {
            self.units.clear();
            (self.main, self.dialects) = (Top::BASE, 0);
        }
        let new = self.follow_extends(&SourcePath::Host(name.into()), self.main, declarations)?;
        self.main = new.module;
        // What is typed in a row is one file, so that a grammar may name a class that comes later.
        let earlier = self.units.pop_if(|last| last.replaces && last.module == new.module).unwrap_or_default();
        self.units.push(Unit {
            identity: None,
            declarations: [earlier.declarations, new.declarations].concat().into(),
            preludes: [earlier.preludes, new.preludes].concat(),
            variants: [earlier.variants, new.variants].concat(),
            autoloads: [earlier.autoloads, new.autoloads].concat(),
            parents: [earlier.parents, new.parents].concat(),
            module: new.module,
            replaces: true,
        });
        self.finish()
    }

    /// The language without its contexts, and with one rule in place of its own. That rule matches no term: it only
    /// names the steps of an outside core.
    pub fn for_an_outside_core(&mut self) -> Result<Language, Diagnostic> {
        let says_how_to_step = |declaration: &Declaration| match declaration {
            Declaration::Grammar(grammar) => grammar.role == Role::Contexts,
            other => matches!(other, Declaration::Rule { .. }),
        };
        for unit in &mut self.units {
            unit.declarations = unit.declarations.iter().filter(|(one, _)| !says_how_to_step(one)).cloned().collect();
        }
        self.declare("<--core>", "rule core #!outside --> #!outside")
    }

    /// The language with its display grammar replaced by the one in a file.
    pub fn filter(&mut self, path: &Path) -> Result<Language, Diagnostic> {
        let file = SourcePath::Host(path.into()).read(&*self.host, Span::NONE)?;
        let mut declarations = parse_declarations(&*self.sources.add(&path.to_string_lossy(), &file.text)?)?;
        declarations
            .retain(|(declaration, _)| !matches!(declaration, Declaration::Language(_) | Declaration::Extends(_)));
        let role = |(declaration, _): &Spanned<Declaration>| match declaration {
            Declaration::Grammar(grammar) => Some(grammar.role),
            _ => None,
        };
        if let Some((_, span)) = declarations.iter().find(|one| !matches!(role(one), Some(Role::Display | Role::Plain)))
        {
            return Err(
                Diagnostic::invalid("a filter cannot change the language").at(*span, "expected `display` or `class`")
            );
        }
        if !declarations.iter().any(|one| role(one) == Some(Role::Display)) {
            let error = Diagnostic::invalid(format!("{} has no display grammar", path.display()));
            return Err(error.note("expected a declaration such as: display d ::= sugar | v"));
        }
        for unit in &mut self.units {
            unit.declarations =
                unit.declarations.iter().filter(|one| role(one) != Some(Role::Display)).cloned().collect();
        }
        self.units.push(Unit { declarations: declarations.into(), module: self.main, ..Unit::default() });
        self.finish()
    }

    fn finish(&mut self) -> Result<Language, Diagnostic> {
        super::compile(self.sources.clone(), std::mem::take(&mut self.units), self.main, self.repeats_from)
    }

    fn built_in(&self, name: &str, span: Span) -> Result<SourcePath, Diagnostic> {
        SourcePath::in_stdlib(format!("{name}.lang")).ok_or_else(|| {
            let names: Vec<&str> = built_in().map(|(name, _)| name).collect();
            let error = Diagnostic::invalid(format!("there is no built-in language `{name}`"));
            let variants = built_in_languages().flat_map(|language| language.variant_names());
            let error = error.at(span, "a file's path goes in double quotes");
            let error = error.suggest(name, names.iter().copied().chain(variants));
            let variant = built_in_variant(name)
                .map(|(language, _)| format!("a program in `{}` may start with `#lang {name}`", language.name));
            let file = self
                .host
                .read_source(Path::new(&format!("{name}.lang")))
                .ok()
                .map(|_| format!("there is a file `{name}.lang`"));
            let error = variant.into_iter().chain(file).fold(error, Diagnostic::note);
            error.note(format!(
                "the built-in languages are {}{}",
                names.join(", "),
                if_flags("; `treacle langs` also lists their variants")
            ))
        })
    }

    fn add_file(&mut self, location: &SourcePath, module: ModuleId, span: Span) -> Result<ModuleId, Diagnostic> {
        self.add(location, location.read(&*self.host, span)?, module, span)
    }

    /// Gives the dialect that the file is part of. That is `module`, unless it is loaded already or starts its own.
    fn add(&mut self, location: &SourcePath, file: File, module: ModuleId, span: Span) -> Result<ModuleId, Diagnostic> {
        let (File { identity, text }, name) = (file, location.name());
        if let Some(start) = self.unfinished.iter().position(|(known, _)| *known == identity) {
            let circle: Vec<&str> =
                self.unfinished[start..].iter().chain([&self.unfinished[start]]).map(|(_, name)| &**name).collect();
            let error =
                Diagnostic::invalid(format!("these files extend each other in a circle: {}", circle.join(" → ")));
            return Err(error.at(span, "this closes the circle"));
        }
        if let Some(unit) = self.units.iter().find(|unit| unit.identity.as_ref() == Some(&identity)) {
            return Ok(unit.module);
        }
        let source = self.sources.add(&name, &text)?;
        let declarations = parse_declarations(&source)?;
        let module = match declarations.first() {
            Some((Declaration::Dialect(_), _)) => {
                self.dialects += 1;
                Top::of_dialect(self.dialects)
            }
            // A whole built-in language is no part of a dialect that extends it.
            Some((Declaration::Language(_), _)) if matches!(location, SourcePath::BuiltIn(path) if path.iter().count() == 1) => {
                Top::BASE
            }
            Some((Declaration::Language(_), _)) => module,
            first => {
                let start = first.map_or(Span::new(source.start, source.start), |(_, span)| *span);
                let error = Diagnostic::invalid("a language file starts with its name");
                return Err(error.at(start, "expected `language NAME` first"));
            }
        };
        self.unfinished.push((identity.clone(), name));
        let unit = crate::term::deeper(|| self.follow_extends(location, module, declarations))?;
        self.unfinished.pop();
        let module = unit.module;
        self.units.push(Unit { identity: Some(identity), ..unit });
        Ok(module)
    }

    /// Loads the languages that a file extends, and reads its preludes.
    fn follow_extends(
        &mut self,
        location: &SourcePath,
        module: ModuleId,
        declarations: Vec<Spanned<Declaration>>,
    ) -> Result<Unit, Diagnostic> {
        let mut unit = Unit { module, ..Unit::default() };
        for (index, (declaration, whole)) in declarations.iter().enumerate() {
            match declaration {
                Declaration::Extends((name, span)) => {
                    let extended = match name {
                        Term::Name(name) => self.built_in(name.symbol().text(), *span)?,
                        Term::Str(file) => location.beside(&file.to_string()),
                        _ => {
                            let label = "expected a built-in language's name, or a path in double quotes";
                            return Err(Diagnostic::invalid("this names no language").at(*span, label));
                        }
                    };
                    match self.add_file(&extended, unit.module, *span)? {
                        // A file that is in no dialect joins the one that it extends.
                        parent if unit.module == Top::BASE => unit.module = parent,
                        parent => unit.parents.push(parent),
                    }
                }
                Declaration::Prelude(file) => unit.preludes.push(self.source(location, file)?),
                Declaration::Autoload(file) => unit.autoloads.push(self.source(location, file)?),
                Declaration::Variant(name, file) => {
                    let addition =
                        file.as_ref().map_or(Ok(VariantContent::Nothing), |file| self.addition(location, file))?;
                    unit.variants.push(Variant { name: *name, addition });
                }
                Declaration::Language(_) if index > 0 => {
                    return Err(
                        Diagnostic::invalid("a file holds one language").at(*whole, "`language` comes first, and once")
                    );
                }
                _ => {}
            }
        }
        Ok(Unit { declarations: declarations.into(), ..unit })
    }

    fn addition(&self, location: &SourcePath, file: &Spanned<Term>) -> Result<VariantContent, Diagnostic> {
        let named = named_file(location, file)?;
        if !named.is_language_file() {
            return self.source(location, file).map(VariantContent::Prelude);
        }
        named.identity(&*self.host, file.1).map(|identity| VariantContent::Dialect(named, identity))
    }

    fn source(&self, location: &SourcePath, file: &Spanned<Term>) -> Result<Rc<Source>, Diagnostic> {
        let named = named_file(location, file)?;
        self.sources.add(&named.name(), &named.read(&*self.host, file.1)?.text)
    }
}

/// Loads each built-in language in turn.
pub fn built_in_languages() -> impl Iterator<Item = Language> {
    built_in().filter_map(|(name, _)| Loader::new(Rc::new(NoHost)).load(name).ok())
}

fn built_in_variant(name: &str) -> Option<(Language, VariantContent)> {
    built_in_languages().find_map(|language| {
        let addition = language.variants().rfind(|variant| variant.name.text() == name)?.addition.clone();
        Some((language, addition))
    })
}

fn named_file(location: &SourcePath, (file, span): &Spanned<Term>) -> Result<SourcePath, Diagnostic> {
    match file {
        Term::Str(file) => Ok(location.beside(&file.to_string())),
        _ => Err(Diagnostic::invalid("this names no file").at(*span, "expected a path in double quotes")),
    }
}
