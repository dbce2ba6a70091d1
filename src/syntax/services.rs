//! A run's requests to its host, and the journal by which none is carried out twice.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use hashbrown::HashMap;

use super::host::{File, Host, NoHost};

/// What a running program can ask of the host.
#[derive(Clone, PartialEq)]
pub enum Request {
    ReadFile(PathBuf),
    CreateFile(PathBuf),
    AppendToFile(PathBuf, Vec<u8>),
    DeleteFile(PathBuf),
    FileExists(PathBuf),
    ReadLine,
    Now,
    Arguments,
    Environment,
    /// Asks nothing. The machine delivers what has been printed after any request, so this serves to flush.
    Nothing,
}

impl Request {
    /// Whether anyone outside the run could tell that it was made.
    fn has_effect(&self) -> bool {
        matches!(self, Request::CreateFile(_) | Request::AppendToFile(..) | Request::DeleteFile(_) | Request::ReadLine)
    }
}

#[derive(Clone)]
pub enum Answer {
    Done,
    Truth(bool),
    Bytes(Vec<u8>),
    Time(Duration),
    Words(Vec<String>),
    Variables(Vec<(String, String)>),
}

#[derive(Default)]
struct ServiceLog {
    exchanges: Vec<(Request, Result<Answer, String>)>,
    /// The position of the request that was answered last, in whichever run.
    latest: usize,
    /// The program files that were read after the request at each position.
    sources: HashMap<(usize, PathBuf), Result<File, String>>,
}

/// A host, and the journal of what a run has asked it. Clones share the journal, so a run that is made again, whole or
/// from a snapshot, gets the same answers and repeats no effect.
#[derive(Clone)]
pub struct Services {
    host: Rc<dyn Host>,
    journal: Option<Rc<RefCell<ServiceLog>>>,
    is_looking_ahead: bool,
}

impl Default for Services {
    fn default() -> Services {
        Services::new(Rc::new(NoHost))
    }
}

impl Services {
    pub fn new(host: Rc<dyn Host>) -> Services {
        Services { journal: Some(Rc::default()), ..Services::unrecorded(host) }
    }

    /// For a run that is made only once, and so need not spend memory on a journal.
    pub fn unrecorded(host: Rc<dyn Host>) -> Services {
        Services { host, journal: None, is_looking_ahead: false }
    }

    /// Another host, for the rest of the same run.
    pub fn with_host(&self, host: Rc<dyn Host>) -> Services {
        Services { host, ..self.clone() }
    }

    /// For a dry run, which goes ahead of the user's. It replays effects, but stops before a new one.
    pub fn looking_ahead(&self) -> Services {
        Services { is_looking_ahead: true, ..self.clone() }
    }

    pub fn host(&self) -> &Rc<dyn Host> {
        &self.host
    }

    /// The answer to a run's request after `position` earlier ones. If the journal has another request there, the run
    /// has taken another course, and the rest of the journal is dropped. There is no answer if a dry run must stop here.
    pub fn answer(&self, position: usize, request: Request) -> Option<Result<Answer, String>> {
        let mut journal = self.journal.as_deref().map(RefCell::borrow_mut);
        journal.iter_mut().for_each(|journal| journal.latest = position);
        match journal.as_ref().and_then(|journal| journal.exchanges.get(position)) {
            Some((earlier, answer)) if *earlier == request => return Some(answer.clone()),
            _ if self.is_looking_ahead && request.has_effect() => return None,
            _ => {}
        }
        let answer = self.ask(&request);
        if let Some(journal) = &mut journal {
            if position < journal.exchanges.len() {
                journal.exchanges.truncate(position);
                journal.sources.retain(|(earlier, _), _| *earlier < position);
            }
            journal.exchanges.push((request, answer.clone()));
        }
        Some(answer)
    }

    fn ask(&self, request: &Request) -> Result<Answer, String> {
        let host = &self.host;
        match request {
            Request::ReadFile(path) => host.read_file(path).map(Answer::Bytes),
            Request::CreateFile(path) => host.create_file(path).map(|()| Answer::Done),
            Request::AppendToFile(path, bytes) => host.append_to_file(path, bytes).map(|()| Answer::Done),
            Request::DeleteFile(path) => host.delete_file(path).map(|()| Answer::Done),
            Request::FileExists(path) => Ok(Answer::Truth(host.file_exists(path))),
            Request::ReadLine => host.read_line().map(Answer::Bytes),
            Request::Now => host.now().map(Answer::Time),
            Request::Arguments => Ok(Answer::Words(host.arguments())),
            Request::Environment => Ok(Answer::Variables(host.environment())),
            Request::Nothing => Ok(Answer::Done),
        }
    }
}

/// A running program may write a file, load it and delete it, so a replay gets the file from the journal. The program
/// makes some request just before, and the file is kept under that request's position.
impl Host for Services {
    fn read_source(&self, path: &Path) -> Result<File, String> {
        let Some(mut journal) = self.journal.as_deref().map(RefCell::borrow_mut) else {
            return self.host.read_source(path);
        };
        let key = (journal.latest, path.to_owned());
        journal.sources.entry(key).or_insert_with(|| self.host.read_source(path)).clone()
    }
}
