"""Drives SUMO as an outside plant: it streams each second's tracks to a live session, and shows the states that come back.

    python3 sumo_client.py http://localhost:5080 city.sumocfg [--controller NAME] [--seed N] [-- SUMO's own options]

It needs SUMO's traci, and websocket-client (Debian: sumo, python3-websocket). Set TRAFFIC_API_KEY if the server has keys.
No vehicle is reported as a CAV, and SUMO's step has to divide a second. SUMO writes whatever outputs the configuration names.
"""

import argparse
import io
import json
import os
import sys
import time
import urllib.error
import urllib.request
import zipfile
from pathlib import Path
from typing import Any

import traci
import websocket
from traci import constants

Message = dict[str, Any]
KEY = os.environ.get("TRAFFIC_API_KEY")
HEADERS = {"Authorization": f"Bearer {KEY}"} if KEY else {}
PATIENCE_SECONDS = 120
RETRY_SECONDS = 0.5
MOTION = (constants.VAR_LANE_ID, constants.VAR_LANEPOSITION, constants.VAR_SPEED)
MODES = {"bus": "bus", "coach": "bus", "tram": "tram", "bicycle": "bicycle"}


def call(method: str, url: str, body: bytes | None = None, kind: str = "application/json") -> Any:
    request = urllib.request.Request(url, body, {**HEADERS, "Content-Type": kind}, method=method)
    try:
        with urllib.request.urlopen(request, timeout=PATIENCE_SECONDS) as response:
            return json.loads(response.read() or "null")
    except urllib.error.HTTPError as error:
        sys.exit(f"{error.code}: {json.load(error).get('detail')}")


def upload(api: str, config: Path) -> str:
    """Sends the configuration, with the XML files of its folder."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for file in [config, *config.parent.glob("*.xml"), *config.parent.glob("*.xml.gz")]:
            archive.write(file, file.name)
    return str(call("POST", f"{api}/scenarios?name={config.stem}.zip", content.getvalue(), "application/zip")["id"])


class Stream:
    """A simulator can wait for a server that restarts. A street would follow each answer's `then` meanwhile."""

    def __init__(self, url: str) -> None:
        self.url = url
        self.street = self.connect()

    def connect(self) -> Message:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while True:
            try:
                self.socket = websocket.create_connection(self.url, PATIENCE_SECONDS, header=HEADERS, skip_utf8_validation=True)
                return dict(json.loads(self.socket.recv())["street"])
            except (OSError, ValueError, websocket.WebSocketException) as error:
                is_refused = 400 <= getattr(error, "status_code", 0) < 429
                if is_refused or time.monotonic() > deadline:
                    raise
                time.sleep(RETRY_SECONDS)

    def ask(self, frame: Message) -> Message:
        while True:
            try:
                self.socket.send(json.dumps(frame))
                answer: Message = json.loads(self.socket.recv())
            except (OSError, ValueError, websocket.WebSocketException):
                print(f"The connection was lost at {frame['timeSeconds']} s. Connecting again.", file=sys.stderr)
                self.connect()
                continue
            return answer if "error" not in answer else sys.exit(answer["error"])


class Plant:
    """SUMO, and a cabinet at each of its signals."""

    def __init__(self, street: Message) -> None:
        self.places = street["sumoLanes"]
        self.signals = [signal["junction"] for signal in street["signals"]]
        self.crossings = {signal["junction"]: self.crossings_of(signal) for signal in street["signals"]}
        self.modes: dict[str, str] = {}
        self.then: dict[str, list[str]] = {}
        for signal in self.signals:
            traci.trafficlight.subscribe(signal, [constants.TL_RED_YELLOW_GREEN_STATE])

    @staticmethod
    def crossings_of(signal: Message) -> dict[str, int]:
        """By the edge of each crossing, its head."""
        links = traci.trafficlight.getControlledLinks(signal["junction"])
        return {link[1].rpartition("_")[0]: head for head, own in enumerate(links) for link in own if link[1].startswith(":")}

    def frame(self, second: int) -> Message:
        for vehicle in traci.simulation.getDepartedIDList():
            traci.vehicle.subscribe(vehicle, MOTION)
            self.modes[vehicle] = MODES.get(traci.vehicle.getVehicleClass(vehicle), "car")
        moving = [self.track(vehicle, *map(motion.get, MOTION)) for vehicle, motion in traci.vehicle.getAllSubscriptionResults().items()]
        waiting = [self.waiting(vehicle) for vehicle in traci.simulation.getPendingVehicles()]
        states = traci.trafficlight.getAllSubscriptionResults()
        shown = {signal: states[signal][constants.TL_RED_YELLOW_GREEN_STATE] for signal in self.signals}
        return {"timeSeconds": second, "shown": shown, "tracks": [track for track in moving + waiting if track], "calls": self.calls()}

    def track(self, vehicle: str, lane: str, position: float, speed: float) -> Message | None:
        if (place := self.places.get(lane)) is None:
            return None
        motion = {"distanceMetres": max(0, place["distanceMetres"] - position), "speedMetresPerSecond": max(0, speed)}
        return {"id": vehicle, "mode": self.modes.get(vehicle, "car"), **place, **motion}

    def waiting(self, vehicle: str) -> Message | None:
        track = self.track(vehicle, f"{traci.vehicle.getRoute(vehicle)[0]}_0", 0, 0)
        return track and {**track, "lanes": []}

    def calls(self) -> dict[str, list[int]]:
        people = traci.person.getIDList() if any(self.crossings.values()) else []
        wanted = {traci.person.getNextEdge(person) for person in people if traci.person.getWaitingTime(person) > 0}
        return {signal: [head for edge, head in own.items() if edge in wanted] for signal, own in self.crossings.items() if own}

    def show(self, orders: Message, shown: dict[str, str]) -> None:
        for signal, order in orders.items():
            status, then = order["status"], self.then.get(signal)
            if status == "controlled":
                state, self.then[signal] = order["state"], order["then"]
            elif then is None:
                continue
            elif status == "waiting":
                # The server has lost track of this signal, and takes over again once its change is complete.
                state, self.then[signal] = then[0], then[1:] or then
            else:
                sys.exit(f"Signal {signal} was released. A cabinet would now return to its own program, by way of all-red.")

            # The first state also stops SUMO's own program.
            if state != shown[signal] or then is None:
                traci.trafficlight.setRedYellowGreenState(signal, state)


def drive(stream: Stream) -> None:
    plant = Plant(stream.street)
    begin, end, second = traci.simulation.getTime(), traci.simulation.getEndTime(), 0
    while begin + second < end if end >= 0 else traci.simulation.getMinExpectedNumber() > 0:
        frame = plant.frame(second)
        plant.show(stream.ask(frame)["signals"], frame["shown"])
        second += 1
        traci.simulationStep(begin + second)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("server")
    parser.add_argument("config", type=Path)
    parser.add_argument("--controller", default="lookahead")
    parser.add_argument("--seed", default="1")
    split = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    arguments, sumo_options = parser.parse_args(sys.argv[1:split]), sys.argv[split + 1 :]
    api = f"{arguments.server.rstrip('/')}/api/v1"
    request = {"scenario": upload(api, arguments.config), "controller": arguments.controller, "stream": True, "waitForPlans": True}
    session = f"{api}/sessions/{call('POST', f'{api}/sessions', json.dumps(request).encode())['id']}"
    print(f"Streaming to {session}", file=sys.stderr)
    try:
        traci.start(["sumo", "-c", str(arguments.config), "--seed", arguments.seed, "--no-step-log", *sumo_options])
        stream = Stream(f"ws{session.removeprefix('http')}/stream")
        drive(stream)
        stream.socket.close()
        traci.close()
    finally:
        call("DELETE", session)


if __name__ == "__main__":
    main()
