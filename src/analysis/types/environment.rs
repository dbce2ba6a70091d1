//! What is assumed of the names in scope.

use hashbrown::HashMap;

use super::store::Type;
use crate::term::{Ident, Scope};

/// The scope is the one that matching and expansion use, so a binder shadows a keyword here as it does there.
#[derive(Clone, Default)]
pub struct TypeEnvironment {
    pub scope: Scope,
    /// How many abstract types are in scope.
    pub level: u32,
    /// How many of the names the user can write, and the identity of the scope that binds the last of them.
    pub written: (u32, usize),
}

#[derive(Clone, Copy)]
pub enum TypeBinding {
    Variable(Type),
    /// The name is itself this type.
    Abstract(Type),
}

/// Each scope binds one name, and is kept alive here so that its identity stays its own.
#[derive(Default)]
pub struct Assumptions(HashMap<usize, (Scope, Ident, TypeBinding)>);

impl Assumptions {
    pub fn extend(&mut self, outer: &TypeEnvironment, name: Ident, assumption: TypeBinding) -> TypeEnvironment {
        let scope = outer.scope.extend([name]);
        self.0.insert(scope.identity(), (scope.clone(), name, assumption));
        let written = if name.mark() == 0 { (outer.written.0 + 1, scope.identity()) } else { outer.written };
        TypeEnvironment {
            level: outer.level + u32::from(matches!(assumption, TypeBinding::Abstract(_))),
            written,
            scope,
        }
    }

    pub fn find(&self, TypeEnvironment { scope, .. }: &TypeEnvironment, name: Ident) -> Option<TypeBinding> {
        self.at(scope, scope.depth() - scope.find(name)?.up).map(|(_, assumption)| assumption)
    }

    /// All that an environment assumes, from the outside in.
    pub fn all(&self, TypeEnvironment { scope, .. }: &TypeEnvironment) -> Vec<(Ident, TypeBinding)> {
        (1..=scope.depth()).filter_map(|depth| self.at(scope, depth)).collect()
    }

    fn at(&self, scope: &Scope, depth: u32) -> Option<(Ident, TypeBinding)> {
        self.0.get(&scope.at_depth(depth).identity()).map(|&(_, name, assumption)| (name, assumption))
    }
}
