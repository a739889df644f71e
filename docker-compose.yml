# Copy .env.example to .env and fill it in, then: docker compose up --detach --build
# docs/grafana.md has the rest.

x-service: &service
  restart: unless-stopped
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: local

x-probe: &probe
  interval: 10s
  timeout: 5s
  retries: 6
  start_period: 2m

x-broker-login: &broker-login
  TWIN_Mqtt__Username: twin
  TWIN_Mqtt__Password: ${MQTT_PASSWORD:?Set it in .env}

services:
  mosquitto:
    <<: *service
    image: eclipse-mosquitto:2.0.22
    user: mosquitto
    entrypoint: [sh, /mosquitto/config/start.sh, /mosquitto/config/mosquitto.conf]
    environment:
      MQTT_PASSWORD: ${MQTT_PASSWORD:?Set it in .env}
    ports: ["127.0.0.1:1883:1883"]
    volumes:
      - ./deploy/mosquitto:/mosquitto/config:ro
      - mosquitto:/mosquitto/data
    # A full queue takes a while to save.
    stop_grace_period: 1m
    healthcheck:
      <<: *probe
      test: mosquitto_sub -h 127.0.0.1 -p 1883 -u twin -P "$$MQTT_PASSWORD" -t health -E

  influxdb:
    <<: *service
    image: influxdb:2.9
    environment:
      DOCKER_INFLUXDB_INIT_MODE: setup
      DOCKER_INFLUXDB_INIT_USERNAME: admin
      DOCKER_INFLUXDB_INIT_PASSWORD: ${INFLUX_PASSWORD:?Set it in .env}
      DOCKER_INFLUXDB_INIT_ADMIN_TOKEN: ${INFLUX_TOKEN:?Set it in .env}
      DOCKER_INFLUXDB_INIT_ORG: twin
      DOCKER_INFLUXDB_INIT_BUCKET: wind
      INFLUXD_REPORTING_DISABLED: "true"
    ports: ["127.0.0.1:8086:8086"]
    volumes:
      - ./deploy/influxdb:/docker-entrypoint-initdb.d:ro
      - influxdb:/var/lib/influxdb2
      - influxdb-config:/etc/influxdb2
    healthcheck:
      <<: *probe
      # The first set-up runs on another port, so this passes only once the bucket exists.
      test: curl --fail --silent http://127.0.0.1:8086/ping

  twin:
    <<: *service
    build: .
    command: [run, --config, /etc/twin/twin.json]
    environment:
      <<: *broker-login
      TWIN_Mqtt__Url: mqtt://mosquitto:1883
      TWIN_Influx__Url: http://influxdb:8086
      TWIN_Influx__Org: twin
      TWIN_Influx__Bucket: wind
      TWIN_Influx__Token: ${INFLUX_TOKEN:?Set it in .env}
      TWIN_Http__Username: twin
      TWIN_Http__Password: ${CONSOLE_PASSWORD:?Set it in .env}
    ports: ["127.0.0.1:8080:8080"]
    volumes:
      - ./deploy/compose:/etc/twin:ro
      - twin:/data
    depends_on:
      mosquitto: { condition: service_healthy }
      influxdb: { condition: service_healthy }
    healthcheck:
      <<: *probe
      # The image has bash, and neither curl nor wget.
      test: [CMD, bash, -c, 'exec 3<>/dev/tcp/127.0.0.1/8080 && printf "GET /readyz HTTP/1.0\r\n\r\n" >&3 && head -n 1 <&3 | grep -q " 200 "']

  grafana:
    <<: *service
    image: grafana/grafana:13.2.3
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?Set it in .env}
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/twin/fleet.json
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      # Keeps the InfluxDB plugin that came with the image, which would otherwise update itself at each start.
      GF_PLUGINS_PREINSTALL_AUTO_UPDATE: "false"
      INFLUX_URL: http://influxdb:8086
      INFLUX_BUCKET: wind
      INFLUX_TOKEN: ${INFLUX_TOKEN:?Set it in .env}
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ./dashboards/provisioning:/etc/grafana/provisioning:ro
      - ./dashboards/twin:/etc/grafana/twin:ro
      - grafana:/var/lib/grafana
    depends_on:
      influxdb: { condition: service_healthy }
    healthcheck:
      <<: *probe
      test: wget -q -O /dev/null http://127.0.0.1:3000/api/health

  simulator:
    <<: *service
    build: .
    command: [simulate, --scenario, demo, --live, --mqtt, "mqtt://mosquitto:1883"]
    environment: *broker-login
    depends_on:
      # The broker keeps nothing for Twin until Twin has subscribed once.
      twin: { condition: service_healthy }

volumes:
  mosquitto:
  influxdb:
  influxdb-config:
  twin:
  grafana:
