// Moves vehicles along the roads of a map, from where the last frame had them to where the newest one does.

const FIELDS = 4;
const WHOLE_LINK = 1 << 16;

// Frames farther apart than this in simulated time are a jump, and not a movement.
const LONGEST_GLIDE_SECONDS = 12;
const SHORTEST_GLIDE_MS = 100;
const LONGEST_GLIDE_MS = 1000;

/** A road's points with the distance along it to each, in pixels. */
function measure(road) {
  let total = 0;
  const along = road.points.map(([x, y], i) => total += i && Math.hypot(x - road.points[i - 1][0], y - road.points[i - 1][1]));
  return { points: road.points, along, total };
}

/** Writes the point that lies a share of the way along a road, and so many pixels to its right. */
function locate({ points, along, total }, share, right, into, at) {
  const distance = share * total;
  let i = 1;
  while (i < points.length - 1 && along[i] < distance) i++;
  const length = along[i] - along[i - 1] || 1;
  const dx = (points[i][0] - points[i - 1][0]) / length;
  const dy = (points[i][1] - points[i - 1][1]) / length;
  into[at] = points[i - 1][0] + dx * (distance - along[i - 1]) - dy * right;
  into[at + 1] = points[i - 1][1] + dy * (distance - along[i - 1]) + dx * right;
}

export class Vehicles {
  now = new Int32Array();
  arrivedAt = 0;
  glideMs = 0;

  get count() {
    return this.now.length / FIELDS;
  }

  get isMoving() {
    return performance.now() < this.arrivedAt + this.glideMs;
  }

  /** Takes a MapVehicles. They glide there over about the time that the last frame lasted. */
  show(frame) {
    if (frame && frame.timeSeconds === this.timeSeconds && frame.data.length === this.now.byteLength) return;
    const passed = frame?.timeSeconds - this.timeSeconds;
    const lasted = Math.min(LONGEST_GLIDE_MS, Math.max(SHORTEST_GLIDE_MS, performance.now() - this.arrivedAt));
    const glides = passed > 0 && passed <= LONGEST_GLIDE_SECONDS && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.before = this.now;
    this.now = new Int32Array(frame?.data.slice().buffer ?? 0);
    this.places = new Float32Array(2 * this.count);
    Object.assign(this, { timeSeconds: frame?.timeSeconds, arrivedAt: performance.now(), glideMs: glides ? lasted : 0 });

    // Both frames are in order of the vehicles' numbers.
    this.origins = new Int32Array(this.count);
    for (let vehicle = 0, old = 0; vehicle < this.count; vehicle++) {
      while (this.before[old] < this.now[FIELDS * vehicle]) old += FIELDS;
      this.origins[vehicle] = this.before[old] === this.now[FIELDS * vehicle] ? old : -1;
    }
  }

  /** A vehicle that has turned drives to the end of its old link first. One that is out of sight gets NaN. */
  place(scene, links) {
    if (!scene.measured) {
      scene.measured = new Array(links.length);
      scene.roads.forEach(road => scene.measured[road.index] = measure(road));
    }

    const { now, before, places } = this;
    const done = this.glideMs ? Math.min(1, (performance.now() - this.arrivedAt) / this.glideMs) : 1;
    for (let vehicle = 0, at = 0; at < now.length; vehicle++, at += FIELDS) {
      let link = now[at + 1], lane = now[at + 2] >> 1, share = now[at + 3] / WHOLE_LINK;
      const old = this.origins[vehicle];
      const from = old < 0 ? undefined : scene.measured[before[old + 1]];
      if (from && scene.measured[link] && done < 1) {
        const start = before[old + 3] / WHOLE_LINK;
        const left = (1 - start) * from.total;
        const driven = done * (left + share * scene.measured[link].total);
        if (before[old + 1] === link) share = start + done * (share - start);
        else if (driven < left) [link, lane, share] = [before[old + 1], before[old + 2] >> 1, start + driven / from.total];
        else share = (driven - left) / (scene.measured[link].total || 1);
      }

      const right = scene.side * scene.width * (0.5 - (lane + 0.5) / links[link].lanes);
      if (scene.measured[link]) locate(scene.measured[link], share, right, places, 2 * vehicle);
      else places[2 * vehicle] = NaN;
    }
  }

  /** An HDV is a square and a CAV a diamond. Plain rectangles are far faster to fill than paths. */
  paint(context, scene, links) {
    this.place(scene, links);
    const size = Math.max(2.5, Math.min(4.5, scene.width * 0.9));
    for (const isCav of [0, 1]) {
      const [cos, sin] = isCav ? [Math.SQRT1_2, Math.SQRT1_2] : [1, 0];
      context.save();
      context.transform(cos, sin, -sin, cos, 0, 0);
      context.fillStyle = scene.colours[isCav ? "cav" : "hdv"];
      for (let vehicle = 0; vehicle < this.count; vehicle++) {
        const x = this.places[2 * vehicle], y = this.places[2 * vehicle + 1];
        if ((this.now[FIELDS * vehicle + 2] & 1) !== isCav || Number.isNaN(x)) continue;
        context.fillRect(x * cos + y * sin - size / 2, y * cos - x * sin - size / 2, size, size);
      }
      context.restore();
    }
  }
}
