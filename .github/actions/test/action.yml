name: Test
description: Runs the JavaScript tests on one Node line, with each reader.

inputs:
  line:
    description: The major version of Node.
    required: true
  target:
    description: The Rust target of the binary in the checkout.
    required: true

runs:
  using: composite
  steps:
    - uses: actions/setup-node@v5
      with:
        node-version: ${{ inputs.line }}
    - shell: bash
      env:
        LINE: ${{ inputs.line }}
        TARGET: ${{ inputs.target }}
      run: |
        for reader in '' portable; do
          export NATIVE_DEEP_EQUAL_READER=$reader
          if [[ $TARGET == *musl ]]; then
            docker run --rm -e NATIVE_DEEP_EQUAL_READER -v "$PWD:/package" -w /package \
              "node:$LINE-alpine" node scripts/test.js
          else
            node scripts/test.js
          fi
        done
