const charts = new Map();

// Plotly reads a subset of HTML in every label, and names come from users' files.
const plain = text => String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

function trace(series) {
  const color = shell.colour(series.colour);
  const common = { name: plain(series.name), x: series.x, y: series.y, hovertemplate: "%{y:,.1f}" };
  const line = { color, width: 2 };
  switch (series.style) {
    case "Stacked": return { ...common, mode: "lines", stackgroup: "all", line: { color, width: 1 }, fillcolor: `${color}99` };
    case "Bars": return { ...common, type: "bar", marker: { color } };
    case "Points": return { ...common, mode: "markers", marker: { color, size: 6 } };
    case "Crosses": return { ...common, mode: "markers", marker: { color, size: 9, symbol: "x" } };
    case "Dashed": return { ...common, mode: "lines", line: { ...line, dash: "dash" } };
    default: return { ...common, mode: series.x.length > 1 ? "lines" : "markers", line };
  }
}

function cursor(at) {
  return { type: "line", x0: at, x1: at, yref: "paper", y0: 0, y1: 1, line: { color: shell.colour("muted"), width: 1, dash: "dot" } };
}

function render(element) {
  const { spec } = charts.get(element);
  const axis = title => ({
    title: { text: plain(title), standoff: 8, font: { size: 12 } }, automargin: true, fixedrange: true,
    gridcolor: shell.colour("grid"), zerolinecolor: shell.colour("line"),
  });
  const scale = spec.logarithmic ? { type: "log", dtick: 1, tickformat: ",~f" } : { rangemode: spec.fromZero ? "tozero" : "normal", tickformat: ",~f" };
  return Plotly.react(element, spec.series.map(trace), {
    margin: { l: 8, r: 8, t: 30, b: 8 },
    paper_bgcolor: "transparent",
    plot_bgcolor: "transparent",
    font: { family: getComputedStyle(element).fontFamily, size: 12, color: shell.colour("muted") },
    showlegend: true,
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", traceorder: "normal" },
    hovermode: "x unified",
    hoverlabel: { bgcolor: shell.colour("surface"), font: { color: shell.colour("text") }, namelength: -1 },
    barmode: "stack",
    uirevision: 1,
    xaxis: { ...axis(spec.xTitle), showgrid: false, hoverformat: ".1f", range: spec.xMax ? [0, spec.xMax] : undefined },
    yaxis: { ...axis(spec.yTitle), ...scale },
    shapes: spec.cursor == null ? [] : [cursor(spec.cursor)],
  }, { displayModeBar: false });
}

export async function draw(element, spec) {
  if (!element?.isConnected) return;
  for (const [old, { observer }] of charts) {
    if (old.isConnected) continue;
    observer.disconnect();
    Plotly.purge(old);
    charts.delete(old);
  }

  if (!charts.has(element)) {
    const observer = new ResizeObserver(() => element.offsetWidth > 0 && element.layout && Plotly.relayout(element, { autosize: true }));
    observer.observe(element);
    charts.set(element, { observer });
  }

  charts.get(element).spec = spec;
  await render(element);
}

addEventListener("themechange", () => [...charts.keys()].filter(element => element.isConnected).forEach(render));
