//! The panels that keys open under the terms.

use super::help::{HELP, help};
use super::text::{Ink, Line, lines};
use super::{Stepper, store, why};
use crate::syntax::Diagnostic;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    Why,
    Store,
    Output,
    Keys,
}

pub struct Panel {
    pub topic: Topic,
    pub lines: Vec<Line>,
}

impl Topic {
    pub fn title(self) -> &'static str {
        match self {
            Topic::Why => " why this step ",
            Topic::Store => " store ",
            Topic::Output => " output ",
            Topic::Keys => " keys ",
        }
    }
}

impl Stepper<'_> {
    pub(super) fn toggle_panel(&mut self, topic: Topic) {
        let is_open = self.panel.as_ref().is_some_and(|panel| panel.topic == topic);
        (self.panel, self.panes) = ((!is_open).then(|| Panel { topic, lines: Vec::new() }), Default::default());
        self.fill_panel();
    }

    pub(super) fn fill_panel(&mut self) {
        let Some(Panel { topic, .. }) = self.panel.take() else { return };
        match self.panel_lines(topic) {
            Ok(lines) => self.panel = Some(Panel { topic, lines }),
            Err(error) => self.complain(&error),
        }
    }

    fn panel_lines(&mut self, topic: Topic) -> Result<Vec<Line>, Diagnostic> {
        let output = self.scene.as_ref().map_or("", |scene| &scene.output);
        match topic {
            Topic::Keys => Ok(help(&HELP)),
            Topic::Output if output.is_empty() => Ok(lines(Ink::Aside, "nothing has been printed")),
            Topic::Output => Ok(lines(Ink::Output, output)),
            Topic::Why | Topic::Store => {
                self.come_back()?;
                match &self.replay.running {
                    None => Ok(lines(Ink::Aside, "this form could not start")),
                    Some(running) if topic == Topic::Why => Ok(why::why(&running.walker)),
                    Some(running) => store::store(&running.walker, self.values),
                }
            }
        }
    }
}
