//! Decompresses input and decodes UTF-16. Both are detected from the content, so that pipes work like files.

use std::io::{self, BufReader, Cursor, ErrorKind, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::members::{Bytes, Bzip2, Gzip, Members, Zstd};

/// Downloads are sometimes compressed twice. The limit stops an archive that holds itself.
const MOST_LAYERS: usize = 4;

/// The text inside `source`, as UTF-8 or a single-byte encoding.
pub fn decode(mut source: Bytes) -> io::Result<Bytes> {
    for _ in 0..MOST_LAYERS {
        let mut start = Vec::new();
        source.by_ref().take(6).read_to_end(&mut start)?;
        let whole = Cursor::new(start.clone()).chain(source);
        let utf16 = |whole, encoding| DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(whole);
        source = match start[..] {
            [0x1f, 0x8b, ..] => archive("gzip", Members::<Gzip>::new(whole)),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => archive("bzip2", Members::<Bzip2>::new(whole)),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
                archive("xz", lzma_rust2::XzReader::new(BufReader::new(whole), true))
            }
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                archive("zstd", Members::<Zstd>::new(whole))
            }
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
                return Err(io::Error::other("the text is UTF-32; save it as UTF-8"));
            }
            [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => return Ok(Box::new(utf16(whole, UTF_16LE))),
            [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => return Ok(Box::new(utf16(whole, UTF_16BE))),
            _ => return Ok(Box::new(whole)),
        };
    }
    Err(io::Error::other("the file is compressed many times over; unpack it first"))
}

fn archive(kind: &'static str, decoder: impl Read + Send + 'static) -> Bytes {
    Box::new(Archive { kind, decoder })
}

/// Wraps a decoder, and rewrites its errors for the user.
struct Archive<R> {
    kind: &'static str,
    decoder: R,
}

impl<R: Read> Read for Archive<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(buffer).map_err(|error| match error.kind() {
            ErrorKind::Interrupted => error,
            _ => io::Error::other(format!(
                "the {} archive is truncated or damaged ({error}); download or compress it again",
                self.kind
            )),
        })
    }
}
