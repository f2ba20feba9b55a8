x-a: &a {team_size: 3}
listen: 127.0.0.1:9479
channels: {c: {type: slack, url: "http://a.test/x", mention: "@here"}}
projects:
  p:
    <<: *a
    start: 2026-01-01
    calendar: {time_zone: UTC, days: mon-fri, hours: "09:00-17:00", holidays: [2026-12-24..2026-12-26]}
    alerts: {warn_at: 80%, remind_every: 1h30m}
    release_process: {min: 1h, likely: 2h, max: 1d, phases: [{from: 2026-02-01, type: gamma, mean: 1h, shape: 2}]}
    sources: [{type: github, repo: a/b, faults: {labels: [bug]}}]
