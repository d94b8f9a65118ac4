# One server: docker compose -f deploy/compose.yaml up -d
services:
  ctouch-fleet:
    build: {context: .., dockerfile: deploy/Dockerfile}
    restart: unless-stopped
    stop_grace_period: 15s
    # Wake-on-LAN is a broadcast, which does not leave Docker's own network.
    network_mode: host
    environment:
      CTOUCH_FLEET_LISTEN: 127.0.0.1:8080
      # A container's own zone is UTC, which would shift every schedule.
      CTOUCH_FLEET_TIME_ZONE: ${TIME_ZONE:?set TIME_ZONE, such as Europe/Amsterdam}
    volumes:
      - data:/data
    # For serial cables. The number is the host's group dialout: getent group dialout
    #devices: [/dev/ttyUSB0]
    #group_add: ["20"]

volumes:
  data:
