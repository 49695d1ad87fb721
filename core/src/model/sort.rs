//! Sorting that costs a firmware little flash and stack.

/// Sorts `items`, whose keys must differ unless the items are equal, so that every target gives the
/// same order. Without `std` it is a heap sort, which takes a tenth of the code of the slice's own.
#[inline]
pub(crate) fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl FnMut(&T) -> K) {
    if cfg!(feature = "std") { items.sort_unstable_by_key(key) } else { heap_sort(items, key) }
}

fn heap_sort<T, K: Ord>(items: &mut [T], mut key: impl FnMut(&T) -> K) {
    // The first third of the rounds builds the heap, and each of the rest takes out its largest.
    for round in (0..items.len() + items.len() / 2).rev() {
        let (mut parent, end) = (round.saturating_sub(items.len()), round.min(items.len()));
        if round < items.len() {
            items.swap(0, round);
        }
        while 2 * parent + 1 < end {
            let mut child = 2 * parent + 1;
            child += usize::from(child + 1 < end && key(&items[child]) < key(&items[child + 1]));
            if key(&items[parent]) >= key(&items[child]) {
                break;
            }
            items.swap(parent, child);
            parent = child;
        }
    }
}

#[test]
fn the_heap_sort_agrees_with_the_slices_own() {
    let mut rng = fastrand::Rng::with_seed(0);
    for length in 0..70 {
        let mut items: alloc::vec::Vec<u8> = (0..length).map(|_| rng.u8(..40)).collect();
        let mut expected = items.clone();
        expected.sort_unstable();
        heap_sort(&mut items, |&item| item);
        assert_eq!(items, expected);
    }
}
