apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - ingress.yaml
patches:
  # Traefik reads its sticky sessions from the Service.
  - target: {kind: Service, name: web}
    patch: |
      apiVersion: v1
      kind: Service
      metadata:
        name: web
        annotations:
          traefik.ingress.kubernetes.io/service.sticky.cookie: "true"
          traefik.ingress.kubernetes.io/service.sticky.cookie.name: traffic-replica
  # The proxy ends TLS, so only its headers tell that cookies can be marked secure.
  - target: {kind: Deployment, name: web}
    patch: |
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value: {name: ASPNETCORE_FORWARDEDHEADERS_ENABLED, value: "true"}
