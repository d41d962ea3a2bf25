// Names every stable type of `btree_map` and `btree_set` with std's parameters.
// `surface.rs` includes it under std's `use` line and under ours.

use std::ops::RangeFrom;

type Pick = fn(&u8, &mut char) -> bool;

/// Another crate's trait could be implemented for the types in the same way.
trait Describe {
    fn describe(self) -> String;
}

macro_rules! describe_items {
    ($(<$($parameter:tt),*> $name:ty;)+) => {$(
        impl<$($parameter),*> Describe for $name
        where
            Self: Iterator<Item: std::fmt::Debug>,
        {
            fn describe(self) -> String {
                format!("{}: {:?}", stringify!($name), self.collect::<Vec<_>>())
            }
        }
    )+};
}

describe_items! {
    <'a, K, V> btree_map::Iter<'a, K, V>;
    <'a, K, V> btree_map::IterMut<'a, K, V>;
    <K, V> btree_map::IntoIter<K, V>;
    <'a, K, V> btree_map::Keys<'a, K, V>;
    <K, V> btree_map::IntoKeys<K, V>;
    <'a, K, V> btree_map::Values<'a, K, V>;
    <'a, K, V> btree_map::ValuesMut<'a, K, V>;
    <K, V> btree_map::IntoValues<K, V>;
    <'a, K, V> btree_map::Range<'a, K, V>;
    <'a, K, V> btree_map::RangeMut<'a, K, V>;
    <'a, K, V, R, F> btree_map::ExtractIf<'a, K, V, R, F>;
    <'a, T> btree_set::Iter<'a, T>;
    <T> btree_set::IntoIter<T>;
    <'a, T> btree_set::Range<'a, T>;
    <'a, T> btree_set::Union<'a, T>;
    <'a, T> btree_set::Intersection<'a, T>;
    <'a, T> btree_set::Difference<'a, T>;
    <'a, T> btree_set::SymmetricDifference<'a, T>;
    <'a, T, R, F> btree_set::ExtractIf<'a, T, R, F>;
}

impl Describe for btree_map::Entry<'_, u8, char> {
    fn describe(self) -> String {
        match self {
            Self::Occupied(entry) => btree_map::OccupiedEntry::<u8, char>::remove(entry).into(),
            btree_map::Entry::Vacant(entry) => {
                btree_map::VacantEntry::<u8, char>::into_key(entry).to_string()
            }
        }
    }
}

/// A type that holds itself, and whose traits are derived through the map and set.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Folder {
    folders: BTreeMap<String, Folder>,
    copies: BTreeSet<Folder>,
}

fn take_from(
    map: &mut BTreeMap<u8, char>,
    from: u8,
) -> btree_map::ExtractIf<'_, u8, char, RangeFrom<u8>, Pick> {
    map.extract_if(from.., |_, letter| letter.is_lowercase())
}

pub fn run() -> Vec<String> {
    let mut map: btree_map::BTreeMap<u8, char> = BTreeMap::from([(1, 'c'), (2, 'B'), (3, 'a')]);
    let mut set: btree_set::BTreeSet<u8> = BTreeSet::from([1, 2, 3]);
    let other = BTreeSet::from([2, 4]);
    let mut root = Folder::default();
    root.folders.insert("empty".into(), Folder::default());
    root.copies.insert(root.clone());
    vec![
        map.iter().describe(),
        map.iter_mut().describe(),
        map.clone().into_iter().describe(),
        map.keys().describe(),
        map.clone().into_keys().describe(),
        map.values().describe(),
        map.values_mut().describe(),
        map.clone().into_values().describe(),
        map.range(2..).describe(),
        map.range_mut(..2).describe(),
        take_from(&mut map, 2).describe(),
        map.entry(1).describe(),
        map.entry(1).describe(),
        btree_map::Iter::<u8, char>::default().describe(),
        set.iter().describe(),
        set.clone().into_iter().describe(),
        set.range(2..).describe(),
        set.union(&other).describe(),
        set.intersection(&other).describe(),
        set.difference(&other).describe(),
        set.symmetric_difference(&other).describe(),
        set.extract_if(.., |n| n % 2 == 1).describe(),
        format!("{root:?}"),
    ]
}
