autumn::grammar! {
    grammar short_forms for str {
        rule pair -> (u8, u8) = { (1, 2) };
        pub rule twice -> u8 = "(" >pair ")" { 1 };
        pub rule split -> u8 = >(a, b):pair;
        pub rule unseparated = trailing("a"*);
        pub rule skipless = "a" skip;
        #[no_skip]
        word = ['a'..='z'];
    }
}

autumn::grammar! {
    grammar from_pest for str {
        pub rule names = SOI ASCII_DIGIT ANY PUSH("a") WHITESPACE;
        pub rule range = 'a'..'z';
        pub rule any_case = ^"select";
    }
}

autumn::grammar! {
    part numbers {
        token number -> u8 = digits:$(['0'..='9']+) { digits };
        pub rule list = number ** comma;
    }
}

autumn::grammar! {
    part typed for str {}
}

autumn::grammar! {
    grammar dialect for str {
        override rule early = "a";
        pub use part numbers;
        use part numbers(1);
        override token numbr = "1";
        override state depth: CopyState<u8>;
        pub rule plain = super;
    }
}

fn main() {}
