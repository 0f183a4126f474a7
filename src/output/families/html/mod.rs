//! `html`: an overview and the coloured alignment, which `page.js` draws as they come into view.

use std::fmt;

use serde_json::json;

use super::text::described;
use super::{Aligned, left_out_before, text_of};
use crate::msa::{Event, Kind};
use crate::output::markup::{drawn_by, page};

pub fn write(family: &Aligned, out: &mut String) -> fmt::Result {
    let event = |event: &Event| json!({"column": event.column, "isStop": event.kind == Kind::Stop, "text": described(event)});
    let rows = family.each().map(|(record, row)| {
        let events: Vec<_> = row.events.iter().map(event).collect();
        json!({"id": record.id(), "bases": text_of(&row.codons), "protein": family.protein(&row.codons), "events": events, "masked": *row.masked, "offset": left_out_before(record, row)})
    });
    let data = json!({"name": family.name, "rows": Vec::from_iter(rows)}).to_string();
    *out += &page(family.name, include_str!("page.css"), &drawn_by(include_str!("page.js"), &data));
    Ok(())
}
