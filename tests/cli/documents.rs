//! The README and the manual against the program.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::{Path, PathBuf};

use crate::harness::{ROOT, Scratch, assert_has};

/// The README and every page of the manual, each with its text.
fn pages() -> Vec<(PathBuf, String)> {
    let listed = Scratch::new().ok("find \"$ROOT\"/{README.md,docs,data} -name '*.md' | sort");
    listed.lines().map(|path| (path.into(), fs::read_to_string(path).unwrap())).collect()
}

/// The texts of a page's code blocks in one language.
fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    let opened = page.split("```").skip(1).step_by(2);
    opened.filter_map(|block| block.strip_prefix(language).filter(|text| text.starts_with('\n'))).collect()
}

/// Runs a page's `console` blocks in one folder, and returns their number of commands. In such a block, each `$ ` line
/// is a command, and the lines after it are all that it prints.
fn check_examples(scratch: &Scratch, page: &str) -> usize {
    let steps =
        Vec::from_iter(blocks(page, "console").into_iter().flat_map(|block| block.split("\n$ ").skip(1)));
    for step in &steps {
        let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
        let command = command.replace("cargo run --release --", "fsepsa");
        assert_eq!(scratch.ok(&format!("exec 2>&1; {command}")).trim_end(), expected.trim_end(), "{command}");
    }
    steps.len()
}

#[test]
fn every_example_shows_real_output() {
    let commands: usize = pages().iter().map(|(_, page)| check_examples(&Scratch::new(), page)).sum();
    assert!(commands >= 70, "{commands}");
}

#[test]
#[ignore = "needs PAML and IQ-TREE"]
fn the_tutorials_family_reaches_iqtree_and_codeml() {
    let (scratch, tutorial) = (Scratch::new(), include_str!("../../docs/tutorial.md"));
    check_examples(&scratch, tutorial);
    assert_has(&scratch.ok(&blocks(tutorial, "sh").concat()), &["(species_c:", "omega (dN/dS) =  0.19"]);
}

/// The anchor that a heading gets when its page is rendered.
fn anchor(heading: &str) -> String {
    let kept = heading
        .trim_start_matches('#')
        .trim()
        .chars()
        .filter(|&own| own.is_alphanumeric() || " -_".contains(own));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

#[test]
fn every_link_leads_to_a_page_and_a_heading() {
    let (mut links, mut broken) = (0, Vec::new());
    for (path, page) in pages() {
        let targets = page.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for target in targets.filter(|target| !target.contains("://")) {
            let (file, heading) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_heading =
                |text: String| text.lines().any(|line| line.starts_with('#') && anchor(line) == heading);
            if !file.exists() || !(heading.is_empty() || fs::read_to_string(file).is_ok_and(has_heading)) {
                broken.push(format!("{}: {target}", path.display()));
            }
            links += 1;
        }
    }
    assert!(links >= 100 && broken.is_empty(), "{broken:#?}");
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
        .filter(|line| !line.starts_with("   "))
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
