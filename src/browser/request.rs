//! What the page asks for.

use serde::Deserialize;

use super::project::Project;
use crate::session::command::Derivation;

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum WorkerRequest {
    Languages,
    Command { project: Project, command: WorkerCommand },
    Trace { project: Project, options: TraceRequest },
    More { count: usize },
    Passages,
}

#[derive(Deserialize)]
#[serde(tag = "name", rename_all = "lowercase")]
pub enum WorkerCommand {
    Run,
    Check {
        random: Option<u64>,
        seed: Option<u64>,
        #[serde(default)]
        properties: Vec<String>,
    },
    Rules {
        #[serde(default)]
        sugars: Vec<String>,
        #[serde(default)]
        derivations: Vec<Derivation>,
        width: Option<usize>,
    },
    Expand {
        #[serde(default)]
        steps: bool,
        #[serde(default)]
        only: Vec<String>,
        width: Option<usize>,
    },
    Expansions {
        #[serde(default)]
        only: Vec<String>,
        #[serde(default)]
        open: Vec<String>,
    },
    Type,
    Derive {
        width: Option<usize>,
    },
    Page(TraceRequest),
    Describe,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct TraceRequest {
    pub view: Option<String>,
    pub skip: Vec<String>,
    pub only: Vec<String>,
    pub open: Vec<String>,
    pub max_steps: Option<u64>,
}
