//! Generated code works whatever is around it. That it raises no lint is checked by compiling it.

#[path = "../guest/src/manners.rs"]
pub mod manners;

macro_rules! tests_of {
    ($edition:ident: $($manners:ident)::+) => {
        mod $edition {
            use $($manners)::+::{Arena, from_macro, linked, local, paths, r#mod, shadowed};

            #[test]
            fn the_prelude_may_be_shadowed() {
                assert_eq!(shadowed::g::sum("1. + [2, 3] + ?!? + IF"), Ok(3));
                assert_eq!(shadowed::g::sum("[]").unwrap_err().message(), "under 1");
            }

            #[test]
            fn any_name_will_do() {
                assert_eq!(r#mod::plain("aab", 100, 1000), Ok(1110));
                assert_eq!(r#mod::bound("abb", 100), Ok(3));
                assert_eq!(r#mod::r#match("a,b,", 0).unwrap()[1].r#fn, "b");
                let error = r#mod::r#match("a,", 0).unwrap_err();
                assert_eq!(error.message(), "expected type, found end of input");
            }

            #[test]
            fn a_grammar_may_stand_in_a_macro_or_a_function() {
                assert_eq!(from_macro::all("1,20"), Ok((21, 2)));
                assert_eq!(["aa", "b"].map(local), [true, false]);
            }

            #[test]
            fn a_tree_in_an_arena_outlives_its_input() {
                let arena = Arena(Default::default());
                let list = linked::list::<u64, b'0'>(&Vec::from("12"), &arena).unwrap();
                assert_eq!((list.0, list.1.map(|rest| rest.0)), (1, Some(2)));
            }

            #[test]
            fn paths_imports_and_conditions_mean_what_they_do_in_a_module() {
                assert_eq!(paths::g::total(""), Ok(220));
                assert_eq!(paths::g::distinct("aba").unwrap().len(), 2);
                assert_eq!(paths::g::outer("f").unwrap().r#fn, "f");
                assert_eq!(paths::g::present("a"), Ok(()));
            }
        }
    };
}

tests_of!(edition_2021: autumn_test_guest::manners);
tests_of!(edition_2024: super::manners);
