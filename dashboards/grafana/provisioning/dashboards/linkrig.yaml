apiVersion: 1
providers:
  - name: linkrig
    folder: linkrig
    type: file
    options:
      path: /etc/grafana/linkrig
