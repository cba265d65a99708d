apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: optimization
spec:
  scaleTargetRef: {name: optimization}
  # Not 0: a solver with no replica is offline, and takes no runs.
  minReplicaCount: 1
  maxReplicaCount: 16
  # The API counts the requests that are being solved too. Over AMQP only waiting ones are seen, and busy replicas look idle.
  triggers:
    - type: metrics-api
      metadata:
        {url: "http://web.traffic.svc/api/v1/status", valueLocation: pendingSolves.headway, targetValue: "2", authMode: bearer}
      authenticationRef: {name: api}
    - type: metrics-api
      metadata:
        {url: "http://web.traffic.svc/api/v1/status", valueLocation: pendingSolves.constant-sf, targetValue: "2", authMode: bearer}
      authenticationRef: {name: api}
    - type: metrics-api
      metadata:
        {url: "http://web.traffic.svc/api/v1/status", valueLocation: pendingSolves.dynamic-sf, targetValue: "2", authMode: bearer}
      authenticationRef: {name: api}
    - type: metrics-api
      metadata:
        {url: "http://web.traffic.svc/api/v1/status", valueLocation: pendingSolves.dynamic-sf-fast, targetValue: "2", authMode: bearer}
      authenticationRef: {name: api}
    - type: metrics-api
      metadata:
        {url: "http://web.traffic.svc/api/v1/status", valueLocation: pendingSolves.coordinated, targetValue: "2", authMode: bearer}
      authenticationRef: {name: api}
