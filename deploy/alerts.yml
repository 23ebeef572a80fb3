groups:
  - name: cbc
    rules:
      - alert: CbcDown
        expr: up{job="cbc"} == 0 or absent(up{job="cbc"})
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The CBC cannot be scraped, so it may take no warning."
      - alert: CbcDatabaseDown
        expr: cbc_database_up == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "No write commits, so new warnings and cancels are refused."
      - alert: CbcNoLeader
        expr: max(cbc_leader) == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "No server holds the links, so no warning leaves."
      - alert: CbcNotReady
        expr: cbc_obstacle == 1
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "No warning would go out: {{ $labels.cause }}."
      - alert: CbcDiskFillsUp
        expr: cbc_disk_free_bytes < 1e9 or cbc_disk_free_bytes / cbc_disk_size_bytes < 0.05
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The embedded database's disk is nearly full; once it is, warnings and cancels are refused."
      - alert: CbcDatabaseFlaw
        expr: cbc_database_flaw == 1
        labels: {severity: warning}
        annotations:
          summary: "The database's {{ $labels.setting }} is unfit; the log of the start says why."
      - alert: CbcCommitsLost
        expr: increase(cbc_lost_commits_total[1h]) > 0
        labels: {severity: critical}
        annotations:
          summary: "The database has lost accepted warnings or changes; the audit log names them under database.lost."
      - alert: CbcOidcProblem
        expr: cbc_oidc_problems > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "OIDC has no audiences, or its issuer's keys cannot be fetched."
      - alert: CbcChoreFails
        expr: cbc_chore_failing == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "Background work keeps failing: {{ $labels.chore }}."
      - alert: CbcClockStepped
        expr: increase(cbc_clock_steps_total[1h]) > 0 or (cbc_clock_steps_total > 0 and on (instance) process_uptime_seconds < 3600)
        labels: {severity: warning}
        annotations:
          summary: "The clock has stepped {{ $labels.direction }}, so warnings may have started or ended at the wrong time."
      - alert: CbcClockSkewed
        expr: abs(cbc_clock_skew_seconds) > 5
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "The server's clock and the database's disagree, so one of them is wrong."
      - alert: CbcClockDistrusted
        expr: cbc_clock_distrusted_seconds > 7 * 86400
        labels: {severity: warning}
        annotations:
          summary: "The clock is over a week ahead of the time that the database trusts. Check it."
      - alert: CbcPoolUnreachable
        expr: max by (pool) (cbc_peer_up) == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "No member of pool {{ $labels.pool }} is up, so its cells get no warning."
      - alert: CbcPeerDown
        expr: max by (peer) (cbc_peer_up) == 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "The link to {{ $labels.peer }} is down."
      - alert: CbcCellsNotReached
        expr: sum(cbc_cells{state=~"failed|uncertain"}) / sum(cbc_cells{state!~"stopped|replaced"}) > 0.05
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "Over 5% of the cells of live warnings have failed or are uncertain."
      - alert: CbcStopNotConfirmed
        expr: sum(cbc_cells{state="stopping"}) > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "A cancelled or outdated text may still be on air."
      - alert: CbcBacklog
        expr: cbc_backlog > 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "Messages have been waiting for a link or a retry."
      - alert: CbcSlowToWire
        expr: sum(increase(cbc_accept_to_wire_seconds_count[10m])) - sum(increase(cbc_accept_to_wire_seconds_bucket{le=~"1|1.0"}[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "A warning took over a second to leave."
      - alert: CbcFewMessageCodes
        expr: cbc_message_codes_free < 64
        labels: {severity: warning}
        annotations:
          summary: "Identifier {{ $labels.identifier }} is running out of message codes; with none left, its warnings are refused."
      - alert: CbcAwaitingApproval
        expr: cbc_approvals_pending > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "A warning is waiting for an approver."
      - alert: CbcCampaignRunNotSent
        expr: sum by (outcome) (increase(cbc_campaign_runs_total{outcome!="sent"}[1h])) > 0
        labels: {severity: warning}
        annotations:
          summary: "A run of a recurring campaign was not sent: {{ $labels.outcome }}."
      - alert: CbcProtocolErrors
        # A rare cause has no series before its first error, so such a series counts in full.
        expr: sum by (peer) ((cbc_protocol_errors_total unless cbc_protocol_errors_total offset 10m) or increase(cbc_protocol_errors_total[10m])) > 5
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.peer }} sends or reports faulty messages."
      - alert: CbcAccessRefused
        expr: sum(increase(cbc_access_refusals_total[10m])) > 20
        labels: {severity: warning}
        annotations:
          summary: "Many requests are refused for their key, role or rate."
