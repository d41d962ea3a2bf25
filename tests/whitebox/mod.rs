//! Tests that need the structure checker, which is not public. The library
//! mounts this folder as its unit tests.

mod extensions;
mod fill;
mod grid;
mod model;
mod ops;
mod rows;
mod script;
#[path = "../support/mod.rs"]
mod support;

use crate::map::{self as our_map, Map};
use support::keys;
