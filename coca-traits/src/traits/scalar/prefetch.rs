//! A hint that memory will soon be read. It changes no result, and is given only on x86-64.

#[cfg(target_arch = "x86_64")]
use pulp::core_arch::x86::Sse;

/// The right to give the hint.
#[derive(Clone, Copy)]
pub struct Prefetch(#[cfg(target_arch = "x86_64")] Option<Sse>);

#[cfg(target_arch = "x86_64")]
impl Prefetch {
    #[inline(always)]
    pub fn new() -> Self {
        Self(Sse::try_new())
    }

    /// `place` may be beyond the slice, since nothing is read.
    #[inline(always)]
    pub fn entry<V>(self, slice: &[V], place: usize) {
        if let Some(sse) = self.0 {
            sse._mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(
                slice.as_ptr().wrapping_add(place).cast(),
            );
        }
    }
}

#[cfg(not(target_arch = "x86_64"))]
impl Prefetch {
    #[inline(always)]
    pub fn new() -> Self {
        Self()
    }

    #[inline(always)]
    pub fn entry<V>(self, _slice: &[V], _place: usize) {}
}
