//! The same random genes, written as each common producer writes them.

use super::*;
use crate::input::FeatureKind;
use crate::testing::random_gene;

/// A complete gene with GT-AG introns.
struct Planted {
    cds: Vec<u8>,
    strand: char,
    /// The first and last position of each exon and its phase, in the order in which they are read.
    exons: Vec<[usize; 3]>,
}

/// A genome with three genes of up to `most_exons` exons.
fn planted(rng: &mut Rng, most_exons: usize) -> (String, Vec<Planted>) {
    let (mut genome, mut genes) = (random_bases(rng, b"ACGT", 20), Vec::new());
    for _ in 0..3 {
        let (cds, count, is_reverse) = (random_gene(rng, 40), rng.usize(1..=most_exons), rng.bool());
        let edges = (0..=count)
            .map(|index| index * cds.len() / count + if index % count > 0 { rng.usize(..3) } else { 0 });
        let (mut locus, mut exons) = (Vec::new(), Vec::new());
        for edge in Vec::from_iter(edges).windows(2) {
            if edge[0] > 0 {
                locus.extend([b"GT", &random_bases(rng, b"ACGT", 30)[..], b"AG"].concat());
            }
            exons.push([locus.len(), locus.len() + edge[1] - edge[0], (3 - edge[0] % 3) % 3]);
            locus.extend(&cds[edge[0]..edge[1]]);
        }
        let (offset, length) = (genome.len(), locus.len());
        let place = |[start, end, phase]: [usize; 3]| match is_reverse {
            true => [offset + length - end + 1, offset + length - start, phase],
            false => [offset + start + 1, offset + end, phase],
        };
        genes.push(Planted {
            cds,
            strand: if is_reverse { '-' } else { '+' },
            exons: exons.into_iter().map(place).collect(),
        });
        genome.extend(if is_reverse { revcomp(locus) } else { locus });
        genome.extend(random_bases(rng, b"ACGT", 20));
    }
    (String::from_utf8(genome).unwrap(), genes)
}

/// A row for each exon. In the attributes, `{G}` stands for the gene's number and `{E}` for the exon's.
fn rows(genes: &[Planted], kind: &str, attributes: &str) -> Vec<String> {
    let of_gene = |(gene, Planted { strand, exons, .. }): (usize, &Planted)| {
        let row = |(exon, [first, last, phase]): (usize, &[usize; 3])| {
            let attributes = attributes.replace("{G}", &gene.to_string()).replace("{E}", &exon.to_string());
            format!("c\t.\t{kind}\t{first}\t{last}\t.\t{strand}\t{phase}\t{attributes}")
        };
        Vec::from_iter(exons.iter().enumerate().map(row))
    };
    genes.iter().enumerate().flat_map(of_gene).collect()
}

fn file(head: &str, rows: &[String], genome: &str) -> String {
    format!("{head}{}\n##FASTA\n>c\n{genome}\n", rows.join("\n"))
}

#[track_caller]
fn assert_reads(text: &str, genes: &[Planted]) {
    let found = read(text).unwrap_or_else(|error| panic!("{error:#}\n{text}"));
    let [mut found, mut genes] = [
        Vec::from_iter(found.iter().map(|own| &own.bases)),
        Vec::from_iter(genes.iter().map(|own| &own.cds)),
    ];
    found.sort();
    genes.sort();
    assert!(found == genes, "{text}");
}

/// The notes, the warning and the hint of a file, and the ids of its records.
fn told(text: &str, options: &ReadOptions) -> (String, String) {
    let lines = Lines::new("in", Box::new(Cursor::new(text.as_bytes().to_vec()))).unwrap();
    let Reader::Genes(genes) = Reader::open(lines, options).unwrap() else { panic!("{text}") };
    let messages = Vec::from_iter(genes.notes.into_iter().chain(genes.warning).chain(genes.hint));
    (messages.join("\n"), Vec::from_iter(genes.records.map(|own| own.unwrap().id().to_owned())).join(" "))
}

fn told_by_default(text: &str) -> (String, String) {
    told(text, &ReadOptions::new(Content::References))
}

#[test]
fn rows_are_grouped_by_what_they_really_share() {
    let spliced = [
        ("", "CDS", "gene_id \"g{G}\"; transcript_id \"unknown_transcript_1\"; protein_id \"p{G}\";"),
        ("", "CDS", "name \"gene\"; proteinId {G}; exonNumber {E}"),
        ("##gff-version 3\n", "CDS", "Name=g{G} CDS;created by=me"),
        ("", "CDS", "Name=hypothetical protein"),
        ("", "CDS", "Prediction g{G}"),
        ("##gff-version 3\t\t\t\n", "CDS", "\"ID=c{G};Parent=t{G};product=a, b\""),
        ("", "CDS", "\"gene_id \"\"g{G}\"\"; transcript_id \"\"t{G}\"\";\""),
        ("track name=genes\n", "CDS", "transcript_id \"t{G}\";"),
        ("", "SO:0000316", "ID=c{G}"),
        ("", "CDS", "ID=c{G};Parent=operon;Derives_from=g{G}"),
        ("", "CDS", "ID=c{G};Parent=operon"),
        ("", "CDS", "ID=c{G}.{E};Parent=t{G}"),
        ("", "CDS", "Parent=t{G};Name=exon{E}"),
        ("", "CDS", "Parent=operon;Name=g{G}"),
        ("", "CDS", "Parent=t{G},t{G}-Protein"),
        ("", "CDS", "\"Parent=t{G}\"\tchecked {E}"),
        ("", "CDS", "gene_id\u{a0}\"g{G}\"; exon_number {E}"),
    ];
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let (genome, genes) = planted(rng, 3);
        for (head, kind, attributes) in spliced {
            let mut rows = rows(&genes, kind, attributes);
            rng.shuffle(&mut rows);
            assert_reads(&file(head, &rows, &genome), &genes);
        }
    }
}

#[test]
fn a_false_phase_neither_splits_nor_shifts_a_gene() {
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let (genome, mut genes) = planted(rng, 3);
        genes.iter_mut().flat_map(|gene| &mut gene.exons).for_each(|exon| exon[2] = rng.usize(..3));
        assert_reads(&file("", &rows(&genes, "CDS", "name \"gene\"; proteinId {G}"), &genome), &genes);
        genes.iter_mut().flat_map(|gene| &mut gene.exons).for_each(|exon| exon[2] = 0);
        assert_reads(&file("", &rows(&genes, "CDS", "Name=g{G}"), &genome), &genes);
    }
}

#[test]
fn peptides_that_touch_and_complete_genes_with_one_id_stay_apart() {
    for shared in ["locus_tag=poly", "Parent=poly", "ID=poly"] {
        let rows = [format!("CDS 1 6 + Name=a;{shared}"), format!("CDS 7 9 + Name=b;{shared}")];
        assert_eq!(listed(&table(&[&rows[0], &rows[1]])), "a=ATGAAA b=CCC");
    }
    let (genome, genes) = planted(&mut Rng::with_seed(1), 1);
    assert_reads(&file("", &rows(&genes, "CDS", "ID=hypothetical protein"), &genome), &genes);
}

#[test]
fn exons_that_nothing_groups_get_a_warning() {
    let warned = (0..50).filter(|&seed| {
        let (genome, genes) = planted(&mut Rng::with_seed(seed), 3);
        let has_split_codon = genes.iter().flat_map(|gene| &gene.exons).any(|exon| exon[2] > 0);
        let (messages, _) = told_by_default(&file("", &rows(&genes, "CDS", "ID=c{G}.{E}"), &genome));
        assert_eq!(messages.contains("share no Parent"), has_split_codon, "{seed}");
        has_split_codon
    });
    assert!(warned.count() > 20);
}

#[test]
fn a_gene_on_a_circle_may_have_an_intron_longer_than_the_rest() {
    for seed in 0..100 {
        let (genome, mut genes) = planted(&mut Rng::with_seed(seed), 3);
        let length = genes[0].exons.iter().map(|exon| exon[1]).max().unwrap() + 2;
        let head = format!("c\t.\tregion\t1\t{length}\t.\t+\t.\tIs_circular=true\n");
        assert_reads(&file(&head, &rows(&genes[..1], "CDS", "ID=c"), &genome[..length]), &genes[..1]);
        // A GTF leaves the stop codon out of its CDS rows.
        let Planted { cds, strand, exons } = &mut genes[0];
        let last = exons.last_mut().unwrap();
        *last =
            if *strand == '+' { [last[0], last[1] - 3, last[2]] } else { [last[0] + 3, last[1], last[2]] };
        cds.truncate(cds.len() - 3);
        assert_reads(&file(&head, &rows(&genes[..1], "CDS", "ID=c"), &genome[..length]), &genes[..1]);
    }
}

#[test]
fn gene_rows_serve_where_there_are_no_cds_rows() {
    let (genome, genes) = planted(&mut Rng::with_seed(1), 1);
    let text = file("", &rows(&genes, "gene", "gene_name=\"g{G}\""), &genome);
    assert_reads(&text, &genes);
    assert_eq!(
        told_by_default(&text),
        ("in: it has no CDS rows, so each gene row is read as a CDS".into(), "g0 g1 g2".into())
    );
    let with_exons = [rows(&genes, "gene", "ID=g{G}"), rows(&genes, "exon", "Parent=g{G}")].concat();
    assert!(listed(&file("", &with_exons, &genome)).contains("no CDS feature"));
}

#[test]
fn a_lone_sequence_may_have_another_name_if_it_fits() {
    let (genome, genes) = planted(&mut Rng::with_seed(1), 2);
    let renamed = |head: &str, genome: &str| {
        file(head, &rows(&genes, "CDS", "ID=c{G}"), genome).replace(">c", ">other")
    };
    let region = format!("##sequence-region c 1 {}\n", genome.len());
    for head in [&region, ""] {
        assert_reads(&renamed(head, &genome), &genes);
        assert!(told_by_default(&renamed(head, &genome)).0.contains("c is taken to be other"));
        assert!(listed(&renamed(head, &format!("A{genome}"))).contains("it lies on c, which in lacks"));
    }
}

#[test]
fn declared_facts_are_checked() {
    let one = table(&["CDS 1 3 + ID=x"]);
    let cases = [
        (entry(&["1..3"]).replace("25 bp", "85 bp"), "has 25 nt, but line 1 says 85"),
        (format!("##sequence-region c 1 24\n{one}"), "says that c has 24 nt, but c has 25 nt"),
        (
            format!("##sequence-region c 1 24\n{}", table(&["remark 1 24 . x=y", "CDS 1 3 + ID=x"])),
            "has 24 nt",
        ),
        (table(&["region 1 24 + ID=c", "CDS 1 3 + ID=x"]), "has 24 nt"),
        (
            format!("##gff-version 3\n# Sequence Data: seqnum=1;seqlen=24;seqhdr=\"c one\"\n{one}"),
            "has 24 nt",
        ),
        (entry(&["1..3"]).replace("c 25 bp", "NODE_1_cov_12.3485 bp"), "gives another length"),
        (table(&["CDS 1 3 + ID=x", "CDS 4 6 + ID=y"]).replace("x\nc", "xc"), "this line holds two rows"),
        (format!("{one}>c again\n{BASES}\n"), "line 6, record c: the sequence on line 4 has the same name"),
        (format!("{one}>p\nMKEEL\n{one}"), "rows of a GFF follow the sequences"),
        (format!("{} {}", entry(&["1..3"]), entry(&["4..6"])), "these features belong to no entry"),
        ("DEFINITION  seqnum=1;seqlen=830\nFEATURES\n//\n".into(), "has no sequence and no LOCUS line"),
    ];
    for (text, expected) in cases {
        assert!(listed(&text).contains(expected), "{text}{}", listed(&text));
    }
    let stale_header =
        format!("##sequence-region c 1 900\n{}", table(&["region 1 25 + ID=c", "CDS 1 3 + ID=x"]));
    assert_eq!(listed(&stale_header), "x=ATG");
    assert_eq!(listed(&format!("##sequence-region c 1 3\n{one}>protein\nMKEEL\n")), "x=ATG");
}

#[test]
fn no_entry_and_no_feature_is_lost() {
    let [first, second] = [entry(&["1..3 /gene=a"]), entry(&["4..6 /gene=b"])];
    assert_eq!(listed(&format!("{}{second}", first.trim_end())), "a=ATG b=AAA");
    for rest in ["second line\"", "SECOND line\"", "   second line\"", "CDS of a gene\""] {
        let text = entry(&["1..3 /note=\"first@ /gene=a", "4..6 /gene=b"]).replace('@', &format!("\n{rest}"));
        assert_eq!(listed(&text), "a=ATG b=AAA", "{text}");
    }
}

#[test]
fn sequences_and_genes_get_their_producers_names() {
    let embl = |head: &str, location: &str| {
        format!("{head}\nFT   CDS             {location}\nSQ   Sequence\n{BASES}\n//\n")
    };
    let cases = [
        (entry(&["1..3"]).replace("c 25 bp", "NODE_1_cov_12.3425 bp"), "NODE_1_cov_12.34_1=ATG"),
        (embl("ID   XXX; XXX; linear; 25 BP.\nAC   XXX;\nAC * _contig1", "1..3"), "contig1_1=ATG"),
        (
            embl("ID   A1; SV 1; linear; 25 BP.\nPA   U1.1", "complement(U1.1:101..125)"),
            &format!("A1.1_1={BASES}"),
        ),
        (entry(&["1..3 /label=AmpR"]), "AmpR=ATG"),
        (table(&["CDS 1 9 . ID=x"]), "x=ATGAAACCC"),
    ];
    for (text, expected) in cases {
        assert_eq!(listed(&text), expected);
    }
}

#[test]
fn pseudogenes_and_peptides_are_read_on_request() {
    let flat = entry(&[
        "1..3 /gene=a",
        "4..6 /gene=b /pseudo",
        "4..6 /gene=b",
        "7..9 /product=nsp1",
        "7..9 /product=nsp1",
    ])
    .replacen("CDS             4..6", "gene            4..6", 1)
    .replace("CDS             7..9", "mat_peptide     7..9");
    let gff = table(&[
        "CDS 1 3 + ID=a",
        "CDS 4 6 + ID=b;gene_biotype=IG_V_pseudogene",
        "mature_protein_region_of_CDS 7 9 + ID=p;Parent=a;product=nsp1",
    ]);
    for text in [flat, gff] {
        let with = |features: &[FeatureKind]| {
            told(&text, &ReadOptions { features: features.into(), ..ReadOptions::new(Content::Genes) })
        };
        let (note, ids) = with(&[FeatureKind::Cds]);
        assert!(ids == "a" && note.contains("left out 1 CDS marked pseudo"), "{note}");
        assert_eq!(with(&[FeatureKind::Pseudo, FeatureKind::MatPeptide]), (String::new(), "b nsp1".into()));
    }
}

#[test]
fn a_peptide_is_translated_as_its_polyprotein_is() {
    let flat = entry(&[
        "join(1..4,6..19) /codon_start=2 /transl_table=4 /ribosomal_slippage",
        "join(1..4,6..8) /product=p",
    ]);
    let text = flat.replace("CDS             join(1..4,6..8)", "mat_peptide     join(1..4,6..8)");
    let options = ReadOptions { features: vec![FeatureKind::MatPeptide], ..ReadOptions::new(Content::Genes) };
    let lines = Lines::new("in", Box::new(Cursor::new(text.into_bytes()))).unwrap();
    let Reader::Genes(mut genes) = Reader::open(lines, &options).unwrap() else { panic!("it is annotated") };
    assert_eq!((genes.table, genes.notes), (4, vec![]));
    assert_eq!(genes.records.next().unwrap().unwrap().bases, b"TGAACC");
}

#[test]
fn a_pseudogenes_mark_reaches_its_own_cds_and_no_other() {
    let pseudo = "transcript 1 3 + gene_id\u{a0}a;transcript_id\u{a0}unknown;pseudo\u{a0}true";
    let gtf = table(&[
        pseudo,
        "CDS 1 3 + gene_id=a;transcript_id=unknown",
        "CDS 4 6 + gene_id=b;transcript_id=unknown",
    ]);
    let as_gene = |text: String| text.replacen("CDS             1..", "gene            1..", 1);
    let by_name = as_gene(entry(&["1..4 /locus_tag=L1 /gene=a /pseudo", "1..3 /gene=a", "4..6 /gene=b"]));
    let by_place = as_gene(entry(&["1..3 /pseudo", "4..6 /gene=b", "1..3 /gene=a"]));
    for text in [gtf, by_name, by_place] {
        assert!(listed(&text).ends_with("=AAA") && !listed(&text).contains("ATG"), "{text}");
    }
}

#[test]
fn a_lesion_that_the_annotation_steps_over_is_counted_unless_it_is_explained() {
    let is_counted = |feature: &str| {
        told_by_default(&entry(&[feature])).0.contains("in 1 CDS, such as c_1, the annotation steps over")
    };
    assert!(is_counted("join(1..3,5..10)") && is_counted("1..18 /transl_except=(pos:10..12,aa:OTHER)"));
    assert!(
        !is_counted("join(1..3,5..10) /ribosomal_slippage")
            && !is_counted("1..18 /transl_except=(pos:10..12,aa:Sec)")
    );
}

#[test]
fn the_minority_genetic_code_is_left_out_with_a_note() {
    let with_mitochondrion = |attributes: &str| {
        format!("{}>MT\n{BASES}\n", table(&["CDS 1 9 + ID=nuclear"]))
            .replace("##FASTA", &format!("MT\t.\tCDS\t1\t18\t.\t+\t0\t{attributes}\n##FASTA"))
    };
    for attributes in ["ID=cox;transl_table=2", "ID=cox"] {
        let (note, ids) = told_by_default(&with_mitochondrion(attributes));
        assert!(ids == "nuclear" && note.contains("left out 1 CDS") && note.contains("--code 2"), "{note}");
        let given = ReadOptions { code: Some(2), ..ReadOptions::new(Content::Genes) };
        assert_eq!(told(&with_mitochondrion(attributes), &given), (String::new(), "nuclear cox".into()));
    }
}

#[test]
fn one_stop_does_not_give_a_plants_mitochondrion_another_code() {
    let rows = String::from_iter([18, 6, 9].map(|end| format!("MT\t.\tCDS\t1\t{end}\t.\t+\t0\tID=m{end}\n")));
    let text = format!("{rows}{}>MT\n{BASES}\n", table(&["CDS 1 9 + ID=nuclear"]));
    assert_eq!(told_by_default(&text), (String::new(), "m18 m6 m9 nuclear".into()));
}

#[test]
fn prodigal_states_its_code_in_a_comment_and_bakta_earns_a_hint() {
    let text = table(&["CDS 1 18 + ID=x"]).replace("c\t.\t", "c\tProdigal\t");
    assert!(told_by_default(&text).0.contains("try --code 11"));
    let stated = format!("# Model Data: version=Prodigal.v2.6.3;transl_table=4;uses_sd=1\n{text}");
    let lines = Lines::new("in", Box::new(Cursor::new(stated.into_bytes()))).unwrap();
    let reader = Reader::open(lines, &ReadOptions::new(Content::References)).unwrap();
    assert!(matches!(reader, Reader::Genes(genes) if genes.table == 4 && genes.hint.is_none()));
}
