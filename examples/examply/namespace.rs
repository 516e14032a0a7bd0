//! Namespace classification: which names are types at this point of the parse.

/// A type is known by the place of its declaration, whatever aliases it has.
type Id = usize;

autumn::grammar! {
    #[document]
    pub grammar types for str {
        /// The types of the open scopes, each with the number of classes around its declaration.
        pub state declared: SymbolTable<&str, (Id, usize)>;
        /// The classes whose bodies are open, each with its parent.
        state open: StackState<(Id, Option<Id>)>;
        /// The inner classes of each class. Its map shares its parent's, so inheriting copies nothing.
        state inner: SymbolTable<Id, MapState<&str, Id>>;

        /// What a class inherits hides what was declared outside it.
        rule lookup(name: &str) -> Option<Id> = {
            let (id, depth) = declared.get(name).copied().unzip();
            let mut nearer = open.iter().rev().take(open.len() - depth.unwrap_or(0));
            nearer.find_map(|&(_, parent)| inner.get(&parent?)?.get(name).copied()).or(id)
        };

        pub rule is_type(name: &str) = id:lookup(name) if { id.is_some() };
        pub rule scope<T>(block: rule<T>) -> T = scoped(declared, block);

        /// Declares a type, which may be an alias of another.
        pub rule declare(name: &'input str, target: Option<&str>) =
            new:pos old:lookup(target.unwrap_or_default())
            do { declared.insert(name, (old.unwrap_or(new), open.len())) };

        /// Starts a class, which `close` ends.
        pub rule class(name: &'input str) = declare(name, None) anonymous_class;
        pub rule anonymous_class = id:pos do { open.push((id, None)) };

        pub rule inherit(type_name: rule<&str>) -> &str =
            name:type_name parent:lookup(name) if { open.iter().rev().all(|&(id, _)| Some(id) != parent) }
                else "cannot inherit from `{name}` inside its own definition"
            do { if let Some((id, _)) = open.pop() { open.push((id, parent)) } } { name };

        /// The inner classes are the parent's, and all that the body adds to the scope.
        pub rule close<T>(body: rule<T>) -> T = scope(before:({ declared.snapshot() }) value:body do {
            let (class, parent) = open.pop().expect("a class was started");
            let mut all = parent.and_then(|id| inner.get(&id).cloned());
            for (&name, entry) in declared.diff(&before).changes() {
                all.get_or_insert_default().extend(entry.map(|&(id, _)| (name, id)));
            }
            inner.extend(all.map(|all| (class, all)));
        } { value });
    }
}
