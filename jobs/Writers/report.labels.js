// The text that depends on where a chart's axes fall: ticks of money, and the labels of points.
"use strict";

const scales = [[1e12, 1e12, "tn"], [1e9, 1e9, "bn"], [1e6, 1e6, "m"], [1e4, 1e3, "k"], [0, 1, ""]];

// Round sums, all in one scale, with the sign before the currency: -£5m, £0, £5m.
function moneyTicks(range, count, currency) {
  const [low, high] = [Math.min(...range), Math.max(...range)];
  const rough = (high - low) / count;
  const step = [1, 2, 5, 10].map(m => m * 10 ** Math.floor(Math.log10(rough))).find(size => size >= rough);
  const first = Math.ceil(low / step);
  const values = Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
  const [, size, suffix] = scales.find(([from]) => Math.max(0, ...values.map(Math.abs)) >= from);
  const needed = Math.min(12, Math.max(0, Math.ceil(-Math.log10(step / size) - 1e-9)));
  const decimals = needed === 1 && size === 1 ? 2 : needed;
  const digits = new Intl.NumberFormat("en-GB", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  const show = value => (value < 0 ? "-" : "") + currency + (value ? digits.format(Math.abs(value) / size) + suffix : 0);
  return { tickmode: "array", tickvals: values, ticktext: values.map(show) };
}

const overlap = (a, b) => Math.abs(a.x - b.x) < (a.w + b.w) / 2 && Math.abs(a.y - b.y) < (a.h + b.h) / 2;
const directions = [[0, -1], [1, 0], [-1, 0], [0, 1], [1, -1], [-1, -1], [1, 1], [-1, 1]];

// Each label takes the nearest place inside the plot that is free, and a line leads to one that had to move away.
function pointLabels(element, chart) {
  const { xaxis, yaxis } = element._fullLayout;
  const points = chart.series.flatMap((s, i) => s.kind !== "Points" || !s.labels ? [] : s.labels.map((text, j) =>
    ({ text, x: element.data[i].x[j], y: s.y[j], low: s.low?.[j], high: s.high?.[j],
      known: s.x[j] !== null && s.y[j] !== null })))
    .filter(point => point.known);
  const marks = points.map(point => ({ x: xaxis.d2p(point.x), y: yaxis.d2p(point.y), w: 10, h: 10 }));
  const ranges = points.filter(point => point.low != null && point.high != null).map(point => {
    const [top, bottom] = [yaxis.d2p(point.high), yaxis.d2p(point.low)];
    return { x: xaxis.d2p(point.x), y: (top + bottom) / 2, w: 6, h: bottom - top };
  });
  const taken = [...marks, ...ranges];
  const inside = box => Math.abs(box.x - xaxis._length / 2) <= (xaxis._length - box.w) / 2 + 12
    && Math.abs(box.y - yaxis._length / 2) <= (yaxis._length - box.h) / 2 + 8;
  const ruler = Object.assign(document.createElement("canvas").getContext("2d"), { font: "12px system-ui, sans-serif" });
  return points.map((point, i) => {
    const [mark, w, h] = [marks[i], ruler.measureText(point.text).width + 4, 18];
    const places = [6, 24, 42, 60, 78].flatMap(gap => directions.map(([dx, dy]) =>
      ({ x: mark.x + dx * (gap + w / 2), y: mark.y + dy * (gap + h / 2), w, h, gap })));
    const place = places.find(box => inside(box) && !taken.some(other => overlap(box, other))) ?? places[0];
    taken.push(place);
    return {
      text: point.text, x: xaxis.d2r(point.x), y: yaxis.d2r(point.y), ax: place.x - mark.x, ay: place.y - mark.y,
      arrowhead: 0, arrowwidth: 1, standoff: 5, arrowcolor: place.gap > 6 ? "#888888" : "rgba(0,0,0,0)",
    };
  });
}

// Labels the chart now, and again whenever the reader zooms or the window changes size.
async function keepLabelled(element, chart) {
  const money = [["x", 75], ["y", 40]].filter(([name]) => chart[name].money && !chart[name].log);
  const named = chart.series.some(s => s.kind === "Points" && s.labels);
  if (money.length === 0 && !named) return;
  let busy = false;
  async function label() {
    if (busy) return;
    busy = true;
    const ticks = money.flatMap(([name, pixels]) => {
      const { range, _length } = element._fullLayout[name + "axis"];
      return Object.entries(moneyTicks(range, Math.min(8, Math.max(3, _length / pixels)), chart.currency))
        .map(([key, value]) => [`${name}axis.${key}`, value]);
    });
    if (ticks.length > 0) await Plotly.relayout(element, Object.fromEntries(ticks));
    if (named) await Plotly.relayout(element, { annotations: pointLabels(element, chart) });
    busy = false;
  }
  await label();
  element.on("plotly_relayout", label);
}
