//! Expressions (6.5), and the brackets and lookaheads that all parts use.

autumn::grammar! {
    pub(super) part expressions {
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
            >(  items:initializer_list => Expression::CompoundLiteral { of: name }
                / operand:unary => Expression::Cast { to: name });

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
            / name:(function_name / >function_keyword ~ &"(") => Expression::Name(name);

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

        // Brackets

        rule parens<T>(inner: rule<T>) -> T = "(" ~ >inner ")";
        rule brackets<T>(inner: rule<T>) -> T = open_bracket ~ >inner close_bracket;
        rule braces<T>(inner: rule<T>) -> T = open_brace ~ >inner close_brace;

        /// For looking ahead: these count brackets, where parsing twice would be exponential.
        rule unparsed_parens = "(" (unparsed_parens / unparsed_token)* ")";
        rule unparsed_gnu_attributes = attribute_keyword unparsed_parens;
        rule unparsed_standard_attributes =
            attributes_start (unparsed_parens / !close_bracket unparsed_token)* close_bracket close_bracket;
        token unparsed_token = string / character / any_word / [^ '(' | ')'];

        rule specifier_start =
              storage_class / function_specifier / basic_type / "struct" / "union" / "enum" / type_of
            / "_Atomic" / "_Alignas" / attribute_keyword / qualifier / typedef_name;
    }
}
