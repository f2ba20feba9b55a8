channels:
  hook: {type: webhook, url: "http://hook.test/in"}
projects:
  app:
    team_size: 10
    start: 2026-01-01
    fault_growth: {per_week: 0.1}
    sources: [{type: file, path: polled.csv}]
    notify: [hook]
