#!/usr/bin/env python3
"""Drives an outside plant through a live session, with the standard library alone.

    python3 client.py http://localhost:5080

Set TRAFFIC_API_KEY if the server has keys. Replace `measure` and `apply` with calls to your detectors and
signal controllers, or to your simulator's API.
"""

import json
import os
import sys
import urllib.error
import urllib.request

SERVER = sys.argv[1] if len(sys.argv) > 1 else "http://localhost:5080"
CYCLES = 5


def call(method, path, body=None):
    request = urllib.request.Request(f"{SERVER}/api/v1{path}", body and json.dumps(body).encode(), method=method)
    request.add_header("Content-Type", "application/json")
    if key := os.environ.get("TRAFFIC_API_KEY"):
        request.add_header("Authorization", f"Bearer {key}")
    try:
        with urllib.request.urlopen(request, timeout=120) as response:
            return json.loads(response.read() or "null")
    except urllib.error.HTTPError as error:
        sys.exit(f"{error.code}: {json.load(error).get('detail')}")


def measure(cycle):
    """Stands in for detectors: the queue on link 1 grows, and that on link 2, which it crosses, does not."""
    queues = {"1": 5 + 10 * cycle, "2": 5}
    return [{"link": link, "vehicles": count, "meanStopped": count, "meanVehicles": count} for link, count in queues.items()]


def apply(plan):
    print(f"cycle {plan['cycle']}: junction 1 runs {plan['greens']['1']} (source {plan['source']}, active {plan['active']})")


session = call("POST", "/sessions", {"scenario": "paper-grid", "controller": "headway"})
try:
    greens = {}
    for cycle in range(CYCLES):
        measurement = {"timeSeconds": cycle * session["stepSeconds"], "queues": measure(cycle), "greens": greens}
        plan = call("POST", f"/sessions/{session['id']}/measurements", measurement)
        apply(plan)
        greens = plan["greens"]
finally:
    call("DELETE", f"/sessions/{session['id']}")
