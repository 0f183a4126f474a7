//! The vector layer: the few lane operations that the kernels use, on every instruction set.
//!
//! All `unsafe` code is in `fearless_simd`. Every function here must be inlined into a [`Vector::run`] closure, or the
//! function is compiled without the instruction set.

use std::ops::{Add, Sub};

use fearless_simd::{i8x64, i16x16, i16x32, prelude::*, u8x64};

/// The low bytes and the high bytes of 64 values.
#[derive(Debug, Clone, Copy)]
pub struct SplitTable {
    pub low: [u8; 64],
    high: [u8; 64],
}

impl SplitTable {
    pub fn new(value: impl Fn(usize) -> i16) -> SplitTable {
        let [low, high] = [0, 1].map(|byte| std::array::from_fn(|symbol| value(symbol).to_le_bytes()[byte]));
        SplitTable { low, high }
    }
}

/// Signed integers side by side, for consecutive columns.
pub trait Vector: Copy + Add<Output = Self> + Sub<Output = Self> + 'static {
    /// Proof that the processor has the instructions.
    type Token: Copy;
    /// The number of lanes; it divides 64.
    const LANES: usize;
    /// The bits of a lane that weights may use.
    const BITS: u32;

    /// Runs `work` with the instruction set enabled.
    fn run<R>(token: Self::Token, work: impl FnOnce() -> R) -> R;
    fn splat(token: Self::Token, value: i64) -> Self;
    /// Each lane's index times `step`.
    fn multiples(token: Self::Token, step: i64) -> Self;
    fn lane(&self, index: usize) -> i64;
    fn set_lane(&mut self, index: usize, value: i64);
    fn max(self, other: Self) -> Self;
    /// Takes `other` in the lanes in which `x` is greater than `y`.
    fn unless_greater(self, x_and_y: [Self; 2], other: Self) -> Self;
    /// Rounds even lanes up to odd.
    fn make_odd(self) -> Self;
    /// Moves every lane one column right; the last lane of `left` comes in.
    fn shift_in(self, left: Self) -> Self;
    /// A prefix maximum: each lane gets the maximum of itself and all earlier lanes.
    fn running_max(self) -> Self;
    /// Broadcasts the last lane to every lane.
    fn spread_last(self) -> Self;
    fn exceeds_anywhere(self, other: Self) -> bool;
    fn largest(self) -> i64;
    /// Looks up 64 symbols, each below 64, and passes each vector of results to `take` with its index. If the values
    /// are `NARROW`, which means that they fit in a byte, the work is halved.
    fn look_up<const NARROW: bool>(
        token: Self::Token,
        table: &SplitTable,
        symbols: &[u8; 64],
        take: impl FnMut(usize, Self),
    );
}

/// Work that is written once for every kind of vector.
pub trait VectorJob: Sized {
    type Output;
    /// Does the work. Implementations must be inlined, or they are compiled without the instruction set.
    fn run<V: Vector>(self, token: V::Token) -> Self::Output;

    /// Runs the job with the instruction set enabled.
    fn run_on<V: Vector>(self, token: V::Token) -> Self::Output {
        V::run(
            token,
            #[inline(always)]
            || self.run::<V>(token),
        )
    }
}

/// A single 64-bit lane: the portable fallback, which also serves weights too large for 32 bits.
#[derive(Clone, Copy)]
pub struct Single(i64);

impl Add for Single {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Single(self.0 + other.0)
    }
}

impl Sub for Single {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Single(self.0 - other.0)
    }
}

impl Vector for Single {
    type Token = ();
    const LANES: usize = 1;
    const BITS: u32 = 56;

    fn run<R>((): (), work: impl FnOnce() -> R) -> R {
        work()
    }
    fn splat((): (), value: i64) -> Self {
        Single(value)
    }
    fn multiples((): (), _: i64) -> Self {
        Single(0)
    }
    fn lane(&self, _: usize) -> i64 {
        self.0
    }
    fn set_lane(&mut self, _: usize, value: i64) {
        self.0 = value;
    }
    fn max(self, other: Self) -> Self {
        Single(self.0.max(other.0))
    }
    fn unless_greater(self, [x, y]: [Self; 2], other: Self) -> Self {
        if x.0 > y.0 { other } else { self }
    }
    fn make_odd(self) -> Self {
        Single(self.0 | 1)
    }
    fn shift_in(self, left: Self) -> Self {
        left
    }
    fn running_max(self) -> Self {
        self
    }
    fn spread_last(self) -> Self {
        self
    }
    fn exceeds_anywhere(self, other: Self) -> bool {
        self.0 > other.0
    }
    fn largest(self) -> i64 {
        self.0
    }
    fn look_up<const NARROW: bool>(
        (): (),
        table: &SplitTable,
        symbols: &[u8; 64],
        mut take: impl FnMut(usize, Self),
    ) {
        for (index, &symbol) in symbols.iter().enumerate() {
            let bytes = [&table.low, &table.high].map(|bytes| bytes[usize::from(symbol & 63)]);
            take(index, Single(i16::from_le_bytes(bytes).into()));
        }
    }
}

/// Wraps one of `fearless_simd`'s vectors, which share no trait that converts their lanes.
macro_rules! vector {
    ($doc:literal, $name:ident, $inner:ty, $lane:ty) => {
        #[doc = $doc]
        #[derive(Clone, Copy)]
        pub struct $name<S: Simd>($inner);

        impl<S: Simd> $name<S> {
            /// Gives each lane the value of lane `source(lane)`. The compiler must be able to evaluate `source` at
            /// compile time.
            #[inline(always)]
            fn shuffled(self, source: impl Fn(usize) -> usize) -> Self {
                const SIZE: usize = size_of::<$lane>();
                let bytes = <$inner as SimdBase<S>>::ByteVector::from_fn(
                    self.0.token(),
                    #[inline(always)]
                    |byte| (source(byte / SIZE) * SIZE + byte % SIZE) as u8,
                );
                Self(self.0.swizzle_dyn(bytes))
            }

            /// One step of a prefix maximum. In each span of `2 * HALF` lanes, the second half is raised to at least
            /// the last lane of the first half.
            #[inline(always)]
            fn joined<const HALF: usize>(self) -> Self {
                match HALF < Self::LANES {
                    true => self.max(
                        self.shuffled(|lane| if lane & HALF == 0 { lane } else { lane / HALF * HALF - 1 }),
                    ),
                    false => self,
                }
            }
        }

        impl<S: Simd> Add for $name<S> {
            type Output = Self;
            #[inline(always)]
            fn add(self, other: Self) -> Self {
                Self(self.0 + other.0)
            }
        }

        impl<S: Simd> Sub for $name<S> {
            type Output = Self;
            #[inline(always)]
            fn sub(self, other: Self) -> Self {
                Self(self.0 - other.0)
            }
        }

        impl<S: Simd> Vector for $name<S> {
            type Token = S;
            const LANES: usize = <$inner>::LEN;
            const BITS: u32 = <$lane>::BITS;

            #[inline(always)]
            fn run<R>(token: S, work: impl FnOnce() -> R) -> R {
                token.vectorize(work)
            }
            #[inline(always)]
            fn splat(token: S, value: i64) -> Self {
                Self(<$inner>::splat(token, value as $lane))
            }
            #[inline(always)]
            fn multiples(token: S, step: i64) -> Self {
                Self(<$inner>::from_fn(token, |index| index as $lane) * step as $lane)
            }
            #[inline(always)]
            fn lane(&self, index: usize) -> i64 {
                self.0.as_slice()[index].into()
            }
            #[inline(always)]
            fn set_lane(&mut self, index: usize, value: i64) {
                self.0.as_mut_slice()[index] = value as $lane;
            }
            #[inline(always)]
            fn max(self, other: Self) -> Self {
                Self(self.0.max(other.0))
            }
            #[inline(always)]
            fn unless_greater(self, [x, y]: [Self; 2], other: Self) -> Self {
                Self(x.0.simd_gt(y.0).select(other.0, self.0))
            }
            #[inline(always)]
            fn make_odd(self) -> Self {
                Self(self.0 | 1)
            }
            #[inline(always)]
            fn shift_in(self, left: Self) -> Self {
                Self(match Self::LANES {
                    4 => left.0.slide::<3>(self.0),
                    8 => left.0.slide::<7>(self.0),
                    16 => left.0.slide::<15>(self.0),
                    32 => left.0.slide::<31>(self.0),
                    _ => unreachable!("registers have 128 to 512 bits"),
                })
            }
            #[inline(always)]
            fn running_max(self) -> Self {
                // Shifts within 128-bit blocks are quick, so those come first.
                const BLOCK: usize = 16 / size_of::<$lane>();
                let lowest = <$inner>::splat(self.0.token(), <$lane>::MIN);
                let mut lanes = self.0.max(lowest.slide_within_blocks::<{ BLOCK - 1 }>(self.0));
                lanes = lanes.max(lowest.slide_within_blocks::<{ BLOCK - 2 }>(lanes));
                lanes = lanes.max(lowest.slide_within_blocks::<{ BLOCK - 4 }>(lanes));
                Self(lanes).joined::<BLOCK>().joined::<{ 2 * BLOCK }>()
            }
            #[inline(always)]
            fn spread_last(self) -> Self {
                // Extracting the lane as a number would take a slow path through scalar registers.
                self.shuffled(|_| Self::LANES - 1)
            }
            #[inline(always)]
            fn exceeds_anywhere(self, other: Self) -> bool {
                self.0.simd_gt(other.0).any_true()
            }
            #[inline(always)]
            fn largest(self) -> i64 {
                self.0.reduce_max().into()
            }
            #[inline(always)]
            fn look_up<const NARROW: bool>(
                token: S,
                table: &SplitTable,
                symbols: &[u8; 64],
                mut take: impl FnMut(usize, Self),
            ) {
                let symbols = u8x64::from_slice(token, symbols);
                let low = u8x64::from_slice(token, &table.low).swizzle_dyn(symbols);
                let (first, second): (i16x32<S>, i16x32<S>) = if NARROW {
                    low.bitcast::<i8x64<S>>().widen()
                } else {
                    let (first, second) =
                        low.interleave(u8x64::from_slice(token, &table.high).swizzle_dyn(symbols));
                    (first.bitcast(), second.bitcast())
                };
                let mut values = [0; 64];
                for (half, values) in [first, second].into_iter().zip(values.chunks_exact_mut(32)) {
                    for (value, &found) in values.iter_mut().zip(half.as_slice()) {
                        *value = <$lane>::from(found);
                    }
                }
                for (index, lanes) in values.chunks_exact(Self::LANES).enumerate() {
                    take(index, Self(<$inner>::from_slice(token, lanes)));
                }
            }
        }
    };
}

vector!("As many 16-bit lanes as a register holds.", Register16, S::i16s, i16);
vector!("As many 32-bit lanes as a register holds.", Register32, S::i32s, i32);
vector!("Sixteen 16-bit lanes.", Short16, i16x16<S>, i16);
