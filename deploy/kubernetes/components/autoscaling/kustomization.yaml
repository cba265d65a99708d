# Needs KEDA.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - authentication.yaml
  - optimization.yaml
  - simulation.yaml
patches:
  # Applying a replica count again would undo the scaling.
  - target: {kind: Deployment, name: optimization|simulation}
    patch: |
      - {op: remove, path: /spec/replicas}
  # KEDA reads the status as a viewer, with a key of its own.
  - target: {kind: Deployment, name: web}
    patch: |
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value:
          name: Traffic__Access__ViewerKeys__scaler
          valueFrom:
            secretKeyRef: {name: traffic, key: SCALER_KEY}
