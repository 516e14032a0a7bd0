#![deny(warnings)]

autumn::grammar! {
    grammar loops for str {
        rule blanks = " "*;
        rule many(item: rule) = item*;

        pub rule direct = ("a"?)*;
        pub rule through_rule = blanks+;
        pub rule through_argument = many("a"*);
        pub rule separated = blanks ** blanks;
        pub rule ended = until(blanks, ".");
        pub rule operator = precedence { prefix { "-"? @ } atom { "1" } };
    }
}

autumn::grammar! {
    grammar recursion for str {
        state depth: CopyState<u8>;

        pub rule document = list+;
        rule list = "(" items ")";
        rule items = list ++ ",";
        pub rule negated = !negated "a";
        pub rule written = do { depth.set(1) } written "a" / "b";
    }
}

autumn::grammar! {
    grammar writes for str {
        state open: StackState<u8>;

        pub rule in_guard = if { open.pop().is_some() };
        pub rule in_action -> Option<u8> = "a" { open.pop() };
    }
}

fn main() {}

autumn::grammar! {
    grammar documents for str {
        #[document]
        rule private = "a";
        #[document]
        pub rule second = private;
    }
}

autumn::grammar! {
    grammar document_with_parameters for str {
        #[document]
        pub rule counted(count: usize) = take(count);
        #[kind]
        pub rule nameless = "a";
        #[complete()]
        pub token empty = "a";
    }
}

autumn::grammar! {
    grammar document_of_bytes for [u8] {
        #[document]
        pub rule frame = [_];
    }
}
