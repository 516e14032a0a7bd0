//! The tree of a draft, as it shows in the document's own text.

use alloc::{sync::Arc, vec::Vec};
use core::ops::Range;

use crate::runtime::syntax::entry::{Entry, Role, Tag, ending_by, outermost};
use crate::runtime::syntax::log::Log;
use crate::runtime::syntax::names::Name;
use crate::runtime::syntax::run::{Placed, Run, covering};
use crate::splices::Splices;

/// The kinds that the root can have.
#[doc(hidden)]
pub struct Roots {
    pub rule: &'static str,
    /// Those that the rule's alternatives end in.
    pub builders: &'static [&'static str],
    pub default: &'static str,
}

pub(super) struct Tree {
    /// All that is below the root. It is shorter than the draft if the parse gave up.
    pub run: Run,
    pub root: &'static str,
    pub splices: Arc<Splices>,
    pub names: Arc<Vec<Arc<Name>>>,
    /// The length of the document's text.
    pub len: usize,
}

/// An entry at its place in the draft, with what lies inside it.
#[derive(Clone, Copy)]
pub(super) struct Item<'tree> {
    pub entry: Entry,
    inside: &'tree [Entry],
    runs: &'tree [Placed],
    /// Where the positions of those count from.
    offset: u32,
}

/// A node or a leaf of the document's text.
#[derive(Clone)]
pub(super) struct Part<'tree> {
    pub item: Item<'tree>,
    pub span: Range<usize>,
    /// The text that a repair made up, if it is that.
    pub made_up: Option<&'tree str>,
}

impl<'tree> Item<'tree> {
    fn leaf(entry: Entry) -> Self {
        Item { entry, inside: &[], runs: &[], offset: 0 }
    }

    pub fn is_run(&self) -> bool {
        self.entry.tag == Tag::RUN
    }

    pub fn is_same_run(&self, other: &Item) -> bool {
        self.is_run() && core::ptr::eq(self.inside, other.inside)
    }

    /// The items right inside it, last first. Runs are among them.
    pub fn items(self) -> impl Iterator<Item = Item<'tree>> {
        let Item { entry: outer, inside, runs, offset } = self;
        outermost(inside).map(move |index| {
            let own = inside[index];
            let role = if self.is_run() { outer.role.over(own.role) } else { own.role };
            let entry = Entry { role, ..own.moved(offset) };
            match covering(runs, own.start).filter(|_| own.tag == Tag::RUN) {
                Some(Placed { start, run }) => {
                    Item { entry, inside: run.split()[1], runs: &run.inner, offset: offset + start }
                }
                None => {
                    let first = ending_by(&inside[..index], own.start);
                    Item { entry, inside: &inside[first..index], runs, offset }
                }
            }
        })
    }
}

impl Part<'_> {
    pub fn is(&self, other: &Part) -> bool {
        let key = |it: &Part| {
            let Item { entry, inside, .. } = it.item;
            (it.span.clone(), entry.start, entry.tag, inside.len(), it.made_up.is_some())
        };
        key(self) == key(other)
    }
}

impl Tree {
    /// `parsed` is how much of the draft the log covers. A node that is all of it becomes the
    /// root, if `roots` has its name.
    pub fn new(
        log: Log,
        (parsed, len): (usize, usize),
        roots: &Roots,
        splices: Arc<Splices>,
        names: Arc<Vec<Arc<Name>>>,
    ) -> Tree {
        let mut run = log.finish(parsed as u32);
        let mut entries = Vec::from(core::mem::take(&mut run.entries));
        let mut lift = |candidates: &[&'static str]| {
            let index = only_node(&entries, run.len)?;
            let name = names[entries[index].tag.name()].written;
            candidates.contains(&name).then(|| entries.remove(index)).map(|_| name)
        };
        lift(&[roots.rule]);
        let root = lift(roots.builders).unwrap_or(roots.default);
        run.entries = entries.into();
        Tree { run, root, splices, names, len }
    }

    pub fn root(&self) -> Part<'_> {
        let Run { entries, inner, len, .. } = &self.run;
        let entry = Entry::new(0, *len, Tag::node(Tag::TEXT.name() as u16));
        let item = Item { entry, inside: entries, runs: inner, offset: 0 };
        Part { item, span: 0..self.len, made_up: None }
    }

    /// Where the text starts that was not parsed; its length if there is none.
    pub fn unparsed(&self) -> usize {
        self.splices.original_start(self.run.len as usize).min(self.len)
    }

    /// The children of a node. Of those away from `window` in the draft, some may be left as runs.
    pub fn children<'tree>(
        &'tree self,
        node: &Part<'tree>,
        is_root: bool,
        window: Range<usize>,
    ) -> Vec<Part<'tree>> {
        let mut parts = Vec::new();
        if node.item.entry.tag.is_leaf() {
            return parts;
        }
        let Entry { start, end, .. } = node.item.entry;
        let (mut pending, mut position): (Vec<_>, _) = (node.item.items().collect(), start);
        let add = |parts: &mut Vec<_>, item: Item<'tree>| {
            if is_root || item.entry.start > start {
                self.add_removal(parts, item.entry.start as usize);
            }
            self.add(parts, item);
        };
        while let Some(item) = pending.pop() {
            let entry = item.entry;
            if item.is_run()
                && window.start <= entry.end as usize
                && entry.start as usize <= window.end
            {
                pending.extend(item.items());
                continue;
            }
            if position < entry.start {
                add(&mut parts, Item::leaf(Entry::new(position, entry.start, Tag::TEXT)));
            }
            add(&mut parts, item);
            position = entry.end;
        }
        if position < end {
            add(&mut parts, Item::leaf(Entry::new(position, end, Tag::TEXT)));
        }
        if is_root {
            let covered = parts.last().map_or(0, |it| it.span.end);
            parts.extend((covered < self.len).then(|| error(covered..self.len)));
        }
        parts
    }

    fn add_removal(&self, parts: &mut Vec<Part>, position: usize) {
        let splices = self.splices.within(position..position + 1).iter();
        let here = splices.filter(|it| it.start == position && !it.removed.is_empty());
        parts.extend(here.map(|it| error(it.removed.clone())));
    }

    /// Adds an item, or the pieces of a leaf that repairs have cut.
    fn add<'tree>(&'tree self, parts: &mut Vec<Part<'tree>>, item: Item<'tree>) {
        let (mut start, end) = (item.entry.start as usize, item.entry.end as usize);
        let own = |span| Part { item, span: self.splices.original_span(span), made_up: None };
        let cuts = if item.entry.tag.is_leaf() { self.splices.within(start..end) } else { &[] };
        for splice in cuts {
            parts.extend((start < splice.start).then(|| own(start..splice.start)));
            if splice.start > item.entry.start as usize && !splice.removed.is_empty() {
                parts.push(error(splice.removed.clone()));
            }
            let from = start.max(splice.start);
            start = end.min(splice.end()).max(from);
            let made_up = &splice.inserted[from - splice.start..start - splice.start];
            if !made_up.is_empty() && item.entry.tag != Tag::WHITESPACE {
                let span = splice.removed.end..splice.removed.end;
                parts.push(Part { item, span, made_up: Some(made_up) });
            }
        }
        parts.extend((start < end).then(|| own(start..end)));
    }
}

fn error<'tree>(span: Range<usize>) -> Part<'tree> {
    let item = Item::leaf(Entry { role: Role::UNBOUND, ..Entry::new(0, 0, Tag::ERROR) });
    Part { item, span, made_up: None }
}

/// The index of a node beside which there is only skipped text.
fn only_node(entries: &[Entry], len: u32) -> Option<usize> {
    let (mut node, mut start) = (None, len);
    for index in outermost(entries) {
        let entry = entries[index];
        let is_second = !entry.is_trivia() && node.replace(index).is_some();
        if is_second || entry.end != core::mem::replace(&mut start, entry.start) {
            return None;
        }
    }
    node.filter(|&it| start == 0 && !entries[it].tag.is_leaf() && entries[it].tag != Tag::RUN)
}
