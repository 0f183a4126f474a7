//! `cds` and `protein`: each locus as it is, and its translation.

use std::fmt;

use super::NamedLocus;
use crate::call::Locus;
use crate::coord::Place;
use crate::output::fasta::write_record;

pub fn location(locus: &Locus) -> String {
    let Place { first, last } = locus.place();
    format!("{}:{first}-{last}({})", locus.sequence.id, locus.mapping.strand.sign())
}

fn write(named: &NamedLocus, letters: &[u8], out: &mut String) -> fmt::Result {
    let (status, location) = (named.locus.status.name(), location(named.locus));
    let header =
        format!("{} reference={} status={status} location={location}", named.name, named.reference());
    write_record(&header, &String::from_utf8_lossy(letters), out)
}

pub fn write_cds(named: &NamedLocus, out: &mut String) -> fmt::Result {
    write(named, named.locus.cds_bases(), out)
}

pub fn write_protein(named: &NamedLocus, out: &mut String) -> fmt::Result {
    write(named, &named.locus.protein(&named.hit.changes), out)
}
