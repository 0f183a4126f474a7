//! `--output` follows the rules of `>`, and appears whole or not at all.

use crate::harness::{Scratch, assert_has};

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let scratch = Scratch::new();
    for ending in ["> /dev/full", "--output /dev/full", "--format matrix > /dev/full"] {
        scratch.fails(
            &format!("fsepsa batch data/family.fa {ending}"),
            1,
            &["cannot write", "No space left"],
        );
    }
}

#[test]
fn an_old_file_survives_a_failed_or_killed_run() {
    let scratch = Scratch::new();
    scratch.ok("mkdir out; echo old > out/x.tsv; mkfifo pipe");
    scratch.fails("fsepsa align --paired data/family.fa -o out/x.tsv", 1, &["no partner"]);
    scratch.fails("fsepsa align --paired data/family.fa -o out/new.tsv", 1, &["no partner"]);
    assert_eq!(scratch.ok("ls -A out; cat out/*"), "x.tsv\nold\n");
    // The output is opened before the input, so it is open once the pipe has a reader.
    scratch.ok("fsepsa align --paired pipe -o out/x.tsv & exec 3> pipe; cat data/family.fa >&3; kill -9 $!; ! wait $!");
    assert_eq!(scratch.ok("cat out/*"), "old\n");
}

#[test]
fn an_input_is_never_overwritten() {
    let scratch = Scratch::new();
    scratch.ok("cp data/frameshift.fa in.fa; ln -s in.fa soft.fa; ln in.fa hard.fa; echo gene gene > list");
    for arguments in [
        "in.fa -o ./in.fa",
        "in.fa -o soft.fa",
        "in.fa -o hard.fa",
        "- -o in.fa < in.fa",
        "in.fa --pairs list -o list",
    ] {
        scratch.fails(&format!("fsepsa align {arguments}"), 1, &["also an input"]);
    }
    scratch.ok("cmp in.fa data/frameshift.fa");
}

#[test]
fn output_may_be_a_stream_or_a_link() {
    let scratch = Scratch::new();
    let (command, expected) = ("fsepsa batch data/family.fa", scratch.ok("fsepsa batch data/family.fa"));
    assert_eq!(scratch.ok(&format!("{command} -o /dev/stdout")), expected);
    assert_eq!(
        scratch.ok(&format!("(echo x; {command} -o /dev/stdout) > f; cat f")),
        format!("x\n{expected}")
    );
    assert_eq!(scratch.ok(&format!("mkfifo p; {command} -o p & cat p; wait $!; test -p p")), expected);
    assert_eq!(
        scratch.ok(&format!("ln -s target link; {command} -o link; test -L link; cat target")),
        expected
    );
}

#[test]
fn the_name_picks_the_compression_and_the_format_before_it() {
    let scratch = Scratch::new();
    for extension in ["gz", "bz2", "xz", "zst"] {
        scratch.ok(&format!(
            "fsepsa align data/frameshift.fa -o x.fa.{extension}; [ \"$(head -c 1 x.fa.{extension})\" != '>' ]"
        ));
        assert_eq!(
            scratch.ok(&format!("fsepsa score x.fa.{extension}")),
            scratch.ok("fsepsa align data/frameshift.fa")
        );
    }
}

#[test]
fn a_name_that_promises_another_format_gets_a_warning() {
    let scratch = Scratch::new();
    let warns = |arguments: &str| {
        scratch.messages(&format!("fsepsa {arguments} data/family.fa")).contains("promises")
    };
    let misleading =
        ["batch -o x.phy", "batch -o x.sam", "batch -o x.csv.gz", "batch -o x.tsv -f fasta", "tree -o x.tsv"];
    let fitting =
        ["batch -o x.phy -f paml", "batch -o x.tsv -f frameshifts", "batch -o x.out", "tree -o x.nwk"];
    assert_eq!((misleading.map(warns), fitting.map(warns)), ([true; 5], [false; 4]));
    assert_has(
        &scratch.messages("fsepsa batch data/family.fa -f codon-fasta"),
        &["10 separate alignments", "HyPhy"],
    );
}

#[test]
fn a_target_that_cannot_be_written_fails_before_any_input_is_read() {
    let scratch = Scratch::new();
    scratch.ok("mkfifo never");
    for (name, why) in [("new/", "names a folder"), ("data", "names a folder"), ("new/x", "No such file")] {
        scratch.fails(&format!("timeout 10 fsepsa batch never -o {name}"), 1, &[why]);
    }
    scratch.ok("test ! -e new");
}

#[test]
fn an_old_file_keeps_its_mode_and_its_other_names() {
    let scratch = Scratch::new();
    scratch.ok(
        "seq 1000 | tee x y > /dev/null; chmod 640 x y; ln y twin; fsepsa batch data/family.fa > expected",
    );
    scratch.ok("for name in x y; do fsepsa batch data/family.fa -o $name; cmp $name expected; done; cmp twin expected");
    assert_eq!(scratch.ok("ls -l x y | cut -c 1-10"), "-rw-r-----\n-rw-r-----\n");
}

#[test]
#[ignore = "needs root or sudo, and util-linux's setpriv"]
fn another_users_files_are_treated_as_the_shell_would() {
    let scratch = Scratch::new();
    scratch.write(
        "script",
        r#"chmod 755 .; cp "$1" program; mkdir -m 777 open; mkdir -m 755 closed; mkdir -m 1777 sticky
        for file in open/{forbidden,shared,grouped} closed/x sticky/x; do echo old > $file; done
        chmod 666 open/shared closed/x sticky/x; chown 5001:5002 open/grouped; chmod 660 open/grouped
        for file in open/{forbidden,shared,grouped} closed/{x,new} sticky/x; do
            setpriv --reuid 5001 --regid 5001 --groups 5002 ./program batch data/frameshift.fa -o $file || true
        done
        for file in open/* closed/* sticky/*; do echo $(stat -c '%n %u:%g %a' $file) $(wc -l < $file); done
        rm -r open closed sticky program"#,
    );
    assert_eq!(
        scratch.ok(r#"$([ $UID = 0 ] || echo sudo) bash -e script "$FSEPSA""#),
        "open/forbidden 0:0 644 1\nopen/grouped 5001:5002 660 2\nopen/shared 0:0 666 2\nclosed/x 0:0 666 2\nsticky/x 0:0 666 2\n"
    );
}
