//! How well one mistake in a real file is repaired.

use std::collections::HashSet;
use std::ops::Range;

use autumn::document::{Editable, Kind};
use tree_sitter::Tree;

use crate::Settings;
use crate::languages::Language;
use crate::mistakes::{Mistake, line_of};
use crate::peer::{self, Peer};
use crate::random::Random;

/// Shorter files have little to lose, and longer ones only take time.
const SIZES: Range<usize> = 1000..120_000;

/// The kind and the span of each node that is no leaf, less the root.
type Nodes = Vec<(usize, Range<usize>)>;

fn our_nodes(document: &impl Editable) -> Nodes {
    let nodes = document.root().descendants().skip(1).filter(|it| !it.is_leaf());
    nodes.map(|it| (it.kind().index(), it.span().range())).collect()
}

fn their_nodes(tree: &Tree) -> Nodes {
    let mut nodes = Vec::new();
    peer::walk(tree, |node| {
        nodes.extend((node.child_count() > 0).then(|| (node.kind_id().into(), node.byte_range())));
        true
    });
    nodes.into_iter().skip(1).collect()
}

struct Original<'a> {
    text: &'a str,
    tokens: Vec<Range<usize>>,
    ours: Nodes,
    theirs: Nodes,
}

impl Original<'_> {
    fn loses(&self, mistake: &Mistake, before: &Nodes, after: Nodes) -> bool {
        let (line, after) =
            (line_of(self.text, mistake.range.start), HashSet::<_>::from_iter(after));
        let mut outside = before
            .iter()
            .filter_map(|(kind, span)| Some((*kind, mistake.moved(&line, span.clone())?)));
        outside.any(|it| !after.contains(&it))
    }

    fn show(&self, mistake: &Mistake, document: &impl Editable, is_lost: bool) {
        let line = line_of(self.text, mistake.range.start);
        let number = self.text[..line.start].matches('\n').count() + 1;
        let (before, after) =
            (&self.text[line.start..mistake.range.start], &self.text[mistake.range.end..line.end]);
        let (old, new) = (&self.text[mistake.range.clone()], &mistake.text);
        let before = &before[before.char_indices().nth_back(80).map_or(0, |it| it.0)..];
        println!("{}, nodes lost: {is_lost}", mistake.kind);
        println!("  {number}: {before}«{old:.80}»‹{new:.80}›{after:.80}");
        for error in document.errors().iter().take(3) {
            let changes = error.fix().into_iter().flat_map(|it| it.changes());
            let changes = changes.take(3).map(|it| {
                let from_mistake = it.span.start as isize - mistake.range.start as isize;
                format!(
                    "{from_mistake:+} «{:.40}»‹{:.40}›",
                    &document.text()[it.span.range()],
                    it.text
                )
            });
            println!("  {:.90} {:?}", error.to_string(), Vec::from_iter(changes));
        }
    }
}

pub fn measure<L: Language>(settings: &Settings, files: &[String]) {
    let (mut peer, mut random) = (Peer::new::<L>(), Random(settings.seed));
    let mut originals = Vec::new();
    for text in files.iter().filter(|it| SIZES.contains(&it.len())) {
        let tree = peer.parse(text);
        if peer::errors(&tree) == 0 {
            let (ours, theirs) = (our_nodes(&L::Document::from(text.clone())), their_nodes(&tree));
            originals.push(Original { text, tokens: peer::tokens(&tree), ours, theirs });
        }
    }
    if originals.is_empty() {
        return println!("| No file of {SIZES:?} bytes is valid for both | | | |");
    }
    let (mut made, mut counts) = (0, [0; 5]);
    while made < settings.mistakes {
        let original = &originals[random.below(originals.len())];
        let Some(mistake) = Mistake::random(original.text, &original.tokens, &mut random) else {
            continue;
        };
        let broken = mistake.made_in(original.text);
        if L::parses(&broken) {
            continue;
        }
        let (tree, document) = (peer.parse(&broken), L::Document::from(broken));
        let merits = [
            document.errors().len() == 1,
            peer::errors(&tree) == 1,
            !original.loses(&mistake, &original.ours, our_nodes(&document)),
            !original.loses(&mistake, &original.theirs, their_nodes(&tree)),
            L::has_value(&document),
        ];
        if settings.shows && !(merits[0] && merits[2] && merits[4]) {
            original.show(&mistake, &document, !merits[2]);
        }
        counts.iter_mut().zip(merits).for_each(|(count, holds)| *count += usize::from(holds));
        made += 1;
    }
    let shares = counts.map(|it| format!("{:.1}%", 100.0 * it as f64 / made as f64));
    let title = format!("{made} mistakes in {} files", originals.len());
    println!("| Exactly one error, of {title} | {} | {} | |", shares[0], shares[1]);
    println!("| No node lost outside the line | {} | {} | |", shares[2], shares[3]);
    println!("| Has a value | {} | | |", shares[4]);
}
