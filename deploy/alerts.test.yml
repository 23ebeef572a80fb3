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
            exp_annotations: {summary: "No write commits, so new warnings and cancels are refused."}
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
  - interval: 1m
    input_series:
      - {series: 'cbc_obstacle{cause="disk-full"}', values: 0x9 1x9}
      - {series: 'cbc_obstacle{cause="no-leader"}', values: 0x7 1 0x10}
    alert_rule_test:
      - {alertname: CbcNotReady, eval_time: 9m}
      - alertname: CbcNotReady
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: critical, cause: "disk-full"}
            exp_annotations: {summary: "No warning would go out: disk-full."}
  - interval: 1m
    input_series:
      - {series: 'cbc_disk_free_bytes', values: 2000000000x9 900000000x9}
      - {series: 'cbc_disk_size_bytes', values: 10000000000x19}
    alert_rule_test:
      - {alertname: CbcDiskFillsUp, eval_time: 9m}
      - alertname: CbcDiskFillsUp
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "The embedded database's disk is nearly full; once it is, warnings and cancels are refused."}
  - interval: 1m
    input_series:
      - {series: 'cbc_database_flaw{setting="encoding"}', values: 0x9 1x9}
    alert_rule_test:
      - {alertname: CbcDatabaseFlaw, eval_time: 9m}
      - alertname: CbcDatabaseFlaw
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, setting: "encoding"}
            exp_annotations: {summary: "The database's encoding is unfit; the log of the start says why."}
  - interval: 1m
    input_series:
      - {series: 'cbc_lost_commits_total', values: 0x9 1x9}
    alert_rule_test:
      - {alertname: CbcCommitsLost, eval_time: 9m}
      - alertname: CbcCommitsLost
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "The database has lost accepted warnings or changes; the audit log names them under database.lost."}
  - interval: 1m
    input_series:
      - {series: 'cbc_chore_failing{chore="Storing statuses"}', values: 0x7 1 0 1x9}
    alert_rule_test:
      - {alertname: CbcChoreFails, eval_time: 9m}
      - alertname: CbcChoreFails
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: critical, chore: "Storing statuses"}
            exp_annotations: {summary: "Background work keeps failing: Storing statuses."}
  - interval: 1m
    input_series:
      - {series: 'cbc_clock_steps_total{direction="back"}', values: 0x9 1x9}
      - {series: 'cbc_clock_steps_total{direction="forward"}', values: 3x19}
      - {series: 'process_uptime_seconds', values: 9000+60x19}
    alert_rule_test:
      - {alertname: CbcClockStepped, eval_time: 9m}
      - alertname: CbcClockStepped
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, direction: "back"}
            exp_annotations: {summary: "The clock has stepped back, so warnings may have started or ended at the wrong time."}
  - interval: 1m
    input_series:
      - {series: 'cbc_clock_steps_total{direction="back"}', values: _x10 1x9}
      - {series: 'process_uptime_seconds', values: _x10 30+60x9}
    alert_rule_test:
      - {alertname: CbcClockStepped, eval_time: 9m}
      - alertname: CbcClockStepped
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, direction: "back"}
            exp_annotations: {summary: "The clock has stepped back, so warnings may have started or ended at the wrong time."}
  - interval: 1m
    input_series:
      - {series: 'cbc_clock_skew_seconds', values: 0.2x9 -600x9}
    alert_rule_test:
      - {alertname: CbcClockSkewed, eval_time: 9m}
      - alertname: CbcClockSkewed
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "The server's clock and the database's disagree, so one of them is wrong."}
  - interval: 1m
    input_series:
      - {series: 'cbc_clock_distrusted_seconds', values: 3600x9 63000000x9}
    alert_rule_test:
      - {alertname: CbcClockDistrusted, eval_time: 9m}
      - alertname: CbcClockDistrusted
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "The clock is over a week ahead of the time that the database trusts. Check it."}
  - interval: 1m
    input_series:
      - {series: 'cbc_protocol_errors_total{peer="a",cause="new"}', values: _x10 8x9}
    alert_rule_test:
      - {alertname: CbcProtocolErrors, eval_time: 9m}
      - alertname: CbcProtocolErrors
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, peer: "a"}
            exp_annotations: {summary: "a sends or reports faulty messages."}
  - interval: 1m
    input_series:
      - {series: cbc_oidc_problems, values: 0x4 1x20}
    alert_rule_test:
      - {alertname: CbcOidcProblem, eval_time: 14m}
      - alertname: CbcOidcProblem
        eval_time: 16m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "OIDC has no audiences, or its issuer's keys cannot be fetched."}
