#!/usr/bin/env bash
# Times a clean debug build of a crate that holds only the JSON grammar, with Autumn, peg and pest in
# turn; then rebuilds of the Python example after an edit to its grammar. Prints the medians.
set -euo pipefail
rounds=${1:-3}
benches=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
TIMEFORMAT=%R
# A shared folder would make no build clean.
unset CARGO_TARGET_DIR

# crate NAME DEPENDENCIES GRAMMAR
crate() {
    mkdir -p "$scratch/$1/src/json/peers"
    printf '[package]\nname = "with-%s"\nedition = "2024"\n[dependencies]\n%b\n' "$1" "$2" > "$scratch/$1/Cargo.toml"
    cp "$benches/src/json/value.rs" "$scratch/$1/src/json/"
    cp "$benches/src/json/peers/json.pest" "$scratch/$1/src/json/peers/"
    sed '/^json_grammar!(with_states/,$d' "$benches/src/json/$3" > "$scratch/$1/src/json/grammar.rs"
    echo 'pub mod json { pub mod grammar; mod value; pub use value::Json; }' > "$scratch/$1/src/lib.rs"
    cargo fetch --quiet --manifest-path "$scratch/$1/Cargo.toml"
}

crate autumn "autumn-peg = { path = \"$benches/..\" }" grammar.rs
echo 'pub fn parse(text: &str) -> bool { json::grammar::plain::value(text).is_ok() }' >> "$scratch/autumn/src/lib.rs"
crate peg 'peg = "0.8"' peers/peg.rs
crate pest 'pest = "2"\npest_derive = "2"' peers/pest.rs

# timed LOG COMMAND...: adds the command's seconds to the log.
timed() {
    { time "${@:2}" 2>&3; } 3>&2 2>> "$scratch/$1.log"
}

median() {
    sort -g | awk '{ all[NR] = $1 } END { printf "%.1f\n", all[int(NR / 2) + 1] }'
}

# Cargo builds dependencies from a registry or git without incremental data, and so must this.
for _ in $(seq "$rounds"); do
    for name in autumn peg pest; do
        rm -rf "${scratch:?}/$name/target"
        CARGO_INCREMENTAL=0 timed "$name" cargo build --quiet --manifest-path "$scratch/$name/Cargo.toml"
    done
done
for name in autumn peg pest; do
    echo "clean build with $name, seconds: $(median < "$scratch/$name.log")"
done
echo "autumn, times peg: $(paste "$scratch/autumn.log" "$scratch/peg.log" | awk '{ print $1 / $2 }' | median)"

mkdir "$scratch/copy"
git -C "$benches/.." ls-files -z | tar -C "$benches/.." --null -T - -c | tar -C "$scratch/copy" -x
cd "$scratch/copy"
for profile in dev release; do
    cargo build --quiet --profile "$profile" --example python
    for round in $(seq "$rounds"); do
        # A new keyword changes a rule, and moves all that follows it.
        sed -i "0,/\"pass[0-9a-z]*\"/s//\"pass$round$profile\"/" examples/python/grammar/statements.rs
        timed "$profile" cargo build --quiet --profile "$profile" --example python
    done
    echo "rebuild of the Python example, $profile, seconds: $(median < "$scratch/$profile.log")"
done
