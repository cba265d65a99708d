# The platform with a RabbitMQ and a Redis of its own, one replica each, on volumes.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: traffic
resources:
  - ../../base
  - rabbitmq.yaml
  - redis.yaml
  - network-policies.yaml
configMapGenerator:
  - name: rabbitmq
    files: [20-traffic.conf]
