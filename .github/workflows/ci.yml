name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    name: GHC ${{ matrix.ghc }} on Linux
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    # addsig has not been run with these compilers yet, so their failures are only shown.
    continue-on-error: ${{ matrix.ghc == '9.12' || matrix.ghc == '9.14' }}
    strategy:
      fail-fast: false
      matrix:
        ghc: ['9.0', '9.2', '9.4', '9.6', '9.8', '9.10', '9.12', '9.14']
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 20
          cache: npm
      - uses: haskell-actions/setup@v2
        with:
          ghc-version: ${{ matrix.ghc }}
          enable-stack: true
          # The tests keep cabal offline, so they have no use for its package index.
          cabal-update: false
      # scripts/setup.js asks before it uses sudo, and here there is nobody to answer.
      - name: Install the editors and other tools
        run: |
          sudo apt-get update
          sudo apt-get install -y --no-install-recommends neovim vim tmux lua-check libgmp-dev
      - run: .ci/run
      - run: npm run test:slow

  command-line:
    name: The command line on ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: macos-latest
            tests: test/frontends/cli
          # The other tests of the command line need Unix: file modes, signals, shell scripts or `script`.
          - os: windows-latest
            tests: test/frontends/cli/allow test/frontends/cli/refining test/frontends/cli/write
    defaults:
      run:
        shell: bash
    steps:
      # The tests compare text exactly, so Git must leave the line endings alone.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 20
          cache: npm
      - uses: haskell-actions/setup@v2
        with:
          ghc-version: '9.10'
          cabal-update: false
      # One of the installation tests opens the built plugin in Neovim.
      - if: runner.os == 'macOS'
        uses: rhysd/action-setup-vim@v1
        with:
          neovim: true
      # One test applies a diff with quoted file names, which takes GNU patch.
      - if: runner.os == 'macOS'
        run: |
          brew install gpatch
          echo "$(brew --prefix gpatch)/libexec/gnubin" >> "$GITHUB_PATH"
      - run: npm ci
      - run: npx vitest run ${{ matrix.tests }}
