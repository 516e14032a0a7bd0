//! The parts of an expression, for the passes that treat most kinds alike.

use super::expr::{Argument, Count, Expr, Finish, Form, Hook, Kind, RuleId};

/// Defines a method that lists an expression's children, shared or mutable.
macro_rules! children {
    ($name:ident, $iter:ident $(, $mut:tt)?) => {
        pub fn $name(&$($mut)? self) -> Vec<&$($mut)? Self> {
            match &$($mut)? self.kind {
                Kind::Call { arguments, .. } | Kind::GuestCall { arguments, .. } => arguments
                    .$iter()
                    .filter_map(|argument| match argument {
                        Argument::Expr { expr, .. } => Some(expr),
                        Argument::Value(_) => None,
                    })
                    .collect(),
                Kind::Sequence(sequence) => {
                    sequence.items.$iter().map(|item| &$($mut)? item.expr).collect()
                }
                Kind::Choice(parts)
                | Kind::Longest(parts)
                | Kind::Custom { sub_parsers: parts, .. } => parts.$iter().collect(),
                Kind::Special(form) => form.$name(),
                Kind::Repeat(repeat) => {
                    std::iter::once(&$($mut)? repeat.item).chain(repeat.separator.$iter()).collect()
                }
                Kind::Skipping { body, .. }
                | Kind::Optional(body)
                | Kind::Ahead(body)
                | Kind::Not(body)
                | Kind::Slice { body, .. }
                | Kind::Quiet(body)
                | Kind::Scoped { body, .. }
                | Kind::At { body, .. }
                | Kind::Within { body, .. } => vec![body],
                Kind::Until { item: first, end: second }
                | Kind::Recover { body: first, fallback: second } => vec![first, second],
                Kind::Literal(_)
                | Kind::Element(_)
                | Kind::Eof
                | Kind::Pos
                | Kind::Text(_)
                | Kind::Take(_)
                | Kind::Expected(_)
                | Kind::Parameter { .. }
                | Kind::Unknown
                | Kind::Guard { .. }
                | Kind::Effect(_)
                | Kind::Cut
                | Kind::Operand { .. }
                | Kind::Invalid(_) => Vec::new(),
            }
        }
    };
}

impl<F: Form> Expr<F> {
    children!(children, iter);
    children!(children_mut, iter_mut, mut);

    /// Visits this expression and all inside it, parents first.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Self)) {
        visitor(self);
        for child in self.children() {
            child.visit(visitor);
        }
    }

    pub fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.children().into_iter().any(|child| child.any(test))
    }

    /// A copy for a lookahead, where no message of a guard is ever told.
    pub fn without_messages(&self) -> Self {
        fn strip<F: Form>(expr: &mut Expr<F>) {
            if let Kind::Guard { message, .. } = &mut expr.kind {
                *message = None;
            }
            expr.children_mut().into_iter().for_each(strip);
        }
        let mut copy = self.clone();
        strip(&mut copy);
        copy
    }

    /// The hooks of this expression itself, not those of its children.
    pub fn hooks(&self) -> Vec<&Hook> {
        match &self.kind {
            Kind::Element(element) => element.guard.iter().collect(),
            Kind::Text(hook)
            | Kind::Take(hook)
            | Kind::Expected(hook)
            | Kind::Effect(hook)
            | Kind::Custom { function: hook, .. }
            | Kind::At { offset: hook, .. }
            | Kind::Within { length: hook, .. } => vec![hook],
            Kind::Guard { condition, message } => [condition].into_iter().chain(message).collect(),
            Kind::Call { arguments, .. } | Kind::GuestCall { arguments, .. } => arguments
                .iter()
                .filter_map(|argument| match argument {
                    Argument::Value(hook) => Some(hook),
                    Argument::Expr { .. } => None,
                })
                .collect(),
            Kind::Repeat(repeat) => [&repeat.min]
                .into_iter()
                .chain(&repeat.max)
                .filter_map(|count| match count {
                    Count::Computed(hook) => Some(&**hook),
                    _ => None,
                })
                .collect(),
            Kind::Sequence(sequence) => sequence.finish.hooks(),
            _ => Vec::new(),
        }
    }

    /// The rule or argument that this expression itself calls.
    pub fn callee(&self) -> Option<RuleId> {
        match self.kind {
            Kind::Call { rule, .. }
            | Kind::Operand { rule, .. }
            | Kind::Parameter { argument: rule, .. }
            | Kind::Skipping { skip: rule, .. } => Some(rule),
            _ => None,
        }
    }
}

impl Finish {
    pub fn hooks(&self) -> Vec<&Hook> {
        match self {
            Finish::Nothing => Vec::new(),
            Finish::Action(hook) | Finish::Fallible(hook) => vec![hook],
            Finish::Build(builder) => builder.fields.iter().map(|(_, hook)| hook).collect(),
        }
    }
}
