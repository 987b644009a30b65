# ClusterFuzzLite's batch runs only add to the corpus. Three hours after each, this drops the inputs
# that reach nothing of their own.
name: Prune the corpus
on:
  schedule:
    - cron: "17 6 * * 1"
  workflow_dispatch:
permissions:
  actions: read
  contents: read
jobs:
  prune:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - name: Build the fuzzers
        uses: google/clusterfuzzlite/actions/build_fuzzers@v1
        with:
          language: c
          github-token: ${{ secrets.GITHUB_TOKEN }}
      - name: Prune their corpora
        uses: google/clusterfuzzlite/actions/run_fuzzers@v1
        with:
          language: c
          github-token: ${{ secrets.GITHUB_TOKEN }}
          mode: prune
          fuzz-seconds: 600
