// Draws each chart of a report from the JSON that follows it.
"use strict";

// Okabe and Ito's colours stay apart for colour-blind readers. Symbols tell series apart in grey too.
const colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#7F7F7F"];
const symbols = ["circle", "square", "diamond", "triangle-up", "triangle-down", "cross", "x"];
const dashes = ["solid", "dashdot", "dot"];

const traces = {
  Line: (s, look) => ({
    type: "scatter", mode: s.x.length > 1 ? "lines" : "markers", x: s.x, y: s.y,
    line: { color: look.colour, width: 2, dash: s.dashed ? "dash" : look.dash },
  }),
  Band: (s, look) => ({
    type: "scatter", mode: "lines", fill: "toself", fillcolor: look.colour + "30", line: { width: 0 },
    hoverinfo: "skip", x: [...s.x, ...[...s.x].reverse()], y: [...s.high, ...[...s.low].reverse()],
  }),
  Points: (s, look) => ({
    type: "scatter", mode: "markers", x: s.x.map(x => x + look.shift), y: s.y,
    text: s.labels, cliponaxis: false, hoverinfo: look.named ? "y+name" : "all",
    marker: { color: look.colour, symbol: look.symbol, size: s.x.length > 30 ? 5 : 9 },
    error_y: s.low && {
      color: look.colour, thickness: 1.5, width: 3,
      array: s.high.map((high, i) => high === null ? null : high - s.y[i]),
      arrayminus: s.low.map((low, i) => low === null ? null : s.y[i] - low),
    },
  }),
  Bars: (s, look) => ({ type: "bar", x: s.x, y: s.y, marker: { color: look.colour } }),
  HorizontalBars: (s, look) => ({
    type: "bar", orientation: "h", x: s.x, y: s.y, marker: { color: look.colour }, hoverinfo: "text+name",
    text: s.labels, textposition: "outside", constraintext: "none", cliponaxis: false, textfont: { size: 11 },
  }),
  HeatMap: s => ({
    type: "heatmap", x: s.x, y: s.y, z: s.rows, hoverongaps: false, showlegend: false,
    colorbar: { title: { text: s.name, side: "right" }, thickness: 12, outlinewidth: 0 },
    ...(s.limit && { zmin: -s.limit, zmax: s.limit }),
    ...(s.diverging
      ? { zmid: s.limit ? undefined : 0, colorscale: [[0, "#053061"], [0.3, "#4393C3"], [0.5, "#F7F7F7"], [0.7, "#D6604D"], [1, "#67001F"]] }
      : { colorscale: "Cividis" }),
  }),
  Distribution: (s, look) => ({
    type: "scatter", mode: "lines", x: s.x, y: s.y, fill: "tozeroy", fillcolor: look.colour + "30",
    line: { color: look.colour, width: 1.5, shape: "hvh" },
  }),
};

function axis(a, values) {
  const [low, high] = [Math.min, Math.max].map(pick => values.reduce((x, y) => pick(x, y), values[0] ?? 0));
  const whole = values.every(Number.isInteger) && low >= 0 && high < 3000 && high > low;
  // Ticks take fixed decimals, since significant figures would show the rounding error in a tick at zero.
  const size = Math.max(high, -low);
  const ticks = a.percent ? ".6~%" : whole ? "d" : size >= 1e6 ? "" : size > 1e4 ? ",.2~f" : ",.9~f";
  return {
    title: { text: a.title, standoff: 8 }, type: a.log ? "log" : "linear", automargin: true,
    gridcolor: "#E8E8E8", zerolinecolor: "#BBBBBB", showline: true, linecolor: "#888888",
    tickformat: ticks, exponentformat: "B",
    hoverformat: a.percent ? ".5~p" : a.money ? ",.4~r" : whole ? "d" : ",.6~r",
    ...(a.log && { dtick: "D2" }),
    ...(whole && !a.log && high - low < 8 && { dtick: 1 }),
    ...(a.categories && {
      tickmode: "array", tickvals: a.categories.map((_, i) => i), ticktext: a.categories,
      range: [-0.5, a.categories.length - 0.5], showgrid: false, zeroline: false,
    }),
  };
}

const read = element => JSON.parse(element.nextElementSibling.textContent);

function sharedRange(element) {
  const charts = [...element.closest(".charts").querySelectorAll(".chart")].map(read).filter(chart => chart.y.shared);
  const values = charts.flatMap(chart => chart.series).flatMap(s => s.y ?? [...s.low, ...s.high]);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return high > low ? [low - 0.05 * (high - low), high + 0.05 * (high - low)] : undefined;
}

// The first category goes at the top. The chart is as tall as its bars need, and leaves room for their labels.
function layOutBars(element, chart, layout) {
  const count = chart.y.categories.length;
  const values = chart.series.flatMap(s => s.x);
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  const room = 0.25 * (high - low || 1);
  layout.xaxis.range = [low < 0 ? low - room : 0, high + room];
  layout.yaxis.range = [count - 0.5, -0.5];
  element.style.minHeight = `${90 + count * (8 + 14 * chart.series.length)}px`;
}

async function draw(element) {
  const chart = read(element);
  const names = [...new Set(chart.series.map(s => s.name))];
  const data = chart.series.map(s => {
    const i = names.indexOf(s.name);
    const look = {
      colour: colours[i % colours.length], symbol: symbols[i % symbols.length],
      dash: dashes[Math.floor(i / colours.length) % dashes.length], named: Boolean(chart.x.categories),
      shift: chart.x.categories ? (i - (names.length - 1) / 2) * Math.min(0.15, 0.7 / names.length) : 0,
    };
    const namesakes = chart.series.filter(other => other.name === s.name);
    const labelled = s.kind === "Points" && s.labels?.every(label => label === s.name);
    const showlegend = !labelled && s === (namesakes.find(other => other.kind !== "Band") ?? namesakes[0]);
    return { name: s.name, legendgroup: String(i), showlegend, ...traces[s.kind](s, look) };
  });
  const layout = {
    font: { family: "system-ui, sans-serif", size: 12, color: "#222222" },
    margin: { l: 10, r: 16, t: 10, b: 10 }, showlegend: names.length > 1, hoverlabel: { namelength: -1 },
    legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom", tracegroupgap: 0, traceorder: "normal" },
    xaxis: axis(chart.x, chart.series.flatMap(s => s.x)),
    yaxis: axis(chart.y, chart.series.flatMap(s => s.y ?? s.high)),
  };
  // A name and its code go on two lines, so that they need not be slanted.
  layout.xaxis.ticktext &&= layout.xaxis.ticktext.map(text => text.replace(" (", "<br>("));
  if (chart.y.shared) layout.yaxis.range = sharedRange(element);
  if (chart.series.some(s => s.kind === "HorizontalBars")) layOutBars(element, chart, layout);
  await Plotly.newPlot(element, data, layout, { displayModeBar: false, responsive: true });
  await keepLabelled(element, chart);
}

Promise.all([...document.querySelectorAll(".chart")].map(draw)).then(() => document.body.classList.add("drawn"));
