//! The laws of documents, for the tests of any grammar.

use std::fmt::Write;
use std::ops::Range;

use autumn::ErrorKind;
use autumn::document::Editable;

use super::random::Random;

/// All that can be seen of a document.
pub fn picture(document: &impl Editable) -> String {
    let (mut picture, mut nodes) = (String::new(), document.root().descendants());
    while let Some(node) = nodes.next() {
        let flags = [node.is_trivia(), node.is_error(), node.is_missing()].map(u8::from);
        writeln!(picture, "{} {node:?} {:?} {flags:?}", nodes.depth(), node.field_name()).unwrap();
    }
    for error in document.errors() {
        let (span, labels, fix) = (error.span(), error.labels(), error.fix());
        writeln!(picture, "{error} {span:?} {:?} {labels:?} {fix:?}", error.expected()).unwrap();
    }
    picture
}

/// The text with all its fixes, if each error has one.
pub fn repaired(document: &impl Editable) -> Option<String> {
    let fixes = document.errors().iter().map(|it| it.fix()).collect::<Option<Vec<_>>>()?;
    let mut changes: Vec<_> = fixes.iter().flat_map(|it| it.changes()).collect();
    changes.sort_by_key(|it| (it.span.start, it.span.end));
    let mut text = document.text().to_owned();
    changes.iter().rev().for_each(|it| text.replace_range(it.span.range(), &it.text));
    Some(text)
}

/// The leaves spell the text, and the children of each node spell it.
pub fn assert_lossless(document: &impl Editable) {
    let (text, mut offset) = (document.text(), 0);
    assert_eq!(document.root().span().range(), 0..text.len());
    for (index, node) in document.root().descendants().enumerate() {
        let span = node.span();
        assert_eq!(span.start, offset, "{node:?} in {text:?}");
        if node.is_leaf() {
            assert_eq!(span.start == span.end, node.is_missing(), "{node:?} in {text:?}");
            offset = span.end;
            if index % 7 == 0 && !node.is_missing() {
                assert_eq!(document.at(span.start).as_ref(), Some(&node), "in {text:?}");
            }
        } else if let Some(last) = node.children().next_back() {
            assert_eq!(last.span().end, span.end, "{node:?} in {text:?}");
            let edges = [node.children().next().unwrap(), last];
            let is_valid = document.errors().is_empty();
            assert!(
                index == 0 || !is_valid || !edges.iter().any(|it| it.is_trivia()),
                "{node:?} in {text:?}"
            );
        }
    }
    assert_eq!(offset, text.len(), "in {text:?}");
}

/// The laws that hold of one text. `parses` is the plain rule.
pub fn assert_sound(document: &impl Editable, parses: &dyn Fn(&str) -> bool) {
    let (text, errors) = (document.text(), document.errors());
    assert_lossless(document);
    assert_eq!(errors.is_empty(), parses(text), "{errors:?} in {text:?}");
    assert!(errors.is_sorted_by_key(|it| it.offset()));
    let is_place =
        |it: &autumn::ParseError| it.kind() == ErrorKind::Message || text.get(it.span()).is_some();
    assert!(errors.iter().all(is_place), "{errors:?} in {text:?}");
    if let Some(repaired) = repaired(document) {
        assert!(parses(&repaired), "{text:?} was repaired as {repaired:?}");
    }
}

/// The leaves that lie wholly outside a range, with positions from the nearer end of the text.
fn leaves_outside(document: &impl Editable, (before, after): (usize, usize)) -> Vec<String> {
    let len = document.text().len();
    let leaves = document.root().descendants().filter(|it| it.is_leaf() && !it.is_missing());
    let placed = leaves.filter_map(|leaf| match leaf.span() {
        span if span.end < before => Some(format!("{} {}", leaf.name(), span.end)),
        span if len - span.start < after => Some(format!("{} -{}", leaf.name(), len - span.start)),
        _ => None,
    });
    placed.collect()
}

/// Makes an edit, after which the document has to be as a fresh one.
pub fn assert_edit_is_fresh<D: Editable>(
    document: &mut D,
    (range, new): (Range<usize>, &str),
    open: &dyn Fn(&str) -> D,
) {
    let old = document.text().to_owned();
    let changed = document.edit(range.clone(), new).unwrap();
    let (edited, fresh) = (picture(document), picture(&open(document.text())));
    if edited != fresh {
        let difference = edited.lines().zip(fresh.lines()).find(|(a, b)| a != b);
        let fixes =
            |it: &str| Vec::from_iter(it.lines().filter(|it| it.contains(": ")).map(String::from));
        let (edited, fresh) = (fixes(&edited), fixes(&fresh));
        panic!("{difference:?} after {range:?} became {new:?} in {old:?}\n{edited:#?}\n{fresh:#?}");
    }
    assert!(changed.start <= range.start && range.start + new.len() <= changed.end);
    if range.start % 4 == 0 {
        let outside = (changed.start, document.text().len() - changed.end);
        let (now, then) = (leaves_outside(document, outside), leaves_outside(&open(&old), outside));
        assert!(
            now == then,
            "more than {changed:?} changed as {range:?} became {new:?} in {old:?}"
        );
    }
}

/// Edits a text at random, and most often takes a mistake back soon. `EDITS` and `SEED` in the
/// environment make for a longer run, or another.
pub fn assert_laws<D: Editable>(
    text: &str,
    (edits, pieces): (usize, &[&str]),
    open: &dyn Fn(&str) -> D,
    parses: &dyn Fn(&str) -> bool,
    also: &dyn Fn(&D),
) {
    let setting = |name| std::env::var(name).ok().map(|it| it.parse::<usize>().unwrap());
    let mut random = Random(setting("SEED").unwrap_or(1) as u64);
    let (mut document, mut undo) = (open(text), Vec::<(Range<usize>, String)>::new());
    for _ in 0..setting("EDITS").unwrap_or(edits) {
        let is_far_off =
            undo.len() >= 3 || document.text().len().abs_diff(text.len()) > text.len() / 2 + 40;
        let (range, new) = match undo.pop_if(|_| is_far_off || random.below(3) > 0) {
            Some(edit) => edit,
            None if is_far_off => (0..document.text().len(), text.into()),
            None => {
                let (range, new) = random.edit(document.text(), pieces);
                undo.push((
                    range.start..range.start + new.len(),
                    document.text()[range.clone()].into(),
                ));
                (range, new)
            }
        };
        assert_edit_is_fresh(&mut document, (range, &new), open);
        assert_sound(&document, parses);
        also(&document);
        if document.errors().is_empty() {
            undo.clear();
        }
    }
}

/// At each literal of a valid text, that literal is among the completions, which change nothing.
pub fn assert_completes_literals(document: &impl Editable) -> usize {
    use autumn::document::Kind;

    let before = picture(document);
    let is_literal = |text: &str, kind: Option<&str>| kind == Some(text) && !text.trim().is_empty();
    let literals =
        document.root().descendants().filter(|it| is_literal(it.text(), it.kind().literal()));
    let mut count = 0;
    for leaf in literals {
        let offered = document.completions(leaf.span().start);
        let is_among = offered.iter().any(|it| it.text == leaf.text());
        assert!(
            is_among,
            "{leaf:?} is not among {:?}",
            Vec::from_iter(offered.iter().map(|it| &it.text))
        );
        count += 1;
    }
    assert_eq!(picture(document), before);
    count
}

/// Each text has so many errors, and is repaired as given.
pub fn assert_repairs<D: Editable + From<String>>(cases: &[(&str, usize, &str)]) {
    let wrong = cases.iter().filter_map(|&(text, errors, expected)| {
        let document = D::from(text.to_owned());
        let outcome = (document.errors().len(), repaired(&document));
        (outcome != (errors, Some(expected.into()))).then_some((text, outcome))
    });
    assert_eq!(Vec::from_iter(wrong), []);
}

/// What is offered at the `|` of a text.
pub fn completions<D: Editable + From<String>>(marked: &str) -> Vec<String> {
    let all = D::from(marked.replace('|', "")).completions(marked.find('|').unwrap());
    all.into_iter().map(|it| it.text).collect()
}

/// In a long text, a letter ahead of the first `mark` costs next to nothing.
pub fn assert_reuses<D: Editable + From<String>>(text: String, mark: &str) {
    let (at, mut document) = (text.find(mark).unwrap(), D::from(text));
    document.edit(at..at, "q").unwrap();
    assert!(document.errors().is_empty(), "{:?}", document.errors());
    assert!(document.profile().parsed < document.text().len() / 20, "{}", document.profile());
}
