//! FsePSA's command line, with its defaults, its engine and its report.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Parser;

use super::refuse;
use super::run_options::{MOST_THREADS, threads_for};
use super::scoring_options::{load_matrix, penalty};
use crate::engine::{Goal, Weights};
use crate::input::{Content, IdRule, Lines, ReadOptions, printable};
use crate::output::Destination;
use crate::output::pairs::fsepsa_report::{Layout, Rows, score_matrix};
use crate::pair::{Costing, Method, Settings};
use crate::run::{Family, Inputs, Messages, PairRun, Runner};
use crate::scoring::{Costs, Ends, Matrix, Preset, Scheme, Score};
use crate::seq::GeneticCode;

/// Python's short options may have several letters; clap's may not.
const OPTIONS: [(&str, &str); 8] = [
    ("-d", "--datasequence"),
    ("-go", "--gapopen"),
    ("-ge", "--gapextend"),
    ("-fso", "--fsopen"),
    ("-fse", "--fsextend"),
    ("-aa", "--aminoacidmatrix"),
    ("-o", "--outfile"),
    ("-of", "--outformat"),
];

/// Run FsePSA's command line: align all pairs of a file with the published algorithm, and write FsePSA's
/// report. Example: fsepsa -d family.fa fasta -o family.srspair
#[derive(Parser)]
#[command(name = "fsepsa", allow_negative_numbers = true, args_override_self = true, infer_long_args = true)]
#[command(max_term_width = 100)]
struct Options {
    /// (-d) The file of coding sequences, followed by the word fasta
    #[arg(long, num_args = 2, value_names = ["FILE", "fasta"], default_values = ["examples/example_data.fasta", "fasta"])]
    #[arg(action = clap::ArgAction::Set)]
    datasequence: Vec<PathBuf>,
    /// (-go) Penalty for opening a gap of whole codons [default: -10]
    #[arg(long, value_name = "COST", value_parser = penalty, allow_hyphen_values = true)]
    gapopen: Option<Score>,
    /// (-ge) Penalty for each codon in a gap of whole codons [default: -0.2]
    #[arg(long, value_name = "COST", value_parser = penalty, allow_hyphen_values = true)]
    gapextend: Option<Score>,
    /// (-fso) Penalty for opening a frameshift, paid for each codon that a gap breaks [default: -10]
    #[arg(long, value_name = "COST", value_parser = penalty, allow_hyphen_values = true)]
    fsopen: Option<Score>,
    /// (-fse) Penalty for each codon that is read in a shifted frame [default: -0.2]
    #[arg(long, value_name = "COST", value_parser = penalty, allow_hyphen_values = true)]
    fsextend: Option<Score>,
    /// (-aa) The file of the amino-acid matrix. If a BLOSUM file under resources/ does not exist, the
    /// built-in matrix of that name is used
    #[arg(long, value_name = "FILE", default_value = "resources/BLOSUM62.txt")]
    aminoacidmatrix: PathBuf,
    /// (-o) Write the report to this file
    #[arg(long, value_name = "FILE", default_value = "examples/result_example_data.srspair")]
    outfile: PathBuf,
    /// (-of) The format of each alignment in the report
    #[arg(long, value_name = "FORMAT", default_value = "srspair")]
    outformat: Rows,
    /// The number of threads; 0 uses all cores
    #[arg(short, long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u16).range(..=MOST_THREADS))]
    threads: u16,
    /// Which part of a header is the sequence's id, as in the other commands
    #[arg(long, value_name = "word|header|file|KEY", default_value = "word")]
    ids: IdRule,
}

/// The long form of one of FsePSA's options, with any `=value`. As in Python, an option may be cut short
/// while it stays unambiguous, and the value of a one-letter option may touch it.
fn long_form(argument: &OsString) -> Option<OsString> {
    let text = argument.to_str()?;
    let (name, value) = text.split_at(text.find('=').unwrap_or(text.len()));
    if name.starts_with("--") {
        return (name.len() > 2 && OPTIONS.iter().any(|(_, long)| long.starts_with(name)))
            .then(|| text.into());
    }
    let starting: Vec<_> = OPTIONS.iter().filter(|(short, _)| short.starts_with(name)).collect();
    match (starting.iter().find(|(short, _)| *short == name), &starting[..]) {
        (Some((_, long)), _) | (None, [(_, long)]) => Some(format!("{long}{value}").into()),
        _ => text.strip_prefix("-o").map(|file| format!("--outfile={file}").into()),
    }
}

/// Whether the command line is FsePSA's.
pub fn is_meant(arguments: &[OsString]) -> bool {
    let is_ours = |first: &str| ["-t", "--threads", "--ids"].iter().any(|option| first.starts_with(option));
    let searched = if arguments.get(1).and_then(|first| first.to_str()).is_some_and(is_ours) {
        arguments.len()
    } else {
        2
    };
    arguments.iter().take(searched).skip(1).any(|argument| long_form(argument).is_some())
}

fn matrix(path: &Path) -> Result<Matrix> {
    let is_bundled = path.parent().is_some_and(|folder| folder.ends_with("resources")) && !path.exists();
    let built_in = path.file_stem().filter(|_| is_bundled).and_then(|name| match name.to_str()? {
        name if name.eq_ignore_ascii_case("BLOSUM80") => Matrix::built_in("BLOSUM80-half"),
        name => Matrix::built_in(name),
    });
    built_in.map_or_else(|| load_matrix(path), Ok)
}

/// Runs FsePSA's command line.
pub fn run(arguments: Vec<OsString>) -> Result<()> {
    let options = match arguments.iter().any(|argument| argument == "--help" || argument == "-h") {
        true => Options::parse_from(["fsepsa", "-h"]),
        false => Options::parse_from(
            arguments.into_iter().map(|argument| long_form(&argument).unwrap_or(argument)),
        ),
    };
    let (file, format) = (&options.datasequence[0], options.datasequence[1].to_string_lossy());
    refuse(
        !format.starts_with("fast"),
        "--datasequence takes a file and the word fasta; convert other formats first",
    )?;

    let given = [options.gapopen, options.gapextend, options.fsopen, options.fsextend];
    let defaults = [-1000, -20, -1000, -20].map(Score::hundredths);
    let [gap_open, gap_extend, fs_open, fs_extend] =
        std::array::from_fn(|index| given[index].unwrap_or(defaults[index]));
    let scheme = Scheme {
        costs: Costs { gap_open, gap_extend, fs_open, fs_extend, ..Preset::Paper.costs() },
        matrix: matrix(&options.aminoacidmatrix)?,
        code: GeneticCode::new(1).expect("the standard code exists"),
        ends: Ends::Global,
        frameshifts: true,
    };
    let settings = Settings::new(Costing::Fixed(Box::new(Weights::new(scheme))), Method::Published);
    let layout = Layout {
        data: format!("{} {format}", Lines::name_of(file)),
        // Python prints a cost that was typed as a float, and a default as it stands in the source.
        penalties: std::array::from_fn(|index| {
            given[index].map_or(defaults[index].to_string(), |cost| format!("{:?}", cost.to_f64()))
        }),
        matrix: Lines::name_of(&options.aminoacidmatrix),
        outfile: printable(&options.outfile.to_string_lossy()).into_owned(),
        rows: options.outformat,
    };

    let messages = Messages::new(false);
    let inputs =
        Inputs::new(ReadOptions { ids: options.ids, ..ReadOptions::new(Content::Genes) }, false, &messages);
    let family = [Family::load(&inputs, file)?];
    let mut out = Destination::open(Some(&options.outfile), &[file, &options.aminoacidmatrix])?;
    out.write(&layout.header(&chrono::Local::now().format("%a %b %e %H:%M:%S %Y").to_string()))?;
    let run = PairRun {
        settings: &settings,
        runner: Runner { messages: &messages, threads: threads_for(options.threads) },
    };
    let new_worker = || run.worker(Goal::Path, None, |report, part| layout.write(report, part));
    let mut scores = Vec::new();
    let remarks = run.runner.run(Family::pairs_of(&family).tasks(), &new_worker, &mut |part| {
        scores.extend(part.values);
        out.write(&part.text)
    })?;
    out.write(&score_matrix(&family[0].ids(), &scores))?;
    run.runner.finish(out, remarks)
}
