autumn::grammar! {
    grammar borrowing for str {
        pub state marker: CopyState<&str>;
        pub rule mark = it:$([_]) do { marker.set(it) };
    }
}

autumn::grammar! {
    grammar own(outer: &'input str) for str {
        state open: StackState<&str>;
        #[stream]
        pub rule record = it:$([_]) do { open.push(it) };
    }
}

autumn::grammar! {
    grammar host for str {
        use grammar borrowing;
        #[stream]
        pub rule record = borrowing::mark();
    }
}

autumn::grammar! {
    #[stream]
    grammar places for str {
        #[stream]
        rule private = "a";
        #[stream]
        pub rule second = private;
        #[stream(4096)]
        pub rule sized = "b";
    }
}

autumn::grammar! {
    grammar parameters for [u8] {
        #[stream]
        pub rule counted(count: usize) = take(count);
    }
}

autumn::grammar! {
    grammar tokens for [u32] {
        #[stream]
        pub rule record = [_];
    }
}

fn main() {}
