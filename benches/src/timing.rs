//! Times contenders against each other. A machine's speed drifts, so they take turns, and each
//! ratio is the median of ratios taken within one round.

use std::hint::black_box;
use std::time::Instant;

use crate::Settings;

pub struct Contender<'a> {
    name: String,
    /// Does the work once, and returns the seconds that it took.
    run: Box<dyn FnMut() -> f64 + 'a>,
}

/// The one place where work is done, for `--toggle-collect` to name.
#[inline(never)]
pub fn measured<T>(work: impl FnOnce() -> T) -> T {
    black_box(work())
}

impl<'a> Contender<'a> {
    /// Dropping the result is not timed.
    pub fn new<T>(name: &str, work: impl Fn() -> T + 'a) -> Self {
        Self::self_timed(name, move || {
            // An untimed run leaves the heap as this contender does, not as the previous one did.
            drop(measured(&work));
            let start = Instant::now();
            let _result = measured(&work);
            start.elapsed().as_secs_f64()
        })
    }

    pub fn self_timed(name: &str, run: impl FnMut() -> f64 + 'a) -> Self {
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

/// Prints what a stray character at the end of `text` costs. `parses` drops its tree, as a parse
/// that fails has to.
pub fn time_late_error(settings: &Settings, title: &str, text: &str, parses: fn(&str) -> bool) {
    let broken = format!("{text}`");
    assert!(parses(text) && !parses(&broken));
    let contenders = [text, &broken].map(|text| Contender::new(title, move || parses(text)));
    let ratio = race(settings, contenders.into()).ratio(1, 0);
    println!("\n{title} with an error at its end takes {ratio:.2} times as long.");
}
