//! Rules out the alternatives of a choice by the bytes ahead, with a trie of `match`es.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::analysis::ByteSet;

/// Fewer literals than this are as quickly compared whole.
const BRANCH_FROM: u32 = 3;
/// Openings made of classes could otherwise branch exponentially.
const MOST_NODES: usize = 200;

pub(super) struct Candidate {
    pub opening: Vec<ByteSet>,
    /// Trying it takes a call or a snapshot, so it is worth a look at the second byte.
    pub is_costly: bool,
}

/// An expression for a word with a bit for each candidate that may match.
pub(super) fn viable_mask(candidates: &[Candidate]) -> TokenStream {
    let mut trie = Trie { candidates, nodes: 0, deepest: 0 };
    let root = trie.node(u64::MAX >> (64 - candidates.len()), 0);
    // What is ruled out would have failed at one of the bytes that were looked at.
    let deepest = trie.deepest;
    quote!(if __cx.watching(__pos + #deepest) { !0 } else { #root })
}

struct Trie<'a> {
    candidates: &'a [Candidate],
    nodes: usize,
    deepest: usize,
}

impl Trie<'_> {
    /// Those of `mask` that pass the test.
    fn select(&self, mask: u64, test: &dyn Fn(&Candidate) -> bool) -> u64 {
        let mut selected = 0;
        for (index, candidate) in self.candidates.iter().enumerate() {
            selected |= u64::from(mask >> index & 1 == 1 && test(candidate)) << index;
        }
        selected
    }

    /// Groups the bytes by which of the candidates in `mask` allow them at `offset`.
    fn split(&self, mask: u64, offset: usize) -> Vec<(ByteSet, u64)> {
        let mut groups = vec![(ByteSet::BYTES, 0)];
        for (index, candidate) in self.candidates.iter().enumerate() {
            let Some(&set) = candidate.opening.get(offset).filter(|_| mask >> index & 1 == 1)
            else {
                continue;
            };
            for (bytes, bits) in std::mem::take(&mut groups) {
                for group in [(bytes & set, bits | 1 << index), (bytes - set, bits)] {
                    if !group.0.is_empty() {
                        groups.push(group);
                    }
                }
            }
        }
        groups
    }

    fn node(&mut self, mask: u64, offset: usize) -> TokenStream {
        let open = self.select(mask, &|it| it.opening.len() > offset);
        let pays = open.count_ones() >= BRANCH_FROM
            || (offset == 1 && mask.count_ones() > 1 && self.select(open, &|it| it.is_costly) != 0);
        if !pays || self.nodes == MOST_NODES {
            return quote!(#mask);
        }
        self.nodes += 1;
        self.deepest = self.deepest.max(offset);

        let (settled, mut groups) = (mask & !open, Vec::new());
        for (bytes, bits) in self.split(open, offset) {
            if bits != 0 {
                groups.push((bytes.ranges(), self.node(bits | settled, offset + 1)));
            }
        }
        let (subject, arms) = switch(&groups);
        let at_end = settled | self.select(open, &|it| it.opening[offset].end);
        quote! {
            match __cx.peek(__pos + #offset) {
                ::core::option::Option::Some(__byte) => match #subject { #arms _ => #settled },
                ::core::option::Option::None => if __cx.tries_at_end() { #mask } else { #at_end },
            }
        }
    }
}

/// The subject and the arms of a `match` on `__byte`. rustc tests ranges one after another, so where
/// there are any, a table first turns the byte into the number of its group.
fn switch(groups: &[(Vec<(u8, u8)>, TokenStream)]) -> (TokenStream, TokenStream) {
    let (mut table, mut has_range) = ([u8::MAX; 256], false);
    let (mut by_byte, mut by_number) = (TokenStream::new(), TokenStream::new());
    for (number, (ranges, value)) in groups.iter().enumerate() {
        // There are no more groups than bytes.
        let number = number as u8;
        for &(first, last) in ranges {
            table[usize::from(first)..=usize::from(last)].fill(number);
            has_range |= first != last;
            by_byte.extend(quote!(| #first));
        }
        by_byte.extend(quote!(=> #value,));
        by_number.extend(quote!(#number => #value,));
    }
    let table = Literal::byte_string(&table);
    if has_range { (quote!(#table[__byte as usize]), by_number) } else { (quote!(__byte), by_byte) }
}
