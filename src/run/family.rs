//! The records of one file, to be aligned all against all.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::inputs::{ensure_distinct_ids, ensure_equal_rows};
use super::messages::Skipped;
use super::plan::Group;
use super::{Inputs, Plan};
use crate::input::{EmptyFile, Lines};
use crate::output::Level;

/// A gene family, or the rows of a multiple alignment.
pub struct Family {
    /// In the file's order.
    pub records: Group,
    name: String,
}

impl Family {
    /// Reads a file. If the file is read as an alignment, all rows must have the same length.
    pub fn load(inputs: &Inputs, path: &Path) -> Result<Family> {
        let (records, name) = (inputs.load(path)?, Lines::name_of(path));
        for other in records.iter().skip(1) {
            ensure_equal_rows(
                &records[0],
                other,
                "give an alignment, and --paired if it holds several pairs",
            )?;
        }
        Ok(Family { records: records.into(), name })
    }

    /// Reads many files. Warns of a file with fewer than two records, and of an id that two files share.
    pub fn load_all(inputs: &Inputs, paths: &[PathBuf]) -> Result<Vec<Family>> {
        let mut families = Vec::new();
        for path in paths {
            match Family::load(inputs, path) {
                Err(error) if inputs.skip_invalid && error.is::<EmptyFile>() => {
                    inputs.messages.skip(Skipped::EmptyFile, &error.to_string());
                }
                family => families.push(family?),
            }
        }
        let warnings = families.iter().filter_map(Family::lack_of_pairs).chain(shared_id(&families));
        warnings.for_each(|warning| inputs.messages.tell(Level::Warning, &warning));
        Ok(families)
    }

    /// Why the family has no pairs, if it has none.
    pub fn lack_of_pairs(&self) -> Option<String> {
        (self.records.len() < 2)
            .then(|| format!("{} has fewer than two records, so there is no pair to align", self.name))
    }

    /// The ids in order.
    pub fn ids(&self) -> Vec<&str> {
        self.records.iter().map(|record| record.id()).collect()
    }

    /// All pairs and the diagonal, for an output that is labelled by id.
    pub(super) fn square_plan(&self) -> Result<Plan<'static>> {
        ensure!(!self.records.is_empty(), "{} has no valid record", self.name);
        ensure_distinct_ids(&self.records)?;
        Ok(Plan::within(std::slice::from_ref(&self.records), true))
    }

    /// The family cut to its first records.
    pub(super) fn first(&self, count: usize) -> Family {
        Family { records: self.records[..count].into(), name: self.name.clone() }
    }

    /// Every unordered pair within each family.
    pub fn pairs_of(families: &[Family]) -> Plan<'static> {
        Plan::within(&families.iter().map(|family| family.records.clone()).collect::<Vec<_>>(), false)
    }
}

/// Names the first id that two families have.
fn shared_id(families: &[Family]) -> Option<String> {
    let mut owners = HashMap::new();
    let ids = families
        .iter()
        .flat_map(|family| family.records.iter().map(|record| (record.id(), family.name.as_str())));
    ids.into_iter().find_map(|(id, name)| {
        let other = owners.insert(id, name).filter(|&other| other != name)?;
        Some(format!(
            "{other} and {name} both have the id {id}, so the output will not show which family a row is \
             from; try --ids file"
        ))
    })
}
