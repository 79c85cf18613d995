//! Structs of vectors, kept in flat storage.

use super::index::each;
use super::lanes::Lanes;

/// A value made of vectors, stored as consecutive slots of `V::LEN` numbers.
///
/// Storage may hold only the leading slots: the rest read as zero and are not written. That is
/// how time-symmetric data pay for one equation alone. The length is a constant in each kernel,
/// so the compiler drops the work behind every slot that is cut off.
pub(crate) trait Packed<V: Lanes>: Copy {
    const SLOTS: usize;

    fn unpack_at(zero: V, from: &[f64], slot: usize) -> Self;
    fn pack_at(&self, to: &mut [f64], slot: usize);

    #[inline(always)]
    fn unpack(zero: V, from: &[f64]) -> Self {
        Self::unpack_at(zero, from, 0)
    }
    #[inline(always)]
    fn pack(&self, to: &mut [f64]) {
        self.pack_at(to, 0);
    }
}

impl<V: Lanes> Packed<V> for V {
    const SLOTS: usize = 1;

    #[inline(always)]
    fn unpack_at(zero: V, from: &[f64], slot: usize) -> V {
        if (slot + 1) * V::LEN <= from.len() { zero.load(&from[slot * V::LEN..]) } else { zero }
    }
    #[inline(always)]
    fn pack_at(&self, to: &mut [f64], slot: usize) {
        if (slot + 1) * V::LEN <= to.len() {
            self.store(&mut to[slot * V::LEN..]);
        }
    }
}

/// The most slots of anything that is gathered or scattered, and the most lanes.
const MOST_SLOTS: usize = 20;
const MOST_LANES: usize = 8;

/// Up to `V::LEN` plain `items`, one in each lane. Lanes that are left over repeat the first.
#[inline(always)]
pub(crate) fn gather<V: Lanes, P: Packed<f64>, Q: Packed<V>>(zero: V, items: &[P]) -> Q {
    const { assert!(P::SLOTS == Q::SLOTS && P::SLOTS <= MOST_SLOTS) };
    let (mut own, mut all) = ([0.0; MOST_SLOTS], [0.0; MOST_SLOTS * MOST_LANES]);
    for lane in 0..V::LEN {
        items.get(lane).unwrap_or(&items[0]).pack(&mut own);
        (0..P::SLOTS).for_each(|slot| all[slot * V::LEN + lane] = own[slot]);
    }
    Q::unpack(zero, &all)
}

/// Appends the first `count` lanes of `vectors` to `items`.
#[inline(always)]
pub(crate) fn scatter<V: Lanes, P: Packed<f64>, Q: Packed<V>>(vectors: Q, count: usize, items: &mut Vec<P>) {
    const { assert!(P::SLOTS == Q::SLOTS && P::SLOTS <= MOST_SLOTS) };
    let (mut own, mut all) = ([0.0; MOST_SLOTS], [0.0; MOST_SLOTS * MOST_LANES]);
    vectors.pack(&mut all);
    for lane in 0..count {
        (0..P::SLOTS).for_each(|slot| own[slot] = all[slot * V::LEN + lane]);
        items.push(P::unpack(0.0, &own));
    }
}

macro_rules! packed_array {
    ($len:literal: $($k:literal)+) => {
        impl<V: Lanes, P: Packed<V>> Packed<V> for [P; $len] {
            const SLOTS: usize = $len * P::SLOTS;

            #[inline(always)]
            fn unpack_at(zero: V, from: &[f64], slot: usize) -> Self {
                each!(i: $($k)+ => P::unpack_at(zero, from, slot + i * P::SLOTS))
            }
            #[inline(always)]
            fn pack_at(&self, to: &mut [f64], slot: usize) {
                each!(i: $($k)+ => self[i].pack_at(to, slot + i * P::SLOTS));
            }
        }
    };
}
packed_array!(2: 0 1);
packed_array!(3: 0 1 2);
packed_array!(4: 0 1 2 3);

/// Declares a struct over the number type `T` and implements [`Packed`] in the order of its fields.
macro_rules! packed {
    ($(#[$meta:meta])* struct $name:ident<T> { $($(#[$doc:meta])* $field:ident: $type:ty,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug)]
        pub(crate) struct $name<T> {
            $($(#[$doc])* pub $field: $type,)+
        }

        impl<T: $crate::number::lanes::Lanes> $crate::number::packed::Packed<T> for $name<T> {
            const SLOTS: usize = 0 $(+ <$type as $crate::number::packed::Packed<T>>::SLOTS)+;

            #[inline(always)]
            fn unpack_at(zero: T, from: &[f64], slot: usize) -> Self {
                let mut end = slot;
                $name { $($field: {
                    let slots = <$type as $crate::number::packed::Packed<T>>::SLOTS;
                    end += slots;
                    $crate::number::packed::Packed::unpack_at(zero, from, end - slots)
                },)+ }
            }
            #[inline(always)]
            fn pack_at(&self, to: &mut [f64], slot: usize) {
                let mut end = slot;
                $(
                    let slots = <$type as $crate::number::packed::Packed<T>>::SLOTS;
                    end += slots;
                    $crate::number::packed::Packed::<T>::pack_at(&self.$field, to, end - slots);
                )+
            }
        }
    };
}
pub(crate) use packed;
