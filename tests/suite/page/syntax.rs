//! The page in a language's own syntax.

use super::driver::{Browser, RIGHT};
use crate::support::treacle;

fn showing(language: &str, program: &str) -> Browser {
    let mut browser = Browser::start();
    browser.open(&treacle(&format!("step - --format html --lang {language}"), program).out, "");
    browser
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn the_redex_and_its_result_are_marked_without_their_parentheses() {
    let browser = showing("tests/cases/languages/infix.lang", "(1 - 3) * 2 + (4 + 5) (* a comment *)");
    browser.press(RIGHT);
    let texts =
        ["#surface .before", "#surface .before mark", "#surface .after", "#surface .after mark", "#source .comment"];
    let expected = ["(1 - 3) * 2 + (4 + 5)", "1 - 3", "-2 * 2 + (4 + 5)", "-2", "(* a comment *)"];
    assert_eq!(texts.map(|selector| browser.text(selector)), expected);
    browser.assert_a_clean_console();
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn lines_break_only_where_the_offside_rule_lets_them() {
    let (sum, list) = (vec!["1"; 30].join(" + "), vec!["1000"; 30].join(", "));
    let browser = showing("tests/cases/languages/offside.lang", &format!("if {sum}:\n  f({list})\nelse: 0\n"));
    let text = browser.evaluate("document.querySelector('#surface .term').textContent");
    let lines: Vec<&str> = text.as_str().unwrap().lines().collect();
    assert_eq!([lines[0], lines[1]], [&format!("if {sum}:"), "    f("]);
    assert!(lines[2].starts_with("        1000, 1000, ") && lines.ends_with(&["    )", "else:", "    0"]), "{lines:?}");
    browser.assert_a_clean_console();
}
