//! The top level: preludes, programs, the files that they name, and the libraries that they import.

mod autoload;
mod call;
mod declare;
mod evaluate;
mod file;
mod include;
mod link;
mod prelude;
mod walk;
mod whole;

pub use declare::Declared;
pub(super) use evaluate::ToSyntax;
