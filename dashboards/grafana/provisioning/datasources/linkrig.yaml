apiVersion: 1
datasources:
  - name: linkrig
    uid: linkrig
    type: influxdb
    access: proxy
    url: $LINKRIG_INFLUX_URL
    isDefault: true
    jsonData:
      dbName: linkrig
      httpMode: GET
      timeInterval: 1ms
