# The usual plain and TLS ports, to any address. Add a "to" with your servers' addresses.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: broker-clients
spec:
  podSelector:
    matchLabels: {traffic/broker-client: "true"}
  policyTypes: [Egress]
  egress:
    - ports:
        - {port: 5671}
        - {port: 5672}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: store-clients
spec:
  podSelector:
    matchLabels: {traffic/store-client: "true"}
  policyTypes: [Egress]
  egress:
    - ports:
        - {port: 6379}
        - {port: 6380}
