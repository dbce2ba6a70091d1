use super::transcript::Transcript;
use crate::rewrite::Setup;
use crate::syntax::Fault;
use crate::trace::Event;

pub struct Trace;

impl Trace {
    pub fn new(_: &Setup) -> Trace {
        todo!()
    }
}

impl Transcript for Trace {
    fn record(&mut self, _: &Event, _: &mut String) {}
    fn close(&mut self, _: Option<&Fault>, _: &mut String) {}
}
