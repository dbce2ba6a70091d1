//! `step --format html`: what the file holds. `browser` tests what a browser makes of it.

mod browser;
mod driver;
mod macros;
mod syntax;

use std::fs;

use serde_json::{Value, json};

use crate::json::AWKWARD;
use crate::support::{treacle, treacle_in};

const DATA: &str = "<script type=\"application/json\" id=\"run\">";

/// The data that a page gives its script.
struct Page(Value);

impl Page {
    fn within(html: &str) -> Page {
        Page(serde_json::from_str(html.split_once(DATA).unwrap().1.split_once("</script>").unwrap().0).unwrap())
    }

    /// It must end as it does in `text` format.
    #[track_caller]
    fn of(arguments: &str, program: &str, status: i32) -> Page {
        let [html, text] =
            ["html", "text"].map(|format| treacle(&format!("step - --format {format} {arguments}"), program));
        assert_eq!((&html.err, html.status), (&text.err, text.status));
        Page::within(&html.ends_with(status).out)
    }

    fn steps(&self) -> &[Value] {
        self.0["steps"].as_array().unwrap()
    }

    fn row(&self, table: &str, width: usize, id: &Value) -> Option<&[Value]> {
        let id = id.as_u64().filter(|&id| id != 0)? as usize;
        Some(&self.0["tables"][table].as_array().unwrap()[(id - 1) * width..id * width])
    }

    fn chain(&self, cell: &Value) -> Vec<String> {
        let cells = std::iter::successors(self.row("cells", 2, cell), |cell| self.row("cells", 2, &cell[1]));
        cells.map(|cell| self.term(&cell[0])).collect()
    }

    fn list(&self, style: &Value, parts: Vec<String>) -> String {
        let [prefix, suffix] =
            ["prefix", "suffix"].map(|end| self.row("styles", 1, style).unwrap()[0][end].as_str().unwrap());
        format!("{prefix}{}{suffix}", parts.join(" "))
    }

    fn term(&self, id: &Value) -> String {
        match &self.row("terms", 1, id).unwrap()[0] {
            Value::String(atom) => atom.clone(),
            list => self.list(&list[0], self.chain(&list[1])),
        }
    }

    fn state(&self, state: &Value) -> String {
        let layers = std::iter::successors(self.row("layers", 4, &state[0]), |layer| self.row("layers", 4, &layer[0]));
        layers.fold(self.term(&state[1]), |inner, layer| {
            let parts = self.chain(&layer[2]).into_iter().rev().chain([inner]).chain(self.chain(&layer[3]));
            self.list(&layer[1], parts.collect())
        })
    }

    /// The terms of a step's `mixed` or `core` passage.
    fn passage(&self, step: &Value, view: &str) -> Vec<String> {
        step[view].as_array().into_iter().flatten().map(|state| self.state(state)).collect()
    }

    /// The terms of a run with no branches: with its hidden steps unfolded, in the core, or else as they are shown.
    fn terms(&self, view: &str) -> Vec<String> {
        let terms = self.steps().iter().flat_map(|step| match step.get("term") {
            Some(term) if view != "core" && step.get(view).is_none() => vec![self.state(term)],
            _ => self.passage(step, view),
        });
        terms.collect()
    }
}

fn lines(arguments: &str, program: &str) -> Vec<String> {
    treacle(&format!("step - --format lines {arguments}"), program).out.lines().map(str::to_owned).collect()
}

#[test]
fn the_other_views_have_what_a_lang_line_adds() {
    let page = treacle("step --format html -", "#lang sicp\n(* 2 (inc 1))").ends_with(0).out;
    let data = Page::within(&page).0.to_string();
    assert!(page.contains("(* 2 2)") && !data.contains("unbound"));
}

#[test]
fn a_page_holds_the_steps_of_all_three_views() {
    let programs = [
        ("--lang bool", "(And (Or #t #f) (And #f #t))"),
        ("--lang lambda", "(+ 1 (Let x (Or1 (Not #t) 2) (* x x))) (Sum 1 2 3)"),
        ("--lang imp", "(var x 1 (+= x 2) (print x))"),
        ("", "(define x 1) (or #f (let ((a (+ x 1))) (set! x 2) (cons a (list '(#(1) . b) x))))"),
    ];
    for (arguments, program) in programs {
        let page = Page::of(arguments, program, 0);
        assert_eq!(page.terms("shown"), lines(arguments, program));
        for view in ["mixed", "core"] {
            assert_eq!(page.terms(view), lines(&format!("{arguments} --show {view}"), program), "{view}");
        }
    }
}

#[test]
fn the_core_reads_a_variable_when_the_surface_does() {
    let page = Page::of("", "(define x 1) (or #f (let ((a x)) a))", 0);
    let read = page.steps().iter().find(|step| page.state(&step["term"]) == "(let ((a 1)) a)").unwrap();
    assert_eq!(page.passage(read, "core"), ["((lambda (a) (begin a)) 1)"]);
}

#[test]
fn each_branch_has_its_own_hidden_steps_and_core() {
    let page = Page::of("--lang resugaring", "(+ (Or (amb #f 1) 2) (Let ((x (amb 10 20))) (+ x (amb x 0))))", 0);
    let values: Vec<_> = page.steps().iter().filter(|step| step["end"]["kind"] == "value").collect();
    assert_eq!(values.len(), 6);
    for step in values {
        assert_eq!(page.passage(step, "core").last(), Some(&page.state(&step["term"])));
    }
    // Each view numbers the cells of one name in the order that it meets them.
    let unnumbered =
        |term: &str| (1..4).fold(term.to_owned(), |term, number| term.replace(&format!("x_{number}"), "x"));
    for step in page.steps() {
        assert!(step.get("unrecorded").is_none() && step.get("core").is_some());
        let shown = unnumbered(&page.state(&step["term"]));
        assert!(page.passage(step, "mixed").last().is_none_or(|last| unnumbered(last) == shown), "{shown}");
    }
    assert!(page.steps().iter().any(|step| step.get("mixed").is_some()));
}

#[test]
fn each_view_starts_from_the_loaded_libraries_as_they_were() {
    let library = "(define count 0) (define (next!) (set! count (+ count 1)) count) (display \"loaded\")";
    let run = treacle("step --load - --format html -e '(+ (next!) (next!))'", library).ends_with(0);
    let page = Page::within(&run.out);
    for view in ["shown", "mixed", "core"] {
        assert_eq!(page.terms(view).last().unwrap(), "3", "{view}");
    }
    assert!(run.out.starts_with("<!DOCTYPE html>"));
    assert_eq!(run.err, "loaded");
}

#[test]
fn an_expansion_that_does_not_end_costs_only_the_core_view() {
    for template in ["(m (x x))", "(+ (m x) (m x))", "(list (m x))"] {
        let page =
            Page::of("", &format!("(define-syntax m (syntax-rules () ((_ x) {template}))) (+ 1 2) (if #t 4 (m 1))"), 0);
        assert!(page.0["core"]["shortfall"].as_str().unwrap().contains("the expansion of `m`"));
        assert_eq!(page.terms("core"), ["(+ 1 2)", "3"]);
        assert_eq!(page.terms("shown").last().unwrap(), "4");
    }
}

#[test]
fn a_run_that_fails_gives_a_whole_page() {
    let cases = [
        ("--lang lambda", "(+ 1 #t)", 1, "stuck"),
        ("--stats", "(display 1) (car 2)", 1, "error"),
        ("--max-steps 5", "(let loop () (loop))", 3, "limit"),
        ("--lang resugaring --max-states 2", "(+ (amb 1 2) (amb 3 4))", 3, "limit"),
        ("", "(+ 1 (", 2, "invalid"),
        ("", "(define x 1)", 0, "done"),
        ("", "", 0, "done"),
    ];
    for (arguments, program, status, kind) in cases {
        assert_eq!(Page::of(arguments, program, status).steps().last().unwrap()["end"]["kind"], kind, "{program}");
    }
}

#[test]
fn a_form_starts_with_the_top_level_variables_that_hold_data() {
    let page = Page::of("", "(define x 1) (define (f) x) (set! x 2) (+ x 1)", 0);
    let values = page.steps().iter().filter_map(|step| step["variables"].as_array()).map(|all| {
        all.iter().map(|cell| format!("{} = {}", page.term(&cell[0]), page.term(&cell[1]))).collect::<Vec<_>>()
    });
    assert_eq!(values.collect::<Vec<_>>(), [["x = 1"], ["x = 2"]]);
}

#[test]
fn a_page_has_the_selected_steps() {
    let program = "(define (square n) (* n n)) (+ (square (- 4 1)) 1)";
    for flags in ["--skip square", "--only square", "-e '(square 2)'"] {
        assert_eq!(Page::of(flags, program, 0).terms("shown"), lines(flags, program), "{flags}");
    }
}

#[test]
fn every_engine_gives_a_page() {
    for engine in ["lazy", "standalone", "eager", "tagged", "tagged-whole", "inside-out"] {
        let (arguments, program) = (format!("--lang bool --engine {engine}"), "(And (Or #t #f) (Not #t))");
        let page = Page::of(&arguments, program, 0);
        assert_eq!(page.terms("shown"), lines(&arguments, program));
        assert_eq!(page.0["core"]["shortfall"].is_null(), engine != "standalone");
    }
}

#[test]
fn a_page_grows_with_what_changes_and_not_with_the_terms() {
    let [short, long] = [200, 800].map(|steps| {
        let arguments = format!("step - --format html --max-steps {steps}");
        let html = treacle(&arguments, "(define (f n all) (+ 1 (f (+ n 1) (cons n all)))) (f 0 '())").ends_with(3).out;
        Page::within(&html).0.to_string().len()
    });
    assert!(long < 5 * short, "{short} bytes, and then {long}");
}

#[test]
fn awkward_text_stays_text() {
    let (folder, name) =
        (tempfile::tempdir().unwrap(), if cfg!(unix) { "<!--\u{2028}</title></script>" } else { "&lt;" });
    let program = format!("; {AWKWARD}\n(display \"{AWKWARD}\") '</noscript><b> (error \"{AWKWARD}\")");
    fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
    fs::write(folder.path().join(name), &program).unwrap();
    let html = treacle_in(folder.path(), &format!("step --format html '{name}'"), "").ends_with(1).out;
    let plain = treacle("step --format html -e 1", "").out;
    assert_eq!(html.matches('<').count(), plain.matches('<').count());
    let page = Page::within(&html);
    assert_eq!(page.0["sources"], json!([{ "name": name, "text": program }]));
    assert_eq!(page.steps()[1]["output"], AWKWARD);
    assert!(page.terms("shown").contains(&"'</noscript><b>".to_owned()));
}

#[test]
fn a_page_needs_nothing_else_and_reads_without_its_script() {
    let html = treacle("step --format html --lang bool -e '(Not (Or #f #t))'", "").ends_with(0).out;
    assert!(html.contains("http-equiv=\"Content-Security-Policy\" content=\"default-src 'none';"));
    assert!(["://", " src=", "url(", "\nimport ", "@import url"].iter().all(|link| !html.contains(link)));
    assert!(html.split_once("</noscript>").unwrap().0.contains("Or → (Not #t)"));
}
