name: Release

# A version tag builds, tests and publishes. A manual run stops before publishing.
on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

env:
  MACOSX_DEPLOYMENT_TARGET: "11.0"

defaults:
  run:
    shell: bash

jobs:
  build:
    name: ${{ matrix.target }}
    runs-on: ${{ matrix.host }}
    strategy:
      fail-fast: false
      # Each binary is built on its own architecture, so that it can be tested there.
      matrix:
        include:
          - { target: x86_64-unknown-linux-gnu, host: ubuntu-24.04, flags: --use-napi-cross }
          - { target: aarch64-unknown-linux-gnu, host: ubuntu-24.04-arm, flags: --use-napi-cross }
          - { target: x86_64-unknown-linux-musl, host: ubuntu-24.04, flags: --cross-compile }
          - { target: aarch64-unknown-linux-musl, host: ubuntu-24.04-arm, flags: --cross-compile }
          - { target: x86_64-apple-darwin, host: macos-15-intel }
          - { target: aarch64-apple-darwin, host: macos-15 }
          - { target: x86_64-pc-windows-msvc, host: windows-2025 }
          - { target: aarch64-pc-windows-msvc, host: windows-11-arm }
    steps:
      - name: Keep the line endings on Windows
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - uses: dtolnay/rust-toolchain@stable
        with:
          targets: ${{ matrix.target }}
      - if: endsWith(matrix.target, 'musl')
        uses: mlugg/setup-zig@v2
        with:
          version: 0.14.1
      - if: endsWith(matrix.target, 'musl')
        uses: taiki-e/install-action@v2
        with:
          tool: cargo-zigbuild
      - name: Link the C runtime statically, so that users need no redistributable
        if: runner.os == 'Windows'
        run: echo 'RUSTFLAGS=-C target-feature=+crt-static' >> "$GITHUB_ENV"
      - run: npm ci --ignore-scripts
      - run: node scripts/bundle.js
      # Into its own folder: at the top, napi would replace the handwritten index.d.ts.
      - name: Build
        run: |
          npx napi build --platform --release --no-js --output-dir artifacts \
            --target ${{ matrix.target }} ${{ matrix.flags }} -- --locked
          cp artifacts/*.node .
      - name: Test on Node 20
        uses: ./.github/actions/test
        with:
          line: 20
          target: ${{ matrix.target }}
      - name: Test on Node 22
        uses: ./.github/actions/test
        with:
          line: 22
          target: ${{ matrix.target }}
      - name: Test on Node 24
        uses: ./.github/actions/test
        with:
          line: 24
          target: ${{ matrix.target }}
      - name: Test on Node 26
        uses: ./.github/actions/test
        with:
          line: 26
          target: ${{ matrix.target }}
      - uses: actions/upload-artifact@v4
        with:
          name: bindings-${{ matrix.target }}
          path: artifacts/*.node
          if-no-files-found: error
          overwrite: true

  publish:
    needs: build
    runs-on: ubuntu-24.04
    env:
      NPM_SCOPE: ${{ vars.NPM_SCOPE }}
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - name: Check that the tag names this version
        if: github.event_name == 'push'
        run: test "$GITHUB_REF_NAME" = "v$(node -p "require('./package.json').version")"
      - run: npm ci --ignore-scripts
      - run: node scripts/bundle.js
      - uses: actions/download-artifact@v5
        with:
          path: artifacts
      - name: Pack without publishing
        if: github.event_name != 'push'
        run: node scripts/release.js
      # It skips what an earlier attempt has published, so this job is safe to run again.
      - name: Publish
        if: github.event_name == 'push'
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
          NPM_CONFIG_PROVENANCE: "true"
        run: |
          registry=$(npm config get registry)
          npm config set "${registry#https:}:_authToken" "$NPM_TOKEN"
          node scripts/release.js --publish
