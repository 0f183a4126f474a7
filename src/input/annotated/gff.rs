//! The rows of GFF3 and GTF, gathered by the transcript that they belong to.

use std::collections::{BTreeMap, HashMap, HashSet};

use anyhow::{Context, Result, ensure};

use super::feature::{BIOTYPES, Feature, Molecule, Tags};
use super::location::{self, Span};
use super::naming::GENE_ROW;
use super::row::GffRow;
use super::transcript::{Locale, Part, Transcript, continues_frame};
use super::{Declared, FeatureKind, Wanted, attributes, whole_line};
use crate::input::lines::{Lines, to_text};
use crate::seq::Strand;

/// A CDS inherits attributes from at most this many ancestors.
const MOST_ANCESTORS: usize = 4;
/// Rows without a parent or an id may be exons of one CDS if they agree in the first of these keys that they
/// have. Geneious writes such files.
const NAME_KEYS: [&str; 8] =
    ["transcriptId", "protein_id", "locus_tag", "Name", "name", "gene", "gene_name", "label"];
/// The types of the rows that give the length of a whole sequence.
const LANDMARKS: [&str; 2] = ["region", "chromosome"];
/// The programs that annotate only bacteria, archaea and their viruses.
const BACTERIAL_SOURCES: [&str; 4] = ["prodigal", "pyrodigal", "prokka", "bakta"];

/// What the rows of one transcript share.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Owner {
    Parent(String),
    /// A `transcript_id`, an `ID` or JGI's `proteinId`, and the `gene_id`. NCBI gives many genes' CDS the same `transcript_id`.
    Id(String, Option<String>),
    Name(String),
    Line(usize),
}

/// The annotation of one sequence.
#[derive(Default)]
pub struct SequenceRows {
    transcripts: HashMap<Owner, Transcript>,
    /// The `gene` rows, which serve in a file without CDS rows.
    genes: HashMap<Owner, Transcript>,
    /// The rows that may be parents, by their `ID`.
    parents: HashMap<String, (Tags, Option<Span>)>,
    /// The `gene_id` of each pseudogene row in a GTF, and its `transcript_id` unless it is a gene row.
    pseudogenes: HashSet<[Option<String>; 2]>,
    /// The CDS rows that have no parent.
    orphans: Vec<Part>,
    pub declared: Declared,
    /// The length that a comment gives, and the end of the last landmark row that starts at 1.
    region_end: Option<usize>,
    landmark_end: Option<usize>,
    last_gene_end: usize,
}

#[derive(Default)]
pub struct FeatureTable {
    pub sequences: BTreeMap<String, SequenceRows>,
    /// Whether FASTA follows.
    pub has_sequences: bool,
    /// Whether `gene` rows stand in for CDS rows.
    pub reads_genes: bool,
    pub has_bacterial_source: bool,
    has_cds_or_exons: bool,
    /// The genetic code that Prodigal's last comment gave.
    prodigal_table: Option<String>,
}

impl FeatureTable {
    /// Reads up to the end, or to the sequences.
    pub fn read(lines: &mut Lines, wanted: &Wanted) -> Result<FeatureTable> {
        let mut table = FeatureTable::default();
        while lines.advance().with_context(|| lines.place())? {
            match lines.piece().trim_ascii() {
                _ if !lines.starts_line() => {}
                [b'>', ..] => {
                    lines.hold();
                    table.has_sequences = true;
                    break;
                }
                line @ ([b'#', ..] | [b'"', b'#', ..]) => table.read_comment(&to_text(line)),
                line if matches!(line, [] | [0x1a]) || is_browser_line(line) => {}
                _ => table.add_row(lines, wanted).with_context(|| lines.place())?,
            }
        }
        table.finish();
        Ok(table)
    }

    fn read_comment(&mut self, text: &str) {
        let text = text.trim_matches('"');
        if let ["##sequence-region", name, "1", end] = Vec::from_iter(text.split_whitespace())[..] {
            self.sequences.entry(attributes::unescaped(name)).or_default().region_end = end.parse().ok();
        } else if let Some(data) = text.strip_prefix("# Sequence Data:") {
            let value = |key: &str| data.split_once(key)?.1.split([';', '"', ' ']).next();
            if let Some((name, length)) = value("seqhdr=\"").zip(value("seqlen=")) {
                self.sequences.entry(name.into()).or_default().declared.length = length.parse().ok();
            }
        } else if let Some(model) = text.strip_prefix("# Model Data:") {
            let table = model.split(';').find_map(|field| field.trim().strip_prefix("transl_table="));
            self.prodigal_table = table.map(String::from);
        }
    }

    fn finish(&mut self) {
        for rows in self.sequences.values_mut() {
            // GenomeTools ends a region at its last gene if it does not know the sequence.
            let region_end = rows.region_end.filter(|&end| end != rows.last_gene_end);
            rows.declared.other_length = rows.landmark_end.filter(|&end| end >= rows.last_gene_end);
            rows.declared.length = rows.declared.length.or(region_end).or(rows.declared.other_length);
            let genes = std::mem::take(&mut rows.genes);
            if !self.has_cds_or_exons && !genes.is_empty() {
                rows.transcripts.extend(genes);
                self.reads_genes = true;
            }
        }
        // A file about one sequence may name it in one way in its header, and in another way in its rows.
        let lengths = Vec::from_iter(self.sequences.values().filter_map(|rows| rows.declared.length));
        let is_one_sequence = lengths.len() == 1 && self.sequences.len() == 2;
        let is_header_alone =
            |rows: &SequenceRows| rows.declared.length.is_some() && rows.transcripts.is_empty();
        if is_one_sequence && self.sequences.get(".").is_some_and(|rows| !is_header_alone(rows)) {
            self.sequences.values_mut().for_each(|rows| rows.declared.length = Some(lengths[0]));
        }
        self.sequences.retain(|_, rows| !rows.transcripts.is_empty());
    }

    fn add_row(&mut self, lines: &Lines, wanted: &Wanted) -> Result<()> {
        let line = whole_line(lines)?;
        let row = GffRow::parse(&line)
            .context("this row lacks some of the nine columns of GFF; is the file truncated?")?;
        ensure!(
            !row.holds_next_row,
            "this line holds two rows; was a file without a last newline joined to another?"
        );
        let (kind, source) = (row.kind.as_str(), row.source.to_ascii_lowercase());
        self.has_bacterial_source |= BACTERIAL_SOURCES.iter().any(|name| source.starts_with(name));
        let is_cds = kind == "cds" || kind == "pseudogenic_cds";
        let is_peptide = wanted.reads(FeatureKind::MatPeptide)
            && (kind.starts_with("mature_protein_region") || kind == "mat_peptide");
        let is_part = is_cds || is_peptide || kind == "stop_codon" || kind.contains("selenocysteine");
        self.has_cds_or_exons |= is_cds || kind == "exon";
        if !is_part && ["exon", "intron", "utr", "codon", "match"].iter().any(|leaf| kind.contains(leaf)) {
            return Ok(());
        }
        let rows = self.sequences.entry(attributes::unescaped(row.sequence)).or_default();
        let mut tags = attributes::parse(&row.attributes, wanted);
        match row.span() {
            Ok(span) if span.first > 1 || is_part || kind.contains("gene") || kind.ends_with("rna") => {
                rows.last_gene_end = rows.last_gene_end.max(span.last)
            }
            Ok(span) if LANDMARKS.contains(&kind) => {
                rows.landmark_end = rows.landmark_end.max(Some(span.last))
            }
            _ => {}
        }
        if !is_part {
            let is_coding =
                BIOTYPES.iter().flat_map(|key| tags.all(key)).all(|biotype| biotype == "protein_coding");
            if kind == "gene" && !self.has_cds_or_exons && (is_coding || tags.is_pseudo()) {
                let owner =
                    tags.get("ID").map_or(Owner::Line(lines.number()), |id| Owner::Id(id.into(), None));
                add_part(rows.genes.entry(owner).or_default(), &row, lines.number(), None, &tags);
            }
            for gene in tags.all("Parent").filter(|_| kind.ends_with("rna") && kind != "mrna") {
                rows.genes.remove(&Owner::Id(gene.into(), None));
            }
            rows.add_parent(&row, tags);
            return Ok(());
        }
        ensure!(["0", "1", "2", "."].contains(&row.phase), "its phase is '{}', not 0, 1 or 2", row.phase);
        tags.0.extend(self.prodigal_table.clone().map(|table| ("transl_table".into(), table)));
        // Ensembl used to write the biotype in the column of the source.
        if kind == "pseudogenic_cds" || source.ends_with("pseudogene") {
            tags.mark_pseudo();
        }
        rows.add_coding_row(&row, lines.number(), tags, [is_cds, is_peptide]);
        Ok(())
    }
}

/// UCSC's genome browser puts such lines above the rows.
pub fn is_browser_line(line: &[u8]) -> bool {
    line.starts_with(b"track ") || line.starts_with(b"browser ")
}

fn add_part(
    transcript: &mut Transcript,
    row: &GffRow,
    line: usize,
    phase: Option<usize>,
    tags: &Tags,
) -> Part {
    // A row that cannot be read still gives its CDS a name and a line for the error.
    let span = row.span().unwrap_or_else(|fault| {
        transcript.fault.get_or_insert(fault);
        Span { first: 1, last: 1, strand: Strand::Forward }
    });
    let number = tags.get("part").and_then(|text| text.split('/').next()?.parse().ok());
    let part = Part { line, span, phase, number };
    transcript.is_unstranded |= !row.has_strand();
    transcript.add(part.clone(), tags);
    part
}

fn owners_of(row: &GffRow, line: usize, tags: &Tags, is_peptide: bool) -> Vec<Owner> {
    // TAIR names a CDS's protein as its second parent.
    let is_protein = |id: &str| tags.all("Parent").any(|other| id.strip_suffix("-Protein") == Some(other));
    let parents =
        Vec::from_iter(tags.all("Parent").filter(|id| !is_protein(id)).map(|id| Owner::Parent(id.into())));
    // The peptides of a polyprotein share a parent, and are not its exons.
    if is_peptide {
        return vec![tags.get("ID").map_or(Owner::Line(line), |id| Owner::Id(id.into(), None))];
    } else if !parents.is_empty() {
        return parents;
    }
    let id = ["transcript_id", "ID", "proteinId", "gene_id"].iter().find_map(|key| tags.get(key));
    let name =
        NAME_KEYS.iter().find_map(|key| tags.get(key)).unwrap_or(row.attributes.trim_matches(['.', ' ']));
    vec![match id {
        Some(id) => Owner::Id(id.into(), tags.get("gene_id").map(String::from)),
        None if name.is_empty() => Owner::Line(line),
        None => Owner::Name(name.into()),
    }]
}

impl SequenceRows {
    fn add_coding_row(&mut self, row: &GffRow, line: usize, mut tags: Tags, [is_cds, is_peptide]: [bool; 2]) {
        let recoded = Vec::from_iter(tags.all("transl_except").flat_map(location::exceptions));
        tags.0.retain(|tag| tag.0 != "transl_except");
        for owner in owners_of(row, line, &tags, is_peptide) {
            let is_first_orphan =
                is_cds && !matches!(owner, Owner::Parent(_)) && !self.transcripts.contains_key(&owner);
            let is_loose = matches!(owner, Owner::Name(_));
            let transcript = self.transcripts.entry(owner).or_default();
            transcript.recoded.extend(&recoded);
            transcript.is_loose = is_loose;
            transcript.is_peptide |= is_peptide;
            match row.span() {
                _ if is_cds || is_peptide => {
                    let part = add_part(transcript, row, line, row.phase.parse().ok(), &tags);
                    self.orphans.extend(is_first_orphan.then_some(part));
                }
                Ok(span) if row.kind == "stop_codon" => {
                    transcript.stops.push((span, tags.get("protein_id").map(String::from)))
                }
                Ok(span) => transcript.recoded.push((span.start(), b'U')),
                Err(_) => {}
            }
        }
    }

    fn add_parent(&mut self, row: &GffRow, mut tags: Tags) {
        let (kind, span) = (row.kind.as_str(), row.span().ok());
        if tags.get("Is_circular").is_some_and(|value| value.eq_ignore_ascii_case("true")) {
            (self.declared.length, self.declared.is_circular) = (span.map(|span| span.last), true);
        }
        if kind.starts_with("pseudogen") {
            tags.mark_pseudo();
        }
        let Some(id) = tags.get("ID").map(String::from) else {
            let ids = [tags.get("gene_id"), tags.get("transcript_id").filter(|_| kind != "gene")];
            self.pseudogenes
                .extend((tags.is_pseudo() && ids != [None; 2]).then(|| ids.map(|id| id.map(String::from))));
            return;
        };
        if kind == "gene" {
            // NCBI and Ensembl put the kind of feature before its id.
            let bare = ["gene-", "gene:"].iter().find_map(|prefix| id.strip_prefix(prefix)).unwrap_or(&id);
            tags.0.push((GENE_ROW.into(), bare.into()));
            tags.0.extend(tags.get("Name").map(|name| ("gene".into(), name.into())));
        } else if kind.ends_with("rna") || kind.ends_with("transcript") && !kind.starts_with("pseudogen") {
            tags.0.push(("transcript_id".into(), id.clone()));
        }
        self.parents.entry(id).or_insert((tags, span));
    }

    /// The attributes of a CDS, and then those of its ancestors. In a polycistronic mRNA, `Derives_from` names the gene.
    fn inherit(&self, owner: &Owner, mut tags: Tags) -> Tags {
        let parent = |id: &str| self.parents.get(id).map(|parent| &parent.0);
        let [gene, transcript] = ["gene_id", "transcript_id"].map(|key| tags.get(key).map(String::from));
        if [[gene.clone(), None], [gene, transcript]].iter().any(|ids| self.pseudogenes.contains(ids)) {
            tags.mark_pseudo();
        }
        let Owner::Parent(id) = owner else { return tags };
        let first = tags
            .get("Derives_from")
            .and_then(parent)
            .filter(|gene| gene.get(GENE_ROW).is_some())
            .or(parent(id));
        let ancestors = std::iter::successors(first, |tags| parent(tags.get("Parent")?));
        tags.0.extend(ancestors.take(MOST_ANCESTORS).flat_map(|tags| tags.0.clone()));
        tags.0.insert(0, ("Parent".into(), id.clone()));
        tags.0.extend(parent(id).is_none().then(|| ("transcript_id".into(), id.clone())));
        tags
    }

    /// The lines of the rows that nothing ties to the row before them, although their phase continues its codon.
    fn stray_exons(&self, features: &[Feature]) -> Vec<usize> {
        let is_alone = |feature: &&Feature| feature.spans.as_ref().is_ok_and(|spans| spans.len() == 1);
        let alone = HashSet::<usize>::from_iter(features.iter().filter(is_alone).map(|feature| feature.line));
        let mut rows = Vec::from_iter(self.orphans.iter().filter(|part| alone.contains(&part.line)));
        rows.sort_by_key(|part| (part.span.strand, part.span.first));
        let stray = |two: &[&Part]| {
            let [before, after] =
                if two[0].span.strand == Strand::Forward { [two[0], two[1]] } else { [two[1], two[0]] };
            let is_split_codon = after.phase.is_some_and(|phase| phase > 0) && continues_frame(before, after);
            (is_split_codon && before.span.strand == after.span.strand).then_some(after.line)
        };
        rows.windows(2).filter_map(stray).collect()
    }

    /// The CDS on this sequence, and the lines of the rows that look like exons of the CDS before them.
    pub fn into_features(
        mut self,
        molecule: Option<Molecule>,
        given_code: Option<u8>,
    ) -> (Vec<Feature>, Vec<usize>) {
        let (mut features, mut codes) = (Vec::new(), HashMap::new());
        for (owner, transcript) in std::mem::take(&mut self.transcripts) {
            let parent = if let Owner::Parent(id) = &owner {
                self.parents.get(id).and_then(|parent| parent.1)
            } else {
                None
            };
            let Some(tags) = transcript.tags() else { continue };
            let code = codes
                .entry(tags.get("transl_table").map(String::from))
                .or_insert_with(|| tags.code(given_code));
            let locale = Locale { molecule, parent: parent.map(|span| [span.first, span.last]), code };
            for feature in transcript.into_features(&locale) {
                features.push(Feature { tags: self.inherit(&owner, feature.tags), ..feature });
            }
        }
        let strays = self.stray_exons(&features);
        (features, strays)
    }
}
