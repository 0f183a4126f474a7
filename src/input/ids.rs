//! `--ids`: which part of a header names its record.

use std::path::Path;
use std::str::FromStr;

use super::lines::is_blank;

/// The extensions of compressed files.
pub const COMPRESSED: [&str; 5] = ["gz", "bgz", "bz2", "xz", "zst"];

/// A value of `--ids`.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub enum IdRule {
    /// The first word.
    #[default]
    Word,
    /// The whole line.
    Header,
    /// A file's stem, then `|`, then the first word. The stem is the given one, or else that of the file
    /// being read.
    File(Option<String>),
    /// The value of a key.
    Key(String),
}

impl FromStr for IdRule {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<IdRule, Self::Err> {
        match text.trim_end_matches([':', '=']) {
            "" => Err("give word, header, file, or a key such as protein_id"),
            // A trailing `=` or `:` marks a key, so `file=` is the key named "file".
            key if key != text => Ok(IdRule::Key(key.into())),
            "word" => Ok(IdRule::Word),
            "header" => Ok(IdRule::Header),
            "file" => Ok(IdRule::File(None)),
            key => Ok(IdRule::Key(key.into())),
        }
    }
}

/// A file's name without its folder, its compression and its extension, as one word.
pub fn stem(name: &str) -> String {
    let path = Path::new(name);
    let is_compressed =
        path.extension().is_some_and(|last| COMPRESSED.iter().any(|known| last.eq_ignore_ascii_case(known)));
    let unpacked = if is_compressed { path.with_extension("") } else { path.to_owned() };
    unpacked.file_stem().unwrap_or_default().to_string_lossy().replace(is_blank, "_")
}

/// A header's first word.
pub fn first_word(header: &str) -> &str {
    header.split(char::is_whitespace).next().unwrap_or_default()
}

impl IdRule {
    pub fn key(&self) -> Option<&str> {
        if let IdRule::Key(key) = self { Some(key) } else { None }
    }

    /// This rule, with a key replaced by the first word. It names whole sequences when the key applies to an
    /// annotation's features.
    pub fn without_key(&self) -> IdRule {
        if self.key().is_some() { IdRule::Word } else { self.clone() }
    }

    /// Returns a header that starts with the id, and the id's length. Fails if the header lacks the key.
    pub fn apply(&self, header: &str, file: &str) -> Result<(String, usize), String> {
        let word = first_word(header);
        match self {
            IdRule::Word => Ok((header.into(), word.len())),
            IdRule::Header => Ok((header.replace('\t', " "), header.len())),
            IdRule::File(given) => {
                let stem = given.clone().unwrap_or_else(|| stem(file));
                Ok((format!("{stem}|{header}"), stem.len() + 1 + word.len()))
            }
            IdRule::Key(key) => match value_of(key, header) {
                Some(id) if id == word => Ok((header.into(), id.len())),
                Some(id) => Ok((format!("{} {header}", id.replace('\t', " ")), id.len())),
                None => Err(format!(
                    "its header has no [{key}=...], {key}=... or {key}:..., which --ids {key} asks for; \
                     the other choices are word, header and file"
                )),
            },
        }
    }
}

fn value_of<'a>(key: &str, header: &'a str) -> Option<&'a str> {
    let is_separator = |character: char| character.is_whitespace() || ";|".contains(character);
    header.match_indices(key).find_map(|(start, _)| {
        let rest = header[start + key.len()..].strip_prefix(['=', ':'])?;
        let value = match (header[..start].chars().next_back(), rest.strip_prefix('"')) {
            (Some('['), _) => up_to_closing_bracket(rest),
            (Some(before), _) if !is_separator(before) && before != ',' => return None,
            (_, Some(quoted)) => quoted.split('"').next()?,
            (_, None) => rest.split(is_separator).next()?.trim_end_matches(','),
        };
        Some(value.trim()).filter(|value| !value.is_empty())
    })
}

/// The text up to the matching `]`. A protein's name may have brackets of its own, as in `[2Fe-2S]
/// ferredoxin`.
fn up_to_closing_bracket(text: &str) -> &str {
    let mut depth = 1;
    let closes = |character: char| {
        depth += i32::from(character == '[') - i32::from(character == ']');
        depth == 0
    };
    &text[..text.find(closes).unwrap_or(text.len())]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn id(rule: &str, header: &str) -> Option<String> {
        let (header, length) = rule.parse::<IdRule>().unwrap().apply(header, "dir/my gene.1.fa.gz").ok()?;
        Some(header[..length].into())
    }

    #[test]
    fn each_rule_finds_its_id() {
        let ncbi = "lcl|NC_1_cds [gene=fdx] [protein=[2Fe-2S] ferredoxin] [protein_id=NP_1.1]";
        let ensembl = "ENST1 cds chromosome:GRCh38:7 havana_gene:OTT1 gene:ENSG1.4 gene_symbol:TP53";
        let cases = [
            ("word", "a\tb c", "a"),
            ("header", "a\tb c", "a b c"),
            ("file", "a b", "my_gene.1|a"),
            ("protein_id", ncbi, "NP_1.1"),
            ("protein", ncbi, "[2Fe-2S] ferredoxin"),
            ("gene", ensembl, "ENSG1.4"),
            ("ID", "ID=g1;Name=x", "g1"),
            ("Name", "ID=g1;Name=\"x y\"", "x y"),
            ("file=", "a file=b, c", "b"),
        ];
        for (rule, header, expected) in cases {
            assert_eq!(id(rule, header).as_deref(), Some(expected), "{rule}");
        }
        assert_eq!([id("id", ncbi), id("gene", "a [gene=]")], [None, None]);
    }
}
