//! The metalanguage's calls on lists of names. As metafunctions they would take quadratic time.

use hashbrown::{HashMap, HashSet};

use super::template::Instance;
use super::{At, Matcher, Scrutinee, Sight};
use crate::language::Lookup;
use crate::term::{Ident, Term};

impl Matcher<'_> {
    pub(super) fn lookup(&mut self, call: Lookup, arguments: &[Scrutinee], instance: &Instance) -> Option<Scrutinee> {
        let is_unknown = |one: &Scrutinee| matches!(one.at, At::Unknown | At::Schematic(_));
        if self.probes.assumed.is_some() || arguments.iter().any(is_unknown) {
            return Some(Scrutinee::unknown());
        }
        let result = match (call, arguments) {
            (Lookup::Repeated, _) => {
                let mut seen = HashSet::new();
                let second =
                    arguments.iter().find(|one| self.key(one, instance).is_some_and(|name| !seen.insert(name)));
                second.map_or(Term::False, |second| self.piece(second.clone()))
            }
            (Lookup::Numbered, _) => {
                let row = |(number, one): (i64, &Scrutinee)| Term::list([self.piece(one.clone()), Term::Int(number)]);
                Term::list((0..).zip(arguments).map(row).collect::<Vec<_>>())
            }
            (Lookup::Rows, [names, rows]) => {
                let mut by_name = HashMap::new();
                for row in self.items(rows) {
                    if let Some(name) = self.items(&row).first().and_then(|first| self.key(first, instance)) {
                        by_name.entry(name).or_insert(row);
                    }
                }
                let names = self.items(names);
                let row_for = |name: Scrutinee| {
                    let row = self.key(&name, instance).and_then(|name| by_name.get(&name));
                    row.map_or(Term::False, |row| self.piece(row.clone()))
                };
                Term::list(names.into_iter().map(row_for).collect::<Vec<_>>())
            }
            (Lookup::Rows, _) => return None,
        };
        Some(self.scrutinee_of(result, instance))
    }

    /// A name as `equal` compares it: in a sugar with its marks, and in a rule by its spelling.
    fn key(&mut self, name: &Scrutinee, instance: &Instance) -> Option<Ident> {
        let Term::Name(name) = self.look(name.clone()).term else { return None };
        Some(if instance.sight == Sight::Syntax { name } else { Ident::plain(name.symbol()) })
    }

    fn items(&mut self, list: &Scrutinee) -> Vec<Scrutinee> {
        let list = self.look(list.clone());
        let mut rest = self.enter(list);
        std::iter::from_fn(|| self.pop(&mut rest)).collect()
    }
}
