// Pan, zoom, hover and selection of network maps. Maps that share a group share one view.
import { beside, distanceTo, paint, palette } from "./map-paint.js";
import { Vehicles } from "./map-vehicles.js";

const maps = new Map();
const MARGIN = 12;
const REACH = 9;

class NetworkMap {
  pointers = new Map();
  selection = { link: -1, junction: -1 };
  vehicles = new Vehicles();

  // The roads change far less often than the vehicles on them, so what lies below and above those is painted once, and copied.
  backdrop = document.createElement("canvas");
  overlay = document.createElement("canvas");

  constructor(host, geometry, group, listener) {
    Object.assign(this, { host, geometry, group, listener, canvas: host.querySelector("canvas"), tip: host.querySelector(".map-tip") });
    this.view = this.peers().find(map => map !== this)?.view ?? { zoom: 1, x: 0, y: 0 };
    this.observer = new ResizeObserver(() => this.draw());
    this.observer.observe(this.canvas);
    const on = (name, handler) => this.canvas.addEventListener(name, handler.bind(this), { passive: false });
    on("pointerdown", this.press);
    on("pointermove", this.move);
    on("pointerup", this.release);
    on("pointercancel", event => this.pointers.delete(event.pointerId));
    on("pointerleave", () => this.tip.hidden = true);
    on("wheel", this.wheel);
    on("keydown", this.key);
    host.querySelectorAll("[data-key]").forEach(button => button.addEventListener("click", () => this.command(button.dataset.key)));
  }

  peers() {
    return this.group ? [...maps.values()].filter(map => map.group === this.group) : [this];
  }

  get scale() {
    const { width, height } = this.geometry;
    return this.view.zoom * Math.max(1e-6, Math.min((this.canvas.clientWidth - 2 * MARGIN) / width, (this.canvas.clientHeight - 2 * MARGIN) / height));
  }

  /** What is in sight, in pixels. The geometry is centred on the origin, with y pointing north. */
  project() {
    const { scale, view, geometry, canvas: { clientWidth, clientHeight } } = this;
    const toScreen = ([x, y]) => [clientWidth / 2 + (x - view.x) * scale, clientHeight / 2 - (y - view.y) * scale];
    const outside = points => [clientWidth, clientHeight].some((size, axis) =>
      points.every(point => point[axis] < -MARGIN) || points.every(point => point[axis] > size + MARGIN));
    const width = Math.min(10, Math.max(geometry.links.length > 500 ? 2.2 : 3.2, geometry.typicalLength * scale / 9));
    return {
      width,
      scale,
      size: [clientWidth, clientHeight],
      colours: palette(),
      side: geometry.side,
      roads: geometry.links
        .map((link, index) => ({ index, points: beside(link.points.map(toScreen), link.twoWay ? geometry.side * width * 0.62 : 0) }))
        .filter(road => !outside(road.points)),
      nodes: geometry.junctions.map((junction, index) => ({ index, point: toScreen(junction.point) })).filter(node => !outside([node.point])),
    };
  }

  draw() {
    this.isStale = true;
    this.animate();
  }

  animate() {
    this.pending ??= requestAnimationFrame(() => {
      this.pending = null;
      if (!this.canvas.clientWidth || !this.canvas.clientHeight) return;
      const goesOn = this.vehicles.isMoving;
      if (this.isStale) this.paintStill();
      const context = this.canvas.getContext("2d");
      context.resetTransform();
      context.clearRect(0, 0, this.canvas.width, this.canvas.height);
      context.drawImage(this.backdrop, 0, 0);
      context.scale(devicePixelRatio, devicePixelRatio);
      this.vehicles.paint(context, this.scene, this.geometry.links);
      context.resetTransform();
      context.drawImage(this.overlay, 0, 0);
      if (goesOn) this.animate();
    });
  }

  paintStill() {
    this.isStale = false;
    this.scene = this.project();
    const [, below, above] = [this.canvas, this.backdrop, this.overlay].map(canvas => {
      [canvas.width, canvas.height] = this.scene.size.map(length => length * devicePixelRatio);
      const context = canvas.getContext("2d");
      context.scale(devicePixelRatio, devicePixelRatio);
      return context;
    });
    paint(below, above, this, this.scene);
    Object.assign(this.host.dataset, { zoom: this.view.zoom.toFixed(2), vehicles: this.vehicles.count });
  }

  pan(right, down) {
    this.view.x -= right / this.scale;
    this.view.y += down / this.scale;
    this.peers().forEach(map => map.draw());
  }

  /** Keeps the point that is so many pixels from the centre where it is. */
  zoom(factor, right = 0, down = 0) {
    this.pan(-right, -down);
    this.view.zoom = Math.min(500, Math.max(0.5, this.view.zoom * factor));
    this.pan(right, down);
  }

  command(key) {
    const fit = () => { Object.assign(this.view, { zoom: 1, x: 0, y: 0 }); this.pan(0, 0); };
    const action = {
      ArrowLeft: () => this.pan(60, 0), ArrowRight: () => this.pan(-60, 0), ArrowUp: () => this.pan(0, 60), ArrowDown: () => this.pan(0, -60),
      "+": () => this.zoom(1.5), "=": () => this.zoom(1.5), "-": () => this.zoom(1 / 1.5), 0: fit,
    }[key];
    action?.();
    return action !== undefined;
  }

  key(event) {
    if (!event.ctrlKey && !event.metaKey && !event.altKey && this.command(event.key)) event.preventDefault();
  }

  wheel(event) {
    // Until the map has been clicked, the wheel scrolls the page past it.
    if (document.activeElement !== this.canvas && !event.ctrlKey) return;
    event.preventDefault();
    this.zoom(Math.exp(-Math.max(-120, Math.min(120, event.deltaY)) / 400), event.offsetX - this.canvas.clientWidth / 2, event.offsetY - this.canvas.clientHeight / 2);
  }

  press(event) {
    this.canvas.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    this.travelled = 0;
  }

  move(event) {
    const now = [event.offsetX, event.offsetY];
    const before = this.pointers.get(event.pointerId);
    if (!before) return this.hover(now);
    this.pointers.set(event.pointerId, now);
    this.travelled += Math.hypot(now[0] - before[0], now[1] - before[1]);
    this.tip.hidden = true;
    const other = [...this.pointers.values()].find(point => point !== now);
    const gap = point => Math.hypot(point[0] - other[0], point[1] - other[1]) || 1;
    if (other) this.zoom(gap(now) / gap(before), other[0] - this.canvas.clientWidth / 2, other[1] - this.canvas.clientHeight / 2);
    else this.pan(now[0] - before[0], now[1] - before[1]);
  }

  release(event) {
    if (!this.pointers.delete(event.pointerId) || this.travelled > 5) return;
    const { link, junction } = this.find([event.offsetX, event.offsetY]);
    this.listener?.invokeMethodAsync("Clicked", link, junction);
  }

  find(at) {
    const nearest = (items, distance, reach) =>
      items.reduce((best, item) => distance(item) < best.gap ? { index: item.index, gap: distance(item) } : best, { index: -1, gap: reach }).index;
    const { roads = [], nodes = [], width = 0 } = this.scene ?? {};
    const junction = nearest(nodes, ({ point }) => Math.hypot(point[0] - at[0], point[1] - at[1]), width + 3);
    return { junction, link: junction < 0 ? nearest(roads, road => distanceTo(road.points, at), REACH) : -1 };
  }

  hover(at) {
    const { link, junction } = this.find(at);
    this.tip.hidden = link < 0 && junction < 0;
    this.canvas.style.cursor = this.tip.hidden || !this.listener ? "" : "pointer";
    if (this.tip.hidden) return;
    const { id, name } = link < 0 ? this.geometry.junctions[junction] : this.geometry.links[link];
    this.tip.textContent = `${link < 0 ? "Junction" : "Link"} ${id}${name ? ` (${name})` : ""}${link < 0 ? "" : this.describe(link)}`;
    this.tip.style.left = `${Math.max(0, Math.min(at[0] + 12, this.canvas.clientWidth - this.tip.offsetWidth - 4))}px`;
    this.tip.style.top = `${Math.max(0, at[1] - 34)}px`;
  }

  describe(link) {
    if (!this.frame?.signals && !this.frame?.differenceScale) return "";
    const [cav, hdv] = [this.frame.cav[link], this.frame.hdv[link]];
    if (this.frame.differenceScale) return `: ${Math.abs(cav + hdv).toFixed(1)} ${cav + hdv > 0 ? "more" : "fewer"} queued`;
    const full = Math.round(100 * (cav + hdv) / this.geometry.links[link].storage);
    const waiting = this.frame.waiting[link] > 0 ? `, ${this.frame.waiting[link].toFixed(1)} waiting to enter` : "";
    return `: ${cav.toFixed(1)} CAVs and ${hdv.toFixed(1)} HDVs queued (${full} % full)${waiting}`;
  }

  /** Brings a link or junction that was chosen from a list into sight. */
  select(selection) {
    const changed = selection.link !== this.selection.link || selection.junction !== this.selection.junction;
    this.selection = selection;
    const point = this.geometry.links[selection.link]?.points.at(-1) ?? this.geometry.junctions[selection.junction]?.point;
    const seen = this.scene?.roads.some(road => road.index === selection.link) || this.scene?.nodes.some(node => node.index === selection.junction);
    if (changed && point && this.scene && !seen) {
      [this.view.x, this.view.y] = point;
      this.pan(0, 0);
    }
  }
}

export function create(host, geometry, group, listener) {
  for (const [old, map] of maps) {
    if (old.isConnected) continue;
    map.observer.disconnect();
    maps.delete(old);
  }

  if (host?.isConnected) maps.set(host, new NetworkMap(host, geometry, group, listener));
}

export function show(host, frame, selection) {
  const map = maps.get(host);
  if (!map) return;
  map.frame = frame;
  map.vehicles.show(frame?.vehicles);
  map.select(selection);
  map.draw();
}

addEventListener("themechange", () => maps.forEach(map => map.draw()));
