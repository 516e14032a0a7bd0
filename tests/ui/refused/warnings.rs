#![deny(warnings)]

autumn::grammar! {
    grammar hidden for str {
        token name = ['a'..='z']+;
        rule call = name "(" ")";

        pub rule by_prefix = "<" / "<=";
        pub rule by_nothing = "a"* / "b";
        pub rule through_rules = name / call;
        pub rule by_base_case = name / by_base_case "+" name;
    }
}

autumn::grammar! {
    grammar surprises for str {
        pub rule difference = difference "-" difference / "1";
        pub rule signed = "-"? signed "!" / "1";
        pub rule suffixed = ['a'..='z']* "x";
    }
}

autumn::grammar! {
    grammar traps for str {
        skip = [' ' | '\n']*;
        token year = ['0'..='9']{4};

        pub rule line = "print" year "\n";
    }
}

autumn::grammar! {
    grammar idle for str {
        state forgotten: CopyState<u8>;
        state strict: CopyState<bool>;

        rule orphan = "a";
        pub rule start = if { strict.get() } "b";
    }
}

autumn::grammar! {
    grammar lints for str {
        #[allow(no_such_lint)]
        pub rule start = "a";
        #[allow(unusd_state)]
        pub state depth: CopyState<u8>;
    }
}

fn main() {}
