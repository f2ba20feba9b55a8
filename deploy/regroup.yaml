# regroup's configuration. After a change:
#   sudo regroup check --connect && sudo systemctl reload-or-restart regroup
# Every key is described in /usr/share/doc/regroup/docs/configuration.md.
#
# Keep secrets out of this file. Put each in /etc/regroup/credentials/NAME, and write
# {credential: NAME} here. A new or changed credential needs a restart.

# poll_interval: 5m
# listen: 127.0.0.1:9479   # status page, /metrics and /healthz

channels:
  team:
    type: console   # the journal; or slack, teams, discord, mattermost, google_chat, matrix, email, webhook
    # url: {credential: chat-url}

projects:
  example:
    team_size: 8
    # calendar: {time_zone: Europe/Berlin, days: mon-fri, hours: "09:00-17:00"}
    # costs: {switch_hours: 4, carry_hours_per_week: 1}
    # sources:
    #   - type: github
    #     repo: acme/billing
    #     token: {credential: github-token}
    #     releases: merges
    #     faults: {labels: [bug]}
    notify: [team]
