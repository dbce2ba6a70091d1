//! A language's types. Its type rules are those of a built-in judgment.

use hashbrown::HashSet;

use super::{BindingForm, Language};
use crate::term::{ClassId, Symbol};

#[derive(Default)]
pub struct TypeSystem {
    /// The classes that were declared with `types`.
    pub classes: Vec<ClassId>,
    /// The names in their productions.
    pub constructors: HashSet<Symbol>,
    /// The forms of types that bind variables.
    pub bindings: Vec<BindingForm>,
}

impl TypeSystem {
    pub fn main_class(&self) -> ClassId {
        self.classes.first().copied().unwrap_or(Language::ANY)
    }
}
