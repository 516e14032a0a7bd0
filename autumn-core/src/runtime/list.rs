//! Builds the lists of repetitions.

use alloc::vec::Vec;

hot! {
    /// `Vec::push`, tuned for syntax trees: most of their lists are very short and their nodes are
    /// large, and touching fresh memory costs more than parsing does.
    pub fn push<T>(list: &mut Vec<T>, item: T) {
        if list.len() == list.capacity() {
            if list.capacity() == 0 {
                let first = Vec::with_capacity(if size_of::<T>() < 24 { 8 } else { 2 });
                // It owns nothing, but dropping it would be a call.
                core::mem::forget(core::mem::replace(list, first));
            } else {
                grow(list);
            }
        }
        list.push(item);
    }
}

#[inline(never)]
fn grow<T>(list: &mut Vec<T>) {
    list.reserve(list.len().max(6));
}
