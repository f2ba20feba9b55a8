channels:
  hook: {type: webhook, url: "http://hook.test/in"}
x-team: &team {team_size: 10, start: 2026-01-01, fault_growth: {per_week: 1.249}, notify: [hook]}
x-builds: &builds {url: "http://127.0.0.1:43541", branch: main, releases: builds, faults: {from: tests, one_fault_per: test}}
projects:
  jenkins: {<<: *team, sources: [{<<: *builds, type: jenkins, job: app}]}
  azure: {<<: *team, sources: [{<<: *builds, type: azure_devops, project: app}]}
  gitlab: {<<: *team, sources: [{<<: *builds, type: gitlab, project: acme/app}]}
