apiVersion: apps/v1
kind: Deployment
metadata:
  name: routing
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/name: routing}
  template:
    metadata:
      labels: {app.kubernetes.io/name: routing, traffic/store-client: "true"}
    spec:
      containers:
        - name: service
          image: traffic-routing:0.1.0
          env:
            - name: ConnectionStrings__redis
              valueFrom:
                secretKeyRef: {name: traffic, key: REDIS_CONNECTION}
          resources:
            requests: {cpu: 100m, memory: 256Mi}
            limits: {cpu: "1", memory: 1Gi}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: routing
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: routing}
