mod derive;
mod language;
mod rewrite;
mod syntax;
mod term;
