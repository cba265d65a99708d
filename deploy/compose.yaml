# The distributed platform on one machine:
#   deploy/secrets.sh > deploy/.env && docker compose -f deploy/compose.yaml up --build
name: traffic

x-broker: &broker
  ConnectionStrings__rabbitmq: amqp://traffic:${RABBITMQ_PASSWORD:?run deploy/secrets.sh > deploy/.env}@rabbitmq:5672
  HOME: /tmp

x-store: &store
  <<: *broker
  ConnectionStrings__redis: redis:6379,password=${REDIS_PASSWORD:?run deploy/secrets.sh > deploy/.env}

x-build: &build
  context: ..
  dockerfile: deploy/Dockerfile

x-service: &service
  environment: *store
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 40s
  restart: unless-stopped
  depends_on:
    rabbitmq: {condition: service_healthy}
    redis: {condition: service_healthy}

services:
  web:
    <<: *service
    build: {<<: *build, args: {SERVICE: web, BASE: sumo}}
    ports: ["127.0.0.1:5080:8080"]
    environment:
      <<: *store
      Traffic__Access__OperatorKeys: ${OPERATOR_KEYS:?run deploy/secrets.sh > deploy/.env}
      Traffic__Access__ViewerKeys: ${VIEWER_KEYS:-}

  estimation:
    <<: *service
    build: {<<: *build, args: {SERVICE: estimation}}

  routing:
    <<: *service
    build: {<<: *build, args: {SERVICE: routing}}

  optimization:
    <<: *service
    build: {<<: *build, args: {SERVICE: optimization}}
    environment: *broker

  simulation:
    <<: *service
    build: {<<: *build, args: {SERVICE: simulation, BASE: sumo}}

  example-solver:
    <<: *service
    build: {<<: *build, args: {SERVICE: example-solver}}
    environment: *broker
    profiles: [example]

  rabbitmq:
    image: rabbitmq:4.1
    # RabbitMQ keeps its data under its host name.
    hostname: rabbitmq
    user: rabbitmq
    environment:
      RABBITMQ_DEFAULT_USER: traffic
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD}
    volumes: ["rabbitmq:/var/lib/rabbitmq"]
    restart: unless-stopped
    healthcheck:
      test: [CMD, rabbitmq-diagnostics, -q, check_port_connectivity]
      interval: 10s
      timeout: 10s
      start_period: 60s

  redis:
    image: redis:7.2
    command: [--requirepass, "${REDIS_PASSWORD}", --appendonly, "yes", --save, ""]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD}
    volumes: ["redis:/data"]
    restart: unless-stopped
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s

volumes:
  rabbitmq:
  redis:
