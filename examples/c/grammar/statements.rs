//! Statements (6.8).

autumn::grammar! {
    pub(super) part statements {
        rule block -> Vec<Statement<'input>> = scoped(typedefs, braces(
            labels:local_labels+ ~ items:block_item+ { join(labels, items) } / block_item*));

        rule local_labels -> Statement<'input> =
            quiet("__label__") ~ names:identifier ++ "," ";"
            { Statement::Declaration(Declaration::LocalLabels(names)) };

        #[label = "a statement"]
        rule block_item -> Statement<'input> =
            labels:label+ statement:unlabeled_item? => Statement::Labeled / unlabeled_item;

        #[label = "a statement"]
        rule unlabeled_item -> Statement<'input> =
              !statement_attributes it:definition_or_declaration(false) => Statement::Declaration(it)
            / "__label__" if { false } else "local labels are declared at the start of their block"
              => Statement::Null
            / unlabeled_statement;

        /// Other attributes start a declaration.
        rule statement_attributes =
              unparsed_standard_attributes+ (unparsed_gnu_attributes+ ";" / !specifier_start)
            / unparsed_gnu_attributes+ ";";

        /// The body of a selection or a loop is a scope, with or without braces.
        #[label = "a statement"]
        rule substatement -> Statement<'input> = scoped(typedefs,
            labels:label+ ~ statement:unlabeled_statement => Statement::Labeled / unlabeled_statement);

        #[label = "a statement"]
        rule label -> Label<'input> =
              "case" ~ first:constant last:range_end? ":" => Label::Case
            / "default" ~ ":" => Label::Default
            / name:identifier quiet(":") attributes:gnu_attributes* => Label::Label
            / &(unparsed_standard_attributes+ ("case" / "default" / identifier ":"))
              all:standard_attributes+ => Label::LabelAttributes(all);

        #[label = "a statement"]
        rule unlabeled_statement -> Statement<'input> =
              items:block => Statement::Block(items)
            / scoped(typedefs, selection / iteration)
            / jump
            / it:asm_statement => Statement::Asm(it)
            / attributes:(standard_attributes / gnu_attributes)+ ~ statement:unlabeled_statement
              => Statement::Attributed
            / expression_statement;

        rule expression_statement -> Statement<'input> =
            ";" => Statement::Null / it:expression ~ ";" => Statement::ExpressionStatement(it);

        rule selection -> Statement<'input> =
              branches:branch ++ "else" otherwise:("else" ~ >substatement)? => Statement::If
            / "switch" ~ value:parens(expression) body:substatement => Statement::Switch;

        rule branch -> Branch<'input> = "if" ~ condition:parens(expression) body:substatement => Branch;

        rule iteration -> Statement<'input> =
              "while" ~ condition:parens(expression) body:substatement => Statement::While
            / "do" ~ body:substatement "while" condition:parens(expression) ";" => Statement::DoWhile
            / "for" ~ "("
              start:(it:declaration => Statement::Declaration(it) / expression_statement)
              condition:expression? ";" step:expression? ")" body:substatement => Statement::For;

        rule jump -> Statement<'input> =
              "goto" "*" ~ target:expression ";" => Statement::ComputedGoto(target)
            / "goto" ~ name:identifier ";" => Statement::Goto(name)
            / "continue" ~ ";" => Statement::Continue
            / "break" ~ ";" => Statement::Break
            / "return" ~ value:expression? ";" => Statement::Return(value);

        rule asm_statement -> Asm<'input> =
            asm ~ qualifiers:$(volatile / inline / "goto")* "(" template:strings
            outputs:asm_section(asm_operand)? inputs:asm_section(asm_operand)?
            clobbers:asm_section(strings)?
            labels:(if { qualifiers.contains(&"goto") } ~ ":" >identifier ++ ",")? ")" ";" => Asm;

        rule asm_section<T>(item: rule<T>) -> Vec<T> = ":" >item ** ",";

        rule asm_operand -> AsmOperand<'input> =
            name:brackets(identifier)? constraint:strings value:parens(expression) => AsmOperand;
    }
}
