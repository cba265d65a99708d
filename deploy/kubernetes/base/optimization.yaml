# A solver gets all that it needs in its messages, so it has no access to the store.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: optimization
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/name: optimization}
  template:
    metadata:
      labels: {app.kubernetes.io/name: optimization}
    spec:
      containers:
        - name: service
          image: traffic-optimization:0.1.0
          resources:
            requests: {cpu: "1", memory: 512Mi}
            limits: {cpu: "2", memory: 2Gi}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: optimization
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: optimization}
