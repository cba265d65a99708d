# The platform on your own RabbitMQ and Redis, named by RABBITMQ_URL and REDIS_CONNECTION in the secret "traffic".
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: traffic
resources:
  - ../../base
  - network-policies.yaml
