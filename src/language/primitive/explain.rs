//! A refusal in words.

use super::argument::IN_RANGE;
use super::write::excerpt;
use super::{ANY, Primitive, Refusal};
use crate::syntax::{if_flags, plural};
use crate::term::Term;

/// Why `primitive` refused `arguments`. With no refusal, the reason is that it does not take that many.
pub fn explain(primitive: &Primitive, arguments: &[&Term], refusal: Option<Refusal>) -> String {
    let shown = |at: u32| arguments.get(at as usize).map_or_else(|| "nothing".into(), |argument| excerpt(argument));
    let reason = match refusal {
        None => format!("expected {}, given {}", arity(primitive), arguments.len()),
        Some(Refusal::Expected(at, &IN_RANGE)) => format!("index {} is out of range for {}", shown(at), shown(0)),
        Some(Refusal::Expected(at, what)) => format!("expected {what}, found {}", shown(at)),
        Some(Refusal::Because(reason)) => (*reason).into(),
        Some(Refusal::TooManyDigits) => {
            format!("the result has too many digits{}", if_flags("; --max-digits raises this limit"))
        }
        Some(Refusal::TooLong) => format!("the result is too long{}", if_flags("; --max-size raises this limit")),
    };
    format!("{}: {reason}", primitive.name)
}

fn arity(primitive: &Primitive) -> String {
    match (*primitive.arity.start(), *primitive.arity.end()) {
        (least, ANY) => format!("at least {}", plural(least, "argument")),
        (least, most) if least == most => plural(least, "argument"),
        (least, most) => format!("{least} {} {most} arguments", if least + 1 == most { "or" } else { "to" }),
    }
}
