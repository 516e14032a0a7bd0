//! C17 as `gcc -E` leaves it, with GNU extensions. The entry point is `c::translation_unit`.
//!
//! The next token and the table of typedef names decide nearly every choice, and a cut `~` follows
//! the decision. So nothing is parsed twice, whether the input is valid or not.

use autumn::{State, grammar};

use super::ast::*;
use super::hooks::*;

grammar! {
    pub grammar c for str {
        state typedefs: Typedefs<'input> = BUILT_IN_TYPES.map(|name| (name, ())).into();

        #[document]
        pub rule translation_unit -> TranslationUnit<'input> =
            quiet(directive?) declarations:external_declaration* => TranslationUnit;

        // Declarations (6.7, 6.9)

        #[label = "a declaration"]
        rule external_declaration -> Declaration<'input> =
              definition_or_declaration(true)
            / extension asm ~ text:parens(strings) ";" => Declaration::FileAsm(text)
            / extension ";" => Declaration::EmptyDeclaration
            / "#" if { false } else "this directive is for the preprocessor: run `gcc -E` first"
              => Declaration::EmptyDeclaration;

        rule declaration -> Declaration<'input> =
              extension it:static_assert => Declaration::StaticAssert(it)
            / extension specifiers:declaration_specifiers
              ~ declarators:init_declarators(is_typedef(&specifiers)) ";" => Declaration::Declaration;

        /// A function's definition starts as a declaration does, and has a body in place of the `;`.
        rule definition_or_declaration(at_file_scope: bool) -> Declaration<'input> =
              extension it:static_assert => Declaration::StaticAssert(it)
            / extension specifiers:(declaration_specifiers / if { at_file_scope } it:implicit_int { it })
              ~ declarators:init_declarators(is_typedef(&specifiers))
              it:(  ";" => Declaration::Declaration { specifiers, declarators }
                  / if { can_have_body(&declarators) }
                    (parameters, body):scoped(typedefs,
                        do { reopen_prototype(typedefs, &declarators[0].declarator) }
                        it:function_body(is_old_style(&declarators[0].declarator)) { it })
                    { definition(specifiers, declarators, parameters, body) })
              { it };

        rule function_body(is_old_style: bool) -> (Vec<Declaration<'input>>, Vec<Statement<'input>>) =
            parameters:(if { is_old_style } !("_Static_assert" / "__extension__" / attributes_start)
                        it:declaration { it })*
            body:block { (parameters, body) };

        rule implicit_int -> Vec<Specifier<'input>> = &(identifier / "*" / "(") { Vec::new() };
        rule extension = quiet("__extension__"*);

        rule static_assert -> StaticAssert<'input> =
            "_Static_assert" ~ "(" condition:constant message:("," it:strings { it })? ")" ";"
            => StaticAssert;

        /// Attributes can start any declarator but the first.
        rule init_declarators(is_typedef: bool) -> Vec<InitDeclarator<'input>> =
            !attribute_keyword it:init_declarator(is_typedef) ** "," { it };

        /// A name is in scope from the end of its declarator, so its initializer sees it.
        rule init_declarator(is_typedef: bool) -> InitDeclarator<'input> =
            declarator:attributed(declarator) do { declare(typedefs, declarator.name, is_typedef) }
            asm_name:(quiet(asm) ~ it:parens(strings) { it })? attributes:gnu_attributes*
            initializer:("=" ~ it:initializer { it })? => InitDeclarator;

        #[label = "an initializer"]
        rule initializer -> Initializer<'input> =
              items:initializer_list => Initializer::InitializerList(items)
            / value:assignment => Initializer::Expression(value);

        rule initializer_list -> Vec<Initializer<'input>> =
            braces(comma_list(designated / initializer) / { Vec::new() });

        #[label = "an initializer"]
        rule designated -> Initializer<'input> =
              designators:designator+ ~ ("=" / if { matches!(designators[..], [Designator::AtIndex { .. }]) })
              value:initializer => Initializer::Designated
            / name:identifier quiet(":") ~ value:initializer
              => Initializer::Designated { designators: vec![Designator::AtMember(name)] };

        rule designator -> Designator<'input> =
              "." name:identifier => Designator::AtMember(name)
            / brackets(first:constant last:range_end? => Designator::AtIndex);

        rule range_end -> Expression<'input> = "..." ~ it:constant { it };

        // Specifiers (6.7.1 to 6.7.5)

        #[label = "a type"]
        rule declaration_specifiers -> Vec<Specifier<'input>> =
            after_attributes(specifiers(storage_class / function_specifier / type_modifier));

        #[label = "a type"]
        rule type_specifiers -> Vec<Specifier<'input>> = specifiers(type_modifier);

        /// `[[..]]` can stand before and after the specifiers, but not among them.
        rule after_attributes(rest: rule<Vec<Specifier<'input>>>) -> Vec<Specifier<'input>> =
            before:standard_specifier+ it:rest? { join(before, it.unwrap_or_default()) } / rest;

        rule standard_specifier -> Specifier<'input> = it:standard_attributes => Specifier::Attributes(it);

        /// Once there is a type, a typedef name is no specifier but the name that is being declared:
        /// `unsigned T;` and `T T;`. With no type at all, it is `int`.
        rule specifiers(modifier: rule<Specifier<'input>>) -> Vec<Specifier<'input>> =
            mut all:(  before:modifier+ rest:from_type_on(modifier)? { join(before, rest.unwrap_or_default()) }
                     / from_type_on(modifier))
            after:(&attributes_start it:standard_specifier+ { it })?
            { if let Some(after) = after { all.extend(after) } all };

        rule from_type_on(modifier: rule<Specifier<'input>>) -> Vec<Specifier<'input>> =
              first:basic_type rest:(basic_type / modifier)* { prepend(first, rest) }
            / first:other_type rest:modifier* { prepend(first, rest) };

        #[label = "a specifier"]
        rule storage_class -> Specifier<'input> =
            it:(  "typedef" { Storage::Typedef } / "extern" { Storage::Extern }
                / "static" { Storage::Static } / "auto" { Storage::Auto }
                / "register" { Storage::Register }
                / ("_Thread_local" / "__thread") { Storage::ThreadLocal })
            => Specifier::Storage(it);

        #[label = "a specifier"]
        rule function_specifier -> Specifier<'input> =
            inline => Specifier::Inline / "_Noreturn" => Specifier::Noreturn;

        #[label = "a specifier"]
        rule type_modifier -> Specifier<'input> =
            qualifier_or_attributes / "_Alignas" ~ it:parens(type_or(constant)) => Specifier::Alignas(it);

        rule qualifier_or_attributes -> Specifier<'input> =
            quiet(it:qualifier => Specifier::Qualifier(it)) / it:gnu_attributes => Specifier::Attributes(it);

        rule qualifier -> Qualifier =
              ("const" / "__const" / "__const__") { Qualifier::Const }
            / ("restrict" / "__restrict" / "__restrict__") { Qualifier::Restrict }
            / volatile { Qualifier::Volatile } / "_Atomic" !"(" { Qualifier::Atomic }
            / "__seg_fs" { Qualifier::SegFs } / "__seg_gs" { Qualifier::SegGs };

        #[label = "a type"]
        rule basic_type -> Specifier<'input> =
            name:$(  "void" / "char" / "short" / "int" / "long" / "float" / "double" / "signed"
                   / "unsigned" / "_Bool" / "_Complex" / "__signed" / "__signed__" / "__complex"
                   / "__complex__" / "__int128" / "__int128__" / "__auto_type" / "_Float16" / "_Float32"
                   / "_Float64" / "_Float128" / "_Float32x" / "_Float64x" / "_Float128x"
                   / "_Decimal32" / "_Decimal64" / "_Decimal128")
            => Specifier::BasicType(name);

        #[label = "a type"]
        rule other_type -> Specifier<'input> =
              "struct" ~ it:tagged(member*) => Specifier::Struct(it)
            / "union" ~ it:tagged(member*) => Specifier::Union(it)
            / "enum" ~ it:tagged(comma_list(enumerator)) => Specifier::Enum(it)
            / "_Atomic" ~ it:parens(type_name) => Specifier::Atomic(it)
            / type_of ~ it:parens(type_or(expression)) => Specifier::Typeof(it)
            / name:typedef_name => Specifier::TypedefName(name);

        /// Two names in a row are a mistake, and most likely a missing typedef.
        #[complete(typedefs.keys())]
        rule typedef_name -> &str =
              name:identifier if { typedefs.contains_key(name) } { name }
            / name:identifier &identifier if { false } else "`{name}` is not a type here" { name };

        rule tagged<T: autumn::ast::Node>(items: rule<Vec<T>>) -> Tagged<'input, T> =
            attributes:both_attributes tag:identifier? body:braces(items)?
            if { tag.is_some() || body.is_some() } => Tagged;

        #[label = "a member"]
        rule member -> Member<'input> =
              extension it:static_assert => Member::StaticAssert(it)
            / extension specifiers:after_attributes(type_specifiers) ~ fields:field ** "," (";" / &close_brace)
              => Member::Members
            / ";" => Member::EmptyMember;

        rule field -> Field<'input> =
            declarator:declarator? width:(":" ~ it:constant { it })?
            if { declarator.is_some() || width.is_some() } attributes:gnu_attributes* => Field;

        /// Its name is in scope only after its value.
        rule enumerator -> Enumerator<'input> =
            name:identifier attributes:both_attributes value:("=" ~ it:constant { it })?
            do { typedefs.remove(name) } => Enumerator;

        // Attributes. The two kinds have their own places and their own arguments.

        rule both_attributes -> Vec<Attributes<'input>> =
            standard:standard_attributes* gnu:gnu_attributes* { join(standard, gnu) };

        rule gnu_attributes -> Attributes<'input> =
            quiet(attribute_keyword) ~ it:parens(parens(attribute_list(gnu_attribute))) { it };

        rule standard_attributes -> Attributes<'input> =
            &attributes_start it:brackets(brackets(attribute_list(standard_attribute))) { it };

        rule attributes_start = quiet(open_bracket open_bracket);

        rule attribute_list(item: rule<Attribute<'input>>) -> Attributes<'input> =
            all:item? ++ "," { Attributes(all.into_iter().flatten().collect()) };

        rule gnu_attribute -> Attribute<'input> =
            name:(  identifier
                  / quiet($(storage_class / function_specifier / qualifier / basic_type / unused_keyword)))
            arguments:parens(assignment ** ",")? => Attribute { namespace: None, tokens: None };

        /// The arguments of an attribute that gcc does not know are any tokens.
        rule standard_attribute -> Attribute<'input> =
            namespace:(it:any_word "::" { it })? name:any_word
            arguments:(if { takes_expressions(namespace, name) } it:parens(assignment ** ",") { it })?
            tokens:(if { arguments.is_none() } it:parens($(balanced_tokens)) { it })? => Attribute;

        rule balanced_tokens =
            (  parens(balanced_tokens) / brackets(balanced_tokens) / braces(balanced_tokens)
             / quiet(literal / any_word / punctuator))*;

        // Declarators (6.7.6, 6.7.7)

        #[label = "a declarator"]
        rule declarator -> Declarator<'input> = derived(declared_name / group(declarator));

        rule parameter_declarator -> Declarator<'input> =
            derived(declared_name / &grouping it:group(parameter_declarator) { it } / no_name);

        rule abstract_declarator -> Declarator<'input> =
            derived(&grouping it:group(abstract_declarator) { it } / no_name);

        rule declared_name -> Declarator<'input> = name:identifier { Declarator::named(name) };
        rule no_name -> Declarator<'input> = { Declarator::default() };

        /// Where the name may be missing, `(` starts parameters if it can: `int (T)` is a function.
        rule grouping = "(" unparsed_gnu_attributes* ("*" / "(" / open_bracket !open_bracket / variable);

        rule group(inner: rule<Declarator<'input>>) -> Declarator<'input> =
            it:parens(attributed(inner)) ~ !attributes_start { it };

        rule attributed(inner: rule<Declarator<'input>>) -> Declarator<'input> =
              prefixes:(it:gnu_attributes => Derivation::Attributes(it))+ ~ it:inner
              { it.between(prefixes, Vec::new()) }
            / inner;

        rule derived(core: rule<Declarator<'input>>) -> Declarator<'input> =
            prefixes:pointer* core:core suffixes:declarator_suffix(core.name.is_some())*
            { core.between(prefixes, suffixes) };

        rule pointer -> Derivation<'input> =
            "*" qualifiers:after_attributes(qualifier_or_attributes*) => Derivation::Pointer;

        rule declarator_suffix(is_named: bool) -> Derivation<'input> =
              parens(  if { is_named } parameters:variable ++ "," &(")" !attributes_start)
                       => Derivation::OldStyleFunction
                     / scoped(typedefs, prototype))
            / it:standard_attributes => Derivation::Attributes(it)
            / brackets(array);

        rule array -> Derivation<'input> =
            qualifiers:qualifier_or_attributes*
            it:(  &"static" keyword:storage_class ~
                  after:(if { qualifiers.is_empty() } it:qualifier_or_attributes { it })* size:assignment
                  { static_array(qualifiers, keyword, after, size) }
                / "*" &close_bracket => Derivation::VariableArray { qualifiers }
                / size:assignment? => Derivation::Array { qualifiers })
            { it };

        rule prototype -> Derivation<'input> =
            before:({ typedefs.snapshot() })
            parameters:parameters
            is_variadic:(if { matches!(parameters.last(), Some(Parameter::Parameter { .. })) } "," "...")?
            => Derivation::Function {
                scope: PrototypeScope((!typedefs.same(&before)).then(|| typedefs.diff(&before).into()))
            };

        /// Those before a `;` are declared ahead, for the others to use: `int n; int a[n], int n`.
        rule parameters -> Vec<Parameter<'input>> =
            first:parameter ** ","
            it:(  if { !first.is_empty() } quiet(";") ~ rest:parameters
                  { prepend(Parameter::ForwardDeclarations(first), rest) }
                / { first })
            { it };

        rule parameter -> Parameter<'input> =
            specifiers:declaration_specifiers
            declarator:parameter_declarator do { declare(typedefs, declarator.name, false) }
            attributes:gnu_attributes* => Parameter::Parameter;

        rule type_name -> TypeName<'input> =
            specifiers:type_specifiers declarator:abstract_declarator
            => TypeName { derived: declarator.derived };

        rule type_or(value: rule<Expression<'input>>) -> TypeOrExpression<'input> =
            it:type_name => TypeOrExpression::Type(it) / it:value => TypeOrExpression::Expression(it);

        // Statements (6.8)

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
              branches:branch ++ "else" otherwise:("else" ~ it:substatement { it })? => Statement::If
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
            labels:(if { qualifiers.contains(&"goto") } ~ ":" it:identifier ++ "," { it })? ")" ";" => Asm;

        rule asm_section<T>(item: rule<T>) -> Vec<T> = ":" items:item ** "," { items };

        rule asm_operand -> AsmOperand<'input> =
            name:brackets(identifier)? constraint:strings value:parens(expression) => AsmOperand;

        // Expressions (6.5, 6.6)

        rule expression -> Expression<'input> =
            left:expression "," ~ right:assignment => Expression::Comma / assignment;

        /// That it is constant is not a matter of syntax.
        rule constant -> Expression<'input> = assignment;

        rule assignment -> Expression<'input> = precedence {
            right { target:@ operator:assign ~ if { is_unary(&target) } else "the left side cannot be assigned to"
                    value:@ => Expression::Assign }
            right { condition:@ question ~ then:expression? ":" otherwise:@ => Expression::Conditional }
            left  { left:@ operator:or right:@ => Expression::Binary }
            left  { left:@ operator:and right:@ => Expression::Binary }
            left  { left:@ operator:bit_or right:@ => Expression::Binary }
            left  { left:@ operator:bit_xor right:@ => Expression::Binary }
            left  { left:@ operator:bit_and right:@ => Expression::Binary }
            left  { left:@ operator:equality right:@ => Expression::Binary }
            left  { left:@ operator:relation right:@ => Expression::Binary }
            left  { left:@ operator:shift right:@ => Expression::Binary }
            left  { left:@ operator:additive right:@ => Expression::Binary }
            left  { left:@ operator:multiplicative right:@ => Expression::Binary }
            atom  { unary }
        };

        #[label = "an expression"]
        rule unary -> Expression<'input> = precedence {
            prefix  { !measured_type operator:prefix_operator ~ operand:@ => Expression::Unary }
            postfix { array:@ index:brackets(expression) => Expression::Index
                    / callee:@ arguments:parens(assignment ** ",") => Expression::Call
                    / object:@ !"..." "." ~ member:identifier => Expression::Dot
                    / pointer:@ "->" ~ member:identifier => Expression::Arrow
                    / operand:@ "++" => Expression::PostIncrement(operand)
                    / operand:@ "--" => Expression::PostDecrement(operand) }
            atom    { literal
                    / name:identifier if { !typedefs.contains_key(name) } else "`{name}` is a type here"
                      => Expression::Name(name)
                    / cast_or_compound_literal
                    / parens(items:block => Expression::StatementExpression(items) / expression)
                    / "&&" ~ name:identifier => Expression::LabelAddress(name)
                    / built_in }
        };

        /// One rule, so that the type is read once. A cast's operand takes all postfix operators.
        rule cast_or_compound_literal -> Expression<'input> =
            "(" name:type_name ~ ")"
            it:(  items:initializer_list => Expression::CompoundLiteral { of: name }
                / operand:unary => Expression::Cast { to: name })
            { it };

        /// `sizeof (T)`, but neither `sizeof (x)` nor `sizeof (T){0}`.
        rule measured_type = ("sizeof" / align_of) &("(" specifier_start) unparsed_parens !open_brace;

        rule built_in -> Expression<'input> =
              "sizeof" ~ of:parens(type_name) no_postfix => Expression::SizeofType(of)
            / align_of ~ of:parens(type_name) no_postfix => Expression::AlignofType(of)
            / "_Generic" ~ "(" control:assignment "," associations:association ++ "," ")"
              => Expression::Generic
            / "__builtin_va_arg" ~ "(" list:assignment "," of:type_name ")" => Expression::VaArg
            / "__builtin_convertvector" ~ "(" vector:assignment "," to:type_name ")"
              => Expression::ConvertVector
            / "__builtin_offsetof" ~ "(" of:type_name "," first:identifier rest:offsetof_step* ")"
              => Expression::Offsetof { path: prepend(Designator::AtMember(first), rest) }
            / "__builtin_types_compatible_p" ~ "(" left:type_name "," right:type_name ")"
              => Expression::TypesCompatible
            / "__builtin_has_attribute" ~ "(" subject:type_or(assignment) "," attribute:gnu_attribute ")"
              => Expression::HasAttribute
            / name:(function_name / it:function_keyword ~ &"(" { it }) => Expression::Name(name);

        rule offsetof_step -> Designator<'input> =
              "." ~ name:identifier => Designator::AtMember(name)
            / "->" ~ name:identifier => Designator::AtMemberOfFirst(name)
            / brackets(first:expression => Designator::AtIndex { last: None });

        /// A measured type stands among the atoms, but binds as a prefix operator does.
        rule no_postfix = !(open_bracket / "(" / "." !".." / "->" / "++" / "--");

        rule association -> Association<'input> =
            of:("default" { None } / it:type_name { Some(it) }) ":" value:assignment => Association;

        rule literal -> Expression<'input> =
              text:integer => Expression::Integer(text)
            / text:floating => Expression::Floating(text)
            / text:any_number if { false } else "`{text}` is no valid number" => Expression::Integer(text)
            / text:character => Expression::Character(text)
            / parts:strings => Expression::String(parts);

        // Brackets and lists

        rule parens<T>(inner: rule<T>) -> T = "(" ~ it:inner ")" { it };
        rule brackets<T>(inner: rule<T>) -> T = open_bracket ~ it:inner close_bracket { it };
        rule braces<T>(inner: rule<T>) -> T = open_brace ~ it:inner close_brace { it };
        rule comma_list<T>(item: rule<T>) -> Vec<T> = items:item ++ "," ","? { items };

        /// For looking ahead: these count brackets, where parsing twice would be exponential.
        rule unparsed_parens = "(" (unparsed_parens / unparsed_token)* ")";
        rule unparsed_gnu_attributes = attribute_keyword unparsed_parens;
        rule unparsed_standard_attributes =
            attributes_start (unparsed_parens / !close_bracket unparsed_token)* close_bracket close_bracket;
        token unparsed_token = string / character / any_word / [^ '(' | ')'];

        rule specifier_start =
              storage_class / function_specifier / basic_type / "struct" / "union" / "enum" / type_of
            / "_Atomic" / "_Alignas" / attribute_keyword / qualifier / typedef_name;

        // Punctuators (6.4.6)

        #[label = "\"[\""] token open_bracket = "[" / "<:";
        #[label = "\"]\""] token close_bracket = "]" / ":>";
        #[label = "\"{\""] token open_brace = "{" / "<%";
        #[label = "\"}\""] token close_brace = "}" / "%>";

        /// Any but a bracket, or a piece of one.
        token punctuator =
              "::" / "<<"
            / !(open_bracket / close_bracket / open_brace / close_brace / any_number / "%:")
              ['!' | '%' | '&' | '*'..='/' | ':'..='?' | '^' | '|' | '~'];

        token question = "?";
        token or -> Infix = "||" { Infix::Or };
        token and -> Infix = "&&" { Infix::And };
        token bit_or -> Infix = "|" { Infix::BitOr };
        token bit_xor -> Infix = "^" { Infix::BitXor };
        token bit_and -> Infix = "&" !"&" { Infix::BitAnd };
        token equality -> Infix = "==" { Infix::Equal } / "!=" { Infix::NotEqual };
        token relation -> Infix =
              "<=" { Infix::LessOrEqual } / ">=" { Infix::GreaterOrEqual }
            / "<" { Infix::Less } / ">" { Infix::Greater };
        token shift -> Infix = "<<" { Infix::ShiftLeft } / ">>" { Infix::ShiftRight };
        token additive -> Infix = "+" { Infix::Add } / "-" { Infix::Subtract };
        token multiplicative -> Infix =
            "*" { Infix::Multiply } / "/" { Infix::Divide } / "%" { Infix::Remainder };
        token assign -> Option<Infix> =
            quiet(it:(multiplicative / additive / shift / bit_and / bit_xor / bit_or)? "=" !"=" { it });

        rule prefix_operator -> Prefix =
              "++" { Prefix::Increment } / "--" { Prefix::Decrement } / "+" { Prefix::Plus }
            / "-" { Prefix::Minus } / !"&&" "&" { Prefix::Address } / "*" { Prefix::Dereference }
            / "~" { Prefix::Complement } / "!" { Prefix::Not }
            / "sizeof" { Prefix::Sizeof } / align_of { Prefix::Alignof }
            / ("__real" / "__real__") { Prefix::Real } / ("__imag" / "__imag__") { Prefix::Imaginary }
            / "__extension__" { Prefix::Extension };

        // Keywords and names (6.4.1, 6.4.2)

        word = ['a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '$' | '\\' | '\u{A8}'..];

        rule align_of = "_Alignof" / "__alignof" / "__alignof__";
        rule asm = "asm" / "__asm" / "__asm__";
        rule attribute_keyword = "__attribute__" / "__attribute";
        rule inline = "inline" / "__inline" / "__inline__";
        rule type_of = "typeof" / "__typeof" / "__typeof__";
        rule volatile = "volatile" / "__volatile" / "__volatile__";

        rule function_name -> &str = $("__func__" / "__FUNCTION__" / "__PRETTY_FUNCTION__");

        /// These can only be called.
        rule function_keyword -> &str = $(
              "__builtin_assoc_barrier" / "__builtin_call_with_static_chain" / "__builtin_choose_expr"
            / "__builtin_complex" / "__builtin_shuffle" / "__builtin_shufflevector" / "__builtin_tgmath");

        /// gcc reserves these for other targets, languages and flags.
        rule unused_keyword =
              "_Accum" / "_Fract" / "_Imaginary" / "_Sat" / "__GIMPLE" / "__PHI" / "__null"
            / "__transaction_atomic" / "__transaction_cancel" / "__transaction_relaxed";

        rule keyword =
              "asm" / "auto" / "break" / "case" / "char" / "const" / "continue" / "default" / "do"
            / "double" / "else" / "enum" / "extern" / "float" / "for" / "goto" / "if" / "inline" / "int"
            / "long" / "register" / "restrict" / "return" / "short" / "signed" / "sizeof" / "static"
            / "struct" / "switch" / "typedef" / "typeof" / "union" / "unsigned" / "void" / "volatile"
            / "while" / &['_'] underscore_keyword;

        rule underscore_keyword =
              storage_class / function_specifier / basic_type / prefix_operator / asm / type_of
            / attribute_keyword / "_Atomic" / qualifier / "_Alignas" / "_Generic" / "_Static_assert"
            / "__label__" / "__builtin_va_arg" / "__builtin_convertvector" / "__builtin_offsetof"
            / "__builtin_types_compatible_p" / "__builtin_has_attribute"
            / function_name / function_keyword / unused_keyword;

        #[label = "a name"]
        token identifier -> &str = !keyword it:any_word { it };
        rule variable -> &str = name:identifier if { !typedefs.contains_key(name) } { name };

        #[label = "a name"]
        token any_word -> &str = $(
            (['a'..='z' | 'A'..='Z' | '_' | '$'] / other_letter)
            (['a'..='z' | 'A'..='Z' | '_' | '$' | '0'..='9']+ / other_letter)*);

        /// Annex D.
        token other_letter =
              "\\u" hex_digit*<4> / "\\U" hex_digit*<8>
            / ['\u{A8}' | '\u{AA}' | '\u{AD}' | '\u{AF}' | '\u{B2}'..='\u{B5}' | '\u{B7}'..='\u{BA}'
               | '\u{BC}'..='\u{BE}' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{167F}'
               | '\u{1681}'..='\u{180D}' | '\u{180F}'..='\u{1FFF}' | '\u{200B}'..='\u{200D}'
               | '\u{202A}'..='\u{202E}' | '\u{203F}'..='\u{2040}' | '\u{2054}' | '\u{2060}'..='\u{218F}'
               | '\u{2460}'..='\u{24FF}' | '\u{2776}'..='\u{2793}' | '\u{2C00}'..='\u{2DFF}'
               | '\u{2E80}'..='\u{2FFF}' | '\u{3004}'..='\u{3007}' | '\u{3021}'..='\u{302F}'
               | '\u{3031}'..='\u{D7FF}' | '\u{F900}'..='\u{FD3D}' | '\u{FD40}'..='\u{FDCF}'
               | '\u{FDF0}'..='\u{FE44}' | '\u{FE47}'..='\u{FFFD}' | '\u{10000}'..='\u{EFFFD}'];

        // Constants and strings (6.4.4, 6.4.5)

        token integer -> &str = $(
            (  "0x"i digits:$(hex_digit+) !(['+' | '-'] if { digits.ends_with(['e', 'E']) })
             / "0b"i ['0' | '1']+ / "0" ['0'..='7']* / digit+)
            integer_suffix? end_of_number);

        token floating -> &str = $(
            (  "0x"i (hex_digit+ ("." hex_digit*)? / "." hex_digit+) "p"i exponent binary_suffix?
             / ((digit+ "." digit* / "." digit+) ("e"i exponent)? / digit+ "e"i exponent)
               (decimal_suffix / binary_suffix)?)
            end_of_number);

        /// What the preprocessor takes for one number (6.4.8). So `0x1e+1` is no sum.
        token any_number -> &str = $("."? digit
            (['e' | 'E' | 'p' | 'P'] ['+' | '-'] / ['a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '$' | '.']
             / other_letter)*);

        token integer_suffix =
            "u"i either(long, imaginary)? / long either("u"i, imaginary)? / imaginary either("u"i, long)?;
        token binary_suffix = either(precision, imaginary);
        token decimal_suffix = "df" / "dd" / "dl" / "DF" / "DD" / "DL";
        /// One or both, in any order.
        token either(a: rule, b: rule) = a b? / b a?;
        token long = "ll" / "LL" / "l"i;
        token imaginary = "i"i / "j"i;
        token exponent = ['+' | '-']? digit+;
        token precision = "f"i ("16" / ("32" / "64" / "128") "x"?)? / "d"i / "l"i / "q"i / "w"i;
        token end_of_number = !(any_word / digit / ".");
        token digit = ['0'..='9'];
        token hex_digit = ['0'..='9' | 'a'..='f' | 'A'..='F'];

        rule strings -> Vec<&str> = string+;

        token string -> &str = $(("u8" / ['u' | 'U' | 'L'])? (
              "\"" ([^ '"' | '\\' | '\r' | '\n']+ / escape)* "\""
            / "R\"" mark:$(mark_character*<0..=16>) "(" until([_], ")" text(mark) "\"")));
        token mark_character = !['(' | ')' | '\\' | '$' | '@' | '`'] ['!'..='~'];

        token character -> &str = $(['u' | 'U' | 'L']? "'" ([^ '\'' | '\\' | '\r' | '\n'] / escape)+ "'");

        token escape = "\\" ("x" hex_digit / "u" hex_digit*<4> / "U" hex_digit*<8> / [^ 'x' | 'u' | 'U' | '\n']);

        // What is skipped

        skip = blank* (['\r' | '\n'] blank* directive? / (comment / not_utf8) blank*)*;

        token blank = [' ' | '\t' | '\x0B' | '\x0C' | '\0'];
        token comment = "//" rest_of_line / "/*" ~ (!"*/" [_])* "*/";

        /// Only literals, comments and directives can hold other bytes. `encoding.rs` makes them these.
        token not_utf8 =
            [c @ '\u{10FF80}'..] ~ {? Err::<(), _>(format!("0x{:X} is not valid UTF-8", c as u8)) };

        /// A line marker, or a directive that the preprocessor passes on, as it does macros with `-g3`.
        token directive =
            ("#" / "%:") gap*
            (  digit / ("line" / "pragma" / "ident" / "sccs") !(any_word / digit)
             / ("define" / "undef") gap+ any_word / ![^ '\r' | '\n'])
            ([^ '"' | '\'' | '/' | '\r' | '\n']+ / comment / "/" / loose_literal)*;
        token gap = blank / comment;
        /// It hides what would start a comment, and ends with the line at the latest.
        token loose_literal =
              "\"" ([^ '"' | '\\' | '\r' | '\n']+ / "\\" [^ '\r' | '\n'])* "\""?
            / "'" ([^ '\'' | '\\' | '\r' | '\n']+ / "\\" [^ '\r' | '\n'])* "'"?;
        token rest_of_line = [^ '\r' | '\n']*;
    }
}
