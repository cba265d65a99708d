apiVersion: apps/v1
kind: Deployment
metadata:
  name: simulation
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/name: simulation}
  template:
    metadata:
      labels: {app.kubernetes.io/name: simulation, traffic/store-client: "true"}
    spec:
      containers:
        - name: service
          image: traffic-simulation:0.1.0
          env:
            - name: ConnectionStrings__redis
              valueFrom:
                secretKeyRef: {name: traffic, key: REDIS_CONNECTION}
            # SUMO runs beside the service, outside its heap. The value is hexadecimal: 50 %.
            - name: DOTNET_GCHeapHardLimitPercent
              value: "0x32"
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {cpu: "2", memory: 4Gi}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: simulation
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: simulation}
