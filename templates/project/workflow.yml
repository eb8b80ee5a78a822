name: dctlab
on: [push, pull_request]
env:
  # Write the address of dctlab's source here. A fork's pull request can read this file, but not
  # the repository's settings.
  DCTLAB_GIT: ""
permissions:
  contents: read
jobs:
  report:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - name: Install dctlab
        run: |
          sudo apt-get update
          sudo apt-get install -y pkg-config libclang-dev libavcodec-dev libavformat-dev libavutil-dev libswscale-dev
          rustup update stable
          cargo install --locked --git "${DCTLAB_GIT:?write the address of its source at the top of .github/workflows/dctlab.yml}" dctlab
      - run: dctlab run example
      - name: Show the cells that differ from reports/reference
        if: hashFiles('reports/reference/report.json') != ''
        shell: bash
        run: dctlab diff reports/reference reports/example --format markdown | tee -a "$GITHUB_STEP_SUMMARY"
