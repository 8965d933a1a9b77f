//! Peeling: all layers of a set of points, or the first few.
//!
//! `job` runs a call, and `ring_list` has the engines peel the sorted points. For all layers, that is the whole story.
//! The other files save time when `max_layers` is set, by dropping most of the points before they are sorted.
//!
//! ```text
//!        x           x
//!    x      o-------o     x      o  the corners of a fence
//!          /  .   .  \           .  the interior, which the fence holds: dropped
//!   x     o  .  .   . o   x      x  the outskirts: kept, with the corners, to be sorted and peeled
//!          \   .   . /
//!      x    o-------o   x
//! ```
//!
//! A *fence* is a shape that is quick to test points against. It *holds* a point only if that point is certainly on no
//! wanted layer, and the points that it does not hold are its *outskirts*. A poor fence costs time, and never changes
//! the answer.
//!
//! | File | What it does |
//! |---|---|
//! | `interior` | Decides which fences to try, and peels what they leave |
//! | `sampling`, `corners` | Find a fence by peeling a sample |
//! | `extremes` | Finds one without a sample, for the first layer of a small input |
//! | `outskirts` | Passes over the points, and copies those outside a fence |
//! | `fence`, `polygon`, `edge`, `ellipse` | The shapes, and their vector tests |

mod corners;
mod edge;
mod ellipse;
mod extremes;
mod fence;
mod interior;
mod job;
mod outskirts;
mod polygon;
mod ring_list;
mod sampling;
#[cfg(test)]
mod tests;

pub(crate) use job::{layers_of, peel};
