name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  verify:
    runs-on: ubuntu-latest
    # Debian, since .ci/run installs its packages; Ubuntu's chromium is only a snap.
    container:
      image: debian:bookworm
      # An init process reaps the children that the tests kill.
      options: --init
    timeout-minutes: 30
    steps:
      - name: Install what the checkout and the process tests need
        run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git procps
      - uses: actions/checkout@v4
      - run: .ci/run
