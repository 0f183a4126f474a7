//! A weight that remembers the columns that led to it. This module implements the tie rule.
//!
//! Traceback runs from the end. Among equally good ways back it takes the one that stays longest in the
//! kind of column that it is in, which keeps gaps whole. Ties that remain go to the first operand in the
//! recurrence, which is a pair before a gap, so a gap that can slide lies as far left as it can.

use std::ops::Add;

use crate::alignment::Column;
use crate::engine::block::recurrence::Best;

/// A value from outside the block.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Source {
    /// A plane of the block above.
    Above(u8),
    /// The corner of the block above and to the left.
    Diagonal,
    /// A plane of the block to the left.
    Beside(u8),
    /// A plane somewhere to the left, through InDel codons of B.
    Gap(u8),
}

/// The columns that lead from a source to a state in the block.
#[derive(Debug, Clone, Copy)]
pub struct Route {
    pub source: Source,
    /// Whether a local alignment starts at the source, whatever the table holds there.
    pub is_start: bool,
    /// The kind of the last column. An empty route takes the kind that most likely led to its source.
    pub last: Column,
    /// Two bits for each column, with the last column in the lowest bits.
    columns: u16,
    /// A bit for each column, set where the kind of column changes, with the last column in the highest bit. The tie
    /// rule prefers a lower value.
    changes: u8,
}

impl Route {
    /// The columns from last to first.
    pub fn columns_backwards(self) -> impl Iterator<Item = Column> {
        (0..6).map_while(move |index| {
            Column::ALL.get(usize::from(self.columns >> (2 * index) & 3).checked_sub(1)?).copied()
        })
    }

    #[inline(always)]
    fn before(self, next: Column) -> Route {
        Route { changes: self.changes >> 1 | u8::from(self.last != next) << 7, ..self }
    }
}

/// A best weight, and the preferred route to it for each kind of column that may follow.
#[derive(Debug, Clone, Copy)]
pub struct Traced {
    pub weight: i64,
    pub routes: [Route; 3],
}

impl Traced {
    /// A value that enters the block.
    #[inline(always)]
    pub fn new(weight: i64, source: Source, last: Column) -> Traced {
        Traced::with_route(weight, Route { source, is_start: false, last, columns: 0, changes: 0 })
    }

    /// The flanks of a local alignment that starts at `source`.
    pub fn start(weight: i64, source: Source) -> Traced {
        Traced::with_route(
            weight,
            Route { source, is_start: true, last: Column::Pair, columns: 0, changes: 0 },
        )
    }

    #[inline(always)]
    fn with_route(weight: i64, route: Route) -> Traced {
        Traced { weight, routes: Column::ALL.map(|next| route.before(next)) }
    }
}

impl Add<i64> for Traced {
    type Output = Traced;
    #[inline(always)]
    fn add(self, weight: i64) -> Traced {
        Traced { weight: self.weight + weight, ..self }
    }
}

impl Best for Traced {
    type Weight = i64;

    #[inline(always)]
    fn or(mut self, other: Traced) -> Traced {
        if self.weight != other.weight {
            return if self.weight > other.weight { self } else { other };
        }
        for (own, other) in self.routes.iter_mut().zip(other.routes) {
            if other.changes < own.changes {
                *own = other;
            }
        }
        self
    }

    #[inline(always)]
    fn then(self, columns: &[Column]) -> Traced {
        let mut route = self.routes[columns[0] as usize];
        for (index, &column) in columns.iter().enumerate() {
            route = if index == 0 { route } else { route.before(column) };
            route = Route { last: column, columns: route.columns << 2 | (column as u16 + 1), ..route };
        }
        Traced::with_route(self.weight, route)
    }
}
