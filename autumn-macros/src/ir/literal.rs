//! Literals, and the cases that their letters may have.

use crate::syntax::Input;

#[derive(Clone, PartialEq)]
pub(crate) struct Literal {
    pub bytes: Vec<u8>,
    pub any_case: bool,
    /// The cases of each character, if more than ASCII letters have any. Their lengths may differ.
    pub wide_cases: Option<Vec<Vec<char>>>,
    /// It may end in a character of `word`, and then must not be followed by one.
    pub whole_word: bool,
}

/// What Unicode's simple case folding makes of a character.
fn folded(character: char) -> char {
    fn only(mut all: impl Iterator<Item = char>) -> Option<char> {
        all.next().filter(|_| all.next().is_none())
    }
    // The dotless i has the capital of the dotted one, but is another letter.
    let upper = only(character.to_uppercase()).filter(|_| character != 'ı').unwrap_or(character);
    only(upper.to_lowercase()).unwrap_or(character)
}

fn cases(character: char) -> Vec<char> {
    let mut all = vec![character, character.to_ascii_lowercase(), character.to_ascii_uppercase()];
    if !character.is_ascii() {
        // A letter with a third case, as sigma has, has it below U+2200.
        let others =
            ('A'..'\u{2200}').chain(character.to_uppercase()).chain(character.to_lowercase());
        let wanted = folded(character);
        all.extend(others.filter(|&other| folded(other) == wanted));
    }
    all.sort_unstable();
    all.dedup();
    all
}

impl Literal {
    /// Only a literal that is written as text has letters beyond ASCII.
    pub fn new(bytes: &[u8], is_text: bool, any_case: bool) -> Literal {
        let wide_cases = (any_case && is_text && !bytes.is_ascii())
            .then(|| String::from_utf8_lossy(bytes).chars().map(cases).collect::<Vec<_>>())
            .filter(|all| all.iter().any(|it| it.len() > 1 && !it.iter().all(char::is_ascii)));
        Literal { bytes: bytes.to_vec(), any_case, wide_cases, whole_word: false }
    }

    /// What each element of a match may be, with a byte as the character of its number. It is not
    /// known if the cases of a letter are bytes.
    pub fn elements(&self, input: &Input) -> Option<Vec<Vec<char>>> {
        let element = |it: char| if self.any_case && it.is_ascii() { cases(it) } else { vec![it] };
        match (input, &self.wide_cases) {
            (Input::Text, Some(cases)) => Some(cases.clone()),
            (Input::Text, None) => {
                Some(String::from_utf8_lossy(&self.bytes).chars().map(element).collect())
            }
            (_, Some(_)) => None,
            (_, None) => Some(self.bytes.iter().map(|&byte| element(byte.into())).collect()),
        }
    }

    /// The elements that a match can end in.
    pub fn endings(&self, input: &Input) -> Vec<char> {
        match self.elements(input) {
            Some(mut elements) => elements.pop().unwrap_or_default(),
            None => {
                let last = self.wide_cases.iter().flat_map(|all| all.last()).flatten();
                last.filter_map(|it| it.to_string().bytes().last().map(char::from)).collect()
            }
        }
    }
}
