# Alerts for a regroup that has fallen silent. They take its scrape job to be named "regroup".
groups:
  - name: regroup
    rules:
      - alert: RegroupDown
        expr: up{job="regroup"} == 0 or absent(up{job="regroup"})
        for: 10m
        annotations:
          summary: regroup does not answer; see systemctl status regroup
      - alert: RegroupSourceStale
        expr: regroup_stale == 1
        for: 3h
        annotations:
          summary: "{{ $labels.project }} has a source that fails; see regroup status"
      - alert: RegroupOutboxStuck
        # With working_hours_only, a call for a new channel waits over a weekend without failing.
        expr: regroup_outbox_depth > 0 and increase(regroup_delivery_failures_total[30m]) > 0
        for: 30m
        annotations:
          summary: "Messages to {{ $labels.channel }} do not get through"
      - alert: RegroupDeliveryRefused
        expr: regroup_outbox_refused > 0
        annotations:
          summary: "{{ $labels.channel }} has refused a message; see regroup status"
      - alert: RegroupReloadFailed
        expr: regroup_last_reload_successful == 0
        for: 10m
        annotations:
          summary: regroup still goes by its former configuration; see regroup check
