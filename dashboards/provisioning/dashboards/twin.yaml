apiVersion: 1
providers:
  - name: Twin
    folder: Twin
    type: file
    options:
      path: /etc/grafana/twin
