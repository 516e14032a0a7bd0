#!/usr/bin/env bash
# long_run.sh FIRST_SEED BATCHES [cargo flags]: compares 100 grammars for each batch.
set -uo pipefail
first=$1 batches=$2 status=0
shift 2
for batch in $(seq 0 $((batches - 1))); do
    FIRST_SEED=$((first + 100 * batch)) GRAMMARS=100 cargo test --quiet -p autumn-test-random \
        --config profile.dev.package.autumn-test-random.debug=false \
        --config profile.dev.package.autumn-test-random.incremental=false \
        "$@" -- --nocapture || status=1
done
exit $status
