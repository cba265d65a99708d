// Writes on a map: the names of streets, the vehicles that wait to enter, and the scale bar.

const EDGE = 12;
const LONGEST_SCALE_BAR = 120;
const MOST_BADGES = 60;

/** Each street once, beside its longest straight stretch in sight, if the name fits there. */
export function nameStreets(context, { roads, width, colours, side }, links) {
  const longest = new Map();
  for (const { index, points } of roads.filter(road => links[road.index].name)) {
    points.slice(1).forEach(([x, y], i) => {
      const [dx, dy] = [x - points[i][0], y - points[i][1]];
      const stretch = { x: x - dx / 2, y: y - dy / 2, angle: Math.atan2(dy, dx), length: Math.hypot(dx, dy) };
      if (stretch.length > (longest.get(links[index].name)?.length ?? 0)) longest.set(links[index].name, stretch);
    });
  }

  context.fillStyle = colours.muted;
  for (const [name, { x, y, angle, length }] of longest) {
    if (context.measureText(name).width > length) continue;
    const upsideDown = Math.abs(angle) > Math.PI / 2;
    context.save();
    context.translate(x, y);
    context.rotate(upsideDown ? angle + Math.PI : angle);
    context.fillText(name, 0, (upsideDown ? -side : side) * (width + 8));
    context.restore();
  }
}

/** A badge at the start of each link that has a queue outside the network. With very many, only the longest get one. */
export function countWaiting(context, { roads, colours, size }, waiting) {
  const outside = roads.filter(road => waiting[road.index] >= 0.5).sort((a, b) => waiting[a.index] - waiting[b.index]);
  for (const { index, points } of outside.slice(-MOST_BADGES)) {
    const text = `+${Math.round(waiting[index])}`;
    const half = context.measureText(text).width / 2 + 4;
    const [x, y] = [Math.min(size[0] - half, Math.max(half, points[0][0])), Math.min(size[1] - 8, Math.max(8, points[0][1]))];
    context.fillStyle = colours.text;
    context.beginPath();
    context.roundRect(x - half, y - 8, 2 * half, 16, 4);
    context.fill();
    context.fillStyle = colours.surface;
    context.fillText(text, x, y + 0.5);
  }
}

export function drawScale(context, { scale, colours, size }) {
  const power = 10 ** Math.floor(Math.log10(LONGEST_SCALE_BAR / scale));
  const metres = [5, 2, 1].map(step => step * power).find(length => length * scale <= LONGEST_SCALE_BAR) ?? power;
  const [right, y] = [EDGE + metres * scale, size[1] - EDGE];
  context.strokeStyle = context.fillStyle = colours.muted;
  context.lineWidth = 1.5;
  context.stroke(new Path2D(`M${EDGE},${y - 5}V${y}H${right}V${y - 5}`));
  context.fillText(metres >= 1000 ? `${metres / 1000} km` : `${+metres.toPrecision(1)} m`, (EDGE + right) / 2, y - 9);
}
