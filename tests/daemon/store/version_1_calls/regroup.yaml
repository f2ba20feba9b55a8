channels:
  hook: {type: webhook, url: "http://hook.test/in"}
x-team: &team {team_size: 10, start: 2026-01-01, fault_growth: {per_week: 1.249}, notify: [hook]}
projects:
  waiting: *team
  acked: *team
  large: *team
  finished: *team
