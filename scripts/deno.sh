#!/usr/bin/env bash
# Tests the built addon on Deno, on Linux x64. Usage: scripts/deno.sh [seconds of soak]
# SKIP names a file of verdict tests to leave out.
set -euo pipefail
cd "$(dirname "$0")/.."

# A later Deno may have a V8 that is not in the layout table yet.
npm install --prefix .runtimes/deno --no-bin-links --ignore-scripts --silent @deno/linux-x64-glibc@2.9
readonly DENO=.runtimes/deno/node_modules/@deno/linux-x64-glibc/deno
unset NATIVE_DEEP_EQUAL_READER

$DENO test --allow-all --no-check --no-lock --reporter=dot \
  --v8-flags=--allow-natives-syntax,--expose-gc,--expose-externalize-string \
  ${SKIP:+"--ignore=__test__/verdicts/$SKIP"} __test__/deno __test__/verdicts
$DENO run --allow-all --no-lock __test__/soak/run.js --seed 1 --seconds "${1:-16}" \
  --variants plain,compaction,marking,tiny-young,jitless,workers,threads,threads-in-workers
