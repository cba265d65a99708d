apiVersion: v1
kind: Namespace
metadata:
  name: traffic
  labels:
    pod-security.kubernetes.io/enforce: restricted
