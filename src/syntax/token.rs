//! What the parser is given, and the keywords of language files.

use crate::term::{Symbol, Term};

#[derive(Clone)]
pub enum Token {
    Name(Symbol),
    Literal(Term),
    Quote(Symbol),
    Open,
    OpenCall,
    OpenVisible,
    OpenVector,
    Label(i64),
    Close,
    Dot,
    Bar,
    Produces,
    Arrow,
    Ellipsis,
    Equals,
    Language,
    /// This and the next four are names wherever they are no part of a declaration.
    Dialect,
    Judgment,
    Gives,
    Infer,
    /// This and the next four are names outside a property.
    Property,
    For,
    Holds,
    And,
    Or,
    Autoload,
    Extends,
    Terms,
    Values,
    Contexts,
    /// The `contexts` of `contexts interleave`.
    Interleave,
    Class,
    Display,
    Binding,
    Rule,
    Sugar,
    Helper,
    Function,
    Show,
    Unprinted,
    Silent,
    Definition,
    Prelude,
    Variant,
    Spell,
    Syntax,
    Lexical,
    Escapes,
    Comment,
    Layout,
    Extension,
    Types,
    Type,
    Subtype,
    Colon,
    Below,
    With,
    Assigns,
    Encloses,
    Distinct,
    Except,
    Binds,
    In,
    When,
    Where,
}

pub const DECLARATION_KEYWORDS: usize = 28;

/// The keywords of language files. Those that start a declaration come first.
pub const KEYWORDS: [(&str, Token); 43] = [
    ("language", Token::Language),
    ("extends", Token::Extends),
    ("terms", Token::Terms),
    ("values", Token::Values),
    ("contexts", Token::Contexts),
    ("class", Token::Class),
    ("display", Token::Display),
    ("binding", Token::Binding),
    ("rule", Token::Rule),
    ("sugar", Token::Sugar),
    ("helper", Token::Helper),
    ("function", Token::Function),
    ("show", Token::Show),
    ("unprinted", Token::Unprinted),
    ("silent", Token::Silent),
    ("definition", Token::Definition),
    ("prelude", Token::Prelude),
    ("variant", Token::Variant),
    ("spell", Token::Spell),
    ("syntax", Token::Syntax),
    ("token", Token::Lexical),
    ("escapes", Token::Escapes),
    ("comment", Token::Comment),
    ("layout", Token::Layout),
    ("extension", Token::Extension),
    ("types", Token::Types),
    ("type", Token::Type),
    ("subtype", Token::Subtype),
    (":", Token::Colon),
    ("<:", Token::Below),
    ("with", Token::With),
    ("assigns", Token::Assigns),
    ("encloses", Token::Encloses),
    ("distinct", Token::Distinct),
    ("except", Token::Except),
    ("binds", Token::Binds),
    ("in", Token::In),
    ("when", Token::When),
    ("where", Token::Where),
    ("=", Token::Equals),
    ("::=", Token::Produces),
    ("-->", Token::Arrow),
    ("...", Token::Ellipsis),
];

impl Token {
    pub fn spelling(&self) -> &'static str {
        let kind = std::mem::discriminant(self);
        KEYWORDS.iter().find(|(_, token)| std::mem::discriminant(token) == kind).map_or("", |(spelling, _)| spelling)
    }
}

impl std::fmt::Debug for Token {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(self.spelling())
    }
}
