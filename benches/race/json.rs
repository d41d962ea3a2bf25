//! A JSON document of small objects, parsed into each kind of map.

use std::any::Any;
use std::collections::BTreeMap;
use std::fmt;

use greedy_map::{GreedyMap, PackedMap};
use rand::rngs::Xoshiro256PlusPlus as Rng;
use rand::{RngExt, SeedableRng};
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::json;

/// About 4 MB of records, each with objects of one to six fields.
pub fn document(seed: u64) -> String {
    let mut rng = Rng::seed_from_u64(seed);
    let record = |id: u32| {
        json!({
            "id": id,
            "name": format!("item {id}"),
            "at": { "x": rng.random::<u16>(), "y": rng.random::<u16>() },
            "size": { "width": rng.random::<u8>(), "height": rng.random::<u8>(), "unit": "mm" },
            "stock": rng.random::<u8>(),
            "tags": [{ "kind": "new" }],
        })
    };
    serde_json::to_string(&Vec::from_iter((0..30_000).map(record))).expect("it is plain data")
}

/// Makes a function that parses as `serde_json::Value` does, with objects in `$map`s.
macro_rules! parser {
    ($map:ident) => {{
        enum Value {
            Number(u64),
            Text(String),
            Array(Vec<Value>),
            Object($map<String, Value>),
        }

        struct Reader;

        impl<'de> Visitor<'de> for Reader {
            type Value = Value;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a number, a text, an array or an object")
            }

            fn visit_u64<E: Error>(self, number: u64) -> Result<Value, E> {
                Ok(Value::Number(number))
            }

            fn visit_str<E: Error>(self, text: &str) -> Result<Value, E> {
                Ok(Value::Text(text.into()))
            }

            fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Value, A::Error> {
                Vec::deserialize(SeqAccessDeserializer::new(items)).map(Value::Array)
            }

            fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<Value, A::Error> {
                $map::deserialize(MapAccessDeserializer::new(fields)).map(Value::Object)
            }
        }

        impl<'de> Deserialize<'de> for Value {
            fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Value, D::Error> {
                input.deserialize_any(Reader)
            }
        }

        |text| Box::new(serde_json::from_str::<Value>(text).expect("the document is valid"))
    }};
}

type Parser = fn(&str) -> Box<dyn Any>;

/// One for each of `Contender::MAIN`.
pub const PARSERS: [Parser; 3] = [parser!(BTreeMap), parser!(GreedyMap), parser!(PackedMap)];
