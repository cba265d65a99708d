apiVersion: apps/v1
kind: Deployment
metadata:
  name: example-solver
spec:
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/name: example-solver}
  template:
    metadata:
      labels: {app.kubernetes.io/name: example-solver}
    spec:
      containers:
        - name: service
          image: traffic-example-solver:0.1.0
          resources:
            requests: {cpu: 100m, memory: 128Mi}
            limits: {cpu: "1", memory: 512Mi}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: example-solver
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: example-solver}
