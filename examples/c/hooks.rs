//! The Rust that the grammar's guards and actions call.

use autumn::state::SymbolDelta;
use autumn::{State, SymbolTable};

use super::ast::*;

/// The names that are types here. Any other declaration of such a name hides it by removing it,
/// and `scoped` brings it back. Tags, members and labels never touch the table.
pub type Typedefs<'a> = SymbolTable<&'a str, ()>;

/// gcc declares these as typedef names, not as keywords.
pub const BUILT_IN_TYPES: [&str; 7] = [
    "__builtin_va_list",
    "__builtin_ms_va_list",
    "__builtin_sysv_va_list",
    "__int128_t",
    "__uint128_t",
    "__float80",
    "__float128",
];

/// The attributes of `gnu::` whose arguments gcc reads as expressions.
const GNU_ATTRIBUTES: &str = "access alias aligned alloc_align alloc_size assume_aligned cleanup \
    constructor copy deprecated destructor error format format_arg ifunc malloc mode no_sanitize \
    nonnull optimize patchable_function_entry regparm scalar_storage_order section sentinel simd \
    symver target target_clones tls_model unavailable vector_size visibility warn_if_not_aligned \
    warning weakref zero_call_used_regs";

/// What a parameter list did to the typedef names, to be done again in the function's body.
pub struct PrototypeScope<'a>(pub Option<Box<SymbolDelta<&'a str, ()>>>);

pub fn is_typedef(specifiers: &[Specifier]) -> bool {
    specifiers.iter().any(|it| matches!(it, Specifier::Storage(Storage::Typedef)))
}

pub fn takes_expressions(namespace: Option<&str>, name: &str) -> bool {
    fn plain(word: &str) -> &str {
        word.strip_prefix("__").and_then(|it| it.strip_suffix("__")).unwrap_or(word)
    }
    match namespace.map(plain) {
        None => matches!(plain(name), "deprecated" | "nodiscard"),
        Some("gnu") => GNU_ATTRIBUTES.split(' ').any(|known| known == plain(name)),
        Some(_) => false,
    }
}

pub fn declare<'a>(typedefs: &mut Typedefs<'a>, name: Option<&'a str>, is_typedef: bool) {
    match name {
        Some(name) if is_typedef => typedefs.insert(name, ()),
        Some(name) => typedefs.remove(name),
        None => None,
    };
}

/// Whether this is one function, with nothing after its declarator.
pub fn can_have_body(declarators: &[InitDeclarator]) -> bool {
    let [InitDeclarator { declarator, asm_name, attributes, initializer: None }] = declarators
    else {
        return false;
    };
    let is_function =
        is_old_style(declarator) || matches!(declarator.kind(), Some(Derivation::Function { .. }));
    is_function && asm_name.is_empty() && attributes.is_empty()
}

pub fn is_old_style(declarator: &Declarator) -> bool {
    matches!(declarator.kind(), Some(Derivation::OldStyleFunction { .. }))
}

/// Only the function's own parameters reach into its body: `a` in `int (*f(int a))(int b) {}`.
pub fn reopen_prototype<'a>(typedefs: &mut Typedefs<'a>, declarator: &Declarator<'a>) {
    if let Some(Derivation::Function { scope: PrototypeScope(Some(delta)), .. }) = declarator.kind()
    {
        typedefs.merge(delta);
    }
}

pub fn static_array<'a>(
    before: Vec<Specifier<'a>>,
    keyword: Specifier<'a>,
    after: Vec<Specifier<'a>>,
    size: Expression<'a>,
) -> Derivation<'a> {
    let qualifiers = before.into_iter().chain([keyword]).chain(after).collect();
    Derivation::Array { qualifiers, size: Some(Box::new(size)) }
}

pub fn definition<'a>(
    specifiers: Vec<Specifier<'a>>,
    mut declarators: Vec<InitDeclarator<'a>>,
    parameters: Vec<Declaration<'a>>,
    body: Vec<Statement<'a>>,
) -> Declaration<'a> {
    let declarator = declarators.remove(0).declarator;
    Declaration::Function(Box::new(FunctionDefinition { specifiers, declarator, parameters, body }))
}

pub fn is_unary(expression: &Expression) -> bool {
    !matches!(
        expression,
        Expression::Binary { .. } | Expression::Conditional { .. } | Expression::Cast { .. }
    )
}
