//! Finds a band's hull, one side at a time: `winnow` leaves a few candidates, and an exact scan of those gives the chain.

use super::band::Band;
use super::candidates::Candidates;
use super::columns::Place;
use super::doubts::Doubts;
use super::judge::{Judge, Setting};
use super::list::{List, SLACK};
use super::winnow::{Forecast, Winnower};
use crate::base::buffer::Buffer;
use crate::base::meter::Meter;
use crate::error::Attempt;
use crate::geometry::{Rank, Side};
use fearless_simd::{Simd, dispatch};

/// The two chains last found, and the scratch space for finding them.
#[derive(Default)]
pub(super) struct Finder<J: Judge> {
    winnower: Winnower<J>,
    chains: [FoundChain<J>; 2],
    pub doubts: Doubts,
}

#[derive(Default)]
struct FoundChain<J: Judge> {
    /// The first `len` entries of each are the chain's.
    places: Buffer<Place>,
    ranks: Buffer<Rank>,
    len: usize,
    forecast: Forecast<J>,
}

impl<J: Judge> Finder<J> {
    /// Finds the hull of a trimmed band that is not empty. It gives up if the judge is baffled.
    pub fn find(&mut self, setting: &Setting<J>, band: &Band<J>, meter: &mut Meter) -> Attempt<()> {
        dispatch!(setting.level, simd => {
            for side in Side::BOTH {
                self.find_chain(simd, side, setting, band.list(side), meter)?;
            }
            Ok(())
        })
    }

    /// A chain's places in the band's list for that side.
    pub fn places(&self, side: Side) -> &[Place] {
        &self.chains[side as usize].places[..self.chains[side as usize].len]
    }

    pub fn ranks(&self, side: Side) -> &[Rank] {
        &self.chains[side as usize].ranks[..self.chains[side as usize].len]
    }

    /// The number of points on the hull, give or take those that both chains have.
    pub fn hull_size(&self) -> usize {
        (self.chains[0].len + self.chains[1].len - 2).max(1)
    }

    #[inline(always)]
    fn find_chain<S: Simd>(
        &mut self,
        simd: S,
        side: Side,
        setting: &Setting<J>,
        band_list: &List<J>,
        meter: &mut Meter,
    ) -> Attempt<()> {
        let chain = &mut self.chains[side as usize];
        let list = self.winnower.winnow(simd, side, setting, band_list, &mut chain.forecast, meter)?;
        chain.places.ensure_len(list.len() + SLACK)?;
        let mut candidates = Candidates { setting, side, band_list, list, doubts: &mut self.doubts };
        chain.len = candidates.scan(simd, &mut chain.places, meter)?;
        self.doubts.forgive(chain.len - 1);
        chain.forecast.learn(list, &chain.places[..chain.len]);

        // The scan gave places among the candidates, and the band needs its own.
        chain.ranks.ensure_len(chain.len + SLACK)?;
        for (place, rank) in chain.places[..chain.len].iter_mut().zip(&mut chain.ranks[..]) {
            *place = list.origin(*place);
            *rank = band_list.rank(*place);
        }
        Ok(())
    }
}
