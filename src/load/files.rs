//! Finding a language's files, and those that they extend.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::language::{Language, Unit, Variant};
use crate::syntax::declaration::{Declaration, Role};
use crate::syntax::{Fault, File, ReadFile, Source, Sources, Spanned, parse_declarations};
use crate::term::{Span, Term};

macro_rules! built_in {
    ($($path:literal),*) => { &[$((concat!("stdlib/", $path), include_str!(concat!("../../stdlib/", $path)))),*] };
}

/// The path and text of each file in `stdlib/`.
const STDLIB: &[(&str, &str)] = built_in![
    "scheme.lang",
    "scheme/core.lang",
    "scheme/derived.lang",
    "scheme/libraries.lang",
    "scheme/primitives.scm",
    "scheme/control.scm",
    "scheme/output.scm",
    "scheme/lists.scm",
    "scheme/sequences.scm",
    "scheme/numbers.scm",
    "scheme/unsupported.scm",
    "scheme/sicp.scm",
    "bool.lang",
    "lambda.lang",
    "imp.lang",
    "control.lang",
    "normal.lang",
    "need.lang",
    "typed.lang",
    "typed/core.lang",
    "typed/data.lang",
    "typed/subtyping.lang",
    "typed/existentials.lang",
    "resugaring.lang"
];

/// The name and text of each built-in language.
pub fn built_in() -> impl Iterator<Item = (&'static str, &'static str)> + Clone {
    let languages =
        STDLIB.iter().filter_map(|(path, text)| Some((path.strip_prefix("stdlib/")?.strip_suffix(".lang")?, *text)));
    languages.filter(|(name, _)| !name.contains('/'))
}

pub struct Loader {
    /// Every text read so far, which a fault's spans point into.
    pub sources: Sources,
    read: ReadFile,
    units: Vec<Unit>,
    /// The files whose `extends` are being followed.
    unfinished: Vec<(PathBuf, String)>,
}

impl Loader {
    pub fn new(read: ReadFile) -> Loader {
        Loader { sources: Sources::default(), read, units: Vec::new(), unfinished: Vec::new() }
    }

    /// A loader whose declarations will add to `language`.
    pub fn extending(language: &Language, read: ReadFile) -> Loader {
        Loader { sources: language.sources.clone(), units: language.units.clone(), ..Loader::new(read) }
    }

    /// A built-in language, or else the file of that name.
    pub fn load(&mut self, name: &str) -> Result<Language, Fault> {
        if built_in().any(|(known, _)| known == name)
            || !(name.contains(['.', '/', '\\']) || (self.read)(Path::new(name)).is_ok())
        {
            self.add_built_in(name, Span::NONE)?;
        } else {
            self.add_file(Path::new(name), false, Span::NONE)?;
        }
        self.finish()
    }

    /// A language file's text.
    pub fn load_text(&mut self, name: &str, text: &str) -> Result<Language, Fault> {
        self.add(Path::new(name), File { identity: name.into(), text: text.to_owned() }, false, Span::NONE)?;
        self.finish()
    }

    /// Further declarations. A rule or clause among them replaces an earlier one that would hide it.
    pub fn declare(&mut self, name: &str, text: &str) -> Result<Language, Fault> {
        let declarations = parse_declarations(&*self.sources.add(name, text)?)?;
        if matches!(declarations.first(), Some((Declaration::Language(_), _))) {
            self.units.clear();
        }
        let new = self.follow_extends(Path::new(name), false, declarations)?;
        // What is typed in a row is one file, so that a grammar may name a class that comes later.
        let earlier = self.units.pop_if(|last| last.replaces).unwrap_or_default();
        self.units.push(Unit {
            identity: None,
            declarations: [earlier.declarations, new.declarations].concat().into(),
            preludes: [earlier.preludes, new.preludes].concat(),
            variants: [earlier.variants, new.variants].concat(),
            replaces: true,
        });
        self.finish()
    }

    /// The language with its display grammar replaced by the one in a file.
    pub fn filter(&mut self, path: &Path) -> Result<Language, Fault> {
        let file = self.read_file(path, false, Span::NONE)?;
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
                Fault::invalid("a filter cannot change the language").at(*span, "expected `display` or `class`")
            );
        }
        if !declarations.iter().any(|one| role(one) == Some(Role::Display)) {
            let fault = Fault::invalid(format!("{} has no display grammar", path.display()));
            return Err(fault.note("expected a declaration such as: display d ::= sugar | v"));
        }
        for unit in &mut self.units {
            unit.declarations =
                unit.declarations.iter().filter(|one| role(one) != Some(Role::Display)).cloned().collect();
        }
        self.units.push(Unit { declarations: declarations.into(), ..Unit::default() });
        self.finish()
    }

    fn finish(&mut self) -> Result<Language, Fault> {
        let mut declarations = self.units.iter().flat_map(|unit| unit.declarations.iter());
        let name = declarations
            .by_ref()
            .filter_map(|(one, _)| if let Declaration::Language(name) = one { Some(name) } else { None });
        let name = name.last().map_or_else(String::new, |name| name.to_string());
        super::compile(name, self.sources.clone(), std::mem::take(&mut self.units))
    }

    fn add_built_in(&mut self, name: &str, span: Span) -> Result<(), Fault> {
        if built_in().all(|(known, _)| known != name) {
            let names: Vec<&str> = built_in().map(|(name, _)| name).collect();
            let fault = Fault::invalid(format!("there is no built-in language `{name}`"));
            let fault = fault.at(span, "a file's path goes in double quotes").suggest(name, names.clone());
            let declares = |text: &str| text.lines().any(|line| line.split(' ').take(2).eq(["variant", name]));
            let variant = built_in()
                .find(|(_, text)| declares(text))
                .map(|(of, _)| format!("a program in `{of}` may start with `#lang {name}`"));
            let file =
                (self.read)(Path::new(&format!("{name}.lang"))).ok().map(|_| format!("there is a file `{name}.lang`"));
            let fault = variant.into_iter().chain(file).fold(fault, Fault::note);
            return Err(fault.note(format!("the built-in languages are {}", names.join(", "))));
        }
        self.add_file(Path::new(&format!("stdlib/{name}.lang")), true, span)
    }

    fn read_file(&self, path: &Path, is_built_in: bool, span: Span) -> Result<File, Fault> {
        let file = match STDLIB.iter().find(|(known, _)| is_built_in && Path::new(known) == path) {
            Some((known, text)) => Ok(File { identity: format!("<{known}>").into(), text: (*text).to_owned() }),
            None => (self.read)(path),
        };
        file.map_err(|reason| Fault::unreadable(&path.to_string_lossy(), &reason).at(span, "named here"))
    }

    fn add_file(&mut self, path: &Path, is_built_in: bool, span: Span) -> Result<(), Fault> {
        self.add(path, self.read_file(path, is_built_in, span)?, is_built_in, span)
    }

    fn add(&mut self, path: &Path, File { identity, text }: File, is_built_in: bool, span: Span) -> Result<(), Fault> {
        let name = path.to_string_lossy().into_owned();
        if let Some(start) = self.unfinished.iter().position(|(known, _)| *known == identity) {
            let circle: Vec<&str> =
                self.unfinished[start..].iter().chain([&self.unfinished[start]]).map(|(_, name)| &**name).collect();
            let fault = Fault::invalid(format!("these files extend each other in a circle: {}", circle.join(" → ")));
            return Err(fault.at(span, "this closes the circle"));
        }
        if self.units.iter().any(|unit| unit.identity.as_ref() == Some(&identity)) {
            return Ok(());
        }
        let source = self.sources.add(&name, &text)?;
        let declarations = parse_declarations(&source)?;
        if !matches!(declarations.first(), Some((Declaration::Language(_), _))) {
            let start = declarations.first().map_or(Span::new(source.start, source.start), |(_, span)| *span);
            return Err(
                Fault::invalid("a language file starts with its name").at(start, "expected `language NAME` first")
            );
        }
        self.unfinished.push((identity.clone(), name));
        let unit = crate::term::deeper(|| self.follow_extends(path, is_built_in, declarations))?;
        self.unfinished.pop();
        self.units.push(Unit { identity: Some(identity), ..unit });
        Ok(())
    }

    /// Loads the languages that a file extends, and reads its preludes.
    fn follow_extends(
        &mut self,
        path: &Path,
        is_built_in: bool,
        declarations: Vec<Spanned<Declaration>>,
    ) -> Result<Unit, Fault> {
        let (folder, mut unit) = (&path.with_file_name(""), Unit::default());
        for (index, (declaration, whole)) in declarations.iter().enumerate() {
            match declaration {
                Declaration::Extends((Term::Name(name), span)) => self.add_built_in(name.symbol().text(), *span)?,
                Declaration::Extends((Term::Str(file), span)) => {
                    self.add_file(&folder.join(file.to_string()), is_built_in, *span)?
                }
                Declaration::Prelude(file) => unit.preludes.push(self.prelude(folder, is_built_in, file)?),
                Declaration::Variant(name, file) => {
                    let prelude = file.as_ref().map(|file| self.prelude(folder, is_built_in, file)).transpose()?;
                    unit.variants.push(Variant { name: *name, prelude });
                }
                Declaration::Extends((_, span)) => {
                    let fault = Fault::invalid("this names no language");
                    return Err(fault.at(*span, "expected a built-in language's name, or a path in double quotes"));
                }
                Declaration::Language(_) if index > 0 => {
                    return Err(
                        Fault::invalid("a file holds one language").at(*whole, "`language` comes first, and once")
                    );
                }
                _ => {}
            }
        }
        Ok(Unit { declarations: declarations.into(), ..unit })
    }

    fn prelude(&self, folder: &Path, is_built_in: bool, (file, span): &Spanned<Term>) -> Result<Rc<Source>, Fault> {
        let Term::Str(file) = file else {
            return Err(Fault::invalid("this names no file").at(*span, "expected a path in double quotes"));
        };
        let path = folder.join(file.to_string());
        self.sources.add(&path.to_string_lossy(), &self.read_file(&path, is_built_in, *span)?.text)
    }
}
