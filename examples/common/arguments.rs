//! The flags.

use std::ffi::OsString;
use std::path::PathBuf;

use autumn::{Options, Profile, Trace};
use clap::{Arg, ArgAction, Command, value_parser};

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Tree { spans: bool },
    Check,
    Count,
    Syntax,
    Errors,
}

pub struct Arguments {
    pub mode: Mode,
    pub files: Vec<PathBuf>,
    pub options: Options,
    pub wants_repl: bool,
}

/// What only some examples have flags for.
#[derive(Clone, Copy)]
pub struct Extras {
    pub has_document: bool,
    pub has_repl: bool,
}

fn command(name: &'static str, Extras { has_document, has_repl }: Extras) -> Command {
    let flag = |name, help| Arg::new(name).long(name).action(ArgAction::SetTrue).help(help);
    let number = |name, help| {
        Arg::new(name).long(name).value_name("N").value_parser(value_parser!(usize)).help(help)
    };
    let others = ["check", "count", "spans"];
    let of_documents = [
        flag("syntax", "Print the lossless tree, a line for each node").conflicts_with_all(others),
        flag("errors", "Print `ok PATH` or a line for each error")
            .conflicts_with_all(others)
            .conflicts_with("syntax"),
    ];
    let of_documents = of_documents.into_iter().filter(|_| has_document);
    let repl = flag("repl", "Answer each line of standard input")
        .conflicts_with_all(others)
        .conflicts_with("FILE");
    Command::new(name)
        .args(of_documents)
        .args(has_repl.then_some(repl))
        .about("Parses each file and prints its tree")
        .args([
            Arg::new("FILE")
                .num_args(0..)
                .value_parser(value_parser!(PathBuf))
                .help("`-` is standard input; without any, a sample is parsed"),
            flag("check", "Print `ok PATH` or the first error, a line for each file"),
            flag("count", "Print how many nodes of each kind each file has")
                .conflicts_with("check"),
            flag("spans", "Show the span of each node in the tree")
                .conflicts_with_all(["check", "count"]),
            number("max-depth", "How many recursive calls may be open at once"),
            number("max-steps", "How many rule calls a parse may make"),
            number("max-errors", "How many errors to recover from"),
            Arg::new("trace")
                .long("trace")
                .value_name("RULES")
                .num_args(0..)
                .require_equals(true)
                .value_delimiter(',')
                .help("Log all rules, or these, on standard error"),
            flag("profile", "Print what each rule cost on standard error"),
        ])
}

impl Arguments {
    /// `words` starts with the program's name.
    pub fn parse(
        name: &'static str,
        extras: Extras,
        words: impl IntoIterator<Item = OsString>,
    ) -> Result<Arguments, clap::Error> {
        let has_document = extras.has_document;
        let matches = command(name, extras).try_get_matches_from(words)?;
        let is_set = |flag| matches.try_get_one::<bool>(flag).is_ok_and(|it| it == Some(&true));
        let modes = [
            ("check", Mode::Check),
            ("count", Mode::Count),
            ("syntax", Mode::Syntax),
            ("errors", Mode::Errors),
        ];
        let mode = modes.into_iter().find(|it| is_set(it.0)).map(|it| it.1);
        let mode = mode.unwrap_or(Mode::Tree { spans: is_set("spans") });
        let number = |name| matches.get_one::<usize>(name).copied();
        let mut options = Options::default();
        // The other modes show only the first error, or have a document find them.
        options.recover = matches!(mode, Mode::Tree { .. }) && !has_document;
        options.max_depth = number("max-depth").unwrap_or(options.max_depth);
        let most_errors = if has_document { usize::MAX } else { options.max_errors };
        options.max_errors = number("max-errors").unwrap_or(most_errors);
        options.max_steps = number("max-steps").map(|steps| steps as u64);
        options.trace =
            matches.get_many::<String>("trace").map(|rules| Trace::to_stderr().only(rules));
        options.profile = matches.get_flag("profile").then(Profile::new);
        let files = matches.get_many("FILE").into_iter().flatten().cloned().collect();
        Ok(Arguments { mode, files, options, wants_repl: is_set("repl") })
    }
}
