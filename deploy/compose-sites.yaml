# Two sites and a standby on one Linux machine, to try them out. In use, each node runs in the
# building whose displays it drives.
#   docker compose -f deploy/compose-sites.yaml up -d
x-node: &node
  build: {context: .., dockerfile: deploy/Dockerfile}
  restart: unless-stopped
  stop_grace_period: 15s
  network_mode: host
  depends_on:
    postgres: {condition: service_healthy}
  environment:
    # The same as --database, without showing the password in the list of processes.
    CTOUCH_FLEET_DATABASE: r2dbc:postgresql://fleet:${DATABASE_PASSWORD:?set it to letters and digits}@127.0.0.1:5432/fleet
    CTOUCH_FLEET_ADMIN_TOKEN: ${CTOUCH_FLEET_ADMIN_TOKEN:?set it to a long random text}
    CTOUCH_FLEET_TIME_ZONE: ${TIME_ZONE:?set TIME_ZONE, such as Europe/Amsterdam}

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    ports: ["127.0.0.1:5432:5432"]
    environment:
      POSTGRES_USER: fleet
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, fleet]
      interval: 2s
      retries: 30
  north:
    <<: *node
    command: serve --site north --listen 127.0.0.1:8081
  north-standby:
    <<: *node
    command: serve --site north --listen 127.0.0.1:8082
  south:
    <<: *node
    command: serve --site south --listen 127.0.0.1:8083

volumes:
  postgres:
