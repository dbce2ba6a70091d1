//! Tests of the product as its users meet it: the command, the manual and the library.

mod cases;
mod deep;
mod guile;
mod library;
mod manual;
mod properties;
mod scoping;
mod support;
#[cfg(unix)]
mod terminal;
mod typing;
