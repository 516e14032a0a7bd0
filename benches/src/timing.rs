//! Times contenders against each other. A machine's speed drifts, so they take turns, and each
//! ratio is the median of ratios taken within one round.

use std::hint::black_box;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::Settings;

pub struct Contender<'a> {
    name: String,
    /// Does the work once, and returns the seconds that it took.
    run: Box<dyn FnMut() -> f64 + 'a>,
}

/// Does the work and drops its result. It is the one place for `--toggle-collect` to name.
#[inline(never)]
pub fn measured<T>(work: impl FnOnce() -> T) {
    drop(black_box(work()));
}

fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    measured(work);
    start.elapsed().as_secs_f64()
}

impl<'a> Contender<'a> {
    /// A call of a library, and the drop of what it returns.
    pub fn new<T>(name: &str, work: impl Fn() -> T + 'a) -> Self {
        Self::with_input(name, || (), move |()| work())
    }

    /// The same for a library that consumes its input. Making that is not timed.
    pub fn with_input<I, T>(
        name: &str,
        input: impl Fn() -> I + 'a,
        work: impl Fn(I) -> T + 'a,
    ) -> Self {
        let run = move || {
            // An untimed run leaves the heap as this contender does, not as the previous one did.
            measured(|| work(input()));
            let input = input();
            seconds(|| work(input))
        };
        Contender { name: name.to_owned(), run: Box::new(run) }
    }

    /// A whole process, from its start to its exit, which must be a success.
    pub fn process(name: &str, mut command: Command) -> Self {
        command.stdout(Stdio::null());
        let run = move || {
            seconds(|| {
                let status = command.status().expect("the program should start");
                assert!(status.success(), "{:?} ended with {status}", command.get_program());
            })
        };
        Contender { name: name.to_owned(), run: Box::new(run) }
    }
}

/// Each contender's name and its seconds in each round.
pub struct Results(Vec<(String, Vec<f64>)>);

pub fn race(settings: &Settings, mut contenders: Vec<Contender>) -> Results {
    let mut times = vec![Vec::new(); contenders.len()];
    for round in 0..settings.rounds {
        for turn in 0..contenders.len() {
            let index = (round + turn) % contenders.len();
            times[index].push((contenders[index].run)());
        }
    }
    Results(contenders.into_iter().map(|contender| contender.name).zip(times).collect())
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

impl Results {
    /// How many times as long `slower` took as `faster`.
    pub fn ratio(&self, slower: usize, faster: usize) -> f64 {
        median(self.0[slower].1.iter().zip(&self.0[faster].1).map(|(a, b)| a / b))
    }

    /// Prints each contender's speed, also as a multiple of the first one's.
    pub fn print_speeds(&self, title: &str, bytes: usize) {
        println!(
            "\n| {title}, {:.1} MB | MB/s | times {} |\n|---|---|---|",
            bytes as f64 / 1e6,
            self.0[0].0
        );
        for (index, (name, times)) in self.0.iter().enumerate() {
            let speed = bytes as f64 / 1e6 / median(times.iter().copied());
            println!("| {name} | {speed:.1} | {:.2} |", self.ratio(0, index));
        }
    }
}

/// Prints what a stray character at the end of `text` costs.
pub fn time_late_error(settings: &Settings, title: &str, text: &str, parses: fn(&str) -> bool) {
    let broken = format!("{text}`");
    assert!(parses(text) && !parses(&broken));
    let contenders = [text, &broken].map(|text| Contender::new(title, move || parses(text)));
    let ratio = race(settings, contenders.into()).ratio(1, 0);
    println!("\n{title} with an error at its end takes {ratio:.2} times as long.");
}
