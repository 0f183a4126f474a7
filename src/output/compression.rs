//! Compressing the output, as its name asks.

use std::io::{self, Write};
use std::path::Path;

use ruzstd::encoding::{CompressionLevel, compress_to_vec};

/// `ruzstd` compresses only what it is given whole, so each frame holds this much.
const ZSTD_FRAME: usize = 1 << 22;

#[derive(Clone, Copy)]
pub enum Compression {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

/// A compressor. `end` finishes the archive and returns the underlying writer.
pub trait Encoder<W>: Write {
    fn end(self: Box<Self>) -> io::Result<W>;
}

impl Compression {
    pub fn of_file(path: &Path) -> Option<Compression> {
        Some(match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "gz" => Compression::Gzip,
            "bz2" => Compression::Bzip2,
            "xz" => Compression::Xz,
            "zst" => Compression::Zstd,
            _ => return None,
        })
    }

    pub fn encoder<W: Write + 'static>(self, out: W) -> io::Result<Box<dyn Encoder<W>>> {
        Ok(match self {
            Compression::Gzip => Box::new(flate2::write::GzEncoder::new(out, flate2::Compression::default())),
            Compression::Bzip2 => Box::new(bzip2::write::BzEncoder::new(out, bzip2::Compression::best())),
            // At its default level, xz would be far slower than the aligner.
            Compression::Xz => {
                Box::new(lzma_rust2::XzWriter::new(out, lzma_rust2::XzOptions::with_preset(2))?)
            }
            Compression::Zstd => Box::new(ZstdFrames { out, waiting: Vec::new() }),
        })
    }
}

impl<W: Write> Encoder<W> for flate2::write::GzEncoder<W> {
    fn end(self: Box<Self>) -> io::Result<W> {
        self.finish()
    }
}

impl<W: Write> Encoder<W> for bzip2::write::BzEncoder<W> {
    fn end(self: Box<Self>) -> io::Result<W> {
        self.finish()
    }
}

impl<W: Write> Encoder<W> for lzma_rust2::XzWriter<W> {
    fn end(self: Box<Self>) -> io::Result<W> {
        self.finish()
    }
}

struct ZstdFrames<W> {
    out: W,
    waiting: Vec<u8>,
}

impl<W: Write> Write for ZstdFrames<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.waiting.len() >= ZSTD_FRAME {
            self.flush()?;
        }
        self.waiting.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        let text = std::mem::take(&mut self.waiting);
        self.out.write_all(&compress_to_vec(text.as_slice(), CompressionLevel::Fastest))
    }
}

impl<W: Write> Encoder<W> for ZstdFrames<W> {
    fn end(mut self: Box<Self>) -> io::Result<W> {
        self.flush().map(|()| self.out)
    }
}
