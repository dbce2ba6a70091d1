//! Macro libraries that were written for other Schemes, loaded unchanged from where Guile keeps them.

use std::fs::{self, File};
use std::time::Duration;

use super::{folder, guile};
use crate::support::{command, status_within};

const PATIENCE: Duration = Duration::from_secs(300);

struct Library {
    /// Relative to Guile's load path.
    file: &'static str,
    /// What Guile imports to get the same macros.
    module: &'static str,
    /// A program that uses it, in `tests/guile`.
    program: &'static str,
    /// Whether a word is the name of one of its helper macros.
    is_helper: fn(&str) -> bool,
}

const MATCH: Library = Library {
    file: "ice-9/match.upstream.scm",
    module: "(ice-9 match)",
    program: "match.scm",
    is_helper: |word| {
        word.strip_prefix("match-").is_some_and(|rest| !rest.starts_with("le") && !rest.starts_with("la"))
    },
};

const COMPREHENSIONS: Library = Library {
    file: "srfi/srfi-42/ec.scm",
    module: "(srfi srfi-42)",
    program: "comprehensions.scm",
    is_helper: |word| {
        word.starts_with("ec-") || word.starts_with("do-ec:") || (word.starts_with(':') && word.ends_with("-1"))
    },
};

const CK: Library = Library {
    file: "system/base/ck.scm",
    module: "(system base ck)",
    program: "ck.scm",
    is_helper: |word| word == "ck-arg",
};

impl Library {
    /// What a command prints with the library loaded. These macros expand so far that a slow pass can seem to hang.
    #[track_caller]
    fn treacle(&self, arguments: &str, input: &str) -> String {
        let path = guile(&format!("(display (%search-load-path {:?}))", self.file));
        let scratch = tempfile::tempdir().unwrap();
        let [stdin, stdout] = ["in", "out"].map(|name| scratch.path().join(name));
        fs::write(&stdin, input).unwrap();
        let mut command = command(&folder(), &format!("{arguments} --load shim.scm --load '{path}'"));
        command.stdin(File::open(&stdin).unwrap()).stdout(File::create(&stdout).unwrap());
        let status = status_within(PATIENCE, command.spawn().unwrap());
        assert_eq!(status, Some(0), "`{arguments}` failed, or took more than {PATIENCE:?}");
        fs::read_to_string(&stdout).unwrap()
    }

    #[track_caller]
    fn gives_guiles_answers(&self) {
        let answers =
            guile(&format!("(use-modules (srfi srfi-9) {}) (primitive-load {:?})", self.module, self.program));
        for engine in ["lazy", "eager"] {
            assert_eq!(
                self.treacle(&format!("run --quiet --engine {engine} {}", self.program), ""),
                answers,
                "{engine}"
            );
        }
    }

    #[track_caller]
    fn hides_its_helpers(&self) {
        let steps = self.treacle(&format!("step --format lines --max-steps 10000000 {}", self.program), "");
        let is_machinery = |word: &str| word.starts_with('%') || (self.is_helper)(word);
        assert_eq!(steps.lines().find(|step| step.split([' ', '(', ')']).any(is_machinery)), None);
    }

    /// Checks that the command prints these terms in this order, each at the end of a line.
    #[track_caller]
    fn shows(&self, command: &str, program: &str, terms: &[&str]) {
        let out = self.treacle(&format!("{command} -"), program);
        let mut lines = out.lines();
        assert_eq!(terms.iter().find(|&term| !lines.any(|line| line.ends_with(term))), None, "{out}");
    }
}

const SUM_BY_CK: &str = "(define-syntax c-pair (syntax-rules (quote) ((_ s 'a 'b) (ck s '(a . b)))))
                         (* 2 (ck () (c-pair '+ (c-pair '1 '((- 5 3))))))";

#[test]
#[ignore = "needs Guile"]
fn programs_give_guiles_answers() {
    [MATCH, COMPREHENSIONS, CK].iter().for_each(Library::gives_guiles_answers);
}

#[test]
#[ignore = "needs Guile"]
fn steps_show_no_helper() {
    [MATCH, COMPREHENSIONS, CK].iter().for_each(Library::hides_its_helpers);
}

#[test]
#[ignore = "needs Guile"]
fn steps_show_the_users_code() {
    let (step, pairs) = ("step --format lines", "(match (list 3 (+ 1 1)) ((a) a) ((a (? even? b)) (* a b)))");
    MATCH.shows(step, pairs, &[pairs, "(* 3 2)", "6"]);
    let turns = ["(list-ec ⋯ (odd? 0) ⋯)", "(list-ec ⋯ (* 1 1) ⋯)", "(list-ec ⋯ (* 3 3) ⋯)", "'(1 9)"];
    COMPREHENSIONS.shows(step, "(list-ec (:range i 4) (if (odd? i)) (* i i))", &turns);
    CK.shows(step, SUM_BY_CK, &["(* 2 3)", "6"]);
}

#[test]
#[ignore = "needs Guile"]
fn the_chosen_macros_expand_alone() {
    let matched = "(let ((v (f 1))) (match-next v ((f 1) (set! (f 1))) ((a b) (when a b))))";
    MATCH.shows("expand --steps --only match", "(match (f 1) ((a b) (when a b)))", &[matched]);
    let folded = "(reverse (fold-ec '() (:range i 3) (when i i) cons))";
    COMPREHENSIONS.shows("expand --steps --only list-ec", "(list-ec (:range i 3) (when i i))", &[folded]);
    let stages = ["(* 2 (c-pair () '+ '(1 (- 5 3))))", "(* 2 (+ 1 (- 5 3)))"];
    CK.shows("expand --steps --only ck --only ck-arg --only c-pair", SUM_BY_CK, &stages);
}

#[test]
#[ignore = "needs Guile"]
fn check_finds_no_fault_in_the_programs() {
    for library in [MATCH, COMPREHENSIONS, CK] {
        library.treacle(&format!("check {}", library.program), "");
    }
}
