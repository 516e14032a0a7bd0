//! Work that must grow no faster than the input.

use std::rc::Rc;

use crate::timing::{Contender, race};
use crate::{Settings, heap};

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

autumn::grammar! {
    grammar seeds for str {
        state seen: MonotonicStack<usize>;
        state places: SymbolTable<usize, ()>;

        // Two cycles that overlap cannot become one loop, so these grow seeds.
        pub rule pushing = pushed "x" at:pos do { seen.push(at) } / "y";
        rule pushed = pushing "." / pushed "!";

        pub rule inserting = inserted "x" at:pos do { places.insert(at, ()); } / "y";
        rule inserted = inserting "." / inserted "!";

        pub rule longest_pushing = longest(
              longest_pushing "." at:pos do { seen.push(at) }
            / longest_pushing ".x" at:pos do { seen.push(at) }
            / "y");

        pub rule longest_tree -> Path = longest(
              inner:longest_tree "." { Path(Some(Rc::new(inner))) }
            / inner:longest_tree ".x" { Path(Some(Rc::new(inner))) }
            / "y" { Path(None) });
    }
}

/// `longest` clones a seed in each round, which through `Box` or `Child` would copy all of it.
#[derive(Clone)]
struct Path(Option<Rc<Path>>);

impl Drop for Path {
    fn drop(&mut self) {
        while let Some(mut inner) = self.0.take().and_then(Rc::into_inner) {
            self.0 = inner.0.take();
        }
    }
}

autumn::grammar! {
    grammar modules for str {
        pub state names: SymbolTable<&str, ()>;

        token name -> &str = $(['0'..='9']+);
        pub rule declaration = name:name ";\n" do { names.insert(name, ()); };

        rule module = "{" scoped(names, do { names.clear() } declaration*) "}";
        pub rule file = (declaration / module)*;

        pub rule recovering = recover(declaration, [^ '\n']* "\n")*;
    }
}

/// Lines of ten bytes.
fn declarations(count: usize) -> String {
    (0..count).map(|n| format!("{n:08};\n")).collect()
}

/// Goes on after each line's error, as a reader of records does, and asks where it was.
fn pass_over_lines(text: &str) {
    let mut parser = modules::Parser::new(text);
    parser.options.prefix = true;
    for (index, (end, _)) in text.match_indices('\n').enumerate() {
        assert_eq!(parser.declaration().unwrap_err().line(), index + 1);
        parser.position = end + 1;
    }
}

/// The time of the second text as a multiple of the first one's, and the peak memory of each.
fn costs(settings: &Settings, texts: &[String; 2], work: impl Fn(&str)) -> (f64, [f64; 2]) {
    let contenders = texts.each_ref().map(|text| Contender::new("", || work(text)));
    let time = race(settings, contenders.into()).ratio(1, 0);
    (time, texts.each_ref().map(|text| heap::peak(|| work(text))))
}

fn growth(settings: &Settings) {
    let sizes = [settings.items, 10 * settings.items];
    println!("\n| {} items against {} | Time | Peak memory |\n|---|---|---|", sizes[1], sizes[0]);
    let row = |name: &str, input: fn(usize) -> String, work: fn(&str)| {
        let (time, [small, large]) = costs(settings, &sizes.map(input), work);
        // Work that allocates nothing has not grown.
        println!("| {name} | {time:.1} | {:.1} |", large.max(1.0) / small.max(1.0));
    };
    let path = |steps| format!("y{}", ".x".repeat(steps));
    row("A seed that pushes on a `MonotonicStack`", path, |it| seeds::pushing(it).unwrap());
    row("A seed that inserts in a `SymbolTable`", path, |it| seeds::inserting(it).unwrap());
    row("A seed that pushes, through `longest`", path, |it| seeds::longest_pushing(it).unwrap());
    row("A seed that builds a tree of `Rc`, through `longest`", path, |it| {
        assert!(seeds::longest_tree(it).unwrap().0.is_some());
    });
    row("Errors from one `Parser`", |lines| "1?\n".repeat(lines), pass_over_lines);
    row(
        "Names in a `SymbolTable`, and as many `scoped` calls of `clear`",
        |count| declarations(count) + &"{1;\n}".repeat(count),
        |it| modules::file(it).unwrap(),
    );
}

fn recovery(settings: &Settings) {
    const ERRORS: usize = 50;
    let clean = declarations(ERRORS * settings.items);
    let mut broken = clean.clone();
    for start in (0..clean.len()).step_by(clean.len() / ERRORS) {
        broken.replace_range(start..=start, "?");
    }
    let megabytes = clean.len() as f64 / 1e6;
    let (time, [without, with]) = costs(&settings.slow(), &[clean, broken], |text| {
        let mut parser = modules::Parser::new(text);
        parser.options.recover = true;
        parser.recovering().unwrap();
        assert_eq!(parser.errors.len(), if text.starts_with('?') { ERRORS } else { 0 });
    });
    println!(
        "\n{ERRORS} recovered errors in {megabytes:.1} MB take {time:.1} times the time of clean \
         input, and {:.2} times its peak memory: {:.1} MB against {:.1} MB.",
        with / without,
        with / 1e6,
        without / 1e6
    );
}

pub fn run(settings: &Settings) {
    nesting(settings);
    long_sums(settings);
    recovery(settings);
    growth(settings);
}

fn nesting(settings: &Settings) {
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
}

fn long_sums(settings: &Settings) {
    let text = format!("1{}", "+1".repeat(999_999));
    let contenders = vec![
        Contender::new("precedence", || sums::operators(&text).unwrap()),
        Contender::new("direct left recursion", || sums::direct(&text).unwrap()),
        Contender::new("indirect left recursion", || sums::indirect(&text).unwrap()),
    ];
    race(settings, contenders).print_speeds("A sum of 1,000,000 terms", text.len());
}
