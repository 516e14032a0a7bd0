//! Declarations, with their specifiers, attributes and declarators (6.7, 6.9).

autumn::grammar! {
    pub(super) part declarations {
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
            / extension specifiers:(declaration_specifiers / if { at_file_scope } >implicit_int)
              ~ declarators:init_declarators(is_typedef(&specifiers))
              >(  ";" => Declaration::Declaration { specifiers, declarators }
                  / if { can_have_body(&declarators) }
                    (parameters, body):scoped(typedefs,
                        do { reopen_prototype(typedefs, &declarators[0].declarator) }
                        >function_body(is_old_style(&declarators[0].declarator)))
                    { definition(specifiers, declarators, parameters, body) });

        rule function_body(is_old_style: bool) -> (Vec<Declaration<'input>>, Vec<Statement<'input>>) =
            parameters:(if { is_old_style } !("_Static_assert" / "__extension__" / attributes_start)
                        >declaration)*
            body:block { (parameters, body) };

        rule implicit_int -> Vec<Specifier<'input>> = &(identifier / "*" / "(") { Vec::new() };
        rule extension = quiet("__extension__"*);

        rule static_assert -> StaticAssert<'input> =
            "_Static_assert" ~ "(" condition:constant message:("," >strings)? ")" ";"
            => StaticAssert;

        /// Attributes can start any declarator but the first.
        rule init_declarators(is_typedef: bool) -> Vec<InitDeclarator<'input>> =
            !attribute_keyword >init_declarator(is_typedef) ** ",";

        /// A name is in scope from the end of its declarator, so its initializer sees it.
        rule init_declarator(is_typedef: bool) -> InitDeclarator<'input> =
            declarator:attributed(declarator) do { declare(typedefs, declarator.name, is_typedef) }
            asm_name:(quiet(asm) ~ >parens(strings))? attributes:gnu_attributes*
            initializer:("=" ~ >initializer)? => InitDeclarator;

        #[label = "an initializer"]
        rule initializer -> Initializer<'input> =
              items:initializer_list => Initializer::InitializerList(items)
            / value:assignment => Initializer::Expression(value);

        rule initializer_list -> Vec<Initializer<'input>> =
            braces(trailing((designated / initializer) ** ","));

        #[label = "an initializer"]
        rule designated -> Initializer<'input> =
              designators:designator+ ~ ("=" / if { matches!(designators[..], [Designator::AtIndex { .. }]) })
              value:initializer => Initializer::Designated
            / name:identifier quiet(":") ~ value:initializer
              => Initializer::Designated { designators: vec![Designator::AtMember(name)] };

        rule designator -> Designator<'input> =
              "." name:identifier => Designator::AtMember(name)
            / brackets(first:constant last:range_end? => Designator::AtIndex);

        rule range_end -> Expression<'input> = "..." ~ >constant;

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
            after:(&attributes_start >standard_specifier+)?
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
            / "enum" ~ it:tagged(trailing(enumerator ++ ",")) => Specifier::Enum(it)
            / "_Atomic" ~ it:parens(type_name) => Specifier::Atomic(it)
            / type_of ~ it:parens(type_or(expression)) => Specifier::Typeof(it)
            / name:typedef_name => Specifier::TypedefName(name);

        /// Two names in a row are a mistake, and most likely a missing typedef.
        #[complete(typedefs.keys())]
        rule typedef_name -> &str =
              >name:identifier if { typedefs.contains_key(name) }
            / >name:identifier &identifier if { false } else "`{name}` is not a type here";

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
            declarator:declarator? width:(":" ~ >constant)?
            if { declarator.is_some() || width.is_some() } attributes:gnu_attributes* => Field;

        /// Its name is in scope only after its value.
        rule enumerator -> Enumerator<'input> =
            name:identifier attributes:both_attributes value:("=" ~ >constant)?
            do { typedefs.remove(name) } => Enumerator;

        // Attributes. The two kinds have their own places and their own arguments.

        rule both_attributes -> Vec<Attributes<'input>> =
            standard:standard_attributes* gnu:gnu_attributes* { join(standard, gnu) };

        rule gnu_attributes -> Attributes<'input> =
            quiet(attribute_keyword) ~ >parens(parens(attribute_list(gnu_attribute)));

        rule standard_attributes -> Attributes<'input> =
            &attributes_start >brackets(brackets(attribute_list(standard_attribute)));

        rule attributes_start = quiet(open_bracket open_bracket);

        rule attribute_list(item: rule<Attribute<'input>>) -> Attributes<'input> =
            all:item? ++ "," { Attributes(all.into_iter().flatten().collect()) };

        rule gnu_attribute -> Attribute<'input> =
            name:(  identifier
                  / quiet($(storage_class / function_specifier / qualifier / basic_type / unused_keyword)))
            arguments:parens(assignment ** ",")? => Attribute { namespace: None, tokens: None };

        /// The arguments of an attribute that gcc does not know are any tokens.
        rule standard_attribute -> Attribute<'input> =
            namespace:(>any_word "::")? name:any_word
            arguments:(if { takes_expressions(namespace, name) } >parens(assignment ** ","))?
            tokens:(if { arguments.is_none() } >parens($(balanced_tokens)))? => Attribute;

        rule balanced_tokens =
            (  parens(balanced_tokens) / brackets(balanced_tokens) / braces(balanced_tokens)
             / quiet(literal / any_word / punctuator))*;

        // Declarators (6.7.6, 6.7.7)

        #[label = "a declarator"]
        rule declarator -> Declarator<'input> = derived(declared_name / group(declarator));

        rule parameter_declarator -> Declarator<'input> =
            derived(declared_name / &grouping >group(parameter_declarator) / no_name);

        rule abstract_declarator -> Declarator<'input> =
            derived(&grouping >group(abstract_declarator) / no_name);

        rule declared_name -> Declarator<'input> = name:identifier { Declarator::named(name) };
        rule no_name -> Declarator<'input> = { Declarator::default() };

        /// Where the name may be missing, `(` starts parameters if it can: `int (T)` is a function.
        rule grouping = "(" unparsed_gnu_attributes* ("*" / "(" / open_bracket !open_bracket / variable);

        rule group(inner: rule<Declarator<'input>>) -> Declarator<'input> =
            >parens(attributed(inner)) ~ !attributes_start;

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
            >(  &"static" keyword:storage_class ~
                  after:(if { qualifiers.is_empty() } >qualifier_or_attributes)* size:assignment
                  { static_array(qualifiers, keyword, after, size) }
                / "*" &close_bracket => Derivation::VariableArray { qualifiers }
                / size:assignment? => Derivation::Array { qualifiers });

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
            >(  if { !first.is_empty() } quiet(";") ~ rest:parameters
                  { prepend(Parameter::ForwardDeclarations(first), rest) }
                / { first });

        rule parameter -> Parameter<'input> =
            specifiers:declaration_specifiers
            declarator:parameter_declarator do { declare(typedefs, declarator.name, false) }
            attributes:gnu_attributes* => Parameter::Parameter;

        rule type_name -> TypeName<'input> =
            specifiers:type_specifiers declarator:abstract_declarator
            => TypeName { derived: declarator.derived };

        rule type_or(value: rule<Expression<'input>>) -> TypeOrExpression<'input> =
            it:type_name => TypeOrExpression::Type(it) / it:value => TypeOrExpression::Expression(it);
    }
}
