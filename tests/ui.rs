//! What the compiler says about mistakes. Each file of `ui/refused` is compared with its `.stderr`
//! (`TRYBUILD=overwrite` rewrites those), and `ui/near_misses.rs` has the closest grammars that are
//! right.

#[deny(warnings)]
#[path = "ui/near_misses.rs"]
mod near_misses;

#[test]
fn each_mistake_gets_its_diagnostic() {
    trybuild::TestCases::new().compile_fail("tests/ui/refused/*.rs");
}
