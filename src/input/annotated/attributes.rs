//! The last column of GFF3, `key=value;...`, and of GTF, `key "value"; ...`.

use percent_encoding::percent_decode_str;

use super::Wanted;
use super::feature::Tags;
use crate::input::lines::{printable, to_text};

/// Splits the column at semicolons. In GTF, a semicolon inside quotes is part of the value.
fn parts(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        text = text.trim_start_matches([';', ' ', '\t']);
        let quote = text.find(['=', ';', '"']).filter(|&sign| text[sign..].starts_with('"'));
        let closed = quote.and_then(|quote| Some(quote + 1 + text[quote + 1..].find('"')?)).unwrap_or(0);
        let part;
        (part, text) = text.split_at(text[closed..].find(';').map_or(text.len(), |end| closed + end));
        (!part.is_empty()).then(|| part.trim_end())
    })
}

pub fn unescaped(value: &str) -> String {
    printable(&to_text(&Vec::from_iter(percent_decode_str(value.trim().trim_matches('"'))))).into_owned()
}

/// Parses the wanted attributes. `Parent=a,b` gives two `Parent` tags.
pub fn parse(text: &str, wanted: &Wanted) -> Tags {
    let mut tags = Vec::new();
    for part in parts(text) {
        let (key, rest) = part.split_at(part.find(['=', ' ']).unwrap_or(part.len()));
        match rest.trim_start().strip_prefix('=') {
            _ if !wanted.has(key) => {}
            Some(values) if key == "Parent" => {
                tags.extend(values.split(',').map(|value| (key.into(), unescaped(value))))
            }
            Some(value) => tags.push((key.into(), unescaped(value))),
            None => tags.push((key.into(), rest.trim().trim_matches('"').into())),
        }
    }
    Tags(tags)
}
