#!/bin/sh
# Prints fresh passwords and access keys as NAME=value lines, for a Kubernetes secret or a Compose .env file.
# usage: deploy/secrets.sh [NAMESPACE]
set -eu
namespace=${1:-traffic}
random() { od -An -N24 -tx1 /dev/urandom | tr -d ' \n'; }
rabbitmq=$(random)
redis=$(random)

cat <<END
OPERATOR_KEYS=$(random)
VIEWER_KEYS=$(random)
SCALER_KEY=$(random)
RABBITMQ_PASSWORD=$rabbitmq
RABBITMQ_URL=amqp://traffic:$rabbitmq@rabbitmq.$namespace.svc:5672
REDIS_PASSWORD=$redis
REDIS_CONNECTION=redis.$namespace.svc:6379,password=$redis
END
