//! Finding a language's files, and those that they extend.

use std::path::{Path, PathBuf};

use crate::language::{Language, Unit};
use crate::syntax::declaration::{Declaration, Role};
use crate::syntax::{Fault, Sources, Spanned, parse_declarations};
use crate::term::{Span, Term};

macro_rules! built_in {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../stdlib/", $name, ".lang")))),*] };
}

/// The name and text of each language in `stdlib/`.
pub const BUILT_IN: [(&str, &str); 7] = built_in!["bool", "lambda", "imp", "control", "normal", "need", "resugaring"];

pub struct File {
    /// The same for every path to one file.
    pub identity: PathBuf,
    pub text: String,
}

/// The host's way of reading a file. An error is a reason, in words.
pub type ReadFile<'r> = &'r dyn Fn(&Path) -> Result<File, String>;

pub struct Loader<'r> {
    /// Every text read so far, which a fault's spans point into.
    pub sources: Sources,
    read: ReadFile<'r>,
    units: Vec<Unit>,
    /// The files whose `extends` are being followed.
    unfinished: Vec<(PathBuf, String)>,
}

impl<'r> Loader<'r> {
    pub fn new(read: ReadFile<'r>) -> Loader<'r> {
        Loader { sources: Sources::default(), read, units: Vec::new(), unfinished: Vec::new() }
    }

    /// A loader whose declarations will add to `language`.
    pub fn extending(language: &Language, read: ReadFile<'r>) -> Loader<'r> {
        Loader { sources: language.sources.clone(), units: language.units.clone(), ..Loader::new(read) }
    }

    /// A built-in language, or else the file of that name.
    pub fn load(&mut self, name: &str) -> Result<Language, Fault> {
        if BUILT_IN.iter().any(|(known, _)| *known == name)
            || !(name.contains(['.', '/', '\\']) || (self.read)(Path::new(name)).is_ok())
        {
            self.add_built_in(name, Span::NONE)?;
        } else {
            self.add_file(Path::new(name), Span::NONE)?;
        }
        self.finish()
    }

    /// A language file's text.
    pub fn load_text(&mut self, name: &str, text: &str) -> Result<Language, Fault> {
        self.add(Path::new(name), File { identity: name.into(), text: text.to_owned() }, Span::NONE)?;
        self.finish()
    }

    /// Further declarations. A rule or clause among them replaces an earlier one that would hide it.
    pub fn declare(&mut self, name: &str, text: &str) -> Result<Language, Fault> {
        let declarations = parse_declarations(&*self.sources.add(name, text)?)?;
        if matches!(declarations.first(), Some((Declaration::Language(_), _))) {
            self.units.clear();
        }
        self.follow_extends(Path::new(name), &declarations)?;
        // What is typed in a row is one file, so that a grammar may name a class that comes later.
        let earlier = self.units.pop_if(|last| last.replaces).map_or(Vec::new(), |last| last.declarations.to_vec());
        self.units.push(Unit { identity: None, declarations: [earlier, declarations].concat().into(), replaces: true });
        self.finish()
    }

    /// The language with its display grammar replaced by the one in a file.
    pub fn filter(&mut self, path: &Path) -> Result<Language, Fault> {
        let file = self.read_file(path, Span::NONE)?;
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
        self.units.push(Unit { identity: None, declarations: declarations.into(), replaces: false });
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
        let Some((_, text)) = BUILT_IN.iter().find(|(known, _)| *known == name) else {
            let names = BUILT_IN.map(|(name, _)| name);
            let fault = Fault::invalid(format!("there is no built-in language `{name}`"));
            let fault = fault.at(span, "a file's path goes in double quotes").suggest(name, names);
            return Err(fault.note(format!("the built-in languages are {}", names.join(", "))));
        };
        let path = format!("stdlib/{name}.lang");
        self.add(Path::new(&path), File { identity: format!("<{name}>").into(), text: (*text).to_owned() }, span)
    }

    fn read_file(&self, path: &Path, span: Span) -> Result<File, Fault> {
        (self.read)(path).map_err(|reason| {
            Fault::invalid(format!("cannot read {}: {reason}", path.display())).at(span, "named here")
        })
    }

    fn add_file(&mut self, path: &Path, span: Span) -> Result<(), Fault> {
        self.add(path, self.read_file(path, span)?, span)
    }

    fn add(&mut self, path: &Path, File { identity, text }: File, span: Span) -> Result<(), Fault> {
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
        crate::term::deeper(|| self.follow_extends(path, &declarations))?;
        self.unfinished.pop();
        self.units.push(Unit { identity: Some(identity), declarations: declarations.into(), replaces: false });
        Ok(())
    }

    fn follow_extends(&mut self, path: &Path, declarations: &[Spanned<Declaration>]) -> Result<(), Fault> {
        for (index, (declaration, whole)) in declarations.iter().enumerate() {
            match declaration {
                Declaration::Extends((Term::Name(name), span)) => self.add_built_in(name.symbol().text(), *span)?,
                Declaration::Extends((Term::Str(file), span)) => {
                    self.add_file(&path.with_file_name("").join(file.to_string()), *span)?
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
        Ok(())
    }
}
