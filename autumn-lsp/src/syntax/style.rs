//! What each kind is to an editor: as the builder was told, or else as guessed.

use autumn_core::document::{Kind, Node};

use super::guesses;
use super::roles::{Colour, Symbol};

/// No more nodes are searched for a name, or a deep tree of symbols would take quadratic time.
const MOST_SEARCHED: usize = 256;

type ColourRule<'a, K> = dyn Fn(&Node<K>) -> Option<Colour> + 'a;
type SymbolRule<'a, K> = dyn for<'doc> Fn(&Node<'doc, K>) -> Option<(Symbol, Node<'doc, K>)> + 'a;

#[derive(Clone, Copy)]
enum Setting<T> {
    Told(Option<T>),
    Guessed(Option<T>),
}

struct KindStyle<'a> {
    literal: Option<&'static str>,
    /// A guess is for leaves.
    colour: Setting<Colour>,
    guess_for_nodes: Option<Colour>,
    field_colours: Vec<(&'a str, Colour)>,
    symbol: Setting<Symbol>,
}

pub(crate) struct Style<'a, K> {
    /// By the index of the kind.
    kinds: Vec<KindStyle<'a>>,
    pub colour_rule: Option<Box<ColourRule<'a, K>>>,
    pub symbol_rule: Option<Box<SymbolRule<'a, K>>>,
}

/// What is decided for a node or a leaf, and for all below it that does not decide otherwise.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Paint {
    Plain,
    In(Colour),
}

impl<'a, K: Kind> Style<'a, K> {
    pub fn guessed() -> Self {
        let guess = |kind: &K| {
            let literal = kind.literal();
            let by_name = || guesses::token_colour(kind.name());
            KindStyle {
                literal,
                colour: Setting::Guessed(literal.map_or_else(by_name, guesses::literal_colour)),
                guess_for_nodes: guesses::node_colour(kind.name()),
                field_colours: Vec::new(),
                symbol: Setting::Guessed(guesses::symbol(kind.name())),
            }
        };
        Style { kinds: K::ALL.iter().map(guess).collect(), colour_rule: None, symbol_rule: None }
    }

    pub fn set_colour(&mut self, kind: K, colour: Option<Colour>) {
        self.kinds[kind.index()].colour = Setting::Told(colour);
    }

    pub fn set_field_colour(&mut self, kind: K, field: &'a str, colour: Colour) {
        self.kinds[kind.index()].field_colours.push((field, colour));
    }

    pub fn set_symbol(&mut self, kind: K, symbol: Option<Symbol>) {
        self.kinds[kind.index()].symbol = Setting::Told(symbol);
    }

    fn of(&self, node: &Node<K>) -> &KindStyle<'a> {
        &self.kinds[node.kind().index()]
    }

    pub(super) fn is_keyword(&self, text: &str) -> bool {
        self.kinds.iter().any(|it| it.literal == Some(text)) && text.contains(char::is_alphabetic)
    }

    /// What a node declares, and its name if it has one.
    pub(super) fn symbol<'doc>(
        &self,
        node: &Node<'doc, K>,
    ) -> Option<(Symbol, Option<Node<'doc, K>>)> {
        if let Some((symbol, name)) = self.symbol_rule.as_ref().and_then(|rule| rule(node)) {
            return Some((symbol, Some(name)));
        }
        let is_name = |it: &Node<K>| {
            let is_token = it.is_leaf() && !it.is_trivia() && !it.is_error();
            is_token && self.of(it).literal.is_none() && it.text().contains(char::is_alphanumeric)
        };
        let first_name = || node.descendants().take(MOST_SEARCHED).find(is_name);
        match self.of(node).symbol {
            Setting::Told(symbol) => Some((symbol?, node.field("name").or_else(first_name))),
            Setting::Guessed(symbol) => Some((symbol?, Some(node.field("name")?))),
        }
    }

    /// `declared` is what the node is the name of.
    pub(super) fn paint(
        &self,
        node: &Node<K>,
        parent: Option<K>,
        declared: Option<Symbol>,
    ) -> Option<Paint> {
        let by_field = || {
            let (colours, name) = (&self.kinds[parent?.index()].field_colours, node.field_name()?);
            // A binding also holds the commas of its list, and the comments.
            let is_mark = |text: &str| !text.contains(char::is_alphanumeric);
            let is_item = || !node.is_trivia() && !self.of(node).literal.is_some_and(is_mark);
            colours.iter().rfind(|it| it.0 == name && is_item()).map(|it| it.1)
        };
        let by_rule = self.colour_rule.as_ref().and_then(|rule| rule(node));
        if let Some(colour) = by_rule.or_else(by_field).or(declared.map(Symbol::colour)) {
            return Some(Paint::In(colour));
        }
        let style = self.of(node);
        match style.colour {
            Setting::Told(colour) => Some(colour.map_or(Paint::Plain, Paint::In)),
            _ if node.is_trivia() && node.text().trim().is_empty() => Some(Paint::Plain),
            _ if node.is_trivia() => Some(Paint::In(Colour::Comment)),
            _ if node.is_error() => Some(Paint::Plain),
            _ => style.guess_for_nodes.map(Paint::In),
        }
    }

    /// The colour of a leaf for which nothing is decided.
    pub(super) fn guess(&self, leaf: &Node<K>) -> Option<Colour> {
        match self.of(leaf) {
            KindStyle { colour: Setting::Guessed(Some(colour)), .. } => Some(*colour),
            KindStyle { literal: Some(_), .. } => None,
            // A guest's token has a name, though no kind.
            _ if leaf.name() != leaf.kind().name() => guesses::token_colour(leaf.name()),
            _ if leaf.name() == "Text" => None,
            _ => guesses::text_colour(leaf.text()),
        }
    }
}
