//! A graph of rules, and its strongly connected components.

use crate::ir::RuleId;

#[derive(Clone)]
pub(crate) struct Graph {
    edges: Vec<Vec<RuleId>>,
    /// A component comes after all that it leads to.
    components: Vec<Vec<RuleId>>,
    component_of: Vec<usize>,
}

impl Graph {
    /// Finds the components by Kosaraju's two searches, with no recursion: chains of rules are long.
    pub fn new(mut edges: Vec<Vec<RuleId>>) -> Self {
        for targets in &mut edges {
            targets.sort_unstable();
            targets.dedup();
        }
        let count = edges.len();
        let mut graph = Graph { edges, components: Vec::new(), component_of: vec![0; count] };

        let mut seen = vec![false; count];
        let reversed = graph.reversed();
        let order: Vec<_> =
            (0..count).flat_map(|id| postorder(&reversed, RuleId(id), &mut seen)).collect();
        seen.fill(false);
        for &root in order.iter().rev() {
            let component = postorder(&graph.edges, root, &mut seen);
            for member in &component {
                graph.component_of[member.0] = graph.components.len();
            }
            graph.components.extend((!component.is_empty()).then_some(component));
        }
        graph
    }

    pub fn targets(&self, id: RuleId) -> &[RuleId] {
        &self.edges[id.0]
    }

    pub fn reversed(&self) -> Vec<Vec<RuleId>> {
        let mut reversed = vec![Vec::new(); self.edges.len()];
        for (source, targets) in self.edges.iter().enumerate() {
            targets.iter().for_each(|target| reversed[target.0].push(RuleId(source)));
        }
        reversed
    }

    pub fn components(&self) -> &[Vec<RuleId>] {
        &self.components
    }

    pub fn component_index(&self, id: RuleId) -> usize {
        self.component_of[id.0]
    }

    pub fn together(&self, a: RuleId, b: RuleId) -> bool {
        self.component_of[a.0] == self.component_of[b.0]
    }

    pub fn on_cycle(&self, id: RuleId) -> bool {
        self.components[self.component_of[id.0]].len() > 1 || self.edges[id.0].contains(&id)
    }

    /// Runs `update`, which says whether it changed its rule, until nothing changes. A rule comes
    /// after its targets, so only one on a cycle is looked at twice.
    pub fn settle(&self, mut update: impl FnMut(RuleId) -> bool) {
        let sources = self.reversed();
        let mut is_stale = vec![true; self.edges.len()];
        for component in &self.components {
            while component.iter().any(|id| is_stale[id.0]) {
                for &id in component {
                    if std::mem::take(&mut is_stale[id.0]) && update(id) {
                        sources[id.0].iter().for_each(|source| is_stale[source.0] = true);
                    }
                }
            }
        }
    }

    /// Whether a path leads from `id` back to itself through rules that are all `passable`.
    pub fn on_cycle_through(&self, id: RuleId, passable: impl Fn(RuleId) -> bool) -> bool {
        let mut seen = vec![false; self.edges.len()];
        let mut pending = vec![id];
        while let Some(source) = pending.pop() {
            for &target in &self.edges[source.0] {
                if target == id {
                    return true;
                }
                if !seen[target.0] && self.together(id, target) && passable(target) {
                    seen[target.0] = true;
                    pending.push(target);
                }
            }
        }
        false
    }
}

/// The rules that `root` leads to and that were not `seen` before, each after its targets.
fn postorder(edges: &[Vec<RuleId>], root: RuleId, seen: &mut [bool]) -> Vec<RuleId> {
    let mut order = Vec::new();
    if std::mem::replace(&mut seen[root.0], true) {
        return order;
    }
    let mut path = vec![(root, edges[root.0].iter())];
    while let Some((id, targets)) = path.last_mut() {
        if let Some(&target) = targets.find(|target| !seen[target.0]) {
            seen[target.0] = true;
            path.push((target, edges[target.0].iter()));
        } else {
            order.push(*id);
            path.pop();
        }
    }
    order
}
