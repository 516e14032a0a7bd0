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

/// The tests run with `im`, so `MapState` is among the shipped names.
mod shipped_names {
    mod as_results {
        #[derive(Debug, PartialEq)]
        struct MapState(u8);
        #[derive(Debug, PartialEq)]
        enum SymbolTable<K, V> {
            Entry(K, V),
        }

        autumn::grammar! {
            grammar g for str {
                use SymbolTable::Entry;
                state level: CopyState<u8>;
                pub rule plain -> MapState = "#" do { level.set(1) } { MapState(level.get()) };
                pub rule generic -> SymbolTable<u8, char> = c:[_] { Entry(2, c) };
            }
        }

        #[test]
        fn a_users_type_wins_beside_a_shipped_one() {
            assert_eq!(g::plain("#"), Ok(MapState(1)));
            assert_eq!(g::generic("x"), Ok(SymbolTable::Entry(2, 'x')));
        }
    }

    mod own {
        #[derive(Default, autumn::State)]
        pub struct MapState<K: Copy + PartialEq, V: Copy + PartialEq> {
            pub latest: autumn::CopyState<Option<(K, V)>>,
        }
    }

    macro_rules! with_own_state {
        ($test:ident, [$($beside:item)*], [$($within:tt)*]) => {
            mod $test {
                $($beside)*

                autumn::grammar! {
                    grammar g for str {
                        $($within)*
                        state map: MapState<char, u8>;
                        pub rule start -> Option<(char, u8)> =
                            (c:[_] do { map.latest.set(Some((c, 1))) } "!")* [_] { map.latest.get() };
                    }
                }

                #[test]
                fn the_users_state_wins() {
                    assert_eq!(g::start("a!b"), Ok(Some(('a', 1))));
                }
            }
        };
    }

    with_own_state!(imported_beside, [use super::own::MapState;], []);
    with_own_state!(by_a_glob_beside, [use super::own::*;], []);
    with_own_state!(imported_within, [], [use super::super::own::MapState;]);
    with_own_state!(by_a_glob_within, [], [use super::super::own::*;]);

    mod unimported {
        pub use g::*;

        autumn::grammar! {
            pub grammar g for str {
                use CopyState as Counter;
                state map: MapState<char, ()> = MapState::default();
                state count: Counter<usize>;
                pub rule distinct -> (usize, usize) =
                    (c:[_] do { map.insert(c, ()); count.set(count.get() + 1) })*
                    { (map.len(), count.get()) };
            }
        }

        #[test]
        fn the_shipped_type_serves_where_the_user_has_none() {
            assert_eq!(distinct("aba"), Ok((2, 3)));
        }
    }

    mod as_other_things {
        autumn::grammar! {
            grammar g<StackState: Default> for str {
                pub rule CopyState(InertState: u8) -> (StackState, u8) =
                    "a" { (StackState::default(), InertState) };
            }
        }

        #[test]
        fn a_shipped_name_can_be_a_generic_a_rule_or_a_parameter() {
            assert_eq!(g::CopyState::<bool>("a", 1), Ok((false, 1)));
        }
    }

    mod ambiguous_beside {
        #[allow(unused_imports)]
        use {super::own::*, autumn::*};

        autumn::grammar! {
            grammar g for str {
                state map: autumn::MapState<char, ()>;
                pub rule distinct -> usize = (c:[_] do { map.insert(c, ()); })* { map.len() };
            }
        }

        #[test]
        fn a_name_with_a_path_is_not_looked_up() {
            assert_eq!(g::distinct("aba"), Ok(2));
        }
    }
}
