name: test

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  dev:
    name: ./dev ${{ matrix.command }}
    runs-on: ubuntu-latest
    # The OpenCL runtimes run on the CPU. The tests know the faults of Debian 12's.
    container:
      image: debian:12
      options: --init --shm-size 1g
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        command: [test, lint, test-install]
    steps:
      # Without git, the checkout is a plain folder, which lint and test-install cannot use.
      - name: Install git
        run: |
          apt-get update -qq
          apt-get install -y -qq --no-install-recommends ca-certificates git
          git config --global --add safe.directory '*'
      - uses: actions/checkout@v4
      - run: ./dev ${{ matrix.command }}
