apiVersion: apps/v1
kind: Deployment
metadata:
  name: web
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/name: web}
  template:
    metadata:
      labels: {app.kubernetes.io/name: web, traffic/store-client: "true"}
    spec:
      containers:
        - name: service
          image: traffic-web:0.1.0
          env:
            - name: ConnectionStrings__redis
              valueFrom:
                secretKeyRef: {name: traffic, key: REDIS_CONNECTION}
            - name: Traffic__Access__OperatorKeys
              valueFrom:
                secretKeyRef: {name: traffic, key: OPERATOR_KEYS}
            - name: Traffic__Access__ViewerKeys
              valueFrom:
                secretKeyRef: {name: traffic, key: VIEWER_KEYS, optional: true}
          resources:
            requests: {cpu: 250m, memory: 512Mi}
            limits: {cpu: "2", memory: 2Gi}
          # Requests keep coming until every proxy has heard that the pod is leaving.
          lifecycle:
            preStop:
              sleep: {seconds: 5}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: web
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: web}
---
apiVersion: v1
kind: Service
metadata:
  name: web
spec:
  selector: {app.kubernetes.io/name: web}
  # A dashboard page lives in one replica's memory, so its browser has to stay there.
  sessionAffinity: ClientIP
  ports:
    - {name: http, port: 80, targetPort: http}
