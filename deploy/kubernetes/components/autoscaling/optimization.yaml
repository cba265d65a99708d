apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  name: broker
spec:
  secretTargetRef:
    - {parameter: host, name: traffic, key: RABBITMQ_URL}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: optimization
spec:
  scaleTargetRef: {name: optimization}
  # Not 0: a solver with no replica is offline, and takes no runs.
  minReplicaCount: 1
  maxReplicaCount: 16
  triggers:
    - type: rabbitmq
      metadata: {queueName: traffic.solve.headway, protocol: amqp, mode: QueueLength, value: "2"}
      authenticationRef: {name: broker}
    - type: rabbitmq
      metadata: {queueName: traffic.solve.constant-sf, protocol: amqp, mode: QueueLength, value: "2"}
      authenticationRef: {name: broker}
    - type: rabbitmq
      metadata: {queueName: traffic.solve.dynamic-sf, protocol: amqp, mode: QueueLength, value: "2"}
      authenticationRef: {name: broker}
    - type: rabbitmq
      metadata: {queueName: traffic.solve.dynamic-sf-fast, protocol: amqp, mode: QueueLength, value: "2"}
      authenticationRef: {name: broker}
