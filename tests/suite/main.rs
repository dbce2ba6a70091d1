//! Tests of the product as its users meet it: the command, the manual and the library.

mod caching;
mod cases;
mod deep;
mod export;
mod files;
mod fuzz;
mod guile;
mod json;
mod library;
mod limits;
mod manual;
mod page;
mod properties;
mod scoping;
mod support;
#[cfg(unix)]
mod terminal;
mod typeset;
mod typing;
