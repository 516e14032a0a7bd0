#!/usr/bin/env python3
"""faults.py [NAME..]: puts faults into a copy of the library, one at a time, and prints how many
grammars of the default run notice each. It fails if one goes unnoticed.

With --check it only tests that each text in the table still occurs exactly once.
"""

import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
ANALYSIS, OPTIMIZE, EMIT = (f"autumn-macros/src/{it}/" for it in ("analysis", "optimize", "emit"))
RUNTIME, STATE = "autumn-core/src/runtime/", "autumn-core/src/state/"

# The macro cannot make up a wrong value of a type that it does not know. Where nothing else can go
# wrong, the fault is a stray cut.
CUT = "__cx.cut();"

# Name, file, old text, new text.
FAULTS = [
    ("shared-start", EMIT + "sharing.rs",
     "#before let mut #value = #prefix;", "let mut #value = #prefix; #before"),
    ("shared-inferred", EMIT + "sharing.rs", "#first.of(#prefix);", f"#first.of(#prefix); {CUT}"),
    ("shared-apart", EMIT + "sharing.rs", "{ break #done (#apart); }", f"{{ {CUT} break #done (#apart); }}"),
    ("loop-stall", EMIT + "growth.rs", "{ facts.dirty | facts.writes }", "{ facts.dirty }"),
    ("loop-rewound", EMIT + "growth.rs", "let mut __pos = #start;", "let mut __pos = __pos;"),
    ("loop-inlined", EMIT + "growth.rs", "let #start = #origin; __cx.enter", "let #start = __pos; __cx.enter"),
    ("loop-ranks", OPTIMIZE + "left_recursion.rs", "looped, splitter.interleaved)", "looped, false)"),
    ("loop-deferred", OPTIMIZE + "left_recursion.rs", "|hook| hook.reads_state()", "|_| false"),
    ("seed-moved", EMIT + "sharing.rs", "quote!(#value = #pattern;)", f"quote!(#value = #pattern; {CUT})"),
    ("seed-cloned", EMIT + "sharing.rs",
     "__rt::Operand::reuse(&#value)", f"{{ {CUT} __rt::Operand::reuse(&#value) }}"),
    ("precedence-ceiling", OPTIMIZE + "precedence.rs", "Left => index + 1", "Left => index"),
    ("precedence-floor", EMIT + "growth.rs", "if __floor > #floor", "if __floor > #floor + 1"),
    ("recognizer", EMIT + "function.rs", "(signature.kind == RuleKind::Skip).then",
     "(signature.kind == RuleKind::Skip || (function.mode == Mode::Match && signature.output.is_some())).then"),
    ("dropped-builder", EMIT + "sequence.rs",
     "..self.check_fields(builder, sequence, start, fail)", "..Ending::default()"),
    ("dropped-action", EMIT + "sequence.rs", "(Finish::Nothing | Finish::Action(_), _) =>",
     "(Finish::Nothing | Finish::Action(_), _) | (Finish::Fallible(_), Mode::Match) =>"),
    ("first-byte", ANALYSIS + "facts.rs", "self.first | (self.empty & next.first)",
     "if self.first.is_empty() { self.empty & next.first } else { self.first }"),
    ("first-byte-case", ANALYSIS + "expression_facts.rs", "(byte, literal.any_case)", "(byte, false)"),
    ("trie", EMIT + "dispatch.rs", "self.node(bits | settled, offset + 1)", "self.node(bits, offset + 1)"),
    ("trie-table", EMIT + "dispatch.rs", "..=usize::from(last)]", "..=usize::from(first)]"),
    ("batch", EMIT + "choice.rs", "batch_bits |= bit;", "batch_bits = bit;"),
    ("second-mask", EMIT + "choice.rs", "chunks(u64::BITS as usize)", "chunks(u64::BITS as usize).take(1)"),
    ("scan-scalar", RUNTIME + "base/byte_class.rs", "while pos < bytes.len() &&", "while pos + 1 < bytes.len() &&"),
    ("scan-vector", RUNTIME + "base/byte_class.rs",
     "0x7E_u8.wrapping_sub(last - first)", "0x7F_u8.wrapping_sub(last - first)"),
    ("scan-unwatched", RUNTIME + "context/terminals.rs", "end.min(self.tracker.watch)", "end"),
    ("scan-choice", ANALYSIS + "single_element.rs", "unrivalled, reach) - taken)", "unrivalled, reach))"),
    ("scan-until", EMIT + "repeat.rs", " - self.facts(end).viable()", ""),
    ("not-class", EMIT + "enclosing.rs", "next_in #class(__pos)", "next_in #class(__pos + 1)"),
    ("skip-test", EMIT + "calls.rs", "may_skip #class(__pos)", "may_skip #class(__pos + 1)"),
    ("inlining", EMIT + "function.rs", "(signature.kind == RuleKind::Skip).then",
     "(signature.kind == RuleKind::Skip && !target.plan.always_inlined[rule.0]).then"),
    ("dirty-sequence", ANALYSIS + "facts.rs", "{ both.dirty | self.writes }", "{ both.dirty }"),
    ("dirty-repetition", ANALYSIS + "expression_facts.rs", "dirty: rounds.writes,", "dirty: rounds.dirty,"),
    ("writes-lookahead", EMIT + "enclosing.rs",
     "Savepoint { save, undo, .. } = self.savepoint(self.facts(body).writes)",
     "Savepoint { save, undo, .. } = self.savepoint(self.facts(body).dirty)"),
    ("writes-guest", EMIT + "entry.rs", "= #writes_own || #writes_guests;", "= #writes_guests;"),
    ("scoped-guest", EMIT + "enclosing.rs", "__guest.__stamps[#index].restore(&mut __guest.#field, &#snapshot);", ""),
    ("stamp", RUNTIME + "states/stamp.rs", "self.current = self.latest;", "self.current += 1;"),
    ("stamp-guest", RUNTIME + "states/writing.rs", "stamp.bump();\n        let (written", "let (written"),
    ("stamp-replayed", RUNTIME + "states/selection.rs", "stamp.current = *to;", "stamp.current = *from;"),
    ("memo-states", RUNTIME + "context/memoize.rs", "|before| P::same(&self.grammars, before)", "|_| true"),
    ("memo-map", STATE + "map.rs", "self.entries().ptr_eq(then.entries())", "!self.is_empty()"),
    ("memo-arguments", EMIT + "function.rs", "::core::clone::Clone::clone(&#names),", "#names * 0,"),
    ("memo-end", RUNTIME + "context/memoize.rs", "wrapping_add(size as u64)", "wrapping_add(0 * size as u64)"),
    ("memo-failure", RUNTIME + "context/memoize.rs", "self.tracker.join(entry.failure.clone());", ""),
    ("memo-recovered", RUNTIME + "context/transactions.rs", "in &delta.recovered", "in &delta.recovered[..0]"),
    ("memo-variants", RUNTIME + "records/memo_table.rs", "slot.remove();\n                self.release(1);",
     "slot.into_mut().entry.outcome = entry.outcome; return self.release(1);"),
    ("memo-eviction", RUNTIME + "records/memo_table.rs", "entries.retain(|slot| slot.serial >= oldest);",
     "for slot in entries.iter_mut().filter(|it| it.serial < oldest) "
     "{ slot.entry.outcome = Outcome::Failed { cut: false }; }"),
    ("table-in-context", OPTIMIZE + "tables.rs", "grammar.is_closed(table.owner) && ", ""),
    ("table-of-instance", OPTIMIZE + "tables.rs", "it.owner == wanted.owner &&",
     "analysed.analysis[it.owner].touches == analysed.analysis[wanted.owner].touches &&"),
    ("table-handed", EMIT + "calls.rs", "Source::Parameter(index) => handed_table(index),",
     "Source::Parameter(_) => quote!(&::core::default::Default::default()),"),
    ("table-in-frame", EMIT + "frame_tables.rs",
     "let #own = __rt::MemoTable::default();", f"let #own = __rt::MemoTable::default(); {CUT}"),
    ("table-of-call", OPTIMIZE + "tables.rs", "return Source::Call;", ""),
    ("seed-delta", RUNTIME + "context/left_recursion.rs",
     "(self.take_up(start, aside), reuse", "(aside.changes.end, reuse"),
    ("seed-tables", OPTIMIZE + "cycles.rs", " || cycles.on_cycle_through(id, |it| it != entry)", ""),
    ("list", RUNTIME + "base/list.rs", "list.reserve(list.len().max(6));", "list.reserve(6); list.swap(0, 1);"),
    ("stack-node", STATE + "list.rs",
     "(node.item, node.len) = (item, below.len() + 1);", "node.len = below.len() + 1;"),
    ("watch-guess", RUNTIME + "drivers/parse.rs", "failed.failure.is_none() && watch > start", "false"),
    ("watch-first-byte", RUNTIME + "context/terminals.rs", "(pos) || self.watching(pos)", "(pos)"),
    ("watch-trie", EMIT + "dispatch.rs", "watching(__pos + #deepest)", "watching(__pos)"),
    ("trim-slices", EMIT + "states.rs", "=> self.analysed.facts(body).writes.trail,", "=> false,"),
    ("trim-backtracked", RUNTIME + "context/pass.rs", "self.trail.skipped_to = trail.skipped_to;", ""),
    ("trim-replayed", RUNTIME + "context/transactions.rs", "self.skipped(delta.skipped_from, delta.end);", ""),
    ("line-end-never", RUNTIME + "drivers/errors.rs", "&& end > self.start", "&& end < self.start"),
    ("line-end-always", RUNTIME + "drivers/placing.rs", "    {\n        return false;", "    {\n        return true;"),
    ("untracked-copy", RUNTIME + "context/pass.rs", "self.abort != Abort::No", "TRACK && self.abort != Abort::No"),
    ("tracked-copy", RUNTIME + "context/pass.rs", "= TRACK || R::TRIMS;", "= !TRACK && R::TRIMS;"),
]

# Most faults leave most of the generated code as it was, which an incremental build can reuse.
TEST = ["cargo", "test", "--offline", "-p", "autumn-test-random", "--test", "compiled",
        "--config", "profile.dev.package.autumn-test-random.incremental=true"]
SECONDS = 300


def noticed_by(copy):
    """How many grammars disagree in the default run."""
    environment = {name: value for name, value in os.environ.items()
                   if name not in ("GRAMMARS", "FIRST_SEED", "CARGO_TARGET_DIR")}
    # No fault of the table needs them, and they take as long to compile as all the rest.
    environment["DOCUMENT_EVERY"] = "0"
    options = dict(cwd=copy, env=environment, text=True, errors="replace",
                   stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    build = subprocess.run(TEST + ["--no-run"], **options)
    if build.returncode != 0:
        raise RuntimeError("does not compile:\n" + build.stdout[-3000:])
    with subprocess.Popen(TEST + ["--", "--nocapture"], start_new_session=True, **options) as run:
        try:
            output = run.communicate(timeout=SECONDS)[0]
        except (subprocess.TimeoutExpired, KeyboardInterrupt):
            os.killpg(run.pid, signal.SIGKILL)
            raise
    total = re.search(r"(\d+) of \d+ grammars disagree", output)
    if not total:
        raise RuntimeError("ends without a total:\n" + output[-3000:])
    return int(total[1])


def main(names):
    only_checks = names == ["--check"]
    faults = {name: change for name, *change in FAULTS}
    unknown = set(names) - set(faults)
    if unknown and not only_checks:
        sys.exit(f"no such fault: {' '.join(sorted(unknown))}")
    counts = [(name, file, (ROOT / file).read_text().count(old)) for name, file, old, _ in FAULTS]
    stale = [f"{name}: the text occurs {count} times in {file}" for name, file, count in counts if count != 1]
    if stale or only_checks:
        sys.exit("\n".join(stale) or None)

    missed = []
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch) / "checkout"
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns("target", ".git"))
        if noticed_by(copy) != 0:
            sys.exit("grammars disagree without any fault")
        for name in names or faults:
            file, old, new = faults[name]
            sound = (copy / file).read_text()
            (copy / file).write_text(sound.replace(old, new))
            try:
                result = noticed_by(copy)
            except (RuntimeError, subprocess.TimeoutExpired) as error:
                result = error
            (copy / file).write_text(sound)
            print(f"{name:20} {result}", flush=True)
            if not isinstance(result, int) or result == 0:
                missed.append(name)
    if missed:
        sys.exit(f"not shown to be noticed: {' '.join(missed)}")


main(sys.argv[1:])
