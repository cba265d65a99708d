"""Serves a solver or a junction controller through RabbitMQ."""

import os
import signal
import socket
import ssl
import sys
import time
from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor
from datetime import UTC, datetime
from typing import Any, NamedTuple

import pika

from .messages import Message, decode, encode

HEARTBEAT_SECONDS = 5
RETRY_SECONDS = 2
IDLE_SECONDS = 0.5
HEARTBEATS = "traffic.heartbeats"
TRACE_HEADER = "MT-Activity-Id"
INSTANCE = f"{socket.gethostname()}:{os.getpid()}"
PERSISTENT = 2


class Kind(NamedTuple):
    queue_prefix: str
    queue_arguments: Message
    answers: str
    announced_as: str
    copied_fields: tuple[str, ...]


KINDS = {
    "solver": Kind("traffic.solve.", {}, "traffic.plans", "solvers", ("runId", "cycle", "solver")),
    "junction": Kind("traffic.choose.", {"x-single-active-consumer": True}, "traffic.phases", "junctionControllers", ("requestId",)),
}


def serve(url: str, greeting: Message, answer: Callable[[Message], Message]) -> None:
    """Never returns. The broker hands an unacknowledged request to another replica, so stopping at once loses nothing."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGTERM, lambda *_: os._exit(0))
    with ThreadPoolExecutor(1) as worker:
        while True:
            try:
                _Connection(url, greeting, answer, worker).serve()
            except (pika.exceptions.AMQPConnectionError, OSError) as error:
                print(f"No broker, trying again: {error!r}", file=sys.stderr)
                time.sleep(RETRY_SECONDS)


def _parameters(url: str) -> Any:
    """With amqps://, the broker's name and chain are checked: against Traffic__BrokerCaFile, or else the system's authorities."""
    parameters = pika.URLParameters(url)
    if url.lower().startswith("amqps:"):
        trust = ssl.create_default_context(cafile=os.environ.get("Traffic__BrokerCaFile") or None)  # noqa: SIM112
        parameters.ssl_options = pika.SSLOptions(trust, parameters.host)
    return parameters


class _Connection:
    """Takes requests one at a time, and sends heartbeats meanwhile."""

    def __init__(self, url: str, greeting: Message, answer: Callable[[Message], Message], worker: Executor) -> None:
        self.connection = pika.BlockingConnection(_parameters(url))
        self.channel = self.connection.channel()
        self.kind = KINDS[greeting["kind"]]
        self.queue = self.kind.queue_prefix + greeting["name"]
        self.info = {key: greeting[key] for key in ("name", "build", "description")} | {"version": greeting["release"], "options": []}
        self.answer = answer
        self.worker = worker
        self.next_heartbeat = 0.0

    def serve(self) -> None:
        errors = f"{self.queue}_error"
        for exchange in (self.kind.answers, HEARTBEATS, errors, self.queue):
            self.channel.exchange_declare(exchange, "fanout", durable=True)
        self.declare(errors, {"x-max-length": 1000})
        limits = {"x-max-length": 10000, "x-delivery-limit": 5, "x-dead-letter-exchange": errors}
        self.declare(self.queue, limits | self.kind.queue_arguments)
        self.channel.confirm_delivery()
        self.channel.basic_qos(prefetch_count=1)
        for delivery, properties, body in self.channel.consume(self.queue, inactivity_timeout=IDLE_SECONDS):
            self.beat()
            if delivery:
                self.handle(delivery.delivery_tag, properties.headers or {}, body)

    def declare(self, queue: str, arguments: Message) -> None:
        self.channel.queue_declare(queue, durable=True, arguments={"x-queue-type": "quorum", **arguments})
        self.channel.queue_bind(queue, queue)

    def handle(self, tag: int, headers: Message, body: bytes) -> None:
        try:
            request = decode(body)
            copied = {field: request[field] for field in self.kind.copied_fields}
            expired = datetime.fromisoformat(request["deadline"]) <= datetime.now(UTC)
        except (ValueError, KeyError, TypeError) as error:
            print(f"Moving a message to the error queue: {error!r}", file=sys.stderr)
            self.channel.basic_reject(tag, requeue=False)
            return

        if not expired:
            started = time.perf_counter()
            reply = self.answer_while_beating(request) | copied | {"solveMilliseconds": 1000 * (time.perf_counter() - started)}
            self.send(self.kind.answers, reply, {key: value for key, value in headers.items() if key == TRACE_HEADER})
        self.channel.basic_ack(tag)

    def answer_while_beating(self, request: Message) -> Message:
        """Working on another thread keeps the connection and the heartbeats alive through a long solve."""
        work = self.worker.submit(self.answer, request)
        while True:
            try:
                return work.result(IDLE_SECONDS)
            except TimeoutError:
                self.connection.process_data_events()
                self.beat()

    def beat(self) -> None:
        if time.monotonic() >= self.next_heartbeat:
            self.next_heartbeat = time.monotonic() + HEARTBEAT_SECONDS
            now = datetime.now(UTC).isoformat()
            self.send(HEARTBEATS, {"service": "optimization", "sentAt": now, self.kind.announced_as: [self.info]})

    def send(self, exchange: str, message: Message, headers: Message | None = None) -> None:
        properties = pika.BasicProperties("application/json", delivery_mode=PERSISTENT, headers=headers)
        self.channel.basic_publish(exchange, "", encode({"instance": INSTANCE, **message}), properties)
