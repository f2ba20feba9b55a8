listen: 127.0.0.1:9479
defaults:
  costs: {switch_hours: 6}
  sprints: {every: 2w, planning: 2026-01-05}
  alerts: {digest: mon, working_hours_only: true}
projects:
  pay:
    team_size: 4
    formerly: [billing]
    access_token: {env: TOKEN}
    sources:
      - {type: push, token: {env: PUSH}, faults: true, max_age: 2w}
      - {type: file, path: a.csv, bug_types: [defect], date_order: dmy}
  web: {team_size: 2, sprints: ~}
