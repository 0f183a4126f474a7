//! The thresholds of the judge. Each says its unit, and where its value comes from. "Tuned" means on the genes of the
//! benchmark genomes whose name has an even CRC-32.

// Lesions.

/// In nucleotides. A gene is truncated if the query goes on this far without it, or as far as the reference would.
pub const GOES_ON: usize = 30;
/// A loss in frame of over this fraction of the reference is a `deletion`. Isoforms often differ by less.
pub const LARGE_DELETION: f64 = 0.2;
/// In nucleotides: the shortest loss at an intron that is taken for an exon. Under 1% of exons are shorter.
pub const SHORTEST_EXON: usize = 18;
/// In nucleotides: how far a gap may lie from the intron that it belongs to, since gaps slide along repeats.
pub const JUNCTION_SLACK: usize = 15;

// The status in `annotate`.

/// The default of `--tolerance`: the fraction at each end of a gene in which a lesion is forgiven. TOGA's is the same.
pub const TOLERANCE: f64 = 0.1;
/// In nucleotides: the least that is forgiven at each end, for the sake of short genes.
pub const LEAST_TOLERATED: usize = 15;
/// What is allowed between identical genes grows by these factors for each unit of amino-acid divergence. At 50%
/// identity a gene may lack four times as much of an end. Both are tuned.
///
/// The first is for codons that the ORF does not have at all.
pub const ABSENT_GROWTH: f64 = 6.0;
/// The second is for codons that are in the ORF but do not align.
pub const UNALIGNED_GROWTH: f64 = 15.0;
/// However diverged a gene is, it is not intact unless this fraction of its reference aligns.
pub const LEAST_ALIGNED: f64 = 0.3;
/// Above this amino-acid divergence an exon is easily missed, so that its absence is no evidence. Tuned.
pub const MOST_DIVERGED_EXON: f64 = 0.4;
/// In nucleotides. An outer exon may lie this far off, which nine in ten human introns allow, or twice as far as the
/// gene's longest intron.
pub const USUAL_REACH: usize = 10_000;
/// Two parts of a gene may be joined by an intron this many times as long as any that is searched for. The longest
/// human introns have about 1 Mb.
pub const RARE_INTRON_FACTOR: usize = 5;

// Copies.

/// A broken locus with less of its reference than this fraction only shares a domain with it. The first value is for
/// any locus, and the second for a further copy. Tuned.
pub const LEAST_REMNANT: f64 = 0.1;
pub const LEAST_BROKEN_COPY: f64 = 0.5;
/// A locus may be an ortholog if its distance is at most the first value times that of the genome's median gene, plus
/// the second. The stricter pair holds for a locus among other neighbours than its reference has. Tuned.
pub const ORTHOLOG_DISTANCE: [f64; 2] = [3.0, 0.45];
pub const MOVED_ORTHOLOG_DISTANCE: [f64; 2] = [1.5, 0.15];
/// Two alleles share over this fraction of their stretches of 48 nt, as sequences do that are about 97% identical.
pub const ALLELE_SHARE: f64 = 0.25;
/// In substitutions per amino acid: the distance that outweighs the right neighbours, each of up to three introns, and
/// a factor of e in coverage. Tuned.
pub const SYNTENY_WEIGHT: f64 = 0.5;
pub const INTRON_WEIGHT: f64 = 0.08;
pub const COVERAGE_WEIGHT: f64 = 0.2;
/// Silent sites are far from saturated if they differ less than this fraction as often as chance makes them, after one
/// standard error is added. That is a dS of about 0.8.
pub const YOUNG_SILENT_SITES: f64 = 2.0 / 3.0;
