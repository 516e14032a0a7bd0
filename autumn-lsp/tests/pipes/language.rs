//! The server under test, and its small language.

use autumn::lsp::{Colour, Server, Symbol};

/// The test harness prints some lines of its own before this one.
pub const READY: &str = "the server starts here\n";

autumn::grammar! {
    grammar lang(built_in: Vec<String>) for str {
        state declared: SymbolTable<&str, ()>;

        skip = ([' ' | '\t' | '\r' | '\n'] / comment)*;
        word = [c if c.is_alphanumeric()];
        token comment = "#" [^ '\r' | '\n']*;
        token name -> &str = $([c if c.is_alphabetic()] [c if c.is_alphanumeric()]*);
        token number = ['0'..='9']+;
        token string = "\"" [^ '"']* "\"";

        #[document]
        pub rule file = item*;
        rule item = function / let_statement / record / ring;
        rule function = "fn" name:name "(" parameters:name ** "," ")" block { _ = (name, parameters) };
        rule block = "{" item* "}";
        rule let_statement = "let" name:name "=" sum ";" do { declared.insert(name, ()) };
        rule record = "record" name ";";
        rule ring = "ring" it:name do { misbehave(it) } ";";

        rule sum = sum "+" value / value;
        rule value = number / string / "(" sum ")" / variable;
        #[complete(declared.keys().map(|it| misbehave_on_completion(it)))]
        rule variable =
            it:name if { declared.contains_key(it) || built_in.iter().any(|known| known == it) }
            else "`{it}` is not declared";
    }
}

fn misbehave(how: &str) {
    match how {
        "panic" => panic!("the bell is cracked"),
        "print" => println!("Content-Length: 2\r\n\r\n{{}}"),
        "read" => assert_eq!(std::io::stdin().lines().count(), 0),
        _ => {}
    }
}

fn misbehave_on_completion(name: &str) -> &str {
    assert!(name != "unspeakable", "that name is not to be offered");
    name
}

#[test]
#[ignore = "no test, but the process that the tests start"]
fn server() {
    use lang::SyntaxKind as Kind;

    print!("{READY}");
    // Each file knows its own name.
    Server::opening(|uri, text| {
        lang::Document::new(text, uri.rsplit('/').take(1).map(Into::into).collect())
    })
    .name("lang")
    .complete_after(['+'])
    .symbol(Kind::Record, Symbol::Struct)
    .colour(Kind::Plus, None)
    .colour(Kind::Ring, Colour::Macro)
    .colour_field(Kind::Function, "parameters", Colour::Parameter)
    .colours_by(|node| {
        assert!(node.text() != "666", "that number has no colour");
        (node.text() == "0").then_some(Colour::Label)
    })
    .serve()
}
