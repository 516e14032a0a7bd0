#!/usr/bin/env bash
# Times a clean debug build of a crate that holds only the JSON grammar, with Autumn, peg and pest in
# turn; then a debug rebuild of the Python example after an edit to its grammar.
set -euo pipefail
rounds=${1:-3}
benches=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
TIMEFORMAT=%R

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

# Cargo builds dependencies from a registry or git without incremental data, and so must this.
for _ in $(seq "$rounds"); do
    for name in autumn peg pest; do
        rm -rf "${scratch:?}/$name/target"
        printf 'clean build with %s, seconds: ' "$name"
        time CARGO_INCREMENTAL=0 cargo build --quiet --manifest-path "$scratch/$name/Cargo.toml"
    done
done 2>&1

mkdir "$scratch/copy"
git -C "$benches/.." ls-files -z | tar -C "$benches/.." --null -T - -c | tar -C "$scratch/copy" -x
cd "$scratch/copy"
cargo build --quiet --example python
for round in $(seq "$rounds"); do
    # A new keyword changes a rule, and moves all that follows it.
    sed -i "0,/\"pass[0-9]*\"/s//\"pass$round\"/" examples/python/grammar.rs
    printf 'rebuild of the Python example, seconds: '
    time cargo build --quiet --example python
done 2>&1
