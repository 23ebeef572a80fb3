# PostgreSQL, the server, a simulated network and Prometheus. The first start makes the secrets, in volumes.
#   docker compose up --detach
#   docker compose exec cbc cat /run/secrets/server/cbc.admin-key

x-cbc: &cbc
  image: ${CBC_IMAGE:-cbc:local}
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  secrets:
    <<: *cbc
    build:
      context: .
      args:
        BUILD_IMAGE: ${BUILD_IMAGE:-maven:3.9-eclipse-temurin-21}
        JAVA_IMAGE: ${JAVA_IMAGE:-eclipse-temurin:21-jre}
    user: "0"
    entrypoint: [sh, /compose.sh, secrets]
    volumes:
      - ./deploy/compose.sh:/compose.sh:ro
      - server-secrets:/run/secrets/server
      - database-secrets:/run/secrets/database

  postgres:
    image: ${POSTGRES_IMAGE:-postgres:17}
    restart: unless-stopped
    environment:
      # The images' own data folder moved in version 18. This one suits all, and another major version refuses its data.
      PGDATA: /pgdata
      POSTGRES_USER: cbc
      POSTGRES_PASSWORD_FILE: /run/secrets/database/spring.datasource.password
    volumes:
      - database:/pgdata
      - database-secrets:/run/secrets/database:ro
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=cbc]
      interval: 2s
      retries: 60
    depends_on:
      secrets: {condition: service_completed_successfully}

  cbc:
    <<: *cbc
    restart: unless-stopped
    environment:
      SPRING_DATASOURCE_URL: jdbc:postgresql://postgres/cbc
      SPRING_DATASOURCE_USERNAME: cbc
      SPRING_CONFIG_IMPORT: configtree:/run/secrets/server/,configtree:/run/secrets/database/
    volumes:
      - server-secrets:/run/secrets/server:ro
      - database-secrets:/run/secrets/database:ro
    ports: ["127.0.0.1:8080:8080"]
    healthcheck:
      test: [CMD, curl, --fail, --silent, "http://127.0.0.1:8080/actuator/health/readiness"]
      interval: 5s
      retries: 60
    depends_on:
      postgres: {condition: service_healthy}

  sim:
    <<: *cbc
    restart: unless-stopped
    command: [sim, --address=sim, "--radio=lte,nr", --nodes=1]
    ports: ["127.0.0.1:8081:8081"]
    depends_on:
      secrets: {condition: service_completed_successfully}

  # Gives the server the simulator's nodes and cells, and Prometheus a key. Leave it and sim out for a real network.
  setup:
    <<: *cbc
    user: "0"
    entrypoint: [sh, /compose.sh, setup]
    volumes:
      - ./deploy/compose.sh:/compose.sh:ro
      - server-secrets:/run/secrets/server:ro
      - prometheus-secrets:/run/secrets/prometheus
    depends_on:
      cbc: {condition: service_healthy}
      sim: {condition: service_started}

  prometheus:
    image: ${PROMETHEUS_IMAGE:-prom/prometheus:v3.13.5}
    restart: unless-stopped
    volumes:
      - ./deploy/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./deploy/alerts.yml:/etc/prometheus/alerts.yml:ro
      - prometheus-secrets:/run/secrets:ro
      - metrics:/prometheus
    ports: ["127.0.0.1:9090:9090"]
    depends_on:
      setup: {condition: service_completed_successfully}

volumes:
  database: {}
  metrics: {}
  server-secrets: {}
  database-secrets: {}
  prometheus-secrets: {}
