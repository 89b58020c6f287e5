# Put POSTGRES_PASSWORD and REDIS_PASSWORD in .env first. docs/operations.md has the steps.

x-qstable: &qstable
  build: .
  init: true
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  stop_grace_period: 40s
  # Any QSTABLE_ setting can go in .env too.
  env_file: [.env]
  environment:
    DATABASE_URL: postgres://qstable:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/qstable
    REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379
    QSTABLE_HOST: 0.0.0.0
    QSTABLE_PORT: '4000'
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }
  healthcheck:
    test:
      - CMD
      - node
      - -e
      - fetch('http://127.0.0.1:' + process.env.QSTABLE_PORT + '/readyz').then((r) => process.exit(+!r.ok))
    interval: 10s
    timeout: 5s
    start_period: 20s

services:
  api:
    <<: *qstable
    command: [api]
    # Loopback only, since keys travel in the clear until a proxy adds TLS.
    ports: ['${PUBLISH:-127.0.0.1:4000}:4000']

  worker:
    <<: *qstable
    command: [worker, --health-port, '4000']
    deploy:
      replicas: 2

  postgres:
    image: postgres:18-bookworm
    user: postgres
    restart: unless-stopped
    command: [postgres, -c, max_connections=300, -c, log_error_verbosity=terse]
    environment:
      POSTGRES_USER: qstable
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ['postgres:/var/lib/postgresql']
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, qstable]
      interval: 5s
      retries: 12

  redis:
    image: redis:7-bookworm
    user: redis
    restart: unless-stopped
    command:
      - redis-server
      - --appendonly
      - 'yes'
      - --maxmemory-policy
      - noeviction
      - --requirepass
      - ${REDIS_PASSWORD:?set it in .env}
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    volumes: ['redis:/data']
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s
      retries: 12

volumes:
  postgres:
  redis:
