//! The builder, which joins a grammar's documents to the protocol.

use std::io::{self, BufRead, BufReader, Write};
use std::{fmt, process};

use autumn_core::document::{Editable, Node};

use crate::protocol::capabilities::Profile;
use crate::protocol::session::{self, Ending};
use crate::stdio;
use crate::syntax::analysis::Styled;
use crate::syntax::roles::{Colour, Symbol};
use crate::syntax::style::Style;

/// Serves a grammar's `Document` to an editor, on standard input and output, and then ends the
/// process. It is short for `Server::<D>::new().serve()`.
///
/// ```no_run
/// autumn::grammar! {
///     grammar lang for str {
///         #[document]
///         pub rule list = "[" list* "]";
///     }
/// }
///
/// fn main() {
///     autumn::lsp::serve::<lang::Document>()
/// }
/// ```
pub fn serve<D: Editable + From<String>>() -> ! {
    Server::<D>::new().serve()
}

type Opener<'a, D> = Box<dyn FnMut(&str, String) -> D + 'a>;

/// A language server that can be told which kinds are symbols, and how kinds are coloured. What it
/// is not told, it guesses from their names.
///
/// ```no_run
/// use autumn::lsp::{Colour, Server, Symbol};
///
/// autumn::grammar! {
///     grammar ini for str {
///         skip = [' ' | '\r' | '\n']*;
///         token word = ['a'..='z']+;
///         token value = [^ '\r' | '\n']+;
///         rule section = "[" word "]" (word "=" value)*;
///         #[document]
///         pub rule file = section*;
///     }
/// }
///
/// fn main() {
///     Server::<ini::Document>::new()
///         .symbol(ini::SyntaxKind::Section, Symbol::Namespace)
///         .colour(ini::SyntaxKind::Value, Colour::String)
///         .serve()
/// }
/// ```
#[must_use = "a server does nothing until it is told to `serve`"]
pub struct Server<'a, D: Editable> {
    open: Opener<'a, D>,
    style: Style<'a, D::Kind>,
    profile: Profile,
}

impl<D: Editable + From<String>> Server<'_, D> {
    /// A server for a grammar without parameters.
    pub fn new() -> Self {
        Server::opening(|_, text| D::from(text))
    }
}

impl<D: Editable + From<String>> Default for Server<'_, D> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a, D: Editable> Server<'a, D> {
    /// A server whose documents `open` makes from a file's URI and its text. That is the place for
    /// the grammar's parameters and for limits. The document must have just that text.
    pub fn opening(open: impl FnMut(&str, String) -> D + 'a) -> Self {
        Server { open: Box::new(open), style: Style::guessed(), profile: Profile::default() }
    }

    /// What editors call the server, and show beside its diagnostics; `autumn` by default.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.profile.name = name.into();
        self
    }

    /// Characters after which editors ask for completions, as they do in a word.
    pub fn complete_after(mut self, characters: impl IntoIterator<Item = char>) -> Self {
        self.profile.triggers.extend(characters);
        self
    }

    /// Colours the leaves of a kind, or those below its nodes. The innermost such kind counts.
    /// `None` leaves them plain.
    pub fn colour(mut self, kind: D::Kind, colour: impl Into<Option<Colour>>) -> Self {
        self.style.set_colour(kind, colour.into());
        self
    }

    /// Colours what the nodes of a kind have bound under the name `field`, whatever its own kind.
    pub fn colour_field(mut self, kind: D::Kind, field: &'a str, colour: Colour) -> Self {
        self.style.set_field_colour(kind, field, colour);
        self
    }

    /// Asks `colour` first, about each node and leaf. Where it gives `None`, the other settings hold.
    pub fn colours_by(mut self, colour: impl Fn(&Node<D::Kind>) -> Option<Colour> + 'a) -> Self {
        self.style.colour_rule = Some(Box::new(colour));
        self
    }

    /// Lists the nodes of a kind in the outline of a file, or with `None` keeps them out of it.
    ///
    /// Such a node is called by its field `name`, or else by its first token that has a letter or a
    /// digit and is no literal. That name is coloured as what it declares.
    pub fn symbol(mut self, kind: D::Kind, symbol: impl Into<Option<Symbol>>) -> Self {
        self.style.set_symbol(kind, symbol.into());
        self
    }

    /// Asks `symbol` first, about each node: what it declares, and which node below it is the name.
    /// Where it gives `None`, the other settings hold.
    pub fn symbols_by(
        mut self,
        symbol: impl for<'doc> Fn(&Node<'doc, D::Kind>) -> Option<(Symbol, Node<'doc, D::Kind>)> + 'a,
    ) -> Self {
        self.style.symbol_rule = Some(Box::new(symbol));
        self
    }

    /// Serves on standard input and output, and then ends the process: with status 0 if the editor
    /// asked for a shutdown first, and otherwise with 1.
    ///
    /// On Unix, all else that the process prints from here on goes to standard error.
    pub fn serve(self) -> ! {
        let name = self.profile.name.clone();
        let served =
            stdio::take().and_then(|(input, output)| self.run(BufReader::new(input), output));
        if let Err(error) = &served {
            // If this fails too, no one is left to tell.
            let _ = writeln!(io::stderr(), "{name}: the connection to the editor failed: {error}");
        }
        process::exit(i32::from(!matches!(served, Ok(Ending::Orderly))))
    }

    /// Serves on any pair of streams, such as a socket's, until the editor says `exit` or `input` ends.
    ///
    /// # Errors
    ///
    /// If reading or writing fails. Nothing that the editor sends is such an error.
    pub fn run(self, mut input: impl BufRead, mut output: impl Write) -> io::Result<Ending> {
        let Server { mut open, style, profile } = self;
        let style = &style;
        session::run(&mut input, &mut output, &profile, &mut |uri, text| {
            Box::new(Styled { document: open(uri, text), style })
        })
    }
}

impl<D: Editable> fmt::Debug for Server<'_, D> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Server").field("name", &self.profile.name).finish_non_exhaustive()
    }
}
