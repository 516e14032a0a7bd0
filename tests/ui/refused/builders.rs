use autumn::Ast;

#[derive(Ast)]
struct Pair {
    key: String,
    value: String,
}

#[derive(Ast)]
struct Count(#[ast(parse)] u8);

struct Underived {
    key: String,
}

autumn::grammar! {
    grammar fields for str {
        token name -> &str = $(['a'..='z']+);

        pub rule missing -> Pair = key:name => Pair;
        pub rule misspelt -> Pair = key:name "=" valeu:name => Pair;
        pub rule mistyped -> Pair = key:name "=" value:pos => Pair;
        pub rule surplus -> Count = a:name "," b:name => Count(a, b);
        pub rule not_text -> Count = a:pos => Count(a);
        pub rule underived -> Underived = key:name => Underived;
    }
}

fn main() {}
