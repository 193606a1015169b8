// The best cost and the lower bound, closing on each other. Time is logarithmic: plans come in
// milliseconds, and proofs in seconds.

import { compact, grouped, svg } from "../player/dom.js";

/** @import { Run } from "./run.js" */

const [LEFT, RIGHT, TOP, BOTTOM] = [42, 310, 8, 150];

/**
 * Round values that enclose a range.
 * @param {number} low
 * @param {number} high
 */
function ticks(low, high) {
  const rough = Math.max((high - low) / 4, 1);
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((factor) => factor * unit >= rough) ?? 10);
  const [first, last] = [Math.max(Math.ceil(low / step) - 1, 0), Math.floor(high / step) + 1];
  return Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step);
}

/** @param {number} power */
function timeLabel(power) {
  return power < 0 ? `${10 ** (power + 3)} ms` : `${10 ** power} s`;
}

/**
 * @param {Element} chart
 * @param {Run | undefined} run
 */
export function drawChart(chart, run) {
  const moments = run ? [...run.history, run.now] : [];
  const values = moments
    .flatMap(({ cost, lower_bound }) => [cost, lower_bound])
    .filter((value) => value !== null);
  const costs = values.length > 0 ? ticks(Math.min(...values), Math.max(...values)) : ticks(0, 3);
  const earliest = Math.floor(Math.log10(Math.max(run?.history[0]?.seconds ?? 0.001, 0.0001)));
  const latest = Math.max(Math.log10(run?.now.seconds || 1), earliest + 1);
  const x = (/** @type {number} */ seconds) =>
    LEFT + ((RIGHT - LEFT) * Math.max(Math.log10(seconds) - earliest, 0)) / (latest - earliest);
  const y = (/** @type {number} */ cost) =>
    BOTTOM - ((BOTTOM - TOP) * (cost - costs[0])) / (costs[costs.length - 1] - costs[0]);

  /** The corners of a staircase through the moments that have a value. */
  const stairs = (/** @type {typeof moments} */ shown, /** @type {"cost" | "lower_bound"} */ key) => {
    const known = shown.flatMap((moment) =>
      moment[key] === null ? [] : [[x(moment.seconds), y(moment[key])]],
    );
    return known.flatMap(([at, height], index) => [
      `${at},${known[index - 1]?.[1] ?? height}`,
      `${at},${height}`,
    ]);
  };
  const both = moments.filter(({ cost, lower_bound }) => cost !== null && lower_bound !== null);

  chart.replaceChildren();
  for (const cost of costs) {
    chart.append(svg("path", { class: "rule", d: `M${LEFT} ${y(cost)}H${RIGHT}` }));
    if (values.length > 0)
      chart.append(
        svg(
          "text",
          { x: LEFT - 6, y: y(cost) + 3.5, "text-anchor": "end" },
          cost < 100000 ? grouped(cost) : compact(cost),
        ),
      );
  }
  for (let power = earliest; power <= latest; power++) {
    chart.append(
      svg(
        "text",
        { x: Math.min(x(10 ** power), RIGHT - 12), y: BOTTOM + 15, "text-anchor": "middle" },
        timeLabel(power),
      ),
    );
  }
  chart.append(
    svg("polygon", {
      class: "gap",
      points: [...stairs(both, "cost"), ...stairs(both, "lower_bound").reverse()].join(" "),
    }),
    svg("polyline", { class: "of-bound", points: stairs(moments, "lower_bound").join(" ") }),
    svg("polyline", { class: "of-cost", points: stairs(moments, "cost").join(" ") }),
    ...(run?.plans.slice(-40) ?? []).map((plan) =>
      svg("circle", { cx: x(plan.seconds), cy: y(plan.cost), r: 3.2 }),
    ),
  );
}
