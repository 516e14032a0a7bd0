//! One grammar in several parts, and dialects of it.

use autumn::grammar;

mod base {
    autumn::grammar! {
        pub(super) part tokens {
            use std::iter::Sum;

            skip = " "*;
            word = ['a'..='z'];
            #[label = "a number"]
            token number -> u32 = digits:$(['0'..='9']+) {? digits.parse() };
            token name -> &str = !"let" >$(['a'..='z']+);
        }
    }

    autumn::grammar! {
        /// It calls `statement`, which another part has.
        pub(super) part expressions {
            use std::iter::Sum;
            use part base::tokens;
            use part base::statements;

            rule sum -> u32 = all:atom ++ "+" { Sum::sum(all.into_iter()) };
            rule atom -> u32 =
                  number
                / name:name {? variables.get(name).copied().ok_or(format!("no `{name}`")) }
                / "{" >scoped(variables, statement) "}";
        }
    }

    autumn::grammar! {
        pub(super) part statements {
            use part base::expressions;
            use part base::tokens;

            pub state variables: SymbolTable<&str, u32> = [("given", given)].into();

            #[document]
            pub rule statement -> u32 = bound("let") / sum;
            rule bound(keyword: rule) -> u32 =
                keyword name:name "=" value:sum ";" do { variables.insert(name, value); } >statement;
        }
    }
}

grammar! {
    grammar plain(given: u32) for str {
        use part base::statements;
    }
}

#[test]
fn parts_call_each_other_and_share_states() {
    assert_eq!(plain::statement("let a = 1; { let a = a + given; a } + a", 10), Ok(12));
    assert_eq!(
        plain::statement("{ let a = 1; a } + a", 0).unwrap_err().to_string(),
        "1:20: no `a`"
    );
}

grammar! {
    part with_comments {
        override skip = super ("#" [^ '\n']* "\n" super)*;
        override token number -> u32 = "0x" digits:$(['0'..='9']+) {? u32::from_str_radix(digits, 16) } / super;
    }
}

grammar! {
    grammar dialect(given: u32) for str {
        use part base::statements;
        use part with_comments;

        override word = ['a'..='z' | '_'];
        override token number -> u32 = it:super thousands:"k"? { it * thousands.map_or(1, |()| 1000) };
        override rule bound(keyword: rule) -> u32 = super(keyword / "var");
        override rule statement -> u32 = "twice" it:statement { 2 * it } / super;
        override token name -> &str = $(['A'..='Z']);
    }
}

#[test]
fn a_dialect_replaces_rules_and_calls_those_that_it_replaced() {
    assert_eq!(dialect::statement("var A = 0x10k; # note\n { twice A + 1 }", 0), Ok(32_002));
    assert!(plain::statement("0x10", 0).is_err() && dialect::statement("given", 0).is_err());
    assert_eq!(
        dialect::statement("1 + ?", 0).unwrap_err().expected(),
        ["\"{\"", "a number", "name"]
    );
}

#[test]
fn an_override_keeps_the_document_of_its_rule() {
    let document = dialect::Document::new("twice { 1 + 2", 0);
    assert_eq!((document.errors().len(), document.value()), (1, Ok(6)));
}

grammar! {
    grammar foreign for str {
        use part autumn_test_guest::words;
        pub rule all -> Vec<&str> = word_of_guest ** ",";
    }
}

#[test]
fn a_part_may_come_from_another_crate() {
    assert_eq!(foreign::all("a,bc"), Ok(vec!["a", "bc"]));
}

mod part {
    pub const ONE: u8 = 1;
}

grammar! {
    grammar importing for str {
        use part::ONE;
        use part as other;
        pub rule part -> u8 = { ONE + other::ONE };
    }
}

#[test]
fn a_module_or_a_rule_may_be_named_part() {
    assert_eq!(importing::part(""), Ok(2));
}
