use autumn::Source;

use super::SAMPLE;

fn format(text: &str) -> Result<String, String> {
    super::format(&Source::new("test", text))
}

#[test]
fn lays_out_the_sample_around_its_comments() {
    let expected = r#"// How the orchard is watered.
{
  "rows": [1, 2, 3], // the young trees
  "times": {
    "dawn": true,

    /* Only in July. */
    "noon": false,
    "dusk": /* litres */ 12.5
  },
  "spare": [],
  "valves": [
    {
      "id": 7
    }
  ]
}
"#;
    assert_eq!(format(SAMPLE).unwrap(), expected);
    assert_eq!(format(&SAMPLE.replace('\n', "\r\n")).unwrap(), expected);
}

#[test]
fn a_comment_anywhere_is_kept_and_a_second_run_changes_nothing() {
    let tokens = ["{", "\"a\"", ":", "[", "1", ",", "[", "]", ",", "]", "}"];
    let visible = |text: &str| text.replace(char::is_whitespace, "");
    for comment in ["/* c */", "// c\n", "\n// c\n// d\n", "\n\n/* c */ /* d */"] {
        for place in 0..=tokens.len() {
            let text = [&tokens[..place], &[comment], &tokens[place..]].concat().concat();
            let formatted = format(&text).unwrap();
            assert_eq!(visible(&formatted), visible(&text));
            assert_eq!(format(&formatted), Ok(formatted));
        }
    }
}

#[test]
fn a_broken_file_gets_all_its_errors_and_their_fixes() {
    let reports = format("{\"a\" 1,\n \"b\": [2, 3, 4\n}").unwrap_err();
    assert!(reports.contains(r#"insert ":""#) && reports.contains(r#"insert "]""#), "{reports}");
}
