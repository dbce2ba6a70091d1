//! A workload as a term of `peers/machine.maude`.

/// A term in Maude's syntax, and the atom that it was written as, if it is one.
type Item<'p> = (String, &'p str);

const OPERATORS: [(&str, &str); 5] = [("+", "add"), ("-", "sub"), ("<", "lt"), (">", "gt"), ("=", "same")];

pub fn command(program: &str) -> String {
    let spaced = program.replace('(', " ( ").replace(')', " ) ");
    let mut open: Vec<Vec<Item>> = vec![Vec::new()];
    for token in spaced.split_whitespace() {
        let item = match token {
            "(" => {
                open.push(Vec::new());
                continue;
            }
            ")" => (form(&open.pop().unwrap()), ""),
            "#t" => ("tt".to_owned(), token),
            "#f" => ("ff".to_owned(), token),
            _ if token.parse::<u64>().is_ok() => (format!("num({token})"), token),
            _ => (format!("ref('{token})"), token),
        };
        open.last_mut().unwrap().push(item);
    }
    format!("set show command off .\nred go({}, done) .\nquit", open[0][0].0)
}

fn form(items: &[Item]) -> String {
    let listed = |from: usize| items[from..].iter().map(|(term, _)| term.as_str()).collect::<Vec<_>>().join(", ");
    match items[0].1 {
        "λ" => {
            // The parameters have been read as a call.
            let names: Vec<&str> = items[1].0.split(['(', ')']).filter(|word| word.starts_with('\'')).collect();
            format!("lam{}({}, {})", names.len(), names.join(", "), listed(2))
        }
        "Let" => format!("Let('{}, {})", items[1].1, listed(2)),
        "if" => format!("cond({})", listed(1)),
        head if head.starts_with(char::is_uppercase) => format!("{head}({})", listed(1)),
        head => match OPERATORS.iter().find(|(operator, _)| *operator == head) {
            Some((_, name)) => format!("prim({name}, {})", listed(1)),
            None => format!("app{}({})", items.len() - 1, listed(0)),
        },
    }
}
