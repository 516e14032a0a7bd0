//! Work that must grow no faster than the input.

use crate::Settings;
use crate::timing::{Contender, race};

autumn::grammar! {
    grammar shared_start for str {
        pub rule e = p "+" e / p "-" e / p;
        rule p = "(" e ")" / "x";
    }
}

autumn::grammar! {
    grammar sums for str {
        rule term -> Box<Sum> = "1" { Box::new(Sum(None)) };

        pub rule direct -> Box<Sum> = l:direct "+" r:term { add(l, r) } / term;

        pub rule indirect -> Box<Sum> = addition / term;
        rule addition -> Box<Sum> = l:indirect "+" r:term { add(l, r) };

        pub rule operators -> Box<Sum> = precedence {
            left { l:@ "+" r:@ { add(l, r) } }
            atom { term }
        };
    }
}

/// Not `Clone`.
struct Sum(Option<(Box<Sum>, Box<Sum>)>);

fn add(left: Box<Sum>, right: Box<Sum>) -> Box<Sum> {
    Box::new(Sum(Some((left, right))))
}

impl Drop for Sum {
    fn drop(&mut self) {
        while let Some((mut left, _)) = self.0.take() {
            self.0 = left.0.take();
        }
    }
}

pub fn run(settings: &Settings) {
    println!("\n| Nested input, no memo | 200 levels take this many times 20 |\n|---|---|");
    for (name, middle) in [("valid", "x"), ("invalid", "?")] {
        let contenders = [20, 200].map(|depth| {
            let text = format!("{}{middle}{}", "(".repeat(depth), ")".repeat(depth));
            assert_eq!(shared_start::e(&text).is_ok(), middle == "x");
            let parse = move || shared_start::e(std::hint::black_box(&text)).is_ok();
            Contender::new(name, move || (0..1_000).filter(|_| parse()).count())
        });
        println!("| {name} | {:.1} |", race(settings, contenders.into()).ratio(1, 0));
    }

    let text = format!("1{}", "+1".repeat(999_999));
    let contenders = vec![
        Contender::new("precedence", || sums::operators(&text).unwrap()),
        Contender::new("direct left recursion", || sums::direct(&text).unwrap()),
        Contender::new("indirect left recursion", || sums::indirect(&text).unwrap()),
    ];
    race(settings, contenders).print_speeds("A sum of 1,000,000 terms", text.len());
}
