//! The trace and the profile.

use std::io::Write;
use std::sync::{Arc, Mutex};

use autumn::{Profile, Trace, grammar};

grammar! {
    grammar g for str {
        state count: CopyState<u8>;

        #[memo]
        rule one = "1" do { count.set(count.get() + 1) };
        rule failing = one "!";
        rule sum = sum "+" one / one;
        pub rule top = failing / sum;

        rule item = "(" nested ")" / "x";
        rule pair = item "," nested;
        pub rule nested = pair / item;

        state tries: InertState<u8>;

        #[memo]
        rule tried = "1" do { **tries += 1 };
        pub rule inert = !(tried "!") tried;
    }
}

#[derive(Clone, Default)]
struct Log(Arc<Mutex<Vec<u8>>>);

impl Write for Log {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

fn traced(text: &str, configure: impl FnOnce(Trace) -> Trace) -> String {
    let log = Log::default();
    let mut parser = g::Parser::new(text);
    parser.options.trace = Some(configure(Trace::new(log.clone())));
    parser.top().unwrap();
    String::from_utf8(log.0.lock().unwrap().clone()).unwrap()
}

#[test]
fn the_trace_shows_rules_memo_hits_growth_and_rollbacks() {
    let expected = r#"> top at 1:1 "1+1"
| > failing at 1:1 "1+1"
| | > one at 1:1 "1+1"
| | | * count is now 1
| | + one matched 1:1..1:2 "1"
| - failing failed at 1:1
| * count rolled back to 0
| > sum at 1:1 "1+1"
| | = one matched (memo hit) 1:1..1:2 "1"
| | * count is now 1
| | > one at 1:3 "1"
| | | * count is now 2
| | + one matched 1:3..1:4 "1"
| | = sum grew its seed 1:1..1:4 "1+1"
| + sum matched 1:1..1:4 "1+1"
+ top matched 1:1..1:4 "1+1"
"#;
    assert_eq!(traced("1+1", |trace| trace), expected);
}

#[test]
fn the_trace_shows_only_the_writes_of_an_inert_state() {
    let log = Log::default();
    let mut parser = g::Parser::new("1");
    parser.options.trace = Some(Trace::new(log.clone()));
    parser.inert().unwrap();
    let trace = String::from_utf8(log.0.lock().unwrap().clone()).unwrap();
    let changes: Vec<_> = trace.lines().filter(|line| line.contains('*')).collect();
    assert_eq!(changes, ["| | * tries is now InertState(1)"]);
}

#[test]
fn the_trace_can_be_narrowed_and_coloured() {
    let narrowed = "> failing at 1:1 \"1\"\n| * count is now 1\n- failing failed at 1:1\n";
    assert_eq!(traced("1", |trace| trace.only(["failing"])), narrowed);
    assert!(traced("1", |trace| trace.color(true)).contains("\x1B[0;31m- failing"));
}

#[test]
fn the_profile_counts_and_advises() {
    let profile = Profile::new();
    let mut parser = g::Parser::new("1+1");
    parser.options.profile = Some(profile.clone());
    parser.top().unwrap();
    let one = profile.rules().into_iter().find(|rule| rule.name == "one").unwrap();
    assert_eq!((one.calls, one.reparses, one.memo_lookups, one.memo_hits), (2, 0, 3, 1));
    assert!(profile.to_string().ends_with("No rule would gain from #[memo]."));

    let mut parser = g::Parser::new("(((((x)))))");
    parser.options.profile = Some(profile.clone());
    parser.nested().unwrap();
    let pair = profile.rules().into_iter().find(|rule| rule.name == "pair").unwrap();
    assert_eq!((pair.calls, pair.failures, pair.reparses), (63, 63, 57));
    assert!(profile.to_string().ends_with("Worth #[memo]: item"), "{profile}");
}
