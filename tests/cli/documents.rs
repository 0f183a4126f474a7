//! The README and the command reference against the program.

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

#[test]
fn the_command_reference_is_current() {
    let scratch = Scratch::new();
    let mut expected = String::from(
        "# Commands\n\nThis page is the program's own help. `FSEPSA_UPDATE_DOCS=1 cargo test reference` rewrites it.\n",
    );
    let overview = scratch.ok("fsepsa --help");
    let listed = overview
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .map_while(|line| line.split_whitespace().next());
    for name in [""].into_iter().chain(listed.filter(|&name| name != "help")).chain(["-d"]) {
        let command = format!("fsepsa {name}");
        let help = scratch.ok(&format!("{command} --help"));
        let lines: Vec<_> = help.lines().map(str::trim_end).collect();
        expected += &format!("\n## {}\n\n```text\n{}\n```\n", command.trim_end(), lines.join("\n"));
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
