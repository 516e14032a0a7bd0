//! The stacks beside a `Vec`, and parsers on other threads.

use autumn::{MonotonicStack, StackState, State};
use proptest::prelude::*;

macro_rules! behave_as_a_vec {
    ($($test:ident: $Stack:ident)*) => {proptest! {$(
        #[test]
        fn $test(steps in prop::collection::vec((0..10_u8, 0..9_usize, 0..9_u8), 0..30)) {
            let (mut stack, mut model) = ($Stack::from([1, 2, 3]), vec![1, 2, 3]);
            for (method, place, item) in steps {
                let (snapshot, before) = (stack.snapshot(), model.clone());
                let (at, len) = (place % (model.len() + 1), model.len());
                match method {
                    0 => (stack.insert(at, item), model.insert(at, item)).0,
                    1 if at < len => assert_eq!(stack.remove(at), model.remove(at)),
                    2 => (stack.retain(|it| it % 3 != item), model.retain(|it| it % 3 != item)).0,
                    3 => assert!(stack.drain(at / 2..at).eq(model.drain(at / 2..at))),
                    4 => assert_eq!(stack.split_off(at).to_vec(), model.split_off(at)),
                    5 => assert!(stack.splice(..at, [item]).eq(model.splice(..at, [item]))),
                    6 => assert_eq!(stack.pop_if(|it| *it < item), model.pop_if(|it| *it < item)),
                    7 => (stack.reverse(), model.reverse()).0,
                    8 => [stack.get_mut(at), model.get_mut(at)].into_iter().flatten().for_each(|it| *it = item),
                    _ => (stack.extend_from_slice(&[item, 0]), model.extend([item, 0])).0,
                }
                assert!((0..stack.len()).map(|index| &stack[index]).eq(&model));
                assert_eq!((stack.first(), stack.last()), (model.first(), model.last()));

                let delta = stack.diff(&snapshot);
                stack.restore(&snapshot);
                assert_eq!(stack.to_vec(), before);
                stack.merge(&delta);
                assert_eq!(stack.to_vec(), model);
            }
        }
    )*}};
}

behave_as_a_vec! {
    a_stack_state_behaves_as_a_vec: StackState
    a_monotonic_stack_behaves_as_a_vec: MonotonicStack
}

#[test]
#[should_panic = "the range 1..2 is outside a stack of 1 items"]
fn a_bad_index_panics_as_in_a_vec() {
    StackState::from([1]).remove(1);
}

autumn::grammar! {
    grammar all_states for str {
        use grammar autumn::layout(autumn::LayoutStyle::new());

        state count: CopyState<u8>;
        state stack: StackState<&str>;
        state log: MonotonicStack<&str>;
        state table: SymbolTable<&str, ()>;
        state map: MapState<&str, ()>;
        state inert: InertState<u8>;

        #[memo]
        pub rule letter -> usize = it:$([_]) layout::space() do {
            count.set(1);
            stack.push(it);
            log.push(it);
            table.insert(it, ());
            map.insert(it, ());
        } { stack.len() + usize::from(**inert) };
    }
}

#[test]
fn a_parser_goes_on_in_another_thread() {
    let mut parser = all_states::Parser::new("a b");
    parser.options.prefix = true;
    assert_eq!(parser.letter(), Ok(1));
    assert_eq!(std::thread::spawn(move || parser.letter()).join().unwrap(), Ok(2));
}
