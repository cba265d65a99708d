// Paints a network on a canvas. Everything here is in screen pixels.
import { countWaiting, drawScale, nameStreets } from "./map-labels.js";

const SHADES = 16;
const SMALLEST_SYMBOL = 6;
const MOST_SIGNALS_FROM_AFAR = 60;

function ramp(names) {
  const stops = names.map(name => shell.colour(name).match(/\w\w/g).map(part => parseInt(part, 16)));
  return Array.from({ length: SHADES + 1 }, (_, shade) => {
    const at = shade / SHADES * (stops.length - 1);
    const low = Math.min(Math.floor(at), stops.length - 2);
    return `rgb(${stops[low].map((part, i) => Math.round(part + (stops[low + 1][i] - part) * (at - low)))})`;
  });
}

/** Moves a polyline to the right of its direction of travel. */
export function beside(points, distance) {
  if (distance === 0) return points;
  return points.map(([x, y], i) => {
    const [a, b] = [points[Math.max(i - 1, 0)], points[Math.min(i + 1, points.length - 1)]];
    const length = Math.hypot(b[0] - a[0], b[1] - a[1]) || 1;
    return [x - (b[1] - a[1]) / length * distance, y + (b[0] - a[0]) / length * distance];
  });
}

export function distanceTo(points, [x, y]) {
  return points.slice(1).reduce((least, [bx, by], i) => {
    const [ax, ay] = points[i];
    const along = Math.min(1, Math.max(0, ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2 || 1)));
    return Math.min(least, Math.hypot(x - ax - along * (bx - ax), y - ay - along * (by - ay)));
  }, Infinity);
}

const lengthOf = points => points.reduce((sum, point, i) => i ? sum + Math.hypot(point[0] - points[i - 1][0], point[1] - points[i - 1][1]) : 0, 0);

/** The part of a polyline between two distances back from its end, from the end backwards. */
function tail(points, from, to) {
  const part = [];
  for (let i = points.length - 1, done = 0; i > 0 && done <= to; i--) {
    const [a, b] = [points[i], points[i - 1]];
    const length = Math.hypot(b[0] - a[0], b[1] - a[1]) || 1e-9;
    const at = distance => a.map((value, axis) => value + (b[axis] - value) * Math.min(1, (distance - done) / length));
    if (from <= done + length) part.push(at(Math.max(from, done)), at(to));
    done += length;
  }
  return part;
}

/** Collects shapes by style, because one stroke of many lines is far faster than many strokes. */
class Layer {
  paths = new Map();

  path(colour, width) {
    const key = `${width}|${colour}`;
    return this.paths.get(key) ?? this.paths.set(key, new Path2D()).get(key);
  }

  line(colour, width, points) {
    const path = this.path(colour, width);
    points.forEach(([x, y], i) => i ? path.lineTo(x, y) : path.moveTo(x, y));
  }

  dot(colour, [x, y], radius) {
    const path = this.path(colour, 0);
    path.moveTo(x + radius, y);
    path.arc(x, y, radius, 0, 2 * Math.PI);
  }

  flush(context) {
    for (const [key, path] of this.paths) {
      const [width, colour] = key.split("|");
      context.strokeStyle = context.fillStyle = colour;
      context.lineWidth = +width || 1;
      +width ? context.stroke(path) : context.fill(path);
    }
    this.paths.clear();
  }
}

/** Draws the direction, the queue by class and the signal of one link. A stop is a bar and a go is a dot, whatever their colours. */
function decorate(layer, colours, { index, points }, storage, frame, roadWidth, side) {
  const length = lengthOf(points);
  const width = Math.max(roadWidth, SMALLEST_SYMBOL);
  const stop = Math.min(width * 1.6 + 1, length / 2);
  if (length < 4) return;
  const across = (back, half) => {
    const part = tail(points, back, back + 1);
    return [beside([part[0], part.at(-1)], half)[0], beside([part[0], part.at(-1)], -half)[0]];
  };
  if (roadWidth >= SMALLEST_SYMBOL && length > 5 * width) {
    const [left, right] = across(length / 2 + width / 4, width * 0.3);
    layer.line(colours.surface, 1.5, [left, tail(points, length / 2 - width / 4, length / 2)[0], right]);
  }
  if (!frame?.signals) return;

  // Where the vehicles themselves were not stored, a bar fills as much of the road as the queue does of its storage.
  const start = stop + width * 0.6;
  const perVehicle = frame.vehicles ? 0 : (length - start) / Math.max(storage, frame.cav[index] + frame.hdv[index]);
  const [cav, hdv] = [frame.cav[index] * perVehicle, frame.hdv[index] * perVehicle];
  if (cav + hdv >= 2) {
    const kerb = beside(points, side * (roadWidth / 2 + width * 0.3 + 1.5));
    layer.line(colours.cav, width * 0.55, tail(kerb, start, start + cav));
    layer.line(colours.hdv, width * 0.55, tail(kerb, start + cav, start + cav + hdv));
  }

  const state = frame.signals[index];
  if (state === "G") layer.dot(colours.go, tail(points, stop, stop + 1)[0], width * 0.52);
  else if (state !== " ") layer.line(state === "y" ? colours.amber : colours.stop, width * (state === "y" ? 0.28 : 0.45), across(stop, width * 0.65));
}

/** Of the four places diagonally off a point, the first that is about as far from any road as the best. */
function clearestCorner([x, y], across, up, roads) {
  const corners = [[1, -1], [-1, -1], [1, 1], [-1, 1]].map(([right, down]) => [x + right * across, y + down * up]);
  const room = corners.map(corner => roads.reduce((least, road) => Math.min(least, distanceTo(road.points, corner)), Infinity));
  return corners[room.findIndex(space => space >= Math.max(...room) - 2)];
}

export function palette() {
  const names = ["surface", "text", "road", "muted", "cav", "hdv", "go", "amber", "stop", "highlight"];
  return Object.fromEntries(names.map(name => [name, shell.colour(name)]));
}

/** All but the vehicles: the roads on one canvas, and on another what the vehicles must not hide. */
export function paint(below, context, map, scene) {
  context.font = `11px ${getComputedStyle(map.canvas).fontFamily}`;
  context.textAlign = "center";
  context.textBaseline = "middle";
  paintNetwork(below, context, map, scene);
  nameStreets(context, scene, map.geometry.links);
  countWaiting(context, scene, map.frame?.waiting ?? []);
  if (map.geometry.isToScale) drawScale(context, scene);
}

function paintNetwork(below, context, { frame, geometry, selection }, { roads, nodes, width, colours, side }) {
  const marked = new Set([selection.link, ...frame?.marked ?? []]);
  const shades = ramp(frame?.differenceScale ? ["better", "road", "worse"] : ["road", "queue-1", "queue-2", "queue-3"]);
  const layer = new Layer();
  below.lineJoin = context.lineJoin = "round";

  for (const road of roads.filter(road => marked.has(road.index))) layer.line(colours.highlight, width + 10, road.points);
  for (const node of nodes.filter(node => node.index === selection.junction)) layer.dot(colours.highlight, node.point, width + 12);
  layer.flush(below);

  for (const { index, points } of roads) {
    const share = frame ? (frame.cav[index] + frame.hdv[index]) / (frame.differenceScale ?? geometry.links[index].storage) : 0;
    // The square root keeps short queues visible beside a full link.
    const shade = Math.round(SHADES * Math.min(1, Math.max(0, frame?.differenceScale ? (share + 1) / 2 : Math.sqrt(share))));
    layer.line(shades[shade], width, points);
  }
  layer.flush(below);
  const signals = nodes.filter(node => geometry.junctions[node.index].signal);
  if (width < 4 && signals.length > MOST_SIGNALS_FROM_AFAR) return;

  const radius = Math.max(width, SMALLEST_SYMBOL) * 0.85;
  for (const { point } of nodes) layer.dot(colours.road, point, width * 1.1);
  layer.flush(below);
  for (const { point } of signals) layer.dot(colours.muted, point, radius);
  for (const { point } of signals) layer.dot(colours.surface, point, radius - 1.5);
  for (const road of roads) decorate(layer, colours, road, geometry.links[road.index].storage, frame, width, side);
  layer.flush(context);
  if (width < SMALLEST_SYMBOL || nodes.length > 60) return;

  context.fillStyle = colours.muted;
  for (const { point, index } of nodes.filter(node => geometry.junctions[node.index].id.length <= 16)) {
    const { id } = geometry.junctions[index];
    context.fillText(id, ...clearestCorner(point, context.measureText(id).width / 2 + width * 2.3, width * 2.3 + 3, roads));
  }
}
