//! `cargo bench [-- FOLDER]`: speed beside parasail, threads, scaling and memory, as whole processes.
//!
//! With a folder, its `.fasta` and `.fa` files replace the simulated families.

mod measure;
mod simulate;

use std::path::{Path, PathBuf};

use measure::{Run, best_of, parasail};
use simulate::Simulator;

fn main() {
    let folder = tempfile::tempdir().expect("a scratch folder");
    let mut data = Simulator::new(folder.path());
    let given = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let families = given.map_or_else(|| data.families(), |folder| fasta_files(Path::new(&folder)));
    println!("{}", Run::new("--version", &[]).output().trim());
    beside_parasail(&mut data, &families);
    threads(&mut data, &families);
    scaling(&mut data);
    long_pairs(&mut data);
    large_jobs(&mut data);
    unrelated(&mut data);
}

fn fasta_files(folder: &Path) -> Vec<PathBuf> {
    let entries =
        folder.read_dir().unwrap_or_else(|error| panic!("cannot read {}: {error}", folder.display()));
    let mut files: Vec<_> = entries.map(|entry| entry.expect("a folder entry").path()).collect();
    files.retain(|path| path.extension().is_some_and(|extension| extension == "fasta" || extension == "fa"));
    assert!(!files.is_empty(), "{} holds no .fasta or .fa file", folder.display());
    files.sort();
    files
}

fn beside_parasail(data: &mut Simulator, families: &[PathBuf]) {
    let orthologs = [data.pairs(1000, 450, 0.06)];
    let (close, distant) = ([data.pairs(1, 9800, 0.01)], [data.pairs(1, 7000, 0.45)]);
    let workloads: [(&str, &str, &[PathBuf], &str); _] = [
        ("families-score", "batch --score-only", families, "family score 16"),
        ("families-score, parasail on proteins", "batch --score-only", families, "family protein 16"),
        (
            "families-score, costs in tenths",
            "batch --score-only --fs-open -10 --fs-extend -0.2",
            families,
            "family score 16",
        ),
        ("families-align", "batch", families, "family trace 16"),
        ("families-distant", "batch --preset distant", families, "family trace 16"),
        ("families-auto", "batch --preset auto", families, "family trace 16"),
        ("orthologs-align", "align --paired", &orthologs, "paired trace 16"),
        ("orthologs-close", "align --paired --preset close", &orthologs, "paired trace 16"),
        ("orthologs-auto", "align --paired --preset auto", &orthologs, "paired trace 16"),
        ("long-close", "align", &close, "paired score 32"),
        ("long-distant", "align", &distant, "paired score 32"),
    ];
    println!("\n{:<40}{:>10}{:>12}{:>8}", "One thread", "fsepsa, s", "parasail, s", "ratio");
    for (name, arguments, files, peer) in workloads {
        let run = Run::new(&format!("{arguments} --format tsv --threads 1"), files);
        let [ours, theirs] =
            best_of(3, [&|| run.seconds(), &|| parasail(peer, files).unwrap_or(f64::INFINITY)]);
        match theirs.is_finite() {
            true => println!("{name:<40}{ours:>10.3}{theirs:>12.3}{:>8.1}", theirs / ours),
            false => println!("{name:<40}{ours:>10.3}   (pip install parasail, for the ratio)"),
        }
    }
}

fn threads(data: &mut Simulator, families: &[PathBuf]) {
    let short = data.pairs(100_000, 50, 0.05);
    let led_by_long = [data.pairs(1, 20_000, 0.7), data.pairs(8000, 450, 0.06)];
    let led_by_long = data.joined(&led_by_long);
    let workloads: [(&str, &str, &[PathBuf]); 4] = [
        ("families", "batch", families),
        ("families as jsonl", "batch --format jsonl", families),
        ("100,000 pairs of 150 nt", "align --paired --format tsv", &[short]),
        ("one long pair, then 8,000 others", "align --paired --format tsv", &[led_by_long]),
    ];
    println!("\n{:<40}{:>10}{:>12}{:>8}", "Threads", "one, s", "two, s", "ratio");
    for (name, arguments, files) in workloads {
        let [one, two] = [1, 2].map(|threads| Run::new(&format!("{arguments} --threads {threads}"), files));
        let [one, two] = best_of(7, [&|| one.seconds(), &|| two.seconds()]);
        println!("{name:<40}{one:>10.3}{two:>12.3}{:>8.2}", one / two);
    }
}

fn scaling(data: &mut Simulator) {
    println!(
        "\n{:<40}{:>10}{:>12}{:>20}",
        "Ten times the size", "µs a pair", "peak MB", "with a slow reader"
    );
    let report = |name: String, pairs: usize, run: Run| {
        let [seconds] = best_of(2, [&|| run.seconds()]);
        let [peak, slow] = [false, true].map(|slow| run.peak_megabytes(slow));
        println!("{name:<40}{:>10.1}{peak:>12}{slow:>20}", 1e6 * seconds / pairs as f64);
    };
    for records in [200, 2000] {
        let run = Run::new("batch --threads 2", &[data.family(records, 100, 0.05)]);
        report(format!("batch, {records} records of 300 nt"), records * (records - 1) / 2, run);
    }
    for pairs in [20_000, 200_000] {
        let many = data.pairs(pairs, 100, 0.05);
        report(
            format!("--paired, {pairs} pairs"),
            pairs,
            Run::new("align --paired -f tsv --threads 2", std::slice::from_ref(&many)),
        );
        let run = Run::new("align -f tsv --threads 2", &[data.family(1, 100, 0.0), many]);
        report(format!("one against {}", 2 * pairs), 2 * pairs, run);
    }
}

fn long_pairs(data: &mut Simulator) {
    let (unrelated, small_family) = (data.pairs(1, 33_333, 1.0), data.family(2000, 10, 0.2));
    let raw_read = data.raw_read(33_333);
    let too_long = Run::new("align --skip-invalid -f tsv", &[data.pairs(1, 10_000_000, 0.0)]);
    let workloads = [
        ("a 1.5 kb pair", Run::new("align", &[data.pairs(1, 500, 0.1)]), 20),
        ("a close 29 kb pair", Run::new("align", &[data.pairs(1, 9800, 0.01)]), 3),
        ("two unrelated 100 kb", Run::new("align", std::slice::from_ref(&unrelated)), 1),
        ("the same, score only", Run::new("align --score-only", std::slice::from_ref(&unrelated)), 1),
        ("the same, --preset close", Run::new("align --preset close", &[unrelated]), 1),
        ("100 kb and its raw read, --preset auto", Run::new("align --preset auto", &[raw_read]), 1),
        ("skipping two records of 30 Mb", too_long, 1),
        ("UPGMA of 2,000 short CDS", Run::new("tree", std::slice::from_ref(&small_family)), 1),
        ("NJ of 2,000 short CDS", Run::new("tree --clustering nj", &[small_family]), 1),
    ];
    println!("\n{:<40}{:>10}{:>12}", "Single runs", "seconds", "peak MB");
    for (name, run, turns) in workloads {
        println!(
            "{name:<40}{:>10.4}{:>12}",
            best_of(turns, [&|| run.seconds()])[0],
            run.peak_megabytes(false)
        );
    }
}

fn large_jobs(data: &mut Simulator) {
    let (references, [few, many]) = data.references([2000, 20_000], 500, 0.2);
    let scan = |queries| Run::new("scan --threads 2", &[references.clone(), queries]);
    let msa = |family| Run::new("msa --threads 2", &[family]);
    let workloads = [
        ("scan, 20,000 references, 2,000 queries", scan(few)),
        ("the same, 20,000 queries", scan(many)),
        ("msa, 2,000 CDS of 1.5 kb", msa(data.clades(2000, 500, 0.12))),
        ("msa, ten of 100 kb", msa(data.clades(10, 33_333, 0.12))),
    ];
    println!("\n{:<40}{:>10}{:>12}", "Large jobs, two threads", "seconds", "peak MB");
    for (name, run) in workloads {
        println!("{name:<40}{:>10.2}{:>12}", run.seconds(), run.peak_megabytes(false));
    }
}

fn unrelated(data: &mut Simulator) {
    let (genes, pairs) = ([data.pairs(1000, 500, 1.0)], 2000.0 * 1999.0 / 2.0 / 100.0);
    println!("\n{:<40}{:>10}{:>12}", "2,000 unrelated CDS, one thread", "ms a pair", "gain");
    let runs = ["", " --score-only", " --min-score 200", " --min-score 1500"]
        .map(|options| (options, Run::new(&format!("batch --shard 1/100 --threads 1{options}"), &genes)));
    let turns = runs.each_ref().map(|(_, run)| move || run.seconds());
    let seconds = best_of(3, turns.each_ref().map(|turn| turn as &dyn Fn() -> f64));
    for ((options, _), own) in runs.iter().zip(seconds) {
        println!("{:<40}{:>10.3}{:>12.1}", format!("batch{options}"), 1000.0 * own / pairs, seconds[0] / own);
    }
}
