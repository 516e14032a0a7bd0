#!/usr/bin/env bash
# long_run.sh [GRAMMARS [FIRST_SEED]]: compares 10,000 grammars, JOBS batches at a time.
#
# Nearly all the time is rustc's. So this calls it directly: the macro and the interpreter are built
# once and optimized, and the batches with the least that rustc can do.
set -euo pipefail
cd "$(dirname "$0")"
export DOCUMENT_EVERY=${DOCUMENT_EVERY:-0}
grammars=${1:-10000} first=${2:-1000} batch=50
target=${CARGO_TARGET_DIR:-$PWD/../../target}/long_run

cargo build --quiet --target-dir "$target" -p autumn-peg -p autumn-test-random --features autumn-peg/im \
    --config profile.dev.debug=false --config profile.dev.incremental=false \
    --config profile.dev.opt-level=1 --config profile.dev.build-override.opt-level=1

# A copy, so that a build in the meantime changes nothing under the run.
work=$(mktemp -d "$target/run.XXXXXX")
trap 'rm -rf "$work"' EXIT
cp -r "$target"/debug/{deps,*.rlib} tests/compiled "$work"
rustc --edition 2024 build.rs -o "$work/write_grammars"

# compare FIRST_SEED COUNT: adds a verdict for each seed. A batch that does not compile is halved.
compare() {
    local first=$1 count=$2 seed verdict
    local -x OUT_DIR=$work/$first
    mkdir -p "$OUT_DIR"
    if FIRST_SEED=$first GRAMMARS=$count "$work/write_grammars" >/dev/null 2>"$OUT_DIR/errors" &&
        rustc --edition 2024 "$work/compiled/main.rs" -o "$OUT_DIR/batch" --cap-lints allow \
            -C codegen-units=1 -C debug-assertions=off -C overflow-checks=on -C panic=abort \
            -L "$work/deps" --extern autumn="$work/libautumn.rlib" \
            --extern autumn_test_random="$work/libautumn_test_random.rlib" 2>"$OUT_DIR/errors"; then
        for ((seed = first; seed < first + count; seed++)); do
            verdict=agree
            (ulimit -t 60 -c 0 && exec "$OUT_DIR/batch" $seed) || verdict=disagree
            echo "$verdict $seed" >>"$work/verdicts"
            [[ $verdict == agree ]] || echo "seed $seed disagrees"
        done
    elif ((count > 1)); then
        compare "$first" $((count / 2))
        compare $((first + count / 2)) $((count - count / 2))
    else
        head -n 40 "$OUT_DIR/errors"
        echo "seed $first does not compile"
        echo "uncompiled $first" >>"$work/verdicts"
    fi
    rm -rf "$OUT_DIR"
}
export -f compare
export work
touch "$work/verdicts"

for ((done = 0; done < grammars; done += batch)); do
    echo $((first + done)) $((grammars - done < batch ? grammars - done : batch))
done | xargs -r -L 1 -P "${JOBS:-1}" bash -c 'compare "$@"; echo "seeds $1 to $(($1 + $2 - 1)) done"' compare

awk -v wanted="$grammars" '
    { count[$1]++; if ($1 != "agree") seeds = seeds " " $2 }
    END {
        printf "%d grammars: %d agree, %d disagree, %d do not compile\n",
            NR, count["agree"], count["disagree"], count["uncompiled"]
        if (seeds) print "seeds:" seeds
        exit count["agree"] != wanted
    }' "$work/verdicts"
