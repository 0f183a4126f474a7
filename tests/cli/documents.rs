//! The README and the command reference against the program.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::Path;

use crate::harness::{ROOT, Scratch};

/// In a `console` block, each `$ ` line is a command and the lines after it are all that it prints.
#[test]
fn the_readme_shows_real_output() {
    let (scratch, readme) = (Scratch::new(), include_str!("../../README.md"));
    let blocks = readme.split("```console").skip(1).map(|block| block.split("\n```").next().unwrap());
    let steps: Vec<_> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    assert!(steps.len() >= 6);
    for step in steps {
        let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
        let command = command.replace("cargo run --release --", "fsepsa");
        assert_eq!(scratch.ok(&format!("exec 2>&1; {command}")).trim_end(), expected.trim_end(), "{command}");
    }
}

/// The lines of a section of help, each option with the lines that continue it.
fn entries(section: &str) -> Vec<String> {
    let lines: Vec<_> = section.lines().map(str::trim_end).collect();
    lines.chunk_by(|_, next| next.starts_with("        ")).map(|entry| entry.join("\n")).collect()
}

#[test]
fn the_command_reference_is_current() {
    let scratch = Scratch::new();
    let mut expected = String::from(
        "# Commands\n\nThis page is the program's own help, with each shared option once. `FSEPSA_UPDATE_DOCS=1 cargo test reference` rewrites it.\n",
    );
    let overview = scratch.ok("fsepsa --help");
    let listed = overview
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .map_while(|line| line.split_whitespace().next());
    // An option that an earlier command has too, word for word, is only named.
    let mut first_with: HashMap<String, String> = HashMap::new();
    for name in [""].into_iter().chain(listed.filter(|&name| name != "help")).chain(["-d"]) {
        let command = format!("fsepsa {name}").trim_end().to_owned();
        let help = scratch.ok(&format!("{command} --help"));
        let mut shared: BTreeMap<String, Vec<String>> = BTreeMap::new();
        let mut is_own = |option: &String| {
            let words: Vec<_> = option.split_whitespace().collect();
            let Some(flag) =
                words.iter().find(|word| word.starts_with("--")).filter(|_| words[0].starts_with('-'))
            else {
                return true;
            };
            let owner = first_with.entry(words.join(" ")).or_insert_with(|| command.clone());
            if *owner != command {
                shared.entry(owner.clone()).or_default().push(format!("`{flag}`"));
            }
            *owner == command
        };
        let section = |section: &str| {
            let all = entries(section);
            let own: Vec<_> = all.iter().filter(|entry| is_own(entry)).cloned().collect();
            (own.len() > 1 || own.len() == all.len()).then(|| own.join("\n"))
        };
        let sections: Vec<_> = help.trim_end().split("\n\n").filter_map(section).collect();
        expected += &format!("\n## {command}\n\n```text\n{}\n```\n", sections.join("\n\n"));
        for (owner, flags) in shared.into_iter().filter(|(owner, _)| owner != "fsepsa") {
            expected += &format!("\nAs in `{owner}`: {}.\n", flags.join(", "));
        }
    }
    let path = Path::new(ROOT).join("docs/commands.md");
    if std::env::var_os("FSEPSA_UPDATE_DOCS").is_some() {
        fs::write(&path, &expected).unwrap();
    }
    assert!(
        fs::read_to_string(path).unwrap() == expected,
        "docs/commands.md is out of date; its first lines say how to renew it"
    );
}
