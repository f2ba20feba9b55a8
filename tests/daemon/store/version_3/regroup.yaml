listen: 127.0.0.1:29479
channels:
  hook: {type: console}
defaults:
  team_size: 1
  start: 2026-03-01
  fault_growth: {per_week: 0.3}
  calendar: {days: mon-fri, hours: "09:00-17:00"}
  alerts: {working_hours_only: true, digest: mon}
  notify: [hook]
projects:
  app:
    sprints: {every: 2w, planning: 2026-03-16}
    sources:
      - {type: push, name: ci, token: frozen-token-0123456789, faults: true, releases: true, max_age: 4w}
  weekend: {}
  launch: {}
