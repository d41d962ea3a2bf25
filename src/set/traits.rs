//! The standard traits that cannot be derived, and the operators.

use core::fmt::{self, Debug};
use core::ops::{BitAnd, BitOr, BitXor, Sub};

use super::Set;

impl<T, const N: usize> Default for Set<T, N> {
    fn default() -> Self {
        Set::new()
    }
}

impl<T: Debug, const N: usize> Debug for Set<T, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}

/// O(n) if the values come sorted, and O(n log n) otherwise. Of equal values,
/// the last is kept.
impl<T: Ord, const N: usize> FromIterator<T> for Set<T, N> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Set { map: values.into_iter().map(|value| (value, ())).collect() }
    }
}

/// The same as collecting the array.
impl<T: Ord, const N: usize, const LEN: usize> From<[T; LEN]> for Set<T, N> {
    fn from(values: [T; LEN]) -> Self {
        Set::from_iter(values)
    }
}

/// One [`insert`](Set::insert) for each value.
impl<T: Ord, const N: usize> Extend<T> for Set<T, N> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, values: I) {
        self.map.extend(values.into_iter().map(|value| (value, ())));
    }
}

/// One [`insert`](Set::insert) for each value.
impl<'a, T: Ord + Copy + 'a, const N: usize> Extend<&'a T> for Set<T, N> {
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, values: I) {
        self.extend(values.into_iter().copied());
    }
}

macro_rules! operator {
    ($operator:ident, $method:ident, $iterator:ident) => {
        #[doc = concat!("The [`", stringify!($iterator), "`](Set::", stringify!($iterator), ")")]
        /// of two sets, cloned into a new one at the cost of iterating over it.
        impl<T: Ord + Clone, const N: usize> $operator<&Set<T, N>> for &Set<T, N> {
            type Output = Set<T, N>;

            fn $method(self, other: &Set<T, N>) -> Set<T, N> {
                Set::from_sorted(self.$iterator(other).cloned())
            }
        }
    };
}

operator!(BitAnd, bitand, intersection);
operator!(BitOr, bitor, union);
operator!(BitXor, bitxor, symmetric_difference);
operator!(Sub, sub, difference);
