//! Defines a sugar and steps a program that uses it: `cargo run --example own_sugar`.

use treacle::{Engine, Error, Language, View};

const DEFINITION: &str = "
language mine
extends lambda

sugar (From e1 e2) = (- e2 e1)
";

fn main() -> Result<(), Error> {
    let language = Language::parse("mine.lang", DEFINITION)?;
    for term in language.step("(From (+ 1 2) (* 2 5))", Engine::Lazy, View::Surface)? {
        println!("{term}");
    }
    Ok(())
}
