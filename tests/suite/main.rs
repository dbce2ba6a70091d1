//! Tests of the product as its users meet it: the command, the manual and the library.

mod architecture;
mod caching;
mod cases;
mod cpython;
mod deep;
mod export;
mod files;
mod fuzz;
mod guile;
mod host;
mod json;
mod library;
mod limits;
mod manual;
mod models;
#[cfg(unix)]
mod outside;
mod page;
mod printing;
mod programs;
mod properties;
mod r7rs;
mod racket;
mod scoping;
mod selection;
mod support;
mod teaching;
#[cfg(unix)]
mod terminal;
mod typeset;
mod typing;
