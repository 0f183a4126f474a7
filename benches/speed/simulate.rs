//! Seeded sequences with the shapes of real workloads.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use fastrand::Rng;

type Codon = [u8; 3];

/// Writes FASTA files into a folder.
pub struct Simulator<'a> {
    folder: &'a Path,
    rng: Rng,
    files: usize,
}

impl<'a> Simulator<'a> {
    pub fn new(folder: &'a Path) -> Self {
        Simulator { folder, rng: Rng::with_seed(1), files: 0 }
    }

    /// Families of three paralogs, each with orthologs of which half skip an exon, and one in ten is cut short.
    pub fn families(&mut self) -> Vec<PathBuf> {
        let mut family = |codons: usize| {
            let ancestor = self.gene(codons);
            let paralogs = [(); 3].map(|()| self.descendant(&ancestor, 0.15));
            let member = |index: usize| {
                let mut bases = self.descendant(&paralogs[index % 3], 0.06).concat();
                if self.rng.bool() {
                    let (start, length) =
                        (self.rng.usize(..bases.len() / 2), 3 * self.rng.usize(10..codons / 3));
                    // One skipped exon in ten shifts the frame.
                    bases.drain(start..start + length - usize::from(self.rng.u8(..10) == 0));
                }
                if self.rng.u8(..10) == 0 {
                    bases.truncate(self.rng.usize(100..bases.len()));
                }
                bases
            };
            let members: Vec<_> = (0..50).map(member).collect();
            self.write(members)
        };
        [200, 300, 400, 500, 700].map(&mut family).to_vec()
    }

    /// Descendants of one gene.
    pub fn family(&mut self, records: usize, codons: usize, divergence: f64) -> PathBuf {
        let ancestor = self.gene(codons);
        let members = (0..records).map(|_| self.descendant(&ancestor, divergence).concat()).collect();
        self.write(members)
    }

    /// The leaves of a random tree, each about this far from the root.
    pub fn clades(&mut self, records: usize, codons: usize, depth: f64) -> PathBuf {
        let (mut pending, mut leaves) = (vec![(self.gene(codons), records, depth)], Vec::new());
        while let Some((ancestor, count, depth)) = pending.pop() {
            if count == 1 {
                leaves.push(self.descendant(&ancestor, depth).concat());
                continue;
            }
            let (first, branch) = (self.rng.usize(1..count), depth / 5.0);
            for count in [first, count - first] {
                pending.push((self.descendant(&ancestor, branch), count, depth - branch));
            }
        }
        self.write(leaves)
    }

    /// Interleaved pairs. At a divergence of 1 they are unrelated.
    pub fn pairs(&mut self, count: usize, codons: usize, divergence: f64) -> PathBuf {
        let pair = |_| {
            let first = self.gene(codons);
            let second =
                if divergence < 1.0 { self.descendant(&first, divergence) } else { self.gene(codons) };
            [first.concat(), second.concat()]
        };
        let records = (0..count).flat_map(pair).collect();
        self.write(records)
    }

    /// A gene, and a copy that has lost one nucleotide in 40 and gained as many.
    pub fn raw_read(&mut self, codons: usize) -> PathBuf {
        let (gene, mut read) = (self.gene(codons).concat(), Vec::new());
        for &base in &gene {
            match self.rng.u8(..40) {
                0 => {}
                1 => read.extend([b"ACGT"[self.rng.usize(..4)], base]),
                _ => read.push(base),
            }
        }
        self.write(vec![gene, read])
    }

    /// A file of unrelated genes, and for each count a file with descendants of so many of them.
    pub fn references<const N: usize>(
        &mut self,
        counts: [usize; N],
        codons: usize,
        divergence: f64,
    ) -> (PathBuf, [PathBuf; N]) {
        let genes: Vec<_> = (0..counts.into_iter().max().unwrap_or(0)).map(|_| self.gene(codons)).collect();
        let queries = counts.map(|count| {
            let records =
                genes[..count].iter().map(|gene| self.descendant(gene, divergence).concat()).collect();
            self.write(records)
        });
        (self.write(genes.iter().map(|gene| gene.concat()).collect()), queries)
    }

    /// Some files end to end.
    pub fn joined(&mut self, files: &[PathBuf]) -> PathBuf {
        self.save(
            files
                .iter()
                .map(|file| std::fs::read_to_string(file).expect("the file was just written"))
                .collect(),
        )
    }

    fn gene(&mut self, codons: usize) -> Vec<Codon> {
        (0..codons).map(|_| self.mutated(*b"AAA", 1.0)).collect()
    }

    /// Redraws each base with the given chance, the third twice as often as the others, and never to a stop.
    fn mutated(&mut self, codon: Codon, chance: f64) -> Codon {
        loop {
            let mut changed = codon;
            for (base, weight) in changed.iter_mut().zip([1.0, 1.0, 2.0]) {
                if self.rng.f64() < chance * weight {
                    *base = b"ACGT"[self.rng.usize(..4)];
                }
            }
            if ![b"TAA", b"TAG", b"TGA"].contains(&&changed) {
                return changed;
            }
        }
    }

    /// About `divergence` of the bases differ, with an in-frame indel for every 40 differences or so.
    fn descendant(&mut self, ancestor: &[Codon], divergence: f64) -> Vec<Codon> {
        let (mut codons, mut rest) = (Vec::new(), ancestor.iter());
        while let Some(&codon) = rest.next() {
            codons.push(self.mutated(codon, divergence));
            if self.rng.f64() < divergence * 3.0 / 40.0 {
                let length = self.rng.usize(1..6);
                if self.rng.bool() {
                    codons.extend(self.gene(length));
                } else {
                    rest.nth(length - 1);
                }
            }
        }
        codons
    }

    fn write(&mut self, records: Vec<Vec<u8>>) -> PathBuf {
        let mut text = String::new();
        for (index, bases) in records.iter().enumerate() {
            writeln!(text, ">s{}_{index}\n{}", self.files, String::from_utf8_lossy(bases))
                .expect("a string takes any text");
        }
        self.save(text)
    }

    fn save(&mut self, text: String) -> PathBuf {
        self.files += 1;
        let path = self.folder.join(format!("{}.fa", self.files));
        std::fs::write(&path, text).expect("the scratch folder can be written");
        path
    }
}
