//! The parts that a piece of text can play in an editor.

macro_rules! colours {
    ($($variant:ident $name:literal)*) => {
        /// How a token is shown: its semantic token type, for which the editor's theme has a colour.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Colour {
            $(#[doc = concat!("The token type `", $name, "`.")] $variant,)*
        }

        impl Colour {
            /// The protocol's names, in the order of the variants.
            pub(crate) const NAMES: &[&str] = &[$($name),*];
        }
    };
}

colours! {
    Keyword "keyword" Operator "operator" Comment "comment" String "string" Number "number"
    Regexp "regexp" Variable "variable" Parameter "parameter" Property "property"
    Function "function" Method "method" Macro "macro" Type "type" TypeParameter "typeParameter"
    Class "class" Struct "struct" Enum "enum" EnumMember "enumMember" Interface "interface"
    Namespace "namespace" Event "event" Modifier "modifier" Decorator "decorator" Label "label"
}

/// What a node declares: its symbol kind, for which the editor has an icon.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Symbol {
    /// A module.
    Module = 2,
    /// A namespace, or a section of a file.
    Namespace = 3,
    /// A package.
    Package = 4,
    /// A class, or a type that is none of the others.
    Class = 5,
    /// A function of a type.
    Method = 6,
    /// A property.
    Property = 7,
    /// A field.
    Field = 8,
    /// A constructor.
    Constructor = 9,
    /// An enumeration.
    Enum = 10,
    /// An interface or a trait.
    Interface = 11,
    /// A function.
    Function = 12,
    /// A variable.
    Variable = 13,
    /// A constant.
    Constant = 14,
    /// A list in a file of data.
    Array = 18,
    /// A record in a file of data.
    Object = 19,
    /// A key in a file of data.
    Key = 20,
    /// One value of an enumeration.
    EnumMember = 22,
    /// A struct.
    Struct = 23,
    /// An event.
    Event = 24,
    /// An operator.
    Operator = 25,
    /// A parameter of a generic item.
    TypeParameter = 26,
}

impl Symbol {
    /// The nearest of the kinds that the protocol began with, which end at `Array`.
    pub(crate) fn in_first_version(self) -> Symbol {
        match self {
            Symbol::Object | Symbol::Struct | Symbol::TypeParameter => Symbol::Class,
            Symbol::Key | Symbol::Event => Symbol::Property,
            Symbol::EnumMember => Symbol::Constant,
            Symbol::Operator => Symbol::Function,
            old => old,
        }
    }

    /// The colour of its name.
    pub(super) fn colour(self) -> Colour {
        match self {
            Symbol::Module | Symbol::Namespace | Symbol::Package => Colour::Namespace,
            Symbol::Class | Symbol::Object => Colour::Class,
            Symbol::Method | Symbol::Constructor => Colour::Method,
            Symbol::Property | Symbol::Field | Symbol::Key => Colour::Property,
            Symbol::Variable | Symbol::Constant | Symbol::Array => Colour::Variable,
            Symbol::Enum => Colour::Enum,
            Symbol::EnumMember => Colour::EnumMember,
            Symbol::Interface => Colour::Interface,
            Symbol::Function => Colour::Function,
            Symbol::Struct => Colour::Struct,
            Symbol::Event => Colour::Event,
            Symbol::Operator => Colour::Operator,
            Symbol::TypeParameter => Colour::TypeParameter,
        }
    }
}
