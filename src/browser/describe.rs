//! What the editor and the menus need to know of languages.

use serde_json::{Value, json};

use crate::language::built_in;
use crate::load::built_in_languages;
use crate::render::html::{keywords, lexicon};
use crate::rewrite::GlobalContext;
use crate::session::command::{all_sugars, summary_of};

pub fn languages() -> Value {
    let main = built_in()
        .map(|(name, text)| json!({ "name": name, "summary": summary_of(text), "variantOf": null, "text": text }));
    let variants = built_in_languages().flat_map(|language| {
        let names = language.variant_names().into_iter().filter(|&name| built_in().all(|(known, _)| known != name));
        names
            .map(|name| json!({ "name": name, "summary": "", "variantOf": language.name, "text": null }))
            .collect::<Vec<_>>()
    });
    main.chain(variants).collect()
}

pub fn language(cx: &GlobalContext) -> Value {
    let language = &cx.language;
    json!({
        "extension": language.syntax.as_ref().and_then(|syntax| syntax.extensions.first()),
        "view": language.view().name(),
        "keywords": keywords(cx, |_| true),
        "lexicon": language.syntax.as_deref().map(lexicon),
        "sugars": all_sugars(cx, false).into_iter().map(|sugar| cx.sugar(sugar).name.text()).collect::<Value>(),
        "properties": language.properties.iter().map(|property| property.name.to_string()).collect::<Value>(),
        "hasTypes": language.typing().is_ok(),
    })
}
