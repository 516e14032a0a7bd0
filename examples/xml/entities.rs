//! The rules for references to entities, which are checked without expanding any.

use std::collections::HashMap;
use std::rc::Rc;

use autumn::{CopyState, State, SymbolTable};

use super::{Definition, Node, xml};

/// As in expat, a document may always expand to this many bytes, and beyond that by this factor.
const FREE_EXPANSION: usize = 8 << 20;
const LARGEST_FACTOR: usize = 100;

/// Where a reference is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Place {
    Content,
    Attribute,
}

type Reference = (String, Place);

/// What comes of using an entity in one place: the references in its text, or what is wrong.
type Outcome = Result<Vec<Reference>, String>;

struct Entity {
    length: usize,
    in_content: Outcome,
    in_attribute: Outcome,
}

impl Entity {
    fn new(definition: &Definition) -> Self {
        let refused = |why: &str| Err(why.to_owned());
        let (length, in_content, in_attribute) = match definition {
            Definition::Internal(text) => (text.len(), as_content(text), as_attribute(text)),
            Definition::External(_) => {
                (0, Ok(Vec::new()), refused("is external, so it cannot be in an attribute"))
            }
            Definition::Unparsed { .. } => {
                let outcome = refused("is unparsed data, so it cannot be referred to");
                (0, outcome.clone(), outcome)
            }
        };
        Entity { length, in_content, in_attribute }
    }
}

fn as_content(text: &str) -> Outcome {
    let mut pending = xml::replacement_content(text)
        .map_err(|error| format!("is not well-formed content: {}", error.message()))?;
    let mut references = Vec::new();
    while let Some(node) = pending.pop() {
        match node {
            Node::Reference(name) => references.push((name.to_owned(), Place::Content)),
            Node::Element(element) => {
                references.extend(element.attributes.iter().flat_map(|it| references_in(it.value)));
                pending.extend(element.children);
            }
            _ => {}
        }
    }
    Ok(references)
}

fn as_attribute(text: &str) -> Outcome {
    match xml::replacement_value(text) {
        Ok(()) => Ok(references_in(text).collect()),
        Err(_) if text.contains('<') => Err("puts a `<` in an attribute".to_owned()),
        Err(error) => Err(format!("is not well-formed in an attribute: {}", error.message())),
    }
}

/// `value` is a well-formed attribute value.
fn references_in(value: &str) -> impl Iterator<Item = Reference> {
    let names = value.split('&').skip(1).filter_map(|rest| Some(rest.split_once(';')?.0));
    names
        .filter(|name| {
            !name.starts_with('#') && !["lt", "gt", "amp", "apos", "quot"].contains(name)
        })
        .map(|name| (name.to_owned(), Place::Attribute))
}

/// What the document type says of general entities.
#[derive(Default, State)]
pub struct Entities<'a> {
    declared: SymbolTable<&'a str, Rc<Entity>>,
    pub is_standalone: CopyState<bool>,
    /// An external subset or a parameter entity, which could declare any entity.
    pub has_unread_markup: CopyState<bool>,
    pub ignores_declarations: CopyState<bool>,
}

impl<'a> Entities<'a> {
    /// The first declaration of a name holds.
    pub fn declare(&mut self, name: &'a str, definition: &Definition) {
        if !self.ignores_declarations.get() && !self.declared.contains_key(name) {
            self.declared.insert(name, Rc::new(Entity::new(definition)));
        }
    }

    /// Notes a reference to a parameter entity.
    pub fn pass_over_markup(&mut self) {
        self.has_unread_markup.set(true);
        self.ignores_declarations.set(!self.is_standalone.get());
    }

    /// Checks a reference that ends at the offset `read`, and adds its size to `expanded`.
    ///
    /// The limit on that sum also bounds the work of all checks together.
    pub fn check(
        &self,
        name: &str,
        place: Place,
        expanded: usize,
        read: usize,
    ) -> Result<usize, String> {
        let expanded = expanded.saturating_add(self.expanded_size(name, place)?);
        if expanded.saturating_add(read) > FREE_EXPANSION.max(read.saturating_mul(LARGEST_FACTOR)) {
            return Err(format!(
                "with `&{name};`, entities make the document over {LARGEST_FACTOR} times as long"
            ));
        }
        Ok(expanded)
    }

    /// Visits each entity once, and by a loop, since a chain of them can be of any length.
    fn expanded_size(&self, name: &str, place: Place) -> Result<usize, String> {
        // `None` while the entity is being visited.
        let mut sizes: HashMap<(&str, Place), Option<usize>> = HashMap::new();
        let mut pending = vec![((name, place), false)];
        while let Some((key, is_leaving)) = pending.pop() {
            let (length, references) = self.look_up(key)?;
            let references = references.iter().map(|(name, place)| (name.as_str(), *place));
            match sizes.get(&key) {
                None => {
                    sizes.insert(key, None);
                    pending.push((key, true));
                    pending.extend(references.map(|inner| (inner, false)));
                }
                Some(None) if is_leaving => {
                    let inner_sizes = references.filter_map(|inner| sizes[&inner]);
                    sizes.insert(key, Some(inner_sizes.fold(length, usize::saturating_add)));
                }
                Some(None) => return Err(format!("the entity `{}` refers to itself", key.0)),
                Some(Some(_)) => {}
            }
        }
        Ok(sizes[&(name, place)].unwrap_or_default())
    }

    /// The length of an entity's own text, and the references in it.
    fn look_up(&self, (name, place): (&str, Place)) -> Result<(usize, &[Reference]), String> {
        let Some(entity) = self.declared.get(name) else {
            let may_be_elsewhere = self.has_unread_markup.get() && !self.is_standalone.get();
            return may_be_elsewhere
                .then(Default::default)
                .ok_or_else(|| format!("the entity `{name}` is not declared"));
        };
        let outcome = match place {
            Place::Content => &entity.in_content,
            Place::Attribute => &entity.in_attribute,
        };
        match outcome {
            Ok(references) => Ok((entity.length, references)),
            Err(fault) => Err(format!("the entity `{name}` {fault}")),
        }
    }
}
