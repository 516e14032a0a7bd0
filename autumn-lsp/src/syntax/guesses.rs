//! What the names of kinds and the text of leaves suggest. `docs/server.md` lists all of it.

use super::roles::{Colour, Symbol};

/// `FunctionDef` is `Function` and `Def`.
fn words(name: &str) -> Vec<&str> {
    let starts = name.match_indices(char::is_uppercase).map(|(start, _)| start);
    let ends = starts.clone().skip(1).chain([name.len()]);
    starts.zip(ends).map(|(start, end)| &name[start..end]).collect()
}

/// What a node of this kind declares, if it has a field `name`.
pub(super) fn symbol(kind: &str) -> Option<Symbol> {
    const FILLERS: &[&str] =
        &["Async", "Decl", "Declaration", "Def", "Definition", "Item", "Statement", "Stmt"];
    let mut words = words(kind);
    let is_definition = words.len() > 1 || words == ["Def"];
    words.retain(|it| !FILLERS.contains(it));
    Some(match words[..] {
        [] if kind == "Def" => Symbol::Function,
        ["Function" | "Func" | "Fun" | "Fn" | "Procedure" | "Proc"] => Symbol::Function,
        ["Method"] => Symbol::Method,
        ["Class" | "Typedef"] | ["Type", "Alias"] => Symbol::Class,
        ["Struct" | "Record" | "Union"] => Symbol::Struct,
        ["Enum"] => Symbol::Enum,
        ["Interface" | "Trait"] => Symbol::Interface,
        ["Module" | "Mod"] => Symbol::Module,
        ["Namespace" | "Section"] => Symbol::Namespace,
        ["Let" | "Val" | "Var"] => Symbol::Variable,
        ["Const"] => Symbol::Constant,
        // Alone, these are as often a use.
        ["Type"] if is_definition => Symbol::Class,
        ["Variable"] if is_definition => Symbol::Variable,
        ["Constant"] if is_definition => Symbol::Constant,
        ["Field"] if is_definition => Symbol::Field,
        _ => return None,
    })
}

/// The colour of all that a node of this kind holds.
pub(super) fn node_colour(kind: &str) -> Option<Colour> {
    match words(kind)[..] {
        [.., "Comment"] => Some(Colour::Comment),
        ["Type", "Name"] => Some(Colour::Type),
        _ => None,
    }
}

/// The colour of a token of this kind. The last word that says anything counts.
pub(super) fn token_colour(kind: &str) -> Option<Colour> {
    let of_word = |word: &&str| match *word {
        "Comment" => Some(Colour::Comment),
        "String" | "Str" | "Quoted" => Some(Colour::String),
        "Number" | "Num" | "Integer" | "Int" | "Float" | "Floating" | "Decimal" | "Digits" => {
            Some(Colour::Number)
        }
        "Regex" | "Regexp" => Some(Colour::Regexp),
        "Keyword" | "Bool" | "Boolean" => Some(Colour::Keyword),
        "Operator" | "Op" => Some(Colour::Operator),
        "Type" => Some(Colour::Type),
        "Key" => Some(Colour::Property),
        _ => None,
    };
    let words = words(kind);
    let is_name =
        matches!(words.last(), Some(&("Name" | "Identifier" | "Ident" | "Id" | "Variable")));
    words.iter().rev().find_map(of_word).or(is_name.then_some(Colour::Variable))
}

fn is_operator(text: &str) -> bool {
    text.chars().all(|it| "+-*/%<>=!&|^~?@#$\\:.".contains(it)) && ![":", "."].contains(&text)
}

/// Brackets, quotes and separators have none.
pub(super) fn literal_colour(text: &str) -> Option<Colour> {
    if text.contains(char::is_alphabetic) {
        Some(Colour::Keyword)
    } else {
        is_operator(text).then_some(Colour::Operator)
    }
}

/// The colour of a token whose kind says nothing.
pub(super) fn text_colour(text: &str) -> Option<Colour> {
    let after_prefix = text.trim_start_matches(char::is_alphanumeric);
    let is_in =
        |quote| after_prefix.strip_prefix(quote).is_some_and(|it: &str| it.ends_with(quote));
    if ['"', '\'', '`'].into_iter().any(is_in) {
        Some(Colour::String)
    } else if text.starts_with(|it: char| it.is_ascii_digit()) && !text.contains(' ') {
        Some(Colour::Number)
    } else {
        is_operator(text).then_some(Colour::Operator)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn declarations_are_told_from_uses() {
        for kind in ["Function", "AsyncFunctionDef", "FnItem", "Def"] {
            assert_eq!(symbol(kind), Some(Symbol::Function), "{kind}");
        }
        assert_eq!(symbol("VariableDeclaration"), Some(Symbol::Variable));
        for kind in ["FunCall", "FunctionType", "Variable", "Type", "Statement", "Classic", "_1"] {
            assert_eq!(symbol(kind), None, "{kind}");
        }
    }

    #[test]
    fn tokens_go_by_their_names_and_then_by_their_text() {
        use Colour::*;
        let kinds = ["HexNumber", "TypeName", "FieldName", "StringComment", "Point"];
        assert_eq!(
            kinds.map(token_colour),
            [Some(Number), Some(Type), Some(Variable), Some(Comment), None]
        );
        let texts = ["u8'a'", "0x1F", "<<", "\"", "1 apple", ":"];
        assert_eq!(
            texts.map(text_colour),
            [Some(String), Some(Number), Some(Operator), None, None, None]
        );
    }
}
