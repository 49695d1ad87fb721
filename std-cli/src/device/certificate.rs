//! Putting together the certificate that a device streams.

use alphacenter_core::Stop;
use alphacenter_core::certify::Sink;
use alphacenter_core::link::{Budget, Certified, CertifyOrder, Piece, Reply, Request};
use anyhow::{Result, bail};

use super::{Client, LinkError};

/// How many requests in a row may bring no further piece.
const FRUITLESS_TRIES: usize = 4;

/// Has the device prove the bound of its last run, and writes the proof to `sink`. After a lost
/// piece the device proves it again, and sends from there on.
pub fn fetch_certificate(
    client: &mut Client,
    budget: Budget,
    sink: &mut dyn Sink,
) -> Result<Certified> {
    let (mut assembly, mut tries) = (Assembly { sink, pieces: 0, length: 0 }, 0);
    while tries < FRUITLESS_TRIES {
        let mut order = CertifyOrder::default();
        (order.budget, order.first_piece) = (budget, assembly.pieces);
        let reply = client.follow(&Request::Certify(order), &mut |notice| {
            if let Reply::Piece(piece) = notice {
                assembly.add(&piece);
            }
        });
        let Reply::Certified(end) = reply? else { bail!(LinkError::Unexpected) };
        if assembly.pieces == end.pieces {
            return Ok(end);
        } else if end.stop == Some(Stop::Observer) {
            bail!("the certificate was cut short; raise --time-limit");
        }
        tries = if assembly.pieces > order.first_piece { 0 } else { tries + 1 };
    }
    bail!("pieces of the certificate keep getting lost; check the connection")
}

struct Assembly<'a> {
    sink: &'a mut dyn Sink,
    /// How many have been applied.
    pieces: u32,
    length: u64,
}

impl Assembly<'_> {
    /// Skips a piece that is out of turn, or that no solver would write.
    fn add(&mut self, &Piece { number, offset, ref bytes }: &Piece) {
        if number != self.pieces || offset > self.length {
            return;
        }
        if bytes.is_empty() {
            self.sink.truncate(offset);
            self.length = offset;
        } else {
            self.sink.write_at(offset, bytes);
            self.length = self.length.max(offset + bytes.len() as u64);
        }
        self.pieces += 1;
    }
}
