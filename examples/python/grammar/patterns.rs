//! The patterns of `match`.

autumn::grammar! {
    pub(super) part patterns {
        rule case -> MatchCase<'input> =
            "case" pattern:open_pattern guard:("if" >named_expression)? body:block => MatchCase;

        rule open_pattern -> Pattern<'input> =
              first:star_pattern "," rest:trailing(star_pattern ** ",")
                { Pattern::MatchSequence { patterns: prepend(first, rest) } }
            / >it:star_pattern if { !matches!(it, Pattern::MatchStar { .. }) };

        rule star_pattern -> Pattern<'input> =
              "*" name:("_" { None } / it:name { Some(it) }) => Pattern::MatchStar
            / pattern;

        rule pattern -> Pattern<'input> =
              pattern:or_pattern "as" name:capture => Pattern::MatchAs
            / or_pattern;

        rule or_pattern -> Pattern<'input> =
              first:closed_pattern "|" rest:closed_pattern ++ "|" { Pattern::MatchOr { patterns: prepend(first, rest) } }
            / closed_pattern;

        #[label = "a pattern"]
        rule closed_pattern -> Pattern<'input> =
              value:singleton => Pattern::MatchSingleton
            / value:literal => Pattern::MatchValue
            / "_" { Pattern::MatchAs { pattern: None, name: None } }
            / name:name !("." / "(") { Pattern::MatchAs { pattern: None, name: Some(name) } }
            / cls:path (patterns, keywords):parens(class_patterns) => Pattern::MatchClass
            / value:path if { matches!(value, Expr::Attribute { .. }) } => Pattern::MatchValue
            / parens(open_pattern / { Pattern::MatchSequence { patterns: Vec::new() } })
            / patterns:brackets(trailing(star_pattern ** ",")) => Pattern::MatchSequence
            / braces(mapping_pattern);

        rule class_patterns -> (Vec<Pattern<'input>>, Vec<(&str, Pattern<'input>)>) =
            positional:listed(!(name "=") >pattern, ")")*
            keywords:trailing((>name "=" >pattern) ** ",")
            { (positional, keywords) };

        rule mapping_pattern -> Pattern<'input> =
            entries:listed(>pattern_key ":" >pattern, "}")*
            rest:("**" >listed(capture, "}"))? => Pattern::MatchMapping;
        rule pattern_key -> Expr<'input> =
              it:singleton => Expr::Constant(it)
            / literal
            / >it:path if { matches!(it, Expr::Attribute { .. }) };

        rule capture -> &str = >it:name if { it != "_" } else "`_` captures nothing";
        rule path -> Expr<'input> = value:path "." attr:name => Expr::Attribute / it:name => Expr::Name(it);

        rule literal -> Expr<'input> =
              left:signed(real) op:sum right:numeral(imaginary) => Expr::BinOp
            / signed(number)
            / strings;
        rule signed(digits: rule<&'input str>) -> Expr<'input> =
              "-" operand:numeral(digits) => Expr::UnaryOp { op: UnaryOperator::USub }
            / numeral(digits);
        rule real -> &str = >it:number if { !it.ends_with(['j', 'J']) };
        rule imaginary -> &str =
            >it:number if { it.ends_with(['j', 'J']) } else "this must be an imaginary number";
    }
}
