//! The host of the `compose` example, with its guest coming from another crate.

use autumn_test_guest::guest;

#[path = "../../examples/compose/host.rs"]
mod host;

#[test]
fn a_guest_from_another_crate_rolls_back_and_replays_its_hosts_states() {
    let mut parser = host::script::Parser::new("known!(a)\ndefine m()\n  say x\n  say y\nend\n");
    parser.state.macros.defined.insert("known", 1);
    assert_eq!(autumn::ast::walk(&parser.file().unwrap()).count(), 6);
    assert_eq!((parser.state.said.get(), parser.state.macros.defined.get("m")), (2, Some(&0)));
}
