global:
  scrape_interval: 10s
  evaluation_interval: 10s
rule_files: [alerts.yml]
scrape_configs:
  - job_name: cbc
    metrics_path: /actuator/prometheus
    authorization:
      credentials_file: /run/secrets/prometheus_key # a key with the role viewer
    static_configs:
      - targets: ["cbc:8080"]
