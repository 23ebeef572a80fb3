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
          summary: "The database does not answer, so new warnings and cancels are refused."
      - alert: CbcNoLeader
        expr: max(cbc_leader) == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "No server holds the links, so no warning leaves."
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
        expr: sum by (peer) (increase(cbc_protocol_errors_total[10m])) > 5
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.peer }} sends or reports faulty messages."
      - alert: CbcAccessRefused
        expr: sum(increase(cbc_access_refusals_total[10m])) > 20
        labels: {severity: warning}
        annotations:
          summary: "Many requests are refused for their key, role or rate."
