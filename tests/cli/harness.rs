//! Runs shell commands in a scratch folder, with `fsepsa` on the path.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// A row of a table, by column name.
pub type Row = HashMap<String, String>;

pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// A folder in which `data` is the project's, and `$CORPUS` and `$ROOT` are set.
pub struct Scratch(tempfile::TempDir);

pub fn corpus() -> PathBuf {
    env::var_os("FSEPSA_CORPUS").map_or_else(|| Path::new(ROOT).join("../shared/data"), PathBuf::from)
}

impl Scratch {
    pub fn new() -> Scratch {
        let scratch = Scratch(tempfile::tempdir().unwrap());
        scratch.ok("cp -R \"$ROOT/data\" data && chmod -R u+w data");
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn command(&self, script: &str) -> Command {
        let binary = Path::new(env!("CARGO_BIN_EXE_fsepsa"));
        let path = format!("{}:{}", binary.parent().unwrap().display(), env::var("PATH").unwrap());
        let mut command = Command::new("bash");
        command.args(["-eo", "pipefail", "-c", script]).current_dir(self.0.path()).stdin(Stdio::null());
        command.env("PATH", path).env("ROOT", ROOT).env("CORPUS", corpus()).env("FSEPSA", binary);
        for name in
            ["NO_COLOR", "CLICOLOR_FORCE", "FSEPSA_SIMD", "FSEPSA_PRUNING", "FSEPSA_WINDOW", "COLUMNS"]
        {
            command.env_remove(name);
        }
        command
    }

    pub fn run(&self, script: &str) -> Outcome {
        let output = self.command(script).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Outcome { code: output.status.code(), stdout, stderr }
    }

    fn succeeding(&self, script: &str) -> Outcome {
        let outcome = self.run(script);
        assert_eq!(outcome.code, Some(0), "{script}\n{}\n{}", outcome.stdout, outcome.stderr);
        outcome
    }

    /// The standard output of a script that must succeed.
    pub fn ok(&self, script: &str) -> String {
        self.succeeding(script).stdout
    }

    /// The standard error of a script that must succeed.
    pub fn messages(&self, script: &str) -> String {
        self.succeeding(script).stderr
    }

    /// Checks that a script ends with this exit code, and says all of these things.
    pub fn fails(&self, script: &str, code: i32, words: &[&str]) {
        let outcome = self.run(script);
        assert_eq!(outcome.code, Some(code), "{script}\n{}", outcome.stderr);
        assert_has(&outcome.stderr, words);
    }

    pub fn table(&self, script: &str) -> Vec<Row> {
        table(&self.ok(script))
    }

    /// Some columns of a table, with spaces between them, a row to an item.
    pub fn columns(&self, script: &str, names: &str) -> Vec<String> {
        let cells = |row: &Row| names.split(' ').map(|name| row[name].as_str()).collect::<Vec<_>>().join(" ");
        self.table(script).iter().map(cells).collect()
    }

    pub fn json(&self, script: &str) -> Vec<serde_json::Value> {
        self.ok(script).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

pub fn table(text: &str) -> Vec<Row> {
    let mut lines = text.lines().map(|line| line.split('\t').map(String::from).collect::<Vec<_>>());
    let header = lines.next().expect("a table has a header");
    let row = |cells: Vec<String>| {
        assert_eq!(cells.len(), header.len(), "{cells:?}");
        header.iter().cloned().zip(cells).collect()
    };
    lines.map(row).collect()
}

pub fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

pub fn assert_has(text: &str, words: &[&str]) {
    for word in words {
        assert!(text.contains(word), "{word:?} is not in:\n{text}");
    }
}

/// The headers and sequences of tidy FASTA.
pub fn records(text: &str) -> Vec<(String, String)> {
    let record =
        |block: &str| block.split_once('\n').map(|(header, rest)| (header.into(), rest.replace('\n', "")));
    format!("\n{text}").split("\n>").skip(1).filter_map(record).collect()
}

/// The 540 nt of `data/reference.fa`.
pub fn gene() -> String {
    records(include_str!("../../data/reference.fa")).remove(0).1
}

pub fn reverse_complement(bases: &str) -> String {
    String::from_utf8(bio::alphabets::dna::revcomp(bases.as_bytes())).unwrap()
}
