//! The command line that all examples share, tried through this one.

use std::ffi::OsString;
use std::{env, fs, io, process};

use super::JSON;

/// A folder of files that lasts as long as a test.
struct Folder(String);

impl Folder {
    fn new(test: &str) -> Folder {
        let path = env::temp_dir().join(format!("autumn-{test}-{}", process::id()));
        fs::create_dir_all(&path).unwrap();
        Folder(path.to_str().unwrap().to_owned())
    }

    fn file(&self, name: &str, contents: impl AsRef<[u8]>) -> String {
        let path = format!("{}/{name}", self.0);
        fs::write(&path, contents).unwrap();
        path
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        fs::remove_dir_all(&self.0).ok();
    }
}

/// The exit status, standard output and standard error.
fn run(words: &[impl Into<OsString> + Clone]) -> (i32, String, String) {
    let (mut stdout, mut stderr) = (Vec::new(), Vec::new());
    let status = JSON.command(words, &mut stdout, &mut stderr);
    (status, String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
}

#[test]
fn check_prints_a_line_for_each_file_in_order() {
    let folder = Folder::new("check");
    let (bad, good) = (folder.file("bad", "[1 2,\n3 4]"), folder.file("good", "[]"));
    let (latin, missing) = (folder.file("latin", b"\n\"\xE9\""), format!("{}/missing", folder.0));
    let (status, stdout, stderr) = run(&["--check", &bad, &missing, &folder.0, &latin, &good]);
    let starts = [
        format!(r#"error {bad}:1:4: expected "," or "]", found "2""#),
        format!("error {missing}:1:1: cannot be read"),
        format!("error {}:1:1: cannot be read", folder.0),
        format!("error {latin}:2:2: at byte 2, 0xE9"),
        format!("ok {good}"),
    ];
    assert_eq!((status, stdout.lines().count(), &*stderr), (1, starts.len(), ""));
    assert!(stdout.lines().zip(starts).all(|(line, start)| line.starts_with(&start)), "{stdout}");
}

#[test]
fn count_sorts_the_kinds() {
    let folder = Folder::new("count");
    let path = folder.file("f", "[1, null, 2]");
    let counts = format!("{path}\tArray\t1\n{path}\tNull\t1\n{path}\tNumber\t2\n");
    assert_eq!(run(&["--count", &path]), (0, counts, String::new()));
}

#[test]
fn recovery_prints_every_error_and_the_partial_tree() {
    let folder = Folder::new("recovery");
    let (status, stdout, stderr) = run(&[folder.file("f", "[?, true, ?]")]);
    assert_eq!((status, stderr.matches("error: ").count()), (1, 2), "{stderr}");
    assert!(stdout.contains("Bool true"), "{stdout}");
}

#[test]
fn a_limit_names_its_flag_and_the_flag_raises_it() {
    let folder = Folder::new("limits");
    let deep = folder.file("deep", "[".repeat(5_000) + &"]".repeat(5_000));
    assert!(run(&["--check", &deep]).1.contains("`--max-depth N`"));
    assert_eq!(run(&["--check", "--max-depth", "20000", &deep]).0, 0);
    assert!(run(&["--max-steps", "3"]).2.contains("`--max-steps N`"));
}

#[test]
fn wrong_usage_has_status_two() {
    for words in [["--check", "--count"], ["--max-depth", "x"], ["--nonsense", "f"]] {
        assert_eq!(run(&words).0, 2, "{words:?}");
    }
}

#[test]
fn closed_pipes_leave_the_status_to_the_files() {
    let closed = || io::pipe().unwrap().1;
    let folder = Folder::new("pipes");
    let (good, bad) = (folder.file("good", "[1]"), folder.file("bad", "[?]"));
    assert_eq!(JSON.command(&[&good, &good], &mut closed(), &mut closed()), 0);
    assert_eq!(JSON.command(&[&good, &bad], &mut closed(), &mut closed()), 1);
}

#[test]
fn output_that_is_lost_is_a_failure() {
    let (mut full, mut stderr) = (&mut [0; 4][..], Vec::new());
    assert_eq!(JSON.command(&["--count"], &mut full, &mut stderr), 1);
    assert!(stderr.starts_with(b"error: "));
}

#[test]
fn a_path_cannot_break_or_reorder_its_line() {
    let (_, stdout, _) = run(&["--check", "é\n\x1B\u{202E}"]);
    assert!(stdout.starts_with(r"error é\n\u{1b}\u{202e}:1:1: "), "{stdout:?}");
}

#[cfg(unix)]
#[test]
fn a_path_need_not_be_utf8() {
    use std::os::unix::ffi::OsStringExt;
    let (status, stdout, _) = run(&["--check".into(), OsString::from_vec(b"caf\xE9".into())]);
    assert_eq!(status, 1);
    assert!(stdout.starts_with("error caf\u{FFFD}:1:1: cannot be read"), "{stdout}");
}

#[test]
fn syntax_prints_the_lossless_tree_and_errors_a_line_for_each() {
    let folder = Folder::new("syntax");
    let (bad, good) = (folder.file("bad", "[1 2,\n3, 4, 5"), folder.file("good", "[1 ]"));
    let tree = "Array@0..4\n  LeftBracket@0..1 \"[\"\n  Number@1..2\n    Number@1..2 \"1\"\n  \
                Whitespace@2..3 \" \"\n  RightBracket@3..4 \"]\"\n";
    assert_eq!(run(&["--syntax", &good]), (0, tree.into(), String::new()));
    let (status, stdout, stderr) = run(&["--syntax", &bad]);
    assert_eq!((status, stderr.matches("error: ").count()), (1, 2));
    assert!(stdout.ends_with("  RightBracket@13..13 \"\"\n"), "{stdout}");

    let lines = format!(
        "error {bad}:1:4: expected \",\" or \"]\", found \"2\"\n\
         error {bad}:2:8: expected \",\" or \"]\", found end of input\nok {good}\n"
    );
    assert_eq!(run(&["--errors", &bad, &good]), (1, lines, String::new()));
}
