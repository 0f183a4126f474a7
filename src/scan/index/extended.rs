//! One thread's memory of how far each diagonal has been extended, so that a match is found once.

/// How many diagonals are remembered.
const DIAGONALS: usize = 1 << 14;

pub struct Extended {
    /// A diagonal, and the place in the query up to which it is done.
    ends: Vec<(u32, u32)>,
    /// Places count on from query to query, so that nothing need be cleared between them.
    query_start: u32,
    query_end: u32,
}

impl Extended {
    pub fn new() -> Extended {
        Extended { ends: vec![(0, 0); DIAGONALS], query_start: 0, query_end: 0 }
    }

    pub fn start_query(&mut self, length: usize) {
        if self.query_end.checked_add(length as u32 + 1).is_none() {
            *self = Extended::new();
        }
        (self.query_start, self.query_end) = (self.query_end, self.query_end + length as u32 + 1);
    }

    /// Calls `extend` on a seed that no earlier extension has passed. It tells how far it reaches after the seed.
    #[inline]
    pub fn unless_passed(&mut self, in_query: usize, place: u32, extend: impl FnOnce() -> u32) {
        let (here, diagonal) = (self.query_start + in_query as u32, place.wrapping_sub(in_query as u32));
        let done = &mut self.ends[diagonal as usize % DIAGONALS];
        if done.0 != diagonal || done.1 <= here {
            *done = (diagonal, here + extend());
        }
    }
}
