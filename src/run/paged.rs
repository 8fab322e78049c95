//! A hash map for keys that a run meets roughly in order. One big table would miss the processor's
//! cache at every move of a long run; here, keys that are near each other share a small one.

use std::collections::hash_map::Entry;
use std::hash::Hash;

use rustc_hash::FxHashMap;

const PLACES_PER_PAGE: usize = 1024;

pub(super) trait Placed: Eq + Hash {
    /// An index, such as a tape position, that is close for keys that are used together.
    fn place(&self) -> usize;
}

#[derive(Clone, Debug)]
pub(super) struct PagedMap<K, V> {
    pages: Vec<FxHashMap<K, V>>,
    len: usize,
}

impl<K: Placed, V> PagedMap<K, V> {
    pub(super) fn new() -> Self {
        Self { pages: Vec::new(), len: 0 }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn get(&self, key: &K) -> Option<&V> {
        self.pages.get(key.place() / PLACES_PER_PAGE)?.get(key)
    }

    pub(super) fn get_or_insert_with(&mut self, key: K, value: impl FnOnce() -> V) -> &V {
        let page = key.place() / PLACES_PER_PAGE;
        if self.pages.len() <= page {
            self.pages.resize_with(page + 1, FxHashMap::default);
        }
        match self.pages[page].entry(key) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => {
                self.len += 1;
                unknown.insert(value())
            }
        }
    }

    pub(super) fn remove(&mut self, key: &K) {
        let removed = self.pages.get_mut(key.place() / PLACES_PER_PAGE).and_then(|page| page.remove(key));
        self.len -= usize::from(removed.is_some());
    }

    pub(super) fn retain(&mut self, keeps: impl Fn(&K) -> bool) {
        self.pages.iter_mut().for_each(|page| page.retain(|key, _| keeps(key)));
        self.len = self.pages.iter().map(FxHashMap::len).sum();
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;

    impl Placed for (usize, bool) {
        fn place(&self) -> usize {
            self.0
        }
    }

    #[test]
    fn it_holds_what_a_plain_map_holds() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut paged, mut plain) = (PagedMap::new(), HashMap::new());
        for value in 0..20_000 {
            let key = (random.usize(..50) * PLACES_PER_PAGE / 8, random.bool());
            assert_eq!(paged.get(&key), plain.get(&key));
            match random.u8(..100) {
                0 => {
                    paged.retain(|other| *other < key);
                    plain.retain(|other, _| *other < key);
                }
                1..30 => {
                    paged.remove(&key);
                    plain.remove(&key);
                }
                _ => assert_eq!(paged.get_or_insert_with(key, || value), plain.entry(key).or_insert(value)),
            }
            assert_eq!(paged.len(), plain.len());
        }
    }
}
