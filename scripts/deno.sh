#!/usr/bin/env bash
# Tests the built addon on Deno, on Linux x64. Usage: scripts/deno.sh
set -euo pipefail
cd "$(dirname "$0")/.."

# A later Deno may have a V8 that is not in the layout table yet.
npm install --prefix .runtimes/deno --no-bin-links --ignore-scripts --silent @deno/linux-x64-glibc@2.9
readonly DENO=.runtimes/deno/node_modules/@deno/linux-x64-glibc/deno
readonly TEST=("$DENO" test --allow-all --no-check --no-lock --reporter=dot)
unset NATIVE_DEEP_EQUAL_READER

# One test in each of these files holds for the direct reader only on Node.
readonly FOR_NODE=(__test__/verdicts/{in-place,properties}.test.js)
NATIVE_DEEP_EQUAL_READER=portable "${TEST[@]}" "${FOR_NODE[@]}"
"${TEST[@]}" "--ignore=${FOR_NODE[0]},${FOR_NODE[1]}" __test__/deno __test__/verdicts
