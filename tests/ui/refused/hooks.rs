autumn::grammar! {
    grammar types for str {
        state depth: CopyState<u8>;

        rule times(count: usize) = "a"*<{ count }>;
        rule digit -> u8 = "1" { 1 };

        pub rule action -> u8 = "a" { "one" };
        pub rule guard = if { depth.get() };
        pub rule effect = do { depth.set("deep") };
        pub rule fallible -> u8 = "a" {? 1 };
        pub rule argument = times("two");
        pub rule alternatives -> u8 = digit / $("a");
        pub rule no_action -> u8 = "a" "b";
        pub rule repeated -> u8 = digit*;
        pub rule discarded = n:digit { n.no_such_method() };
        pub rule pattern = [Some(_)];
        pub rule unbound -> u8 = digit { n };
        pub rule literal -> u8 = digit / "a";
    }
}

autumn::grammar! {
    grammar states for str {
        pub state names: Vec<u8>;
        pub rule start = do { names.push(1) } "a" / "b";
    }
}

autumn::grammar! {
    grammar tables for str {
        use grammar autumn::text;
        state names: SymbolTable<String, u8>;

        pub rule captured = custom(|cx| cx.advance(names.len()));
        pub rule bare_number = text::quoted(34);
        pub rule bare_name(quote: char) = text::quoted(quote);
        pub rule turbofish = captured::<u8>;
        rule bracketed(inside: rule) = "(" inside ")";
        pub rule handed_on = precedence { postfix { @ bracketed(@) } atom { "1" } };
        pub rule written_first = precedence { left { do { names.clear() } @ "+" @ } atom { "1" } };
    }
}

autumn::grammar! {
    grammar unnamed(test: impl Fn(char) -> bool) for str {}
}

autumn::grammar! {
    grammar opaque for str {
        pub rule letters -> impl Iterator<Item = char> = all:$("a"+) { all.chars() };
    }
}

autumn::grammar! {
    grammar misplaced for str {
        pub rule name = word:$("a"+) if { word.len() < 9 } else wrod: "too long";
    }
}

fn main() {}
