//! Builds the lists of repetitions.
//!
//! A processor stalls when it loads as one what it has just stored in parts, which is how the compiler
//! moves values that it keeps in memory. Both functions here let it keep them in registers instead.

use alloc::vec::Vec;
use core::mem::ManuallyDrop;

hot! {
    /// `Vec::push`, tuned for syntax trees: most of their lists are very short and their nodes are
    /// large, and touching fresh memory costs more than parsing does.
    pub fn push<T>(list: &mut Vec<T>, item: T) {
        // To be dropped if growing panics, it would have to be in memory.
        let item = ManuallyDrop::new(item);
        let length = list.len();
        if length == list.capacity() {
            if length == 0 {
                let first = Vec::with_capacity(if size_of::<T>() < 24 { 8 } else { 2 });
                // It owns nothing, but dropping it would be a call.
                core::mem::forget(core::mem::replace(list, first));
            } else {
                grow(list);
            }
        }
        // SAFETY: the capacity now exceeds `length`, and that slot is filled before it is counted.
        unsafe {
            list.as_mut_ptr().add(length).write(ManuallyDrop::into_inner(item));
            list.set_len(length + 1);
        }
    }

    /// The same list, moved field by field, since its length has just been stored alone.
    pub fn finished<T>(list: Vec<T>) -> Vec<T> {
        let mut list = ManuallyDrop::new(list);
        // SAFETY: these are the parts of a vector that is never used or dropped again.
        unsafe { Vec::from_raw_parts(list.as_mut_ptr(), list.len(), list.capacity()) }
    }
}

#[inline(never)]
fn grow<T>(list: &mut Vec<T>) {
    list.reserve(list.len().max(6));
}

#[cfg(test)]
mod tests {
    use alloc::rc::Rc;

    use super::*;

    fn built<T>(items: impl Iterator<Item = T>) -> Vec<T> {
        let mut list = Vec::new();
        items.for_each(|item| push(&mut list, item));
        finished(list)
    }

    #[test]
    fn a_list_holds_each_item_once_whatever_its_size() {
        let owner = Rc::new(());
        for length in 0..40 {
            assert_eq!(built((0..length).map(drop)).len(), length);
            assert!(built(0..length).into_iter().eq(0..length));
            let large = built((0..length).map(|index| ([index; 4], Rc::clone(&owner))));
            assert!(large.iter().map(|item| item.0[3]).eq(0..length));
            assert_eq!(Rc::strong_count(&owner), length + 1);
        }
    }
}
