name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    name: Java ${{ matrix.java }}
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        java: ["17", "25"]
    # .ci/services installs Debian's packages, so the job runs in a Debian container.
    container:
      image: debian:12
      # PostgreSQL refuses to run as root, so the tests' embedded PostgreSQL starts through unshare. Docker's default
      # seccomp profile forbids that system call.
      options: --init --shm-size=1g --security-opt seccomp=unconfined
      env:
        LANG: C.UTF-8
    steps:
      # Without git, the checkout action downloads an archive, which has no history.
      - name: Install git and Maven
        run: |
          apt-get update -qq
          apt-get install -y -qq --no-install-recommends ca-certificates git maven procps xz-utils
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/checkout@v5
        with:
          # The compatibility check builds the released jars from the history.
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: ${{ matrix.java }}
      - run: .ci/run
