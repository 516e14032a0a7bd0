//! A prompt, which asks for another line while the error is one that more input might mend.

use std::io::{self, BufRead, IsTerminal, Write};
use std::process::ExitCode;

use autumn::{Options, SymbolTable};

use crate::{Line, calc};

pub fn main(options: &Options) -> ExitCode {
    let (stdin, mut stdout) = (io::stdin().lock(), io::stdout());
    let is_terminal = stdin.is_terminal();
    match converse(stdin, &mut stdout, &mut io::stderr(), is_terminal, options) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            writeln!(io::stderr(), "error: {error}").ok();
            ExitCode::FAILURE
        }
    }
}

/// Returns whether there was no error.
fn converse(
    mut input: impl BufRead,
    answers: &mut impl Write,
    errors: &mut impl Write,
    prompts: bool,
    options: &Options,
) -> io::Result<bool> {
    let (mut variables, mut text, mut is_flawless) = (SymbolTable::default(), String::new(), true);
    loop {
        if prompts {
            answers.write_all(if text.is_empty() { b"> " } else { b". " })?;
            answers.flush()?;
        }
        let mut line = Vec::new();
        let is_over = input.read_until(b'\n', &mut line)? == 0;
        text += &String::from_utf8_lossy(&line);

        let mut parser = calc::Parser::new(&text, true);
        (parser.options, parser.state.variables) = (options.clone(), variables);
        let result = parser.program();
        variables = std::mem::take(&mut parser.state.variables);
        match result {
            Ok(program) => {
                for Line::Assign { value, .. } | Line::Value(value) in program.lines {
                    writeln!(answers, "{value}")?;
                }
            }
            // An empty line gives up.
            Err(error) if error.is_incomplete() && !line.trim_ascii().is_empty() => continue,
            Err(error) => {
                is_flawless = false;
                writeln!(errors, "{}", error.report("input", &text))?;
            }
        }
        if is_over {
            return Ok(is_flawless);
        }
        text.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What is printed, with the first line of each error.
    fn session(input: &str) -> (String, Vec<String>, bool) {
        let (mut answers, mut errors) = (Vec::new(), Vec::new());
        let is_flawless =
            converse(input.as_bytes(), &mut answers, &mut errors, true, &Options::default());
        let errors = String::from_utf8(errors).unwrap();
        let errors = errors.lines().filter_map(|it| it.strip_prefix("error: ")).map(String::from);
        (String::from_utf8(answers).unwrap(), errors.collect(), is_flawless.unwrap())
    }

    #[test]
    fn asks_for_more_only_while_a_line_is_incomplete() {
        let input = "x = 1 +\n2\n(x # note\n* 2\n)\nlet y = x\nin\n-y\n";
        assert_eq!(session(input), ("> . 3\n> . . 6\n> . . -3\n> ".into(), vec![], true));
    }

    #[test]
    fn an_error_costs_only_its_own_lines() {
        let (answers, errors, is_flawless) = session("x = 1\nx = 2; y\n1 / 0\n1 +\n\nx\n(x");
        assert_eq!((&*answers, is_flawless), ("> 1\n> > > . > 1\n> . ", false));
        assert_eq!(
            (&errors[..2], errors.len()),
            (&["`y` has no value", "division by zero"].map(String::from)[..], 4)
        );
    }
}
