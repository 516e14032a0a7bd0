//! Grammars among the user's own names, private types and macros.

mod same_names {
    #[derive(Debug, PartialEq)]
    struct Parser(usize);
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct States;
    struct SymbolTable(usize);

    fn start() -> usize {
        1
    }

    autumn::grammar! {
        grammar g(table: &SymbolTable, given: States) for str {
            use super::SymbolTable;
            pub rule start -> (Parser, States) = "a" { (Parser(super::start() + table.0), given) };
        }
    }

    #[test]
    fn the_users_names_are_not_hidden_by_generated_ones() {
        assert_eq!(g::start("a", &SymbolTable(2), States), Ok((Parser(3), States)));
    }
}

mod private_tokens {
    enum Token {
        Comma,
        Item,
    }

    autumn::grammar! {
        grammar lists<T> for [T] {
            pub state count: CopyState<usize>;
            pub rule list(comma: rule) = ([_] do { count.set(count.get() + 1) }) ** comma;
        }
    }

    autumn::grammar! {
        grammar host for [Token] {
            use grammar lists<Token>;
            pub rule count -> usize = lists::list([Token::Comma]) { lists.count.get() };
        }
    }

    #[test]
    fn a_guest_can_be_given_a_private_type() {
        assert_eq!(host::count(&[Token::Item, Token::Comma, Token::Item]), Ok(2));
    }
}

mod fragments {
    macro_rules! with_fragments {
        ($lifetime:lifetime, $import:item) => {
            autumn::grammar! {
                grammar g<$lifetime>(given: &$lifetime u8) for str {
                    $import
                    pub rule start -> (&$lifetime u8, Ordering) = "a" { (given, given.cmp(&1)) };
                }
            }
        };
    }

    with_fragments!('a, use std::cmp::Ordering;);

    #[test]
    fn lifetimes_and_items_can_come_from_a_macro() {
        assert_eq!(g::start("a", &2), Ok((&2, std::cmp::Ordering::Greater)));
    }
}
