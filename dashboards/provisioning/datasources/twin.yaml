# Grafana takes the three variables from its environment. The dashboards and rules find the source by its uid.
apiVersion: 1
datasources:
  - name: Twin
    uid: twin-influxdb
    type: influxdb
    access: proxy
    url: $INFLUX_URL
    jsonData:
      version: InfluxQL
      dbName: $INFLUX_BUCKET
      httpMode: POST
      httpHeaderName1: Authorization
    secureJsonData:
      httpHeaderValue1: Token $INFLUX_TOKEN
