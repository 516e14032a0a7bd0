#![deny(warnings)]

autumn::grammar! {
    grammar slips for str {
        state depth CopyState<u8>;

        pub rule bar = "a" | "b";
        pub rule unfinished -> u8 = "a" do { depth.set(1) } x:;
        pub rule early_action -> u8 = { 1 } "a";
        pub rule unterminated = "a"
        pub rule empty_class = ['z'..='a'];
        pub rule empty_count = "a"*<3..=2>;
        pub rule dash = ['a'-'z'];
        pub rule bytes = b"a";
        rul misspelt = "a";
        pub rule sound -> u8 = bar misspelt n:unfinished { n };
    }
}

autumn::grammar! {
    grammar operators for str {
        pub rule no_atom = precedence { left { @ "+" @ } };
        pub rule atom_first = precedence { atom { "1" } left { @ "+" @ } };
        pub rule unknown_level = precedence { lefft { @ "+" @ } atom { "1" } };
        pub rule one_operand = precedence { left { @ "+" } atom { "1" } };
        pub rule strict_infix = precedence { #[strict] left { @ "+" @ } atom { "1" } };
        pub rule stray_operand = @ "+" @;
        pub rule nested = "(" precedence { atom { "1" } } ")";
    }
}

fn main() {
    let _: u8 = slips::sound("").unwrap();
}
