//! Makes a grammar from a seed. It is built so that no compile-time check refuses it.
//!
//! Chance alone seldom meets the conditions of an optimization. So the seed also picks a *shape* for
//! the entry rule and a *motif* for one of its alternatives, and chance fills in their parts.

mod expressions;
mod motifs;
mod rules;
mod shapes;
mod skips;

use crate::model::{Grammar, Input, Rule, Store, Type};
use crate::random::Random;
use motifs::{MOTIFS, Motif};
use shapes::{SHAPES, Shape};

/// Seeds take these, the shapes and the motifs in turn. The three lengths have no common factor, so
/// that every combination comes up.
const INPUTS: [Input; 5] = [Input::Text, Input::Bytes, Input::Text, Input::Tokens, Input::Text];

/// The main rules come first, and may call each other anywhere. Then come the wrapper, which may
/// take a parser, and the leaf, a token. Those two consume something, and start with a main rule
/// only through an argument. Shapes and motifs add rules of their own, which nothing else calls.
struct Generator {
    random: Random,
    input: Input,
    shape: Shape,
    motif: Motif,
    stores: Vec<Store>,
    /// The state that base cases read, and that is most often written.
    probed: Store,
    /// Without any, only a slice makes the first pass keep track of skipped text.
    has_builders: bool,
    rules: Vec<Rule>,
    mains: usize,
    /// Which main rules may match nothing.
    nullable: Vec<bool>,
    current: usize,
    tags: usize,
}

/// Where an expression goes.
#[derive(Clone, Copy)]
struct Place {
    /// How much deeper it may nest.
    depth: usize,
    /// Nothing need have been consumed before it.
    at_start: bool,
}

impl Place {
    const FLAT_START: Place = Place { depth: 0, at_start: true };
    const FLAT_LATER: Place = Place { depth: 0, at_start: false };
}

fn in_turn<T: Copy>(all: &[T], seed: u64) -> T {
    all[(seed % all.len() as u64) as usize]
}

pub fn grammar(seed: u64) -> Grammar {
    let mut generator = Generator::new(seed);
    for index in 0..generator.mains + 2 {
        generator.current = index;
        generator.fill_rule();
    }
    let skip = generator.skip();
    let Generator { mut random, input, stores, mut rules, tags, .. } = generator;
    rules[tags % 3].is_unskipped = tags % 4 == 0;
    Grammar { input, stores, rules, skip, has_words: input != Input::Tokens && random.one_in(5) }
}

impl Generator {
    fn new(seed: u64) -> Generator {
        let mut random = Random(seed.wrapping_mul(0xD1B5_4A32_D192_ED03));
        let (shape, motif) = (in_turn(&SHAPES, seed), in_turn(&MOTIFS, seed));

        // Few states, so that writes and reads meet. The first is the grammar's own.
        let mut stores = vec![random.pick(motif.stores()), random.pick(&Store::OWN)];
        stores.dedup();
        if motif == Motif::Guest || random.one_in(5) {
            stores.extend(Store::OF_GUEST);
        }
        let probed = if random.one_in(3) { random.pick(&stores) } else { stores[0] };

        let is_free = shape == Shape::Free;
        let mains = 1 + random.below(if is_free { 3 } else { 2 });
        let mut generator = Generator {
            input: in_turn(&INPUTS, seed),
            has_builders: !random.one_in(3),
            nullable: (0..mains).map(|it| (is_free || it > 0) && random.one_in(6)).collect(),
            rules: Vec::new(),
            current: 0,
            tags: 0,
            random,
            shape,
            motif,
            stores,
            probed,
            mains,
        };
        generator.rules = (0..mains + 2).map(|index| generator.signature(index)).collect();
        generator
    }

    fn wrapper(&self) -> usize {
        self.mains
    }

    fn leaf(&self) -> usize {
        self.mains + 1
    }

    fn has_guest(&self) -> bool {
        self.stores.contains(&Store::GuestCount)
    }

    fn signature(&mut self, index: usize) -> Rule {
        let takes_parser = index == self.wrapper()
            && (self.shape == Shape::ThroughArgument || self.random.one_in(2));
        let kinds = [Type::Value, Type::Nothing, Type::Generic, Type::Generic];
        let parser = takes_parser.then(|| self.random.pick(&kinds));
        let output = match parser {
            Some(Type::Generic) if self.random.one_in(2) => Type::Generic,
            _ if self.random.one_in(if index == 0 { 12 } else { 4 }) => Type::Nothing,
            _ => Type::Value,
        };
        Rule {
            is_token: index == self.leaf() || (index > 0 && self.random.one_in(10)),
            is_labelled: self.random.one_in(5),
            is_memoized: self.random.one_in(3),
            takes_number: index > 0 && self.random.one_in(6),
            parser,
            output,
            ..Rule::default()
        }
    }
}
