//! The tree. It borrows all its text from the input.

use autumn::Ast;

#[derive(Ast)]
pub struct Document<'a> {
    pub declaration: Option<Declaration<'a>>,
    /// The comments and processing instructions ahead of the DOCTYPE, or else of the root.
    pub prolog: Vec<Node<'a>>,
    pub doctype: Option<Doctype<'a>>,
    pub before_root: Vec<Node<'a>>,
    pub root: Element<'a>,
    pub after_root: Vec<Node<'a>>,
}

#[derive(Ast)]
pub struct Declaration<'a> {
    pub version: &'a str,
    pub encoding: Option<&'a str>,
    pub standalone: Option<bool>,
}

#[derive(Ast)]
pub struct Element<'a> {
    pub name: &'a str,
    pub attributes: Vec<Attribute<'a>>,
    pub children: Vec<Node<'a>>,
}

#[derive(Ast)]
pub struct Attribute<'a> {
    pub name: &'a str,
    /// As it was written: its references are checked, but not replaced.
    pub value: &'a str,
}

/// An element is held in place: a box for each would cost more time than the larger nodes do.
#[derive(Ast)]
pub enum Node<'a> {
    #[ast(transparent)]
    Element(Element<'a>),
    Text(&'a str),
    CData(&'a str),
    Comment(&'a str),
    #[ast(transparent)]
    Instruction(Instruction<'a>),
    /// A character reference, or one of the five predefined entities.
    Character(char),
    /// Any other entity, by name.
    Reference(&'a str),
}

#[derive(Ast)]
pub struct Instruction<'a> {
    pub target: &'a str,
    pub data: Option<&'a str>,
}

#[derive(Ast)]
pub struct Doctype<'a> {
    pub name: &'a str,
    pub external: Option<ExternalId<'a>>,
    pub subset: Vec<Markup<'a>>,
}

#[derive(Ast)]
pub struct ExternalId<'a> {
    pub public: Option<&'a str>,
    /// Only a notation can be without one.
    pub system: Option<&'a str>,
}

/// An item of the internal subset.
#[derive(Ast)]
pub enum Markup<'a> {
    ElementType {
        name: &'a str,
        content: &'a str,
    },
    AttributeList {
        element: &'a str,
        attributes: Vec<AttributeDefinition<'a>>,
    },
    Entity {
        name: &'a str,
        definition: Definition<'a>,
    },
    ParameterEntity {
        name: &'a str,
        definition: Definition<'a>,
    },
    Notation {
        name: &'a str,
        id: ExternalId<'a>,
    },
    ParameterReference(&'a str),
    #[ast(transparent)]
    Misc(Node<'a>),
}

#[derive(Ast)]
pub struct AttributeDefinition<'a> {
    pub name: &'a str,
    pub values: &'a str,
    pub default: &'a str,
}

#[derive(Ast)]
pub enum Definition<'a> {
    /// The replacement text: character references are replaced, and no others.
    Internal(String),
    External(ExternalId<'a>),
    Unparsed {
        id: ExternalId<'a>,
        notation: &'a str,
    },
}
