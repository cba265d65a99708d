apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: rabbitmq
spec:
  serviceName: rabbitmq
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/name: rabbitmq}
  template:
    metadata:
      labels: {app.kubernetes.io/name: rabbitmq}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: rabbitmq
          image: rabbitmq:4.1
          env:
            - {name: RABBITMQ_DEFAULT_USER, value: traffic}
            - name: RABBITMQ_DEFAULT_PASS
              valueFrom:
                secretKeyRef: {name: traffic, key: RABBITMQ_PASSWORD}
            # Erlang refuses a cookie file that fsGroup has opened to the group, so the cookie stays off the volume.
            - {name: HOME, value: /tmp}
          ports:
            - {name: amqp, containerPort: 5672}
          startupProbe:
            tcpSocket: {port: amqp}
            periodSeconds: 5
            failureThreshold: 60
          readinessProbe:
            tcpSocket: {port: amqp}
          livenessProbe:
            tcpSocket: {port: amqp}
            periodSeconds: 30
          resources:
            requests: {cpu: 250m, memory: 1Gi}
            limits: {cpu: "2", memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /var/lib/rabbitmq}
            - {name: tmp, mountPath: /tmp}
            - {name: tmp, mountPath: /var/log/rabbitmq, subPath: log}
            - {name: config, mountPath: /etc/rabbitmq/conf.d/20-traffic.conf, subPath: 20-traffic.conf}
      volumes:
        - {name: tmp, emptyDir: {}}
        - {name: config, configMap: {name: rabbitmq}}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 5Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: rabbitmq
spec:
  selector: {app.kubernetes.io/name: rabbitmq}
  ports:
    - {name: amqp, port: 5672}
