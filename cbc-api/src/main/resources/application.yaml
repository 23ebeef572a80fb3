server:
  address: 127.0.0.1
  port: 8080
  tomcat:
    # Reading on past the limit lets a client that is still sending see our 413.
    max-swallow-size: 64MB
spring:
  application.name: cbc
  main.banner-mode: "off"
  lifecycle.timeout-per-shutdown-phase: 10s
  autoconfigure.exclude: org.springframework.boot.security.autoconfigure.UserDetailsServiceAutoConfiguration
  datasource.hikari:
    maximum-pool-size: 20
    minimum-idle: 4
    connection-timeout: 4000
    validation-timeout: 1000
    # By this name other servers end the sessions of one that has frozen; see Lease.java.
    # A commit is durable whatever the database's default is or becomes; a stricter default stays.
    connection-init-sql: >-
      SET application_name = 'cbc-${random.uuid}';
      SELECT set_config('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on'), false)
    data-source-properties:
      targetServerType: primary
      socketTimeout: 60
      connectTimeout: 3
      logServerErrorDetail: false
  jpa:
    open-in-view: false
    hibernate.ddl-auto: none
  mvc:
    formcontent.filter.enabled: false
    async.request-timeout: -1
    servlet.load-on-startup: 1
  servlet.multipart.enabled: false
  # One for each scheduled method, so that none waits for another that waits for the database.
  task.scheduling.pool.size: 24
  web.resources.add-mappings: false
management:
  endpoints.web.exposure.include: health,prometheus
  endpoint.health:
    probes.enabled: true
    group.readiness.include: readinessState,db,sending
springdoc:
  api-docs.enabled: true
  default-produces-media-type: application/json
logging.level:
  org.hibernate: warn
  org.apache: warn
  org.springframework: warn
  com.zaxxer: warn
  org.springdoc: error
  # It would log a stack trace for each probe; Readiness.java logs an outage once.
  org.springframework.boot.jdbc.health: error
