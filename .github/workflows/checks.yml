name: checks
on:
  push: {branches: [main]}
  pull_request:
permissions: {contents: read}

jobs:
  test:
    runs-on: ubuntu-24.04
    strategy:
      fail-fast: false
      matrix: {debian: [12, 13]}
    container: debian:${{ matrix.debian }}
    env: {REGROUP_WARNINGS_AS_ERRORS: "ON", CCACHE_DIR: /ccache}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/cache@v4
        with:
          path: /ccache
          key: ccache-${{ matrix.debian }}-${{ github.sha }}
          restore-keys: ccache-${{ matrix.debian }}-
      - run: ./dev test
      # The linters' versions are Debian 12's, and its archive runs on the most systems.
      - if: ${{ matrix.debian == 12 }}
        run: ./dev lint
      - run: ./dev package
      - uses: actions/upload-artifact@v4
        with:
          name: regroup-debian-${{ matrix.debian }}
          path: |
            build/regroup-*.tar.gz
            build/regroup_*.deb

  image:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - run: docker build -f deploy/Containerfile -t regroup .
      - run: docker run --rm regroup --version
