//! Layers that follow a changing set of points.
//!
//! One update moves each other point by at most one layer, and the points that leave a ring are consecutive on it: a
//! *stretch*. So an insertion pushes a stretch off one ring, which pushes a stretch off the next, until nothing is
//! pushed. A removal leaves a *hole*, into which a stretch of the next ring *rises*, leaving a hole of its own. Either
//! run of changes is a *cascade*. `docs/algorithm.md` proves that nothing else changes, and gives the cost.
//!
//! | File | Its job |
//! |---|---|
//! | `set`, `questions` | [`Dynamic`]: its updates, each all or nothing, and its answers |
//! | `cascade` | One point's update, ring by ring, within a budget |
//! | `stretch`, `rescan` | Which stretch of a ring changes: by search, or failing that from scratch |
//! | `journal` | Makes each change, and can undo them all |
//! | `rings`, `cycle`, `store` | All rings; a view of one; the memory that they are in |
//! | `table`, `directory`, `slots`, `copies` | Each point's id and coordinates, and which points coincide |
//!
//! Several kinds of number are in use. Each has a name, which a variable that holds one carries:
//!
//! | Name | It counts | It changes when |
//! |---|---|---|
//! | id | All points ever inserted | Never |
//! | slot | The table's entries, in order of id | The table is packed |
//! | vertex | A ring's distinct points, counter-clockwise from the smallest (x, y) | The ring changes |
//! | place | The same, from whichever of them is stored first | The ring changes |
//! | cell | The memory of a ring, whose blocks may be turned | The ring changes or moves |

mod cascade;
mod copies;
mod cycle;
mod directory;
mod journal;
mod questions;
mod rescan;
mod rings;
mod set;
mod slots;
mod store;
mod stretch;
mod table;
#[cfg(test)]
mod tests;

pub use set::Dynamic;
