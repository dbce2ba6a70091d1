//! `export --to redex`.

mod racket;
