//! Archives of several members, as `cat` and parallel compressors make them, with any padding of zeros.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

/// A stream of bytes that a worker thread may read.
pub type Bytes = Box<dyn Read + Send>;
type Source = BufReader<Bytes>;

/// A decoder that stops at the end of one member.
pub trait Member: Read + Sized {
    fn start(source: Source) -> io::Result<Self>;
    /// The rest of the archive, and whether the archive may end here.
    fn finish(self) -> (Source, bool);
}

enum State<M> {
    Between(Source, bool),
    Inside(M),
    Ended,
}

/// All members in turn.
pub struct Members<M>(State<M>);

impl<M> Members<M> {
    pub fn new(source: impl Read + Send + 'static) -> Self {
        Members(State::Between(BufReader::new(Box::new(source)), true))
    }
}

impl<M: Member> Read for Members<M> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if let State::Inside(member) = &mut self.0 {
                match member.read(buffer)? {
                    0 if !buffer.is_empty() => {}
                    count => return Ok(count),
                }
            }
            self.0 = match std::mem::replace(&mut self.0, State::Ended) {
                State::Inside(member) => {
                    let (source, may_end) = member.finish();
                    State::Between(source, may_end)
                }
                State::Between(mut source, may_end) => match skip_zeros(&mut source)? {
                    true => State::Inside(M::start(source)?),
                    false if may_end => return Ok(0),
                    false => return Err(io::Error::other("bgzip's closing block is missing")),
                },
                State::Ended => return Ok(0),
            };
        }
    }
}

/// Skips padding of zeros. Returns false at the end of the input.
fn skip_zeros(source: &mut Source) -> io::Result<bool> {
    loop {
        let bytes = match source.fill_buf() {
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            bytes => bytes?,
        };
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!bytes.is_empty()),
            zeros => source.consume(zeros),
        }
    }
}

pub struct Gzip {
    decoder: flate2::bufread::GzDecoder<Source>,
    is_empty: bool,
}

impl Read for Gzip {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(buffer).inspect(|&count| self.is_empty &= count == 0)
    }
}

impl Member for Gzip {
    fn start(source: Source) -> io::Result<Self> {
        Ok(Gzip { decoder: flate2::bufread::GzDecoder::new(source), is_empty: true })
    }

    /// A bgzip file that is cut between two blocks is still valid gzip. Only the missing empty last block
    /// shows the truncation.
    fn finish(self) -> (Source, bool) {
        let is_bgzip = self
            .decoder
            .header()
            .and_then(|header| header.extra())
            .is_some_and(|extra| extra.starts_with(b"BC"));
        (self.decoder.into_inner(), self.is_empty || !is_bgzip)
    }
}

pub type Bzip2 = bzip2::bufread::BzDecoder<Source>;

impl Member for Bzip2 {
    fn start(source: Source) -> io::Result<Self> {
        Ok(Bzip2::new(source))
    }

    fn finish(self) -> (Source, bool) {
        (self.into_inner(), true)
    }
}

/// One frame, with its checksum verified; none for a frame that is to be skipped.
pub struct Zstd {
    source: Source,
    frame: Option<FrameDecoder>,
}

impl Member for Zstd {
    fn start(mut source: Source) -> io::Result<Self> {
        // A new decoder grows with the data. A reused one would reserve the whole window that is declared.
        let mut frame = FrameDecoder::new();
        frame.set_max_window_size(u64::MAX);
        match frame.reset(&mut source) {
            Ok(()) => Ok(Zstd { source, frame: Some(frame) }),
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length, ..
            })) => {
                let skipped = io::copy(&mut source.by_ref().take(length.into()), &mut io::sink())?;
                if skipped < length.into() {
                    Err(ErrorKind::UnexpectedEof.into())
                } else {
                    Ok(Zstd { source, frame: None })
                }
            }
            Err(error) => Err(io::Error::other(error)),
        }
    }

    fn finish(self) -> (Source, bool) {
        (self.source, true)
    }
}

impl Read for Zstd {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(frame) = &mut self.frame else { return Ok(0) };
        while frame.can_collect() == 0 && !frame.is_finished() {
            frame
                .decode_blocks(&mut self.source, BlockDecodingStrategy::UptoBlocks(1))
                .map_err(io::Error::other)?;
        }
        if frame.can_collect() > 0 {
            return frame.read(buffer);
        }
        match frame.get_checksum_from_data() {
            Some(sum) if Some(sum) != frame.get_calculated_checksum() => {
                Err(io::Error::other("wrong checksum"))
            }
            _ => Ok(0),
        }
    }
}
