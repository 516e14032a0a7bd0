autumn::grammar! {
    grammar outer for str {
        use grammar inner;
        pub rule list = "(" inner::item()* ")";
    }
}

autumn::grammar! {
    grammar inner for str {
        use grammar outer;
        pub rule item = "a" / outer::list();
    }
}

fn main() {}
