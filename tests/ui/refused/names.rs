#![deny(warnings)]

autumn::grammar! {
    grammar unknown for str {
        state open: StackState<u8>;
        token number = ['0'..='9']+;

        pub rule misspelt_rule = nubmer*;
        pub rule misspelt_state = scoped(opne, number);
        pub rule misspelt_in_hook = do { opne.push(1) };
        pub rule unknown_guest = layout::indent();
        pub rule binding_as_rule = tag:$(number) tag;
        pub rule binding_as_state = open:number;
    }
}

autumn::grammar! {
    grammar duplicates for str {
        state depth: CopyState<u8>;
        state depth: CopyState<u16>;
        pub rule twice = "a";
        pub rule twice = "b";
        #[cfg(unix)]
        rule newline = "\n";
        #[cfg(not(unix))]
        rule newline = "\r\n";
        pub rule new = "new";
    }
}

autumn::grammar! {
    grammar arguments for str {
        rule times(item: rule, count: usize) = item*<{ count }>;
        rule grows(item: rule) = item / "(" grows(item item) ")";
        rule value(count: usize) = count;

        pub rule too_few = times("a");
        pub rule too_many = until("a", "b", "c");
        pub rule none_wanted = too_few(1);
        pub rule value_for_expression = times(1, 2);
        pub rule endless = grows("a");
    }
}

autumn::grammar! {
    grammar guest_twice for str {
        use grammar autumn::text;
        use grammar autumn::text as again;
        pub rule start = text::digits() again::digits();
    }
}

fn main() {
    // The broken rules are still there, so their callers raise no errors.
    let _ = (unknown::misspelt_rule(""), duplicates::new(""), arguments::too_few(""));
}
