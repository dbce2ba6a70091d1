//! The macro stepper's page: the expansions that it holds, and how it behaves in Chromium.

use serde_json::{Value, json};

use super::driver::{Browser, END, LEFT, RIGHT};
use crate::support::treacle;

const MY_OR: &str = "(define-syntax my-or
  (syntax-rules () ((_) #f) ((_ e) e) ((_ e rest ...) (let ((t e)) (if t t (my-or rest ...))))))";

struct Expansions(Value);

impl Expansions {
    fn of(arguments: &str, program: &str, status: i32) -> Expansions {
        let page = treacle(&format!("expand - --format html {arguments}"), program).ends_with(status).out;
        let data = page.split_once("id=\"expansions\">").unwrap().1.split_once("</script>").unwrap().0;
        Expansions(serde_json::from_str(data).unwrap())
    }

    /// The last form's history, in one track.
    fn history(&self, track: usize) -> &Value {
        let id = self.0["tracks"][track]["histories"].as_array().unwrap().last().unwrap();
        &self.0["histories"][id.as_u64().unwrap() as usize]
    }

    fn steps(&self, track: usize) -> &[Value] {
        self.history(track)["steps"].as_array().unwrap()
    }

    fn sugars(&self, track: usize) -> Vec<&str> {
        self.steps(track).iter().map(|step| step["sugar"].as_str().unwrap()).collect()
    }

    /// The tokens of the last form, when all of a track's expansions have been made.
    fn last_tokens(&self, track: usize) -> Vec<Vec<&Value>> {
        let row = |table: &str, id: u64| &self.0[table][id as usize - 1];
        let ids = |list: &Value| list.as_array().unwrap().iter().map(|id| id.as_u64().unwrap()).collect::<Vec<_>>();
        let line = |id| ids(row("lines", id)).into_iter().map(|entry| row("tokens", entry / 2)).collect();
        ids(&self.steps(track).last().unwrap()["after"]).into_iter().map(line).collect()
    }

    fn last_form(&self, track: usize) -> String {
        let line = |tokens: Vec<&Value>| tokens.iter().map(|token| token[0].as_str().unwrap()).collect::<String>();
        self.last_tokens(track).into_iter().map(|tokens| line(tokens).trim().to_owned()).collect::<Vec<_>>().join(" ")
    }

    /// What is said of each identifier that is spelled so, in the last form.
    fn descriptions(&self, name: &str) -> Vec<&str> {
        let named = self.last_tokens(0).into_iter().flatten().filter(|token| token[0] == name);
        named.map(|token| token[4].as_str().unwrap()).collect()
    }
}

#[test]
fn each_step_has_its_clause_its_bindings_and_the_clauses_that_failed() {
    let program =
        "(define-syntax m (syntax-rules (else) ((_ (else e)) e) ((_ 0) 0) ((_ (a b ...) ...) '((b ... a) ...))))
        (let ((else 1)) (m (else 2)) (m (1 2 3) (4)))";
    let page = Expansions::of("", program, 0);
    let [first, second] = page.steps(0) else { panic!("expected two steps") };
    assert_eq!(
        first["failed"],
        json!([
            ["(m (else e))", "needs else as it is bound at the pattern, and this else has another binding"],
            ["(m 0)", "needs 0, and found (else 2)"]
        ])
    );
    assert_eq!(second["matched"]["title"], "clause 3 matches");
    assert_eq!(second["matched"]["bindings"], json!([["a ...", "1 4"], ["b ... ...", "(2 3) ()"]]));
    assert_eq!(page.last_form(0), "(let ((else 1)) '((2 else)) '((2 3 1) (4)))");
}

#[test]
fn every_track_ends_in_a_program_with_the_same_value() {
    let program = format!("{MY_OR} (let* ((t 5) (u #f)) (cond ((my-or u #f) 1) (else (my-or u t 6))))");
    let page = Expansions::of("", &program, 0);
    let opened: Vec<&Value> = page.0["tracks"].as_array().unwrap().iter().map(|track| &track["opens"]).collect();
    assert_eq!(json!(opened), json!([[], ["let*"], ["cond"], ["let"], "all"]));
    assert_eq!(page.sugars(0), ["my-or"; 5]);
    assert_eq!(page.sugars(1)[..3], ["let*", "let*", "my-or"]);
    for track in 0..opened.len() {
        assert_eq!(treacle("run -", &page.last_form(track)).out, "5\n", "{}", page.last_form(track));
    }
}

#[test]
fn identifiers_refer_to_their_binders_through_marks_and_definitions() {
    let program = "(define (limit) 9)
        (define-syntax counter (syntax-rules () ((_ next) (begin (define n 0) (define (next . r) (+ n (limit)))))))
        (lambda (n limit) (counter c) (c n))";
    let page = Expansions::of("", program, 0);
    let origin = "; it comes from expansion 1, of `counter`";
    assert_eq!(page.descriptions("n"), ["`n` is bound here by `lambda`", "`n` refers to the `n` bound by `lambda`"]);
    assert_eq!(
        page.descriptions("c"),
        ["`c` is defined here by `define`", "`c` refers to the `c` defined by `define`"]
    );
    assert_eq!(page.descriptions("n₁")[1], format!("`n₁` refers to the `n₁` defined by `define`{origin}"));
    assert_eq!(page.descriptions("r₁"), [format!("`r₁` is bound here by `define`{origin}")]);
    assert_eq!(page.descriptions("limit₁"), [format!("`limit₁` is the variable defined at <stdin>:1:1{origin}")]);
}

#[test]
fn a_macro_that_defines_a_macro_is_stepped_before_the_uses_of_that() {
    let definer = "(define-syntax constant (syntax-rules ()
        ((_ name value) (begin (define held value) (define-syntax name (syntax-rules () ((_) held)))))))";
    for form in ["(lambda () (define (f) (one)) (constant one 1) (f))", "(begin (constant one 1) (one))"] {
        let page = Expansions::of("", &format!("{definer} {form}"), 0);
        assert_eq!(page.sugars(0), ["constant", "one"]);
        assert!(page.descriptions("held₂")[0].starts_with("`held₂` refers to the `held₁` defined by `define`"));
    }
}

#[test]
fn a_procedure_is_shown_by_the_patterns_that_it_tried_or_as_one_clause() {
    let program = "(define-macro (twice e) (list 'begin e e))
        (define-syntax m (lambda (use) (syntax-case use ()
          ((_) #'0) ((_ a b) (identifier? #'a) #'1) ((k a b ...) #'(twice (list b ... a))))))
        (m 1 2)";
    let page = Expansions::of("", program, 0);
    let [by_patterns, by_hand] = page.steps(0) else { panic!("expected two steps") };
    assert_eq!(
        by_patterns["failed"],
        json!([["(_)", "needs 0 arguments, and found 2"], ["(_ a b)", "needs its guard to hold, which it does not"]])
    );
    assert_eq!(by_patterns["matched"]["bindings"], json!([["k", "m"], ["a", "1"], ["b ...", "2"]]));
    assert_eq!(by_hand["matched"]["title"], "its procedure acts as this clause");
    assert_eq!(page.last_form(0), "(begin (list 2 1) (list 2 1))");
}

#[test]
fn the_sugars_of_a_language_without_definitions_are_all_shown() {
    let page = Expansions::of("--lang lambda", "(λ (x) (HygienicAdd 1 x))", 0);
    assert_eq!(page.0["tracks"].as_array().unwrap().len(), 1);
    assert_eq!(page.history(0)["end"]["text"], "this form is fully expanded");
    assert_eq!(page.descriptions("x").last(), Some(&"`x` refers to the `x` bound by `λ`"));
    assert_eq!(Expansions::of("--lang bool --only And", "(Or (And #t #f) (Not #t))", 0).sugars(0), ["And"]);
}

#[test]
fn a_failed_or_endless_expansion_ends_its_form_and_the_command() {
    let page = Expansions::of("", "(define-syntax m (syntax-rules () ((_ a) (m)))) (m 1)", 2);
    assert_eq!(page.steps(0)[1]["failed"], json!([["(m a)", "needs 1 argument, and found 0"]]));
    assert_eq!(page.history(0)["end"]["error"], "error: bad syntax in a use of `m`");
    let page = Expansions::of("--max-steps 7", "(define-syntax m (syntax-rules () ((_ a) (m (a))))) (m 1)", 3);
    assert_eq!(page.history(0)["end"]["error"], "stopped after 7 expansions, with `m` still to expand");
    let page = Expansions::of("--max-size 10000", "(define-syntax m (syntax-rules () ((_ a) (m (a a))))) (m 1)", 3);
    assert_eq!(page.history(0)["end"]["error"], "the next expansion would make this form more than 103 parts long");
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn keys_and_the_pointer_step_select_and_open() {
    let program = format!("{MY_OR} (let ((t \"</script><b>\")) (my-or #f t))");
    let mut browser = Browser::start();
    browser.open(&treacle("expand - --format html", &program).out, "");
    assert_eq!(browser.texts("#expansion mark"), ["(my-or #f t)", "(let ((t₁ #f)) (if t₁ t₁ (my-or t)))"]);
    assert_eq!(browser.texts("#clauses dd"), ["#f", "t"]);
    browser.press(RIGHT);
    assert_eq!(browser.text("#before mark"), "(my-or t)");
    browser.click("#after mark span");
    assert_eq!(browser.text("#binding"), "t refers to the t bound by let.");
    assert_eq!(browser.texts("#after .related"), ["t", "t"]);
    browser.press(LEFT);
    browser.click("#before .closed");
    browser.click("#binding .open");
    assert_eq!(browser.texts("#rows .by"), ["let", "my-or", "let", "my-or"]);
    browser.press(END);
    browser.wait_for("location.hash === '#step=4&open=let'");
    assert!(browser.text("#after").contains("\"</script><b>\""));
    browser.resize(360, 700);
    assert_eq!(browser.evaluate("document.documentElement.scrollWidth <= innerWidth"), true);
    browser.assert_a_clean_console();
}
