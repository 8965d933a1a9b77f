//! Checks a result with the default options in linear time. A partition into strictly convex rings, each within the
//! one before and sharing no corner with it, can only be the convex layers.

use super::Xy;
use super::oracle::turn;

pub fn verify(points: &[Xy], layer_of: &[u32], offsets: &[u32], indices: &[u32]) -> Result<(), String> {
    let ensure =
        |holds: bool, layer: usize, what: &str| if holds { Ok(()) } else { Err(format!("layer {layer} {what}")) };
    let spans_all = offsets.first() == Some(&0) && offsets.last() == Some(&(points.len() as u32));
    ensure(spans_all && indices.len() == points.len(), 0, "does not begin a list of all points")?;
    let mut seen = vec![false; points.len()];
    let mut outer: Option<[Vec<Xy>; 2]> = None;
    for (layer, bounds) in offsets.windows(2).enumerate() {
        let ring = &indices[bounds[0] as usize..bounds[1] as usize];
        let owns = |&i: &u32| layer_of[i as usize] as usize == layer && !std::mem::replace(&mut seen[i as usize], true);
        ensure(!ring.is_empty() && ring.iter().all(owns), layer, "is no part of a partition")?;
        let chains = chains(ring.iter().map(|&i| points[i as usize]).collect());
        ensure(chains.iter().all(|chain| is_convex(chain)), layer, "is not convex")?;
        if let Some(outer) = outer {
            let nested = outer.iter().zip(&chains).all(|(outer, inner)| is_above(outer, inner));
            ensure(nested, layer, "is not within the one before")?;
        }
        outer = Some(chains);
    }
    Ok(())
}

/// The lower chain, and the upper one turned half a circle so that it is a lower chain too.
fn chains(mut ring: Vec<Xy>) -> [Vec<Xy>; 2] {
    ring.dedup();
    let largest = ring.windows(2).take_while(|edge| edge[0] < edge[1]).count();
    let back = ring[largest..].iter().chain(ring[..1].iter().filter(|_| ring.len() > 1));
    [ring[..=largest].to_vec(), back.map(|point| point.map(|v| -v)).collect()]
}

fn is_convex(chain: &[Xy]) -> bool {
    chain.windows(2).all(|p| p[0] < p[1]) && chain.windows(3).all(|p| turn(p[0], p[1], p[2]).is_gt())
}

/// Whether each point of `inner` is on or above an edge of `outer`, and strictly between that edge's ends.
fn is_above(outer: &[Xy], inner: &[Xy]) -> bool {
    let mut edges = outer.windows(2).peekable();
    inner.iter().all(|&point| {
        while edges.next_if(|edge| edge[1] <= point).is_some() {}
        edges.peek().is_some_and(|edge| edge[0] < point && turn(edge[0], edge[1], point).is_ge())
    })
}
