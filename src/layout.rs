//! The ready-made grammar for significant indentation.

use alloc::vec::Vec;
use core::cmp::Ordering;

use autumn_core::__private::Landmark;

const GRAPHIC: u128 = (1 << 127) - (1 << b'!');

/// The settings of the [`layout`] grammar.
#[derive(Clone, Copy, Debug)]
pub struct LayoutStyle {
    tab_width: usize,
    comment: Option<&'static str>,
    block_comment: Option<(&'static str, &'static str)>,
    comments_nest: bool,
    continuation: Option<&'static str>,
    strict_tabs: bool,
    /// A bit for each ASCII character that is neither a blank nor the first other one of a mark.
    text: u128,
    /// A mark starts with a blank, so blanks have to be passed one by one.
    has_blank_mark: bool,
}

impl LayoutStyle {
    /// Tabs stop every 8 columns, and there are no comments or continuation lines.
    pub const fn new() -> Self {
        LayoutStyle {
            tab_width: 8,
            comment: None,
            block_comment: None,
            comments_nest: false,
            continuation: None,
            strict_tabs: false,
            text: GRAPHIC,
            has_blank_mark: false,
        }
    }

    /// Tabs stop at multiples of `columns`, or of 1 if that is 0.
    #[must_use]
    pub const fn tab_width(self, columns: usize) -> Self {
        LayoutStyle { tab_width: if columns == 0 { 1 } else { columns }, ..self }
    }

    /// A comment runs from `start` to the end of its line.
    #[must_use]
    pub const fn comment(self, start: &'static str) -> Self {
        LayoutStyle {
            comment: if start.is_empty() { None } else { Some(start) },
            ..self.with_mark(start)
        }
    }

    /// A comment runs from `open` to `close`, and is space even if it has line breaks. A line that
    /// starts with one is indented as far as the comment is.
    #[must_use]
    pub const fn block_comment(self, open: &'static str, close: &'static str) -> Self {
        let open = open.trim_ascii_start();
        LayoutStyle {
            block_comment: if open.is_empty() || close.is_empty() {
                None
            } else {
                Some((open, close))
            },
            ..self.with_mark(open)
        }
    }

    /// A block comment may hold others, as in Rust.
    #[must_use]
    pub const fn nested_comments(self) -> Self {
        LayoutStyle { comments_nest: true, ..self }
    }

    /// A line that ends in `mark`, outside a comment, goes on in the next one.
    #[must_use]
    pub const fn continuation(self, mark: &'static str) -> Self {
        LayoutStyle {
            continuation: if mark.is_empty() { None } else { Some(mark) },
            ..self.with_mark(mark)
        }
    }

    /// Refuses indentation whose meaning depends on the width of a tab, as Python does.
    #[must_use]
    pub const fn strict_tabs(self) -> Self {
        LayoutStyle { strict_tabs: true, ..self }
    }

    const fn with_mark(mut self, mark: &str) -> Self {
        let visible = mark.trim_ascii_start();
        self.has_blank_mark |= visible.len() < mark.len();
        if let [first @ ..0x80, ..] = visible.as_bytes() {
            self.text &= !(1 << *first);
        }
        self
    }

    /// Whether a character surely starts neither space nor a comment. Nearly all do not, and asking
    /// this first saves trying each kind of space in turn.
    #[inline]
    fn is_text(&self, character: char) -> bool {
        character.is_ascii() && self.text >> character as u32 & 1 == 1
    }

    /// Where lines are joined before any text, the first one that is indented counts.
    #[inline]
    fn measure(&self, indentation: &str) -> Indentation {
        let mut total = Indentation::default();
        for (offset, character) in indentation.char_indices() {
            let is_mark = |mark| indentation[offset..].starts_with(mark);
            let step = match character {
                _ if self.has_blank_mark
                    && total.columns > 0
                    && self.continuation.is_some_and(is_mark) =>
                {
                    break;
                }
                ' ' => 1,
                '\t' => self.tab_width - total.columns % self.tab_width,
                '\x0C' | '\r' | '\n' => {
                    total = Indentation::default();
                    continue;
                }
                _ if total.columns > 0 && self.continuation.is_some_and(is_mark) => break,
                _ if self.block_comment.is_some_and(|(open, _)| is_mark(open)) => break,
                _ => 1,
            };
            total.columns = total.columns.saturating_add(step);
            total.characters += 1;
        }
        total
    }
}

impl Default for LayoutStyle {
    fn default() -> Self {
        Self::new()
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Indentation {
    columns: usize,
    characters: usize,
}

/// What line breaks mean here.
#[derive(Clone, Copy, Default, PartialEq)]
enum Lines {
    #[default]
    Count,
    Suspended,
    /// They count again inside brackets, around which so many blocks are open.
    Resumed(usize),
}

impl Lines {
    #[inline]
    fn are_resumed(self) -> bool {
        matches!(self, Lines::Resumed(_))
    }
}

crate::grammar! {
    /// Blocks by indentation, as in Python.
    ///
    /// The host's `skip` must stop at line breaks; `space` is made for it. Blank lines and comment
    /// lines mean nothing, and all that `newline` passes over is left out of spans. A form feed in
    /// the indentation goes back to column 0.
    ///
    /// ```
    /// autumn::grammar! {
    ///     grammar outline for str {
    ///         use grammar autumn::layout(autumn::LayoutStyle::new().tab_width(4).comment("#"));
    ///
    ///         skip = layout::space();
    ///         token name = ['a'..='z']+;
    ///
    ///         rule item -> usize =
    ///             name (layout::suspended("(" name*) ")")? below:layout::block(item)?
    ///             { 1 + below.unwrap_or_default().iter().sum::<usize>() };
    ///         pub rule sizes -> Vec<usize> = layout::lines(item);
    ///     }
    /// }
    ///
    /// let text = "fruit\n    apple (red\n green)\n\n  # soon\n\tpear\nbread";
    /// assert_eq!(outline::sizes(text).unwrap(), [3, 1]);
    /// ```
    ///
    /// A block ends at the text of the next line, whatever that line's column. So put an `else` in
    /// `clause`, or it goes to the innermost `if` however it is indented. For a block inside
    /// brackets, put `resumed` around it and the token before it.
    ///
    /// ```
    /// autumn::grammar! {
    ///     grammar lang for str {
    ///         use grammar autumn::layout(autumn::LayoutStyle::new().block_comment("/*", "*/"));
    ///
    ///         skip = layout::space();
    ///         rule body -> String = all:layout::resumed(":" all:layout::block(item) { all }) { all.join(" ") };
    ///         rule item -> String =
    ///               "if" yes:body no:layout::clause("else" it:body { it })?
    ///                 { format!("[{yes}|{}]", no.unwrap_or_default()) }
    ///             / it:layout::suspended("(" it:item { it }) ")" { it }
    ///             / name:$("x" / "y") { name.into() };
    ///         pub rule file -> Vec<String> = layout::lines(item);
    ///     }
    /// }
    ///
    /// assert_eq!(lang::file("if:\n  if:\n    x\n /* c */\nelse:\n  y").unwrap(), ["[[x|]|y]"]);
    /// assert_eq!(lang::file("(if:\n  x\n  y)").unwrap(), ["[x y|]"]);
    /// ```
    #[document = __landmarks]
    pub grammar layout(style: LayoutStyle) for str {
        /// The indentation of each open block.
        state blocks: StackState<Indentation>;
        /// That of the line that the latest `newline` led to, at the start of its text.
        state line: Landmark<Indentation>;
        state line_breaks: CopyState<Lines>;

        // Moving to the next line is this grammar's skipping, which keeps it out of spans. Only the
        // empty literals below set it off.
        skip =
            ['\n'] spaces:$([' ']*) &[c if style.is_text(c)] start:pos do {
                line.set(start, Indentation { columns: spaces.len(), characters: spaces.len() });
            }
            / (gap comment? line_break)*
            indentation:$(blanks) block_comments last:(comment? eof)? start:pos
            do { line.set(start, style.measure(if last.is_some() { "" } else { indentation })) };

        #[kind(hidden)]
        token blanks =
            if { style.has_blank_mark } (continuation / !comment [' ' | '\t' | '\x0C'])*
            / [' ' | '\t' | '\x0C']* (continuation [' ' | '\t' | '\x0C']*)*;
        #[kind(hidden)]
        token gap = blanks block_comments;
        // Most styles have none, and pay for no more than this guard.
        #[kind(hidden)]
        #[inline(always)]
        token block_comments = (if { style.block_comment.is_some() } block_comment blanks)*;
        token continuation =
            if { style.continuation.is_some() } text(style.continuation.unwrap_or("")) line_break !eof;
        #[kind(hidden)]
        token line_break = ['\r'] ['\n']? / ['\n'];
        token comment =
            if { style.comment.is_some() } text(style.comment.unwrap_or("")) [^ '\r' | '\n']*;
        #[label = "comment"]
        #[inline(never)]
        token block_comment =
            text(style.block_comment.unwrap_or_default().0) ~
            until(
                quiet(if { style.comments_nest } block_comment / [_]),
                text(style.block_comment.unwrap_or_default().1)
            );
        #[label = "end of line"]
        token line_end = gap comment? (line_break / eof);

        /// Spaces, tabs, continuations and comments. Inside `suspended`, line breaks too.
        #[kind(hidden)]
        pub token space = [' ']? &[c if style.is_text(c)] / other_space;
        #[inline(never)]
        #[kind(hidden)]
        token other_space =
            gap comment? (if { line_breaks.get() == Lines::Suspended } (line_break gap comment?)*)?;

        /// `inner`, with line breaks as `space`. Leave the closing bracket outside, so that a line
        /// break after it counts again: `layout::suspended("(" arguments) ")"`.
        pub rule suspended<T>(inner: rule<T>) -> T =
            scoped(line_breaks, do { line_breaks.set(Lines::Suspended) } value:inner { value });

        /// Inside `suspended`: `inner`, in which line breaks count again. Elsewhere just `inner`.
        ///
        /// Start it ahead of the token before the line break, or that token skips it:
        /// `layout::resumed(":" layout::block(statement))`. Such a block is indented further than the one
        /// around the brackets. It ends at any line that is indented less, and at anything that follows
        /// an item on its line, such as the closing bracket.
        pub rule resumed<T>(inner: rule<T>) -> T = scoped(
            line_breaks,
            do { if line_breaks.get() == Lines::Suspended { line_breaks.set(Lines::Resumed(blocks.len())) } }
            value:inner { value }
        );

        /// The end of a line or of the input, up to the text of the next line. It also matches
        /// there, so a line that a block has ended already needs no other.
        #[kind(hidden)]
        pub rule newline = here:pos if { line.at(here).is_some() }
            / quiet(&(['\n'] / line_end)) ""
            / expected("end of line");

        /// How the line that starts here is indented against the innermost block.
        rule depth -> Ordering =
            here:pos
            order:({
                let block = blocks.peek().copied().unwrap_or_default();
                line.at(here).map(|indentation| {
                    (indentation.columns.cmp(&block.columns), indentation.characters.cmp(&block.characters))
                })
            })
            if { order.is_some() }
            if { !style.strict_tabs || order.is_some_and(|(wide, narrow)| wide == narrow) }
                else "inconsistent use of tabs and spaces in indentation"
            { order.map_or(Ordering::Equal, |(wide, _)| wide) };

        /// After `newline`: opens a block, if the line is indented further than the innermost one.
        #[kind(hidden)]
        pub rule indent =
            depth:depth if { depth.is_gt() } here:pos do { blocks.extend(line.at(here)) }
            / expected("an indented block");

        /// After `newline`: closes one block, if the line is indented less or the input has ended.
        #[kind(hidden)]
        pub rule dedent =
            depth:depth if { depth.is_lt() } do { blocks.pop(); }
            outer:depth if { outer.is_le() || line_breaks.get() == Lines::Resumed(blocks.len()) }
                else "this line goes back to a column where no block was opened";

        /// After `newline`: the line is indented just as the innermost block is.
        #[kind(hidden)]
        pub rule aligned =
            depth:depth if { depth.is_le() } else "unexpected indentation"
            // `dedent` says this too, but a `recover` around a line sees only what fails inside it.
            here:pos if {
                let columns = line.at(here).map_or(0, |indentation| indentation.columns);
                depth.is_eq() || columns == 0 || blocks.iter().rev().any(|block| block.columns == columns)
            } else "this line goes back to a column where no block was opened"
            if { depth.is_eq() };

        /// A further part of a statement, such as an `else`, on a line that is indented just as the
        /// statement is: `layout::clause("else" body)?`.
        pub rule clause<T>(part: rule<T>) -> T = newline aligned value:part { value };

        rule on_own_line<T>(item: rule<T>) -> T =
            aligned value:item (newline / if { line_breaks.get().are_resumed() }) { value };

        #[kind(hidden)]
        rule block_end =
            dedent
            / here:pos if { line_breaks.get().are_resumed() && line.at(here).is_none() } do { blocks.pop(); };

        /// A line break, then one or more items that are indented alike, each starting a line.
        pub rule block<T>(item: rule<T>) -> Vec<T> =
            newline indent items:until(on_own_line(item), block_end) { items };

        /// A whole input: any number of items that are not indented, each starting a line.
        pub rule lines<T>(item: rule<T>) -> Vec<T> =
            first_line items:until(on_own_line(item), eof) { items };

        /// The start of the input, up to the text of the first line. `lines` begins with it.
        #[kind(hidden)]
        pub rule first_line =
            // The host may have skipped that line's indentation already, so all before it counts.
            quiet(newline)
            / &[^ ' ' | '\t' | '\x0C'] before:custom(|cx| Some(cx.behind()))
                do { line.set(before.len(), style.measure(before)) }
            / "";
    }
}
