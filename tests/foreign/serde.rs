//! `IntoDeserializer`: the same items in the same order, and the same errors.

use std::collections::{BTreeMap, BTreeSet};

use greedy_map::map::Map;
use greedy_map::set::Set;
use serde::Deserialize;
use serde::de::value::Error;
use serde::de::{DeserializeOwned, IntoDeserializer};

use crate::support::for_each_node_size;

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
struct Size {
    width: u8,
    height: u8,
}

fn read<'de, T: DeserializeOwned>(input: impl IntoDeserializer<'de>) -> Result<T, Error> {
    T::deserialize(input.into_deserializer())
}

fn a_map_reads_as_stds<const N: usize>() {
    let good = [("width", 4u32), ("height", 3)];
    assert_eq!(read(Map::<_, _, N>::from(good)), Ok(Size { width: 4, height: 3 }));

    let too_large = [("width", 400), ("height", 300)];
    for fields in [&good[..], &good[..1], &[], &too_large, &[("depth", 1)]] {
        let std = BTreeMap::from_iter(fields.iter().copied());
        let ours = Map::<_, _, N>::from(std.clone());
        assert_eq!(read::<Size>(ours.clone()), read(std.clone()));
        assert_eq!(read::<Vec<(String, u32)>>(ours.clone()), read(std.clone()));
        assert_eq!(read::<[(String, u32); 1]>(ours.clone()), read(std.clone()));
        assert_eq!(read::<bool>(ours), read(std));
    }
}

fn a_set_reads_as_stds<const N: usize>() {
    assert_eq!(read(Set::<u8, N>::from([9, 4])), Ok((4, 9)));
    for len in [0, 1, 2, 3, 300u32] {
        let (ours, std) = (Set::<_, N>::from_iter(0..len), BTreeSet::from_iter(0..len));
        assert_eq!(read::<Vec<u32>>(ours.clone()), read(std.clone()));
        assert_eq!(read::<Vec<u8>>(ours.clone()), read(std.clone()));
        assert_eq!(read::<Size>(ours.clone()), read(std.clone()));
        assert_eq!(read::<bool>(ours), read(std));
    }
}

for_each_node_size!(a_map_reads_as_stds, a_set_reads_as_stds);
