//! Compares random grammars, compiled by the macro, with a plain interpreter. See the README.

#![cfg(test)]

// A small batch of grammars does not use every helper.
#[allow(dead_code)]
mod compiled;
mod failures;
mod generate;
mod inputs;
mod interpret;
mod model;
mod outcome;
mod print;

const INPUTS: usize = 150;

#[derive(Debug, Default)]
struct Tally {
    grammars: usize,
    accepted: usize,
    recovered: usize,
    refused: usize,
    too_slow: usize,
    mismatches: usize,
}

/// Returns the first disagreement.
fn compare(seed: u64, runners: [compiled::Runner; 2], tally: &mut Tally) -> Result<(), String> {
    let (grammar, mut random) = (generate::grammar(seed), model::Random(seed));
    for _ in 0..INPUTS {
        let text = inputs::draw(&grammar, &mut random);
        let mut options = autumn::Options::default();
        (options.prefix, options.recover, options.max_errors) =
            (random.one_in(3), random.one_in(2), 3);
        options.memo_limit = random.pick(&[4, 1 << 20, 1 << 20]);
        let Some(expected) = interpret::run(&grammar, &text, &options) else {
            tally.too_slow += 1;
            continue;
        };
        *match (&expected.value, expected.errors.is_empty()) {
            (Some(_), true) => &mut tally.accepted,
            (Some(_), false) => &mut tally.recovered,
            (None, _) => &mut tally.refused,
        } += 1;
        let [plain, memoized] = runners.map(|run| run(&text, options.clone()));
        let rules = |errors: &[autumn::ParseError]| {
            errors.iter().map(|it| it.rules().to_vec()).collect::<Vec<_>>()
        };
        if plain.0 != expected || memoized != plain || rules(&plain.1) != rules(&memoized.1) {
            let grammar = print::grammar(&grammar, "g", true);
            return Err(format!(
                "seed {seed}, {text:?}, prefix {}, recover {}\n{grammar}\
                 interpreted {expected:?}\nplain       {plain:?} {:?}\nmemoized    {memoized:?} {:?}\n",
                options.prefix,
                options.recover,
                rules(&plain.1),
                rules(&memoized.1)
            ));
        }
    }
    Ok(())
}

#[test]
fn compiled_grammars_agree_with_the_interpreter() {
    let work = || {
        let mut tally = Tally::default();
        for &(seed, runners) in compiled::CASES {
            tally.grammars += 1;
            if let Err(mismatch) = compare(seed, runners, &mut tally) {
                tally.mismatches += 1;
                println!("{mismatch}");
            }
        }
        tally
    };
    // The interpreter's frames are large, and it recurses for every expression.
    let tally =
        std::thread::Builder::new().stack_size(256 << 20).spawn(work).unwrap().join().unwrap();
    println!("{tally:?}");
    assert_eq!(tally.mismatches, 0);
    assert!(tally.recovered > 0, "{tally:?}");
    assert!(tally.accepted > tally.refused / 10 && tally.too_slow < tally.accepted, "{tally:?}");
}
