//! The states, as plain vectors.

use std::ops::{Index, IndexMut};

use crate::model::{Grammar, Store};

#[derive(Clone)]
pub(super) struct Stores([Vec<u8>; Store::OWN.len() + Store::OF_GUEST.len()]);

impl Stores {
    pub fn new() -> Stores {
        let mut stores = Stores(Default::default());
        for store in Store::OWN.into_iter().chain(Store::OF_GUEST) {
            stores[store] = match store {
                Store::Count | Store::GuestCount | Store::Total => vec![0],
                Store::Stack | Store::GuestStack | Store::Log => Vec::new(),
                // The values of the keys 1 and 2, or 0 for none.
                Store::Names | Store::Map => vec![0, 0],
            };
        }
        stores
    }

    pub fn of(&self, grammar: &Grammar) -> Vec<Vec<u8>> {
        grammar.stores.iter().map(|&store| self[store].clone()).collect()
    }

    pub fn write(&mut self, store: Store, amount: u8) {
        let contents = &mut self[store];
        match (store, amount) {
            (Store::Count | Store::GuestCount | Store::Names | Store::Map, 0) => contents[0] = 0,
            (Store::Count | Store::GuestCount, _) => contents[0] = contents[0].wrapping_add(amount),
            (Store::Total, _) => contents[0] = contents[0].wrapping_add(amount + 1),
            (Store::Stack | Store::GuestStack | Store::Log, 0) => drop(contents.pop()),
            (Store::Stack | Store::GuestStack | Store::Log, _) => contents.push(amount),
            (Store::Names | Store::Map, _) => {
                contents[usize::from(amount) - 1] =
                    contents.iter().filter(|it| **it > 0).count() as u8 + 1;
            }
        }
    }
}

impl Index<Store> for Stores {
    type Output = Vec<u8>;

    fn index(&self, store: Store) -> &Vec<u8> {
        &self.0[store as usize]
    }
}

impl IndexMut<Store> for Stores {
    fn index_mut(&mut self, store: Store) -> &mut Vec<u8> {
        &mut self.0[store as usize]
    }
}
