//! The same schemas, under the same names.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use greedy_map::map::Map;
use greedy_map::set::Set;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema, schema_for};

use crate::support::for_each_node_size;

/// A type whose schema is referred to, not inlined.
struct Colour;

impl JsonSchema for Colour {
    fn schema_name() -> Cow<'static, str> {
        "Colour".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "type": "string", "enum": ["red", "green"] })
    }
}

#[track_caller]
fn alike<Ours: JsonSchema, Std: JsonSchema>() {
    assert_eq!(schema_for!(Ours), schema_for!(Std));
    assert_eq!(schema_for!(Vec<Option<Ours>>), schema_for!(Vec<Option<Std>>));
    assert_eq!(Ours::schema_id(), Std::schema_id());
}

fn the_schemas_are_stds<const N: usize>() {
    alike::<Map<String, u8, N>, BTreeMap<String, u8>>();
    alike::<Map<i32, Colour, N>, BTreeMap<i32, Colour>>();
    alike::<Map<Colour, Set<u8, N>, N>, BTreeMap<Colour, BTreeSet<u8>>>();
    alike::<Set<String, N>, BTreeSet<String>>();
    alike::<Set<Colour, N>, BTreeSet<Colour>>();
}

for_each_node_size!(the_schemas_are_stds);
