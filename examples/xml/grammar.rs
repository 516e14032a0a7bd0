//! The syntax. `xml::document(text)` parses a document.

#[path = "characters.rs"]
mod characters;
#[path = "entities.rs"]
mod entities;

use autumn::{Refusal, grammar};
use characters::{character, is_name_part, is_name_start};
use entities::{Entities, Place};

use super::ast::{
    Attribute, AttributeDefinition, Declaration, Definition, Doctype, Document, Element,
    ExternalId, Instruction, Markup, Node,
};

grammar! {
    pub grammar xml for str {
        /// The names of the open elements.
        state open: StackState<&str>;
        /// The names of a tag's attributes so far, each with its first place in the input.
        state attribute_names: SymbolTable<&str, &str>;
        state entities: Entities<'input>;
        /// How many bytes the references so far stand for.
        state expanded: CopyState<usize>;

        #[document]
        pub rule document -> Document<'input> =
            declaration:declaration? prolog:miscellany doctype:doctype? before_root:miscellany
            root:element after_root:miscellany
            => Document;

        pub rule declaration -> Declaration<'input> =
            "<?xml" &space ~ version:setting("version", version)
            encoding:setting("encoding", $(['a'..='z' | 'A'..='Z'] setting_char*))?
            standalone:setting("standalone", "yes" { true } / "no" { false })?
            space? "?>" do { entities.is_standalone.set(standalone == Some(true)) }
            => Declaration;
        rule setting<T>(key: rule, value: rule<T>) -> T =
            space key equals it:("\"" it:value "\"" { it } / "'" it:value "'" { it }) { it };
        #[label = "a version such as 1.0"]
        token version -> &str = $("1." digit+);
        rule setting_char = ['a'..='z' | 'A'..='Z' | '0'..='9' | '.' | '_' | '-'];

        rule miscellany -> Vec<Node<'input>> = space? all:(it:misc space? { it })* { all };
        rule misc -> Node<'input> =
              "<!--" text:$((!"--" char)*) "-->" => Node::Comment(text)
            / it:instruction => Node::Instruction(it);

        rule instruction -> Instruction<'input> =
            "<?" target:name if { !target.eq_ignore_ascii_case("xml") }
                else "`<?{target}` is reserved: the declaration is `<?xml`, at the very start"
            data:(space it:$((!"?>" char)*) { it })? "?>"
            => Instruction;

        // Elements

        rule element -> Element<'input> =
            "<" name:name attributes:attributes space?
            children:("/>" { Vec::new() } / ">" do { open.push(name) } it:content end_tag { it })
            => Element;

        rule end_tag =
              "</" end:end_name start:pop_name
              if { end == start } else "`</{end}>` does not match `<{start}>`" space? ">"
            / quiet(eof) start:pop_name {? Err::<(), _>(format!("the text ends before `<{start}>` is closed")) };
        #[complete(open.peek())]
        rule end_name -> &str = name;
        rule pop_name -> &str = do { open.pop().unwrap_or_default() };

        rule attributes -> Vec<Attribute<'input>> = scoped(attribute_names, attribute*);
        rule attribute -> Attribute<'input> =
            space name:name
            do {? attribute_names.insert(name, name).map_or(Ok(()), |first| Err(repeated(first))) }
            equals value:attribute_value
            => Attribute;

        #[label = "a quoted value"]
        rule attribute_value -> &str =
              "\"" it:$((!['"' | '<' | '&'] char / reference(Place::Attribute))*) "\"" { it }
            / "'" it:$((!['\'' | '<' | '&'] char / reference(Place::Attribute))*) "'" { it };

        rule content -> Vec<Node<'input>> = node*;

        #[label = "content"]
        rule node -> Node<'input> =
              text:$((!['<' | '&'] !"]]>" char)+) => Node::Text(text)
            / it:element => Node::Element(it)
            / "<![CDATA[" text:$((!"]]>" char)*) "]]>" => Node::CData(text)
            / misc
            / reference(Place::Content)
            / "]]>" {? Err("`]]>` cannot be in text; write `]]&gt;`") };

        // References

        #[label = "a reference"]
        rule reference(place: Place) -> Node<'input> =
              it:(character_reference / predefined) => Node::Character(it)
            / name:entity_reference(place) => Node::Reference(name);

        token character_reference -> char =
              "&#x" digits:$(hex_digit+) ";" {? character(digits, 16) }
            / "&#" digits:$(digit+) ";" {? character(digits, 10) };
        token predefined -> char =
            "&lt;" { '<' } / "&gt;" { '>' } / "&amp;" { '&' } / "&apos;" { '\'' } / "&quot;" { '"' };

        rule entity_reference(place: Place) -> &str =
            "&" name:name ";" read:pos
            do {? name: entities.check(name, place, expanded.get(), read).map(|total| expanded.set(total)) }
            { name };

        /// An entity's replacement text as content. What it refers to is checked where it is used.
        pub rule replacement_content -> Vec<Node<'input>> =
            do { entities.has_unread_markup.set(true) } it:content { it };
        /// The same in an attribute.
        pub rule replacement_value =
            do { entities.has_unread_markup.set(true) } (!['<' | '&'] char / reference(Place::Attribute))*;

        // The document type

        rule doctype -> Doctype<'input> =
            "<!DOCTYPE" space name:name
            external:(space id:external_id do { entities.has_unread_markup.set(true) } { id })? space?
            subset:("[" space? all:(it:markup space? { it })* "]" space? { all })? ">"
            => Doctype;

        #[label = "a declaration"]
        rule markup -> Markup<'input> =
              "<!ELEMENT" space name:name space content:$("EMPTY" / "ANY" / mixed / group) close
                => Markup::ElementType
            / "<!ATTLIST" space element:name attributes:attribute_definition* close => Markup::AttributeList
            / "<!ENTITY" space "%" space name:name space definition:definition close => Markup::ParameterEntity
            / "<!ENTITY" space name:name space definition:(unparsed / definition) close
                do { entities.declare(name, &definition) } => Markup::Entity
            / "<!NOTATION" space name:name space id:(external_id / public_id) close => Markup::Notation
            / "%" name:name ";" do { entities.pass_over_markup() } => Markup::ParameterReference(name)
            / it:misc => Markup::Misc(it);

        rule mixed = "(" space? "#PCDATA" ((bar name)+ space? ")*" / space? ")" "*"?);
        rule group = "(" space? particle ((bar particle)+ / (space? "," space? particle)*) space? ")" count?;
        rule particle = name count? / group;
        rule count = "?" / "*" / "+";

        rule attribute_definition -> AttributeDefinition<'input> =
            space name:name space values:$(attribute_type) space default:$(attribute_default)
            => AttributeDefinition;
        rule attribute_type =
              "CDATA" / "IDREFS" / "IDREF" / "ID" / "ENTITY" / "ENTITIES" / "NMTOKENS" / "NMTOKEN"
            / "NOTATION" space one_of(name)
            / one_of(name_part+);
        rule one_of(item: rule) = "(" space? item ++ bar space? ")";
        rule attribute_default = "#REQUIRED" / "#IMPLIED" / ("#FIXED" space)? (ignored / attribute_value);

        rule definition -> Definition<'input> =
              text:ignored => Definition::Internal(text)
            / text:(entity_value('"') / entity_value('\'')) => Definition::Internal(text)
            / id:external_id => Definition::External(id);
        rule unparsed -> Definition<'input> =
            id:external_id space "NDATA" space notation:name => Definition::Unparsed;

        #[label = "a quoted value"]
        rule entity_value(quote: char) -> String =
            [c if c == quote] pieces:until(entity_piece, closing(quote)) { pieces.concat() };
        #[label = "text without a bare `%` or `&`"]
        rule entity_piece -> String =
              it:character_reference { it.into() }
            / it:$("&" name ";" / !['%' | '&'] char) { it.into() };

        /// A parameter entity is not read, and may have overridden the declarations that follow it.
        rule ignored -> &str = if { entities.ignores_declarations.get() } it:literal(char) { it };

        rule external_id -> ExternalId<'input> =
              "SYSTEM" space system:literal(char) => ExternalId { public: None }
            / "PUBLIC" space public:literal(public_char) space system:literal(char) => ExternalId;
        rule public_id -> ExternalId<'input> =
            "PUBLIC" space public:literal(public_char) => ExternalId { system: None };

        #[label = "a quoted value"]
        rule literal(allowed: rule) -> &str =
            quote:['"' | '\''] text:$((!closing(quote) allowed)*) closing(quote) { text };
        #[label = "the closing quote"]
        token closing(quote: char) = [c if c == quote];

        // Characters

        token name -> &str =
            $((['a'..='z' | 'A'..='Z' | '_' | ':'] / [c @ '\u{80}'.. if is_name_start(c)]) name_part*);
        #[label = "a name"]
        token name_part =
            ['a'..='z' | 'A'..='Z' | '0'..='9' | '_' | ':' | '.' | '-'] / [c @ '\u{80}'.. if is_name_part(c)];
        #[label = "a legal character"]
        token char = ['\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..];
        #[label = "a character of a public identifier"]
        token public_char =
            ['\n' | '\r' | ' ' | '!' | '#'..='%' | '\''..=';' | '=' | '?'..='Z' | '_' | 'a'..='z'];
        token digit = ['0'..='9'];
        token hex_digit = ['0'..='9' | 'a'..='f' | 'A'..='F'];

        rule space = quiet([' ' | '\t' | '\n' | '\r']+);
        rule equals = space? "=" space?;
        rule bar = space? "|" space?;
        rule close = space? ">";
    }
}

#[cold]
fn repeated(first: &str) -> Refusal {
    Refusal::new(format!("the attribute `{first}` is repeated")).label(first, "first defined here")
}
