//! What stands in for `watch.rs` without the `document` feature.

use super::history::{History, Name};

#[derive(Default)]
pub(super) struct Watch(());

#[derive(Clone)]
pub(super) struct Identities;

impl Watch {
    #[inline]
    pub(super) fn is_on(&self) -> bool {
        false
    }

    pub(super) fn read_key<K, V>(&self, _: &History<K, V>, _: (u64, Option<usize>), _: bool) {}

    #[inline]
    pub(super) fn read_all(&self) {}

    #[inline]
    pub(super) fn name_version<K, V>(&self, _: &History<K, V>) {}

    pub(super) fn assigned<K, V>(
        &mut self,
        _: &History<K, V>,
        _: (u64, usize, bool),
        _: Option<usize>,
        _: Option<u32>,
    ) {
    }

    #[inline]
    pub(super) fn outcome_of<K, V>(&self, _: &History<K, V>, _: [Name; 3]) -> Option<usize> {
        None
    }

    #[inline]
    pub(super) fn merged<K, V>(&mut self, _: &History<K, V>, _: [Name; 3]) {}

    pub(super) fn identities<K, V>(
        &self,
        _: &History<K, V>,
        _: impl Iterator<Item = Option<usize>>,
    ) -> Identities {
        Identities
    }

    #[inline]
    pub(super) fn identity_in(&self, _: &Identities, _: usize) -> Option<u32> {
        None
    }
}
