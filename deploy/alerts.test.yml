# promtool test rules deploy/alerts.test.yml
# Each rule is quiet through the first nine minutes, and fires for what follows.
rule_files: [alerts.yml]
tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="cbc"}', values: 1x9 0x9}
    alert_rule_test:
      - {alertname: CbcDown, eval_time: 9m}
      - alertname: CbcDown
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: critical, job: "cbc"}
            exp_annotations: {summary: "The CBC cannot be scraped, so it may take no warning."}
  - interval: 1m
    input_series:
      - {series: 'cbc_database_up', values: 1x9 0x9}
    alert_rule_test:
      - {alertname: CbcDatabaseDown, eval_time: 9m}
      - alertname: CbcDatabaseDown
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "The database does not answer, so new warnings and cancels are refused."}
  - interval: 1m
    input_series:
      - {series: 'cbc_peer_up{pool="north",peer="a"}', values: 0x19}
      - {series: 'cbc_peer_up{pool="north",peer="b"}', values: 1x9 0x9}
    alert_rule_test:
      - {alertname: CbcPoolUnreachable, eval_time: 9m}
      - alertname: CbcPoolUnreachable
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: critical, pool: "north"}
            exp_annotations: {summary: "No member of pool north is up, so its cells get no warning."}
  - interval: 1m
    input_series:
      - {series: 'cbc_peer_up{pool="north",peer="a"}', values: 1x9 0x9}
    alert_rule_test:
      - {alertname: CbcPeerDown, eval_time: 9m}
      - alertname: CbcPeerDown
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, peer: "a"}
            exp_annotations: {summary: "The link to a is down."}
  - interval: 1m
    input_series:
      - {series: 'cbc_cells{state="failed"}', values: 2x9 10x9}
      - {series: 'cbc_cells{state="broadcasting"}', values: 98x9 90x9}
    alert_rule_test:
      - {alertname: CbcCellsNotReached, eval_time: 9m}
      - alertname: CbcCellsNotReached
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "Over 5% of the cells of live warnings have failed or are uncertain."}
  - interval: 1m
    input_series:
      - {series: 'cbc_cells{state="stopping"}', values: 0x7 5 0 5x9}
    alert_rule_test:
      - {alertname: CbcStopNotConfirmed, eval_time: 9m}
      - alertname: CbcStopNotConfirmed
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "A cancelled or outdated text may still be on air."}
  - interval: 1m
    input_series:
      - {series: 'cbc_backlog', values: 0x7 5 0 5x9}
    alert_rule_test:
      - {alertname: CbcBacklog, eval_time: 9m}
      - alertname: CbcBacklog
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "Messages have been waiting for a link or a retry."}
  - interval: 1m
    input_series:
      - {series: 'cbc_accept_to_wire_seconds_count', values: 0+1x19}
      - {series: 'cbc_accept_to_wire_seconds_bucket{le="1.0"}', values: 0+1x9 9x9}
    alert_rule_test:
      - {alertname: CbcSlowToWire, eval_time: 9m}
      - alertname: CbcSlowToWire
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "A warning took over a second to leave."}
  - interval: 1m
    input_series:
      - {series: 'cbc_message_codes_free{identifier="4371"}', values: 1000x9 20x9}
    alert_rule_test:
      - {alertname: CbcFewMessageCodes, eval_time: 9m}
      - alertname: CbcFewMessageCodes
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, identifier: "4371"}
            exp_annotations: {summary: "Identifier 4371 is running out of message codes; with none left, its warnings are refused."}
  - interval: 1m
    input_series:
      - {series: 'cbc_approvals_pending', values: 0x9 1x9}
    alert_rule_test:
      - {alertname: CbcAwaitingApproval, eval_time: 9m}
      - alertname: CbcAwaitingApproval
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "A warning is waiting for an approver."}
  - interval: 1m
    input_series:
      - {series: 'cbc_campaign_runs_total{outcome="sent"}', values: 0+1x19}
      - {series: 'cbc_campaign_runs_total{outcome="missed"}', values: 0x9 1x9}
    alert_rule_test:
      - {alertname: CbcCampaignRunNotSent, eval_time: 9m}
      - alertname: CbcCampaignRunNotSent
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, outcome: "missed"}
            exp_annotations: {summary: "A run of a recurring campaign was not sent: missed."}
  - interval: 1m
    input_series:
      - {series: 'cbc_protocol_errors_total{peer="a"}', values: 0x9 10+10x9}
    alert_rule_test:
      - {alertname: CbcProtocolErrors, eval_time: 9m}
      - alertname: CbcProtocolErrors
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, peer: "a"}
            exp_annotations: {summary: "a sends or reports faulty messages."}
  - interval: 1m
    input_series:
      - {series: 'cbc_access_refusals_total{status="401"}', values: 0+1x9 50+50x9}
    alert_rule_test:
      - {alertname: CbcAccessRefused, eval_time: 9m}
      - alertname: CbcAccessRefused
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "Many requests are refused for their key, role or rate."}
  - interval: 1m
    input_series:
      - {series: 'cbc_leader{instance="a"}', values: 1x9 0x9}
      - {series: 'cbc_leader{instance="b"}', values: 0x18}
    alert_rule_test:
      - {alertname: CbcNoLeader, eval_time: 9m}
      - alertname: CbcNoLeader
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "No server holds the links, so no warning leaves."}
