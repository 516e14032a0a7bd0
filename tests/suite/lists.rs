//! The lists of repetitions are built with `unsafe`, so `.ci/run` runs these under valgrind too.

use std::cell::Cell;
use std::panic::catch_unwind;

thread_local! {
    static ALIVE: Cell<isize> = const { Cell::new(0) };
}

/// Counts the values that exist, and takes no room besides its content.
struct Counted<T>(T);

fn counted<T>(letter: char, content: T) -> Counted<T> {
    if letter == '!' {
        // Unlike `panic!`, this prints nothing.
        std::panic::resume_unwind(Box::new(()));
    }
    ALIVE.set(ALIVE.get() + 1);
    Counted(content)
}

impl<T> Drop for Counted<T> {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
    }
}

autumn::grammar! {
    grammar g for str {
        rule item<T>(make: fn(usize) -> T) -> Counted<T> = at:pos c:['a' | '!'] { counted(c, make(at)) };
        pub rule list<T>(make: fn(usize) -> T) -> Vec<Counted<T>> = all:item(make)* ";" { all };
        pub rule rows<T>(make: fn(usize) -> T) -> Vec<Vec<Counted<T>>> = until(list(make), eof);
    }
}

/// The lengths go past the first allocation and two that grow it.
fn holds_each_item_once<T: PartialEq>(make: fn(usize) -> T) {
    for length in 0..34 {
        let items = "a".repeat(length);
        let mut list = g::list(&format!("{items};"), make).ok().unwrap();
        list.push(counted('a', make(length)));
        assert_eq!(ALIVE.get(), length as isize + 1);
        assert!(list.iter().enumerate().all(|(at, item)| item.0 == make(at)));
        drop(list);

        assert!(g::rows(&format!("{items};{items}?"), make).is_err());
        assert!(catch_unwind(|| g::rows(&format!("{items};{items}!;"), make).is_ok()).is_err());
        assert_eq!(ALIVE.get(), 0, "{length} items");
    }
}

#[test]
fn items_of_no_size() {
    assert_eq!(size_of::<Counted<()>>(), 0);
    holds_each_item_once(|_| ());
}

#[test]
fn small_items() {
    holds_each_item_once(|at| at as u8);
    holds_each_item_once(Box::new);
}

#[test]
fn large_and_aligned_items() {
    #[derive(PartialEq)]
    #[repr(align(64))]
    struct Aligned(String);

    holds_each_item_once(|at| Aligned(at.to_string()));
}
