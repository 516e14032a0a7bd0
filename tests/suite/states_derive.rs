//! `#[derive(State)]` on every shape of struct.

#![warn(clippy::pedantic)]

use autumn::{CopyState, InertState, StackState, State, SymbolTable};

/// Checks that `write` can be undone and replayed, by `read` going from 0 to 1 and back.
fn round_trip<S: State>(mut state: S, write: impl Fn(&mut S), read: impl Fn(&S) -> usize) {
    let before = state.snapshot();
    write(&mut state);
    let delta = state.diff(&before);
    state.restore(&before);
    assert_eq!(read(&state), 0);
    state.merge(&delta);
    assert_eq!(read(&state), 1);
}

#[derive(Clone, PartialEq)]
struct Secret;

/// Has the four methods only, and a snapshot that cannot be cloned.
#[derive(Default)]
struct Tally(usize);
struct Mark(usize);

impl State for Tally {
    type Snapshot = Mark;
    type Delta = Mark;

    fn snapshot(&self) -> Mark {
        Mark(self.0)
    }

    fn restore(&mut self, snapshot: &Mark) {
        self.0 = snapshot.0;
    }

    fn diff(&self, since: &Mark) -> Mark {
        Mark(self.0 - since.0)
    }

    fn merge(&mut self, delta: &Mark) {
        self.0 += delta.0;
    }
}

#[test]
fn a_public_struct_may_have_private_field_types() {
    #[derive(Default, State)]
    pub struct Public<T> {
        secrets: StackState<(Secret, T)>,
        r#type: Tally,
    }
    round_trip(Public::default(), |s| s.secrets.push((Secret, 1)), |s| s.secrets.len());
    round_trip(Public::<u8>::default(), |s| s.r#type.0 += 1, |s| s.r#type.0);
}

#[test]
fn lifetimes_consts_defaults_and_bounds() {
    #[derive(Default, State)]
    struct Names<'a, 'b, V: Copy = u8, const N: usize = 2>
    where
        Self: Sized,
    {
        open: StackState<&'a str>,
        closed: StackState<&'b str>,
        table: SymbolTable<&'a str, [V; N]>,
        parent: InertState<Option<Box<Self>>>,
    }
    let name = String::from("a");
    round_trip(<Names>::default(), |s| s.closed.push(&name), |s| s.closed.len());
    round_trip(<Names>::default(), |s| _ = s.table.insert(&name, [1, 2]), |s| s.table.len());
}

#[test]
fn generic_fields_may_differ_only_in_lifetimes() {
    #[derive(State)]
    struct Two<'a, 'b, T: PartialEq>(StackState<&'a T>, StackState<&'b T>);
    round_trip(Two(StackState::new(), StackState::new()), |s| s.1.push(&1), |s| s.1.len());
    let two = Two(StackState::from([&1]), StackState::new());
    assert!(two.same(&two.snapshot()));
}

#[test]
fn same_holds_when_it_does_for_all_fields() {
    #[derive(State)]
    struct Unit;
    #[derive(Default, State)]
    struct Pair<S>(CopyState<u8>, S);

    assert!(Unit.same(&Unit.snapshot()));
    let unsure = Pair::<Tally>::default();
    assert!(!unsure.same(&unsure.snapshot()));

    let mut pair = Pair::<CopyState<u8>>::default();
    let before = pair.snapshot().clone();
    pair.1.set(1);
    assert!(!pair.same(&before));
    pair.1.set(0);
    assert!(pair.same(&before));
}

mod renamed {
    #![no_implicit_prelude]

    use ::autumn as peg;

    #[derive(peg::State)]
    #[state(crate = peg)]
    pub struct Depth(pub peg::CopyState<usize>);
}

#[test]
fn the_crate_may_have_another_name() {
    round_trip(renamed::Depth(CopyState::new(0)), |s| s.0.set(1), |s| s.0.get());
}
