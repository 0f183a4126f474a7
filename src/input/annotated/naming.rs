//! The id of each CDS of a file.

use std::collections::{HashMap, HashSet};

use super::feature::Tags;
use crate::input::lines::is_blank;

/// The keys that may give a CDS its id. The first key with a value that no other CDS shares is used.
pub const KEYS: [&str; 12] = [
    "locus_tag",
    "transcript_id",
    "gene",
    "gene_name",
    "protein_id",
    "ID",
    "Name",
    "gene_id",
    "label",
    "standard_name",
    "name",
    "proteinId",
];
/// Virologists know a mature peptide by its product, such as nsp12.
const PEPTIDE_KEY: &str = "product";
/// The keys whose values follow the id in the header.
pub const DESCRIBED: [&str; 4] = ["gene", "gene_name", "protein_id", "product"];

/// The key under which a CDS inherits the id of a GFF's gene row. No file can have this key.
pub const GENE_ROW: &str = "gene=ID";

/// A feature that needs an id.
pub struct Nameless<'a> {
    pub tags: &'a Tags,
    /// The sequence and the position there, which name a feature that has none of the keys.
    pub place: (&'a str, usize),
    pub is_peptide: bool,
}

impl Nameless<'_> {
    fn names(&self) -> impl Iterator<Item = (&str, &str)> {
        let keys = self.is_peptide.then_some(PEPTIDE_KEY).into_iter().chain(KEYS);
        keys.filter_map(|key| Some((key, self.tags.get(key)?)))
    }
}

fn usual_ids(all: &[Nameless]) -> Vec<String> {
    let mut counts: HashMap<_, usize> = HashMap::new();
    all.iter().flat_map(Nameless::names).for_each(|name| *counts.entry(name).or_default() += 1);
    let id = |feature: &Nameless| {
        let chosen = feature.names().find(|name| counts[name] == 1).or(feature.names().next());
        let (sequence, start) = feature.place;
        chosen.map_or_else(|| format!("{sequence}_{start}"), |name| name.1.into()).replace(is_blank, "_")
    };
    all.iter().map(id).collect()
}

/// Gives each feature a distinct id, which is the value of `key` if a key is given. Also returns how many
/// features lack that key, and how many got a number to make their id distinct.
pub fn ids(all: &[Nameless], key: Option<&str>) -> (Vec<String>, [usize; 2]) {
    let (mut ids, mut lacking) = (usual_ids(all), 0);
    for (Nameless { tags, .. }, id) in all.iter().zip(&mut ids) {
        match key.map(|key| tags.get(key)) {
            Some(Some(value)) => *id = value.replace(is_blank, "_"),
            Some(None) => lacking += 1,
            None => {}
        }
    }
    let (mut taken, mut seen, mut numbered) = (HashSet::<String>::from_iter(ids.clone()), HashMap::new(), 0);
    for id in &mut ids {
        let number: &mut usize = seen.entry(id.clone()).or_default();
        *number += 1;
        if *number > 1 {
            while !taken.insert(format!("{id}_{number}")) {
                *number += 1;
            }
            (*id, numbered) = (format!("{id}_{number}"), numbered + 1);
        }
    }
    (ids, [lacking, numbered])
}

/// A header with the id and the gene's description, in the style of NCBI's CDS files.
pub fn header(id: &str, tags: &Tags) -> String {
    let described =
        DESCRIBED.iter().filter_map(|key| Some(format!(" [{key}={}]", tags.get(key)?.replace('\t', " "))));
    String::from_iter([id.to_owned()].into_iter().chain(described))
}

/// The id of the gene that a CDS belongs to, if the annotation tells. UCSC's `gene_id` only repeats the transcript's.
pub fn gene_id(tags: &Tags) -> Option<String> {
    let of_gtf = tags.get("gene_id").filter(|&id| Some(id) != tags.get("transcript_id"));
    let by_name = || tags.get("gene").or(tags.get("gene_name"));
    Some(tags.get("locus_tag").or(of_gtf).or(tags.get(GENE_ROW)).or_else(by_name)?.replace(is_blank, "_"))
}
