//! What each command lets its program do to the outside.

use std::path::Path;
use std::rc::Rc;

use super::arguments::{Command, Common};
use super::host::{NativeHost, Sandbox};
use crate::syntax::Services;

impl Common {
    pub fn services(&self, command: &Command) -> Services {
        use Command::{Check, Compare, Derive, Expand, Repl, Run, Step, Type};
        let (file, only_observes) = match command {
            Run { files, .. } if files.len() > 1 => return self.services_in_batch(&files[0]),
            // `run` makes each run once, and so keeps no journal.
            Run { files, .. } => return Services::unrecorded(Rc::new(self.host(files.first().map(AsRef::as_ref)))),
            Step { program, .. } | Compare { program, .. } => (&program.file, false),
            Repl { file } => (file, false),
            Check { program, .. } | Expand { program, .. } | Type { program } | Derive { program, .. } => {
                (&program.file, true)
            }
            _ => (&None, true),
        };
        Services::new(Rc::new(NativeHost { only_observes, ..self.host(file.as_deref()) }))
    }

    /// For one of the several files of a `run`.
    pub fn services_in_batch(&self, file: &Path) -> Services {
        Services::unrecorded(Rc::new(NativeHost { lines_had: Some(0.into()), ..self.host(Some(file)) }))
    }

    fn host(&self, file: Option<&Path>) -> NativeHost {
        let name = file.map_or("treacle".to_owned(), |file| file.display().to_string());
        let arguments = [name].into_iter().chain(self.arguments.iter().cloned()).collect();
        let sandbox = self.sandbox.then(|| Sandbox::new(file, &self.library_path));
        NativeHost { arguments, sandbox, ..NativeHost::default() }
    }
}
