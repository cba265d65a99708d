apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: simulation
spec:
  scaleTargetRef: {name: simulation}
  minReplicaCount: 1
  maxReplicaCount: 16
  # Runs queue in the store, and the API counts them. The second trigger keeps the replicas that are busy.
  triggers:
    - type: metrics-api
      metadata: {url: "http://web.traffic.svc/api/v1/status", valueLocation: queuedRuns, targetValue: "4", authMode: bearer}
      authenticationRef: {name: api}
    - type: metrics-api
      metadata: {url: "http://web.traffic.svc/api/v1/status", valueLocation: runningRuns, targetValue: "4", authMode: bearer}
      authenticationRef: {name: api}
