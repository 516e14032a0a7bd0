//! Runs a compiled grammar and the interpreter on the same inputs.

use autumn::{Options, ParseError};

use crate::outcome::Outcome;
use crate::random::Random;
use crate::{generate, incomplete, inputs, interpret, print};

const INPUTS: usize = 250;

/// Of one input in so many, each prefix is parsed too.
const PREFIXES_EVERY: usize = 16;

/// The interpreter's frames are large, and it recurses for every expression.
const STACK: usize = 256 << 20;

pub type Runner = fn(&str, Options) -> (Outcome, Vec<ParseError>);

/// The grammar of a seed, compiled.
pub struct Case {
    pub seed: u64,
    pub runner: Runner,
    /// The same grammar without `#[memo]`, if that was compiled too.
    pub twin: Option<Runner>,
}

/// How the inputs fared.
#[derive(Debug, Default)]
pub struct Tally {
    pub accepted: usize,
    pub recovered: usize,
    pub refused: usize,
    pub too_slow: usize,
}

impl Case {
    /// Prints the first disagreement, if there is one. A panic is one too.
    pub fn agrees(&self, tally: &mut Tally) -> bool {
        let thread = std::thread::Builder::new().name(format!("seed {}", self.seed));
        std::thread::scope(|scope| {
            let running = thread.stack_size(STACK).spawn_scoped(scope, || self.compare(tally));
            let result = running.expect("a thread can be started").join();
            result.is_ok_and(|it| it.inspect_err(|mismatch| println!("{mismatch}")).is_ok())
        })
    }

    fn compare(&self, tally: &mut Tally) -> Result<(), String> {
        let (grammar, mut random) = (generate::grammar(self.seed), Random(self.seed));
        for round in 0..INPUTS {
            let text = inputs::draw(&grammar, &mut random);
            let mut options = Options::default();
            (options.prefix, options.recover, options.max_errors) =
                (random.one_in(3), random.one_in(2), 3);
            options.memo_limit = random.pick(&[2, 4, 1 << 20, 1 << 20, 1 << 20, 1 << 20]);
            let Some(expected) = interpret::run(&grammar, &text, &options) else {
                tally.too_slow += 1;
                continue;
            };
            *match (&expected.value, expected.errors.is_empty()) {
                (Some(_), true) => &mut tally.accepted,
                (Some(_), false) => &mut tally.recovered,
                (None, _) => &mut tally.refused,
            } += 1;
            let prefixes = || match round % PREFIXES_EVERY {
                0 => incomplete::check(&grammar, self.runner, &text),
                _ => Ok(()),
            };
            self.check(&text, &options, &expected).and_then(|()| prefixes()).map_err(|difference| {
                let Options { prefix, recover, memo_limit, .. } = options;
                format!(
                    "seed {}, {text:?}, prefix {prefix}, recover {recover}, memo_limit {memo_limit}\n\
                     {}{difference}\n",
                    self.seed,
                    print::grammar(&grammar, "g", true)
                )
            })?;
        }
        Ok(())
    }

    /// The interpreter knows only a part of each error, so the parsers check each other on the rest.
    fn check(&self, text: &str, options: &Options, expected: &Outcome) -> Result<(), String> {
        let (outcome, errors) = (self.runner)(text, options.clone());
        if !expected.allows(&outcome) {
            return Err(format!("interpreted {expected:?}\ncompiled    {outcome:?}"));
        }
        // Only the tracked copy counts steps, so with a limit it makes the first pass too.
        let mut counting = options.clone();
        counting.max_steps = Some(u64::MAX);
        let others =
            [("tracked", Some(self.runner), &counting), ("without memo", self.twin, options)];
        let whole = |errors: Vec<ParseError>| -> Vec<_> {
            errors.into_iter().map(|error| (error.rules().to_vec(), error)).collect()
        };
        let first = (outcome, whole(errors));
        for (name, runner, options) in others {
            let Some((outcome, errors)) = runner.map(|run| run(text, options.clone())) else {
                continue;
            };
            let other = (outcome, whole(errors));
            if other != first {
                return Err(format!("compiled: {first:?}\n{name}: {other:?}"));
            }
        }
        Ok(())
    }
}
