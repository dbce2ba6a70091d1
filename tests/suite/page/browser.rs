//! The page as a reader uses it.

use serde_json::json;

use super::driver::{Browser, DOWN, END, ENTER, ESCAPE, HOME, LEFT, PAGE_DOWN, RIGHT};
use crate::json::AWKWARD;
use crate::support::treacle;

const EITHER: &str = "\
(define-syntax either ; é🍯
  (syntax-rules () ((_ a b) (let ((t a)) (if t t b)))))
(define (square n) (* n n))
(list 0 (either (> (square 2) 5) (+ 1 2)))";

fn page(arguments: &str, program: &str) -> String {
    treacle(&format!("step - --format html {arguments}"), program).out
}

impl Browser {
    fn showing(arguments: &str, program: &str, fragment: &str) -> Browser {
        let mut browser = Browser::start();
        browser.open(&page(arguments, program), fragment);
        browser
    }

    fn step(&self) -> usize {
        self.text("#stage-title").strip_prefix("Step ").unwrap().parse().unwrap()
    }

    /// The redex, the result and the lit source.
    fn marks(&self) -> [String; 3] {
        ["#surface .before mark", "#surface .after mark", "#source mark"].map(|selector| self.text(selector))
    }
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn keys_buttons_the_slider_and_links_choose_a_step() {
    let mut browser = Browser::showing("", EITHER, "");
    assert_eq!(browser.text("#surface .after"), "(list 0 (either (> (square 2) 5) (+ 1 2)))");
    browser.press(&[RIGHT, PAGE_DOWN].concat());
    assert_eq!(browser.marks(), ["(* 2 2)", "4", "(* n n)"]);
    browser.wait_for("location.hash === '#step=2'");
    assert_eq!(browser.text("#status"), "Step 2 of 6. By *. (* 2 2) becomes 4");
    for (keys, step) in [(LEFT, 1), (END, 6), (RIGHT, 6), (HOME, 0), (LEFT, 0), (&format!("g4{ENTER}{LEFT}"), 3)] {
        browser.press(keys);
        assert_eq!(browser.step(), step);
    }
    for (selector, step) in [("#next", 4), ("#previous", 3), ("#first", 0), ("#row-2", 2), ("#last", 6)] {
        browser.click(selector);
        assert_eq!(browser.step(), step);
    }
    assert_eq!(browser.text(".card"), "Value(0 3)");
    browser.drag("#slider", -170);
    assert_eq!(browser.step(), 2);
    browser.press(RIGHT);
    assert_eq!(browser.step(), 3);
    browser.click("#row-1");
    browser.press(DOWN);
    assert_eq!(browser.step(), 2);
    browser.press(&format!("?{RIGHT}"));
    assert_eq!((browser.step(), &*browser.text("#help h2")), (2, "Keys"));
    browser.press(ESCAPE);
    browser.click("#link");
    assert_eq!(browser.evaluate("location.hash"), "#step=2");

    browser.evaluate("location.hash = '#step=5'");
    browser.wait_for("document.querySelector('#slider').value === '5'");
    for (fragment, step) in [("#step=4", 4), ("#step=999", 6), ("#step=-1", 0), ("#step=what", 0)] {
        browser.open(&page("", EITHER), fragment);
        assert_eq!(browser.step(), step);
    }
    browser.assert_a_clean_console();
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn hidden_steps_unfold_and_the_core_is_beside_the_surface() {
    let mut browser = Browser::showing("", EITHER, "#step=4");
    assert_eq!(browser.text(".hidden-steps"), "");
    browser.click("#surface .unfold");
    let hidden = browser.texts("#surface .hidden-steps pre");
    assert_eq!(browser.text("#surface .unfold"), format!("{} hidden steps", hidden.len()));
    assert_eq!(
        [&hidden[0], hidden.last().unwrap()],
        ["(list 0 (let ((t #f)) (if t t (+ 1 2))))", "(list 0 (if #f #f (+ 1 2)))"]
    );
    browser.press(&format!("{ENTER}c"));
    assert_eq!(browser.text(".hidden-steps"), "");
    assert_eq!(browser.text("#core .before mark"), "((lambda (t) (begin (if t t (+ 1 2)))) #f)");
    assert_eq!(browser.text("#core .after"), "(list 0 (+ 1 2))");
    let edge = |id, side| {
        browser.evaluate(&format!("document.querySelector('#{id}').getBoundingClientRect().{side}")).as_f64()
    };
    assert!(edge("surface", "right") < edge("core", "left") && edge("surface", "top") == edge("core", "top"));

    browser.open(&page("", "(map - '(1 2 3 4 5 6 7 8))"), "#step=1&unfold");
    browser.click(".hidden-steps li:last-child button");
    assert_eq!(browser.texts(".hidden-steps pre").len(), 20);
    browser.open(&page("", "(define-syntax m (syntax-rules () ((_) (list (m))))) (if #t 1 (m))"), "#step=1&core");
    assert!(browser.text("#core").contains("There is no core view here: the expansion of `m` has not ended"));
    browser.assert_a_clean_console();
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn the_store_the_output_and_the_end_follow_the_step() {
    let browser = Browser::showing("", "(display \"a\") (let ((n 1)) (set! n 2) (display n) (car n))", "");
    let effects = || ["#store dl", "#output pre", ".card"].map(|selector| browser.text(selector));
    browser.click("#ending");
    assert_eq!(effects(), ["n2", "a2", "Errorcar: expected a pair, found 2"]);
    assert_eq!(browser.marks(), ["(car 2)", "", "(car n)"]);
    browser.press(&format!("g3{ENTER}"));
    assert_eq!(effects(), ["n1", "a", ""]);
    browser.press(HOME);
    assert_eq!(effects(), ["", "", ""]);
    browser.assert_a_clean_console();
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn a_teacher_steps_over_and_out_and_finds_things_as_they_were_left() {
    let program = "(define base 10) (define (add n) (+ n base)) (list (* 2 (add (- 2 1))) (add 5))";
    let mut browser = Browser::showing("", program, "#step=1");
    assert_eq!(browser.text("#store dl"), "base10");
    browser.press("o");
    assert_eq!(browser.text("#surface .after"), "(list (* 2 11) (add 5))");
    browser.press(&format!("g1{ENTER}"));
    browser.click("#out");
    assert_eq!(browser.text("#surface .after"), "(list 22 (add 5))");
    let step = browser.step();
    browser.press(&format!("g2{ESCAPE}t"));
    assert_eq!(
        (browser.step(), browser.evaluate("document.querySelector('#counter').value")),
        (step, json!(step.to_string()))
    );

    let theme = browser.evaluate("document.documentElement.dataset.theme");
    browser.open(&page("--show calls", program), "#step=1");
    assert!(theme.is_string() && browser.evaluate("document.documentElement.dataset.theme") == theme);
    browser.press("o");
    assert_eq!(browser.marks(), ["", "11", "(add (- 2 1))"]);

    browser.open(&page("", "(length (iota 700))"), "#step=1");
    browser.click("#surface .after button");
    browser.resize(900, 700);
    browser.wait_for("innerWidth === 900");
    assert!(browser.text("#surface .after").contains("698 699"));

    browser.open(&page("", "(define (f x)\n  (+ x 1)"), "");
    assert!(browser.text(".card").contains("never closed") && browser.text("#source mark") == "(");
    browser.assert_a_clean_console();
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn a_nondeterministic_run_is_a_tree() {
    let browser = Browser::showing("--lang resugaring", "(begin (amb 1 2) (+ 3 (amb 4 #t (amb))))", "");
    assert_eq!(browser.texts("[role=tree] .tag"), ["Value", "Stuck", "No outcome", "As step 2", "Stuck"]);
    let levels =
        browser.evaluate("[...document.querySelectorAll('[role=treeitem]')].map(row => row.ariaLevel).join('')");
    assert_eq!(levels, "1223333221");
    browser.click(".branches li:last-child a");
    assert_eq!(browser.marks(), ["(amb 1 2)", "2", "(amb 1 2)"]);
    assert_eq!(browser.text("#whence"), "Branch 2 of 2 from step 0");
    browser.press(LEFT);
    assert_eq!(browser.step(), 0);
    browser.press(&RIGHT.repeat(2));
    browser.click(".card a");
    assert_eq!((browser.step(), browser.texts(".branches li").len()), (2, 3));
    browser.assert_a_clean_console();
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn the_page_fits_a_narrow_screen_and_the_readers_colours() {
    let browser = Browser::showing("", EITHER, "#step=1&core");
    browser.resize(340, 640);
    browser.wait_for("document.querySelector('#surface .before').textContent.includes('\\n')");
    assert_eq!(browser.texts("#surface .before"), ["(list 0\n  (either\n    (> (square 2) 5)\n    (+ 1 2)))"]);
    assert_eq!(browser.evaluate("document.documentElement.scrollWidth <= innerWidth"), true);
    let is_in_sight = "one => { const box = one.getBoundingClientRect(); return box.right <= innerWidth && box.bottom <= innerHeight }";
    assert_eq!(
        browser.evaluate(&format!("[...document.querySelectorAll('nav > *, header button')].every({is_in_sight})")),
        true
    );
    browser.click("#next");
    assert_eq!(browser.step(), 2);
    let is_above_the_bar = "document.querySelector('#surface .after mark').getBoundingClientRect().bottom <= document.querySelector('nav').getBoundingClientRect().top";
    assert_eq!(browser.evaluate(is_above_the_bar), true);

    let is_dark = || browser.evaluate("getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0] < 128") == true;
    browser.prefer("light");
    assert!(!is_dark());
    browser.prefer("dark");
    assert!(is_dark());
    browser.press("t");
    assert!(!is_dark());
    browser.assert_a_clean_console();
}

/// What keeps it smooth is that the work for a step, and so the elements drawn, do not grow with the run.
#[test]
#[ignore = "needs Chromium and chromedriver"]
fn ten_thousand_steps_make_a_small_file_and_few_elements() {
    let html = page("", "(define (f n) (+ 1 (f (+ n 1)))) (f 0)");
    assert!(html.len() < 2_000_000, "{} bytes", html.len());
    let mut browser = Browser::start();
    browser.open(&html, "#step=9999&core");
    assert_eq!(browser.marks()[0], "(f 4999)");
    assert!(browser.text("#surface .after").contains("⋯4993⋯"));
    assert!(browser.text("#rows").contains("10000"));
    browser.press(&LEFT.repeat(50));
    assert_eq!(browser.step(), 9949);
    assert!(browser.evaluate("document.querySelectorAll('*').length").as_u64().unwrap() < 2000);
    browser.click("#surface .after button");
    assert_eq!(browser.text("#surface .after").matches("(+ 1 ").count(), 4975);
    browser.press(END);
    assert!(browser.text(".card").contains("stopped after 10000 steps"));
    browser.assert_a_clean_console();
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn awkward_text_and_odd_programs_are_drawn_as_they_are() {
    let mut browser = Browser::showing("", &format!("(display \"{AWKWARD}\")"), "#step=1");
    assert_eq!(browser.texts("#output pre"), [AWKWARD]);
    assert_eq!(browser.texts("#source mark"), [format!("(display \"{AWKWARD}\")")]);
    assert_eq!(browser.evaluate("[document.scripts.length, document.querySelectorAll('b').length]"), json!([2, 0]));

    let picture =
        "#lang htdp/bsl\n(require 2htdp/image)\n(beside (circle 20 \"solid\" \"red\") (square 5 \"solid\" \"blue\"))";
    browser.open(&page("", picture), "#step=3");
    browser.wait_for("[...document.images].every(image => image.complete)");
    assert_eq!(
        browser.evaluate("[...document.querySelectorAll('#surface img')].map(image => image.naturalWidth)"),
        json!([41, 6, 46])
    );

    browser.open(&page("", ""), "");
    assert!(browser.text(".card").contains("no steps to show"));
    let deep = format!("'{}x{}", "(".repeat(30_000), ")".repeat(30_000));
    browser.open(&page("", &format!("(begin 1 {deep})")), "#step=1");
    browser.click("#surface .after button");
    assert!(browser.text("#surface .after") == deep);
    browser.assert_a_clean_console();
}
