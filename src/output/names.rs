//! Replacement names for ids that a format cannot hold.

use std::collections::HashSet;

use super::{Level, Remarks};

pub const LONGEST_PAML_NAME: usize = 30;

/// The longest start of `text` that fits in so many bytes.
fn truncated(text: &str, bytes: usize) -> &str {
    &text[..(0..=bytes).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)]
}

fn note_renaming(id: &str, name: &str, remarks: &mut Remarks) {
    remarks.say(Level::Note, format!("renamed for this format: {id} -> {name}"));
}

/// The id if it fits, or else its stand-in.
pub fn stable_name(id: &str, longest: usize, forbidden: &[char], remarks: &mut Remarks) -> String {
    if id.len() <= longest && !id.contains(forbidden) {
        return id.to_owned();
    }
    stand_in(id, longest, |letter| forbidden.contains(&letter), remarks)
}

/// A name made of the id's start and a checksum of the whole id. The name depends only on the id, so all
/// threads and shards agree on it.
pub fn stand_in(
    id: &str,
    longest: usize,
    is_forbidden: impl Fn(char) -> bool,
    remarks: &mut Remarks,
) -> String {
    let mut checksum = flate2::Crc::new();
    checksum.update(id.as_bytes());
    let allowed = id.replace(is_forbidden, "_");
    let name = format!("{}_{:08x}", truncated(&allowed, allowed.len().min(longest - 9)), checksum.sum());
    note_renaming(id, &name, remarks);
    name
}

/// A name for B, where A has the same id.
pub fn second_name(id: &str, longest: usize, remarks: &mut Remarks) -> String {
    let name = stable_name(&format!("{id}_b"), longest, &[' '], &mut Remarks::default());
    note_renaming(&format!("{id} (as B)"), &name, remarks);
    name
}

/// Names for a family with distinct ids. An id that fits is kept, and any other id is shortened and numbered.
pub fn numbered_names(
    ids: &[&str],
    longest: usize,
    forbidden: &[char],
    remarks: &mut Remarks,
) -> Vec<String> {
    let fits = |id: &str| id.len() <= longest && id.is_ascii() && !id.contains(forbidden);
    let mut taken: HashSet<String> = ids.iter().filter(|id| fits(id)).map(|&id| id.to_owned()).collect();
    let mut name_of = |(index, &id): (usize, &&str)| {
        if fits(id) {
            return id.to_owned();
        }
        let allowed =
            id.replace(|character: char| !character.is_ascii() || forbidden.contains(&character), "_");
        let mut number = index + 1;
        loop {
            let suffix = format!("_{number}");
            let name = format!("{}{suffix}", truncated(&allowed, longest - suffix.len()));
            if taken.insert(name.clone()) {
                note_renaming(id, &name, remarks);
                return name;
            }
            number += ids.len();
        }
    };
    ids.iter().enumerate().map(&mut name_of).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_ids_with_one_start_stay_apart() {
        let mut remarks = Remarks::default();
        let names =
            ["é".repeat(20) + "1", "é".repeat(20) + "2"].map(|id| stable_name(&id, 30, &[], &mut remarks));
        assert!(names[0] != names[1] && names.iter().all(|name| name.len() <= 30));
        assert_eq!(stable_name("short:id", 30, &[], &mut remarks), "short:id");
        assert_eq!(remarks.messages().count(), 2);
    }

    #[test]
    fn a_numbered_name_avoids_real_ids() {
        let names =
            numbered_names(&["ENST0000001", "ENST0000_1", "a:b"], 10, &[':'], &mut Remarks::default());
        assert_eq!(names, ["ENST0000_4", "ENST0000_1", "a_b_3"]);
    }
}
