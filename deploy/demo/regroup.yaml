# The demo's project. Its data is simulated, and its start is filled in by deploy/demo/run.
poll_interval: 0.2s
channels:
  terminal: {type: console}
projects:
  billing-demo:
    team_size: 8
    modules: 120
    start: 2026-01-01
    costs: {switch_hours: 6}
    sources:
      - {type: file, name: simulated, path: history.csv}
    notify: [terminal]
