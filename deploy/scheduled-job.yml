# regroup without a server. Save this as .github/workflows/regroup.yml, beside a regroup.yaml that
# has "database: state/regroup.db" and "poll_interval: 1h". docs/install.md explains it.
name: regroup
on:
  schedule: [{cron: "17 * * * *"}]
  workflow_dispatch:
    inputs:
      answer: {description: Answer the open call, type: choice, options: [none, ack, snooze, done]}
concurrency: regroup   # Two runs at once would each make the same call.
permissions: {contents: read, issues: read, pull-requests: read}

jobs:
  round:
    runs-on: ubuntu-24.04
    env:
      GITHUB_TOKEN: ${{ github.token }}
      REGROUP_CHAT_URL: ${{ secrets.REGROUP_CHAT_URL }}
    steps:
      - uses: actions/checkout@v4
      - name: Unpack regroup
        env: {ARCHIVE: "${{ vars.REGROUP_ARCHIVE_URL }}"}
        run: mkdir program && curl -fsSL "$ARCHIVE" | tar -xz -C program --strip-components=1
      - uses: actions/cache/restore@v4
        with: {path: state, key: "regroup-${{ github.run_id }}", restore-keys: regroup-}
      - if: ${{ inputs.answer && inputs.answer != 'none' }}
        env: {ANSWER: "${{ inputs.answer }}"}
        run: program/bin/regroup "$ANSWER" billing --by "$GITHUB_ACTOR"
      - run: program/bin/regroup run --once
      # Also after a failed poll or delivery: the run may still have stored a call.
      - if: ${{ always() }}
        uses: actions/cache/save@v4
        with: {path: state, key: "regroup-${{ github.run_id }}-${{ github.run_attempt }}"}
