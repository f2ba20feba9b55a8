channels:
  hook: {type: webhook, url: "http://hook.test/"}
projects:
  app:
    team_size: 10
    start: 2026-11-01
    weights: standard
    fault_growth: {per_week: 0.31}
    sources: [{type: file, path: in.csv}]
    notify: [hook]
