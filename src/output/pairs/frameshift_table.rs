//! `frameshifts`: a row for each shifted region, in the coordinates of the input.

use std::fmt::{self, Write};

use super::table::{finish_row, header_of};
use super::{Layout, Style};
use crate::changes::Event;
use crate::output::Part;
use crate::output::extensions::TABLE;
use crate::output::field::Field;
use crate::pair::Report;

pub const LAYOUT: Layout =
    Layout { also_suits: TABLE, shows_strands: [false, true], header, ..Layout::of(write) };

fn header(style: &Style) -> String {
    let names = "a b start_a end_a start_b end_b length shift indel_sequence indel_position indel_length \
                 restored translation_a translation_b stops_a stops_b";
    header_of(names, style)
}

fn write(report: &Report, style: &Style, part: &mut Part) -> fmt::Result {
    let [a, b] = report.ids().map(|id| Field::new(id, &mut part.remarks));
    let text = |value: Option<usize>| value.map(|value| value.to_string());
    let list = |stops: &[usize]| Some(stops.iter().map(usize::to_string).collect::<Vec<_>>().join(","));
    for event in report.events() {
        let out = &mut part.text;
        let Event { start_a, end_a, start_b, end_b, length, shift, .. } = event;
        write!(out, "{a}\t{b}\t{start_a}\t{end_a}\t{start_b}\t{end_b}\t{length}\t{shift:+}")?;
        let fields = [
            event.indel_sequence.map(String::from),
            text(event.indel_position),
            text(event.indel_length),
            Some(if event.restored { "yes" } else { "no" }.into()),
            Some(event.translation_a),
            Some(event.translation_b),
            list(&event.stops_a),
            list(&event.stops_b),
        ];
        for field in fields {
            write!(out, "\t{}", field.as_deref().filter(|field| !field.is_empty()).unwrap_or("."))?;
        }
        finish_row(report, style, part)?;
    }
    Ok(())
}
