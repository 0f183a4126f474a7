# actionlint accepts this workflow, but it has not yet run on GitHub.
name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # Ubuntu ships Chromium only as a snap, so the checks run in Debian.
    container: rust:1-bookworm
    timeout-minutes: 90
    steps:
      - run: apt-get update -qq && apt-get install -y -qq --no-install-recommends npm python3-dev python3-venv
      - run: rustup component add clippy rustfmt
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run

  package:
    needs: check
    strategy:
      matrix:
        os: [ubuntu-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: .ci/package
      - uses: actions/upload-artifact@v4
        with:
          name: fsepsa-${{ matrix.os }}
          path: target/dist/*.tar.gz
