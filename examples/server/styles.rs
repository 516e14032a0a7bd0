//! What each language adds to the server's own guesses.

use autumn::document::Node;
use autumn::lsp::{Colour, Server, Symbol};

use crate::languages::c::grammar::c;
use crate::languages::examply::grammar::examply;
use crate::languages::json::grammar::json;
use crate::languages::python::grammar::python;
use crate::languages::xml::grammar::xml;

pub fn python() -> Server<'static, python::Document> {
    use python::SyntaxKind::*;
    Server::<python::Document>::new()
        .name("python")
        // A class has no rule of its own, but it is the only definition that binds a name itself.
        .symbols_by(|node| {
            (node.kind() == Definition)
                .then(|| node.field("name"))?
                .map(|name| (Symbol::Class, name))
        })
        .colour_field(Arg, "arg", Colour::Parameter)
        .colour_field(Keyword, "arg", Colour::Parameter)
        .colour_field(Attribute, "attr", Colour::Property)
}

pub fn c() -> Server<'static, c::Document> {
    use c::SyntaxKind::*;
    Server::<c::Document>::new()
        .name("c")
        .symbols_by(declared_in_c)
        .symbol(Enumerator, Symbol::EnumMember)
        .colour(BasicType, Colour::Type)
        .colour(TypedefName, Colour::Type)
        .colour(Directive, Colour::Macro)
}

type CNode<'doc> = Node<'doc, c::SyntaxKind>;

/// What C declares shows only in the shape of a declarator.
fn declared_in_c<'doc>(node: &CNode<'doc>) -> Option<(Symbol, CNode<'doc>)> {
    use c::SyntaxKind::*;
    let name_in =
        |declarator: CNode<'doc>| declarator.descendants().find(|it| it.kind() == Identifier);
    match node.kind() {
        Struct | Union | Enum => {
            let tagged = node.field("it").filter(|it| it.field("body").is_some())?;
            Some((
                if node.kind() == Enum { Symbol::Enum } else { Symbol::Struct },
                tagged.field("tag")?,
            ))
        }
        Field => Some((Symbol::Field, name_in(node.field("declarator")?)?)),
        DefinitionOrDeclaration if has_body(node) => {
            Some((Symbol::Function, name_in(node.field("declarators")?)?))
        }
        InitDeclarator => {
            let declaration = node.ancestors().find(|it| it.kind() == DefinitionOrDeclaration)?;
            if declaration.parent()?.kind() != TranslationUnit || has_body(&declaration) {
                return None;
            }
            let name = name_in(node.field("declarator")?)?;
            let mut specifiers = declaration.fields("specifiers").flat_map(|it| it.descendants());
            let mut after = name.parent()?.children().skip_while(|it| *it != name).skip(1);
            let symbol = if specifiers.any(|it| it.kind() == TypedefKeyword) {
                Symbol::Class
            } else if after.find(|it| !it.is_trivia()).is_some_and(|it| it.text().starts_with('('))
            {
                Symbol::Function
            } else {
                Symbol::Variable
            };
            Some((symbol, name))
        }
        _ => None,
    }
}

fn has_body(declaration: &CNode) -> bool {
    use c::SyntaxKind::{Block, FunctionBody};
    declaration.children().any(|it| matches!(it.kind(), Block | FunctionBody))
}

pub fn json() -> Server<'static, json::Document> {
    Server::<json::Document>::new().name("json").symbols_by(|node| {
        (node.kind() == json::SyntaxKind::Member)
            .then(|| node.field("key"))?
            .map(|key| (Symbol::Key, key))
    })
}

pub fn xml() -> Server<'static, xml::Document> {
    use xml::SyntaxKind::*;
    Server::new()
        .name("xml")
        .complete_after(['/'])
        .symbol(Element, Symbol::Object)
        .symbol(Entity, Symbol::Constant)
        .colour_field(EndTag, "end", Colour::Class)
        .colour_field(Attribute, "name", Colour::Property)
        .colour(AttributeValue, Colour::String)
        .colour(EntityValue, Colour::String)
        .colour(CData, Colour::String)
        .colour(Reference, Colour::Macro)
        .colour(Character, Colour::Macro)
}

pub fn examply() -> Server<'static, examply::Document> {
    use examply::SyntaxKind::*;
    Server::new()
        .name("examply")
        .symbol(Alias, Symbol::Class)
        .colour_field(SimpleType, "name", Colour::Type)
        .colour_field(CtorCall, "name", Colour::Type)
        .colour_field(FunCall, "name", Colour::Function)
        .colour_field(MethodCall, "name", Colour::Method)
        .colour_field(FieldAccess, "name", Colour::Property)
        .colour_field(Parameter, "name", Colour::Parameter)
}
