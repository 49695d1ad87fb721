//! Messages as bytes: `0x00, COBS(version, session, sequence, message, CRC), 0x00`.
//!
//! The leading zero ends whatever noise came before, so that noise costs no frame.

use cobs::CobsEncoder;
use postcard::ser_flavors::Flavor;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Fault;
use crate::model::CRC;

/// The version of the messages. It stays as long as old clients work, while messages may be added.
pub const PROTOCOL: u8 = 1;

/// The most bytes in a frame, its two zeros included. Every message fits.
pub const MAX_FRAME: usize = 1152;

const HEADER_BYTES: usize = 7;
const CRC_BYTES: usize = 4;

/// Which request a frame belongs to. A reply repeats the request's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Header {
    /// The host's choice, other than 0, and new for each connection. With 0, the frame answers
    /// no request that could be read.
    pub session: u32,
    /// Counts the session's requests, and wraps.
    pub sequence: u16,
}

/// What a [`Decoder`] makes of the bytes between two zeros. The header is the default if the
/// frame was not whole.
pub type Frame<M> = (Header, Result<M, Fault>);

/// Frames a [`Request`](super::Request) or a [`Reply`](super::Reply).
///
/// # Errors
/// If the message is of some other type, and too long.
pub fn encode<'b>(
    header: Header,
    message: &impl Serialize,
    buffer: &'b mut [u8; MAX_FRAME],
) -> Result<&'b [u8], Fault> {
    encode_into(header, message, buffer)
}

/// As [`encode`], into a buffer that need only hold this message.
pub(super) fn encode_into<'b>(
    header: Header,
    message: &impl Serialize,
    buffer: &'b mut [u8],
) -> Result<&'b [u8], Fault> {
    let [_, inside @ .., _] = buffer else { return Err(Fault::Oversized) };
    let stuffer = Stuffer { cobs: CobsEncoder::new(inside), checksum: CRC.digest() };
    let covered = (PROTOCOL, header.session.to_le_bytes(), header.sequence.to_le_bytes(), message);
    let last = 1 + postcard::serialize_with_flavor(&covered, stuffer).or(Err(Fault::Oversized))?;
    (buffer[0], buffer[last]) = (0, 0);
    Ok(&buffer[..=last])
}

/// Sums and stuffs the bytes as postcard writes them, so that a frame needs no second buffer.
struct Stuffer<'b> {
    cobs: CobsEncoder<'b>,
    checksum: crc::Digest<'static, u32>,
}

impl Flavor for Stuffer<'_> {
    /// The length after stuffing.
    type Output = usize;

    fn try_push(&mut self, byte: u8) -> postcard::Result<()> {
        self.try_extend(&[byte])
    }

    #[inline(never)]
    fn try_extend(&mut self, bytes: &[u8]) -> postcard::Result<()> {
        self.checksum.update(bytes);
        self.cobs.push(bytes).or(Err(postcard::Error::SerializeBufferFull))
    }

    fn finalize(mut self) -> postcard::Result<usize> {
        self.try_extend(&self.checksum.clone().finalize().to_le_bytes())?;
        Ok(self.cobs.finalize())
    }
}

/// Turns a stream of bytes into frames, in fixed memory.
#[derive(Debug, Default)]
pub struct Decoder {
    bytes: heapless::Vec<u8, { MAX_FRAME - 2 }>,
    overflowed: bool,
}

impl Decoder {
    /// Takes the next byte, and returns the frame that it ends, if any.
    pub fn push<M: DeserializeOwned>(&mut self, byte: u8) -> Option<Frame<M>> {
        self.take(byte).then(|| self.finish())
    }

    /// Returns whether a frame is ready for [`Self::finish`].
    pub(super) fn take(&mut self, byte: u8) -> bool {
        if byte != 0 {
            self.overflowed |= self.bytes.push(byte).is_err();
        }
        byte == 0 && !self.bytes.is_empty()
    }

    pub(super) fn finish<M: DeserializeOwned>(&mut self) -> Frame<M> {
        let frame = match unwrap(&mut self.bytes) {
            _ if self.overflowed => (Header::default(), Err(Fault::Oversized)),
            None => (Header::default(), Err(Fault::Damaged)),
            Some((PROTOCOL, header, body)) => match postcard::take_from_bytes(body) {
                Ok((message, [])) => (header, Ok(message)),
                _ => (header, Err(Fault::Malformed)),
            },
            Some((_, header, _)) => (header, Err(Fault::WrongProtocol)),
        };
        self.bytes.clear();
        self.overflowed = false;
        frame
    }
}

/// The version, header and message of a frame that is whole.
fn unwrap(stuffed: &mut [u8]) -> Option<(u8, Header, &[u8])> {
    let length = cobs::decode_in_place(stuffed).ok()?;
    let (covered, checksum) = stuffed[..length].split_last_chunk::<CRC_BYTES>()?;
    let (&[version, s0, s1, s2, s3, q0, q1], body) = covered.split_first_chunk::<HEADER_BYTES>()?;
    let header = Header {
        session: u32::from_le_bytes([s0, s1, s2, s3]),
        sequence: u16::from_le_bytes([q0, q1]),
    };
    (CRC.checksum(covered) == u32::from_le_bytes(*checksum)).then_some((version, header, body))
}
