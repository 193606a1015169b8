// How goals and pieces look. Each is drawn around the origin, in units of one square.

import { compact, svg } from "./dom.js";

/** @import { Piece, Scene } from "./timeline.js" */

const HUES = 8;

/**
 * Large weights are rounded to fit; the stone's tooltip has them whole.
 * @param {Piece} stone
 */
function weightOf({ weight = 0 }) {
  return weight < 10000 ? String(weight) : compact(weight);
}

/** @param {number} index */
function letterOf(index) {
  const round = Math.floor(index / 26);
  return String.fromCharCode(65 + (index % 26)) + (round > 0 ? round + 1 : "");
}

/**
 * The group of each goal. Goals that the same stones may end on share a group, and so a letter and a colour.
 * @param {Scene} scene
 */
export function goalGroups(scene) {
  const takers = scene.goals.map(() => "");
  scene.goal_sets.forEach((goals, set) => {
    for (const goal of goals) takers[goal] += `${set},`;
  });
  const groups = new Map([...new Set(takers)].map((key, group) => [key, group]));
  return takers.map((key) => groups.get(key) ?? 0);
}

/**
 * Text that fits a square. It is set large and scaled down, since browsers round tiny fonts.
 * @param {string} text
 * @param {number} size
 * @param {number} y
 */
function caption(text, size, y = 0) {
  const scale = Math.min(size, 1.05 / text.length) / 16;
  return svg("text", { transform: `translate(0 ${y}) scale(${scale})` }, text);
}

/**
 * @param {number} width
 * @param {number} height
 * @param {number} rx
 * @param {string} name
 */
function tile(width, height, rx, name) {
  return svg("rect", { class: name, x: -width / 2, y: -height / 2, width, height, rx });
}

/** @param {number | undefined} group Given only where some stone is restricted. */
export function drawGoal(group) {
  const goal = svg("g", { class: `goal hue-${group === undefined ? "none" : group % HUES}` });
  goal.append(tile(0.86, 0.86, 0.18, "frame"));
  goal.append(group === undefined ? svg("circle", { r: 0.1 }) : caption(letterOf(group), 0.42));
  return goal;
}

/**
 * @param {Piece} stone
 * @param {number[]} groups The groups of goals that it is restricted to.
 * @param {boolean} showsWeight
 */
export function drawStone(stone, groups, showsWeight) {
  const letters = groups.map(letterOf);
  const weight = showsWeight ? weightOf(stone) : "";
  const goals = letters.length > 3 ? `${letters.slice(0, 3).join("")}…` : letters.join("");
  const hue = groups.length === 1 ? groups[0] % HUES : "none";
  const about = `Stone of weight ${stone.weight}${letters.length > 0 ? `, for goals ${letters.join(", ")}` : ""}`;
  const shape = svg(
    "g",
    { class: `stone hue-${hue}` },
    svg("title", {}, about),
    tile(0.76, 0.76, 0.14, "body"),
  );
  if (weight && goals) shape.append(caption(weight, 0.3, -0.14), caption(goals, 0.26, 0.18));
  else if (weight || goals) shape.append(caption(weight || goals, 0.38));
  else shape.append(tile(0.42, 0.42, 0.06, "inlay"));
  const tick = svg("path", { d: "m-.07 0 .05.05.09-.1" });
  shape.append(
    svg("g", { class: "tick", transform: "translate(.33 -.33)" }, svg("circle", { r: 0.14 }), tick),
  );
  return shape;
}

/**
 * @param {Piece} car
 * @param {number} index
 */
export function drawCar({ label = "", length = 2, horizontal }, index) {
  const turn = `rotate(${horizontal ? 0 : 90})`;
  const glass = (/** @type {number} */ x) =>
    svg("rect", { class: "glass", x, y: -0.29, width: 0.16, height: 0.58, rx: 0.07 });
  const body = svg(
    "g",
    { transform: turn },
    tile(length - 0.14, 0.86, 0.2, "body"),
    glass(length / 2 - 0.52),
    glass(0.26 - length / 2),
  );
  const middle = (length - 1) / 2;
  const centred = svg(
    "g",
    { transform: horizontal ? `translate(${middle} 0)` : `translate(0 ${middle})` },
    body,
    caption(label, 0.36),
  );
  return svg("g", { class: index === 0 ? "car red" : `car hue-${index % HUES}` }, centred);
}

/** @param {Piece} piece */
export function drawTile({ label = "" }) {
  return svg("g", { class: "stone hue-none" }, tile(0.9, 0.9, 0.12, "body"), caption(label, 0.42));
}

export function drawPlayer() {
  const eyes = [-0.11, 0.11].map((cx) => svg("circle", { class: "eye", cx, cy: -0.05, r: 0.055 }));
  return svg("g", { class: "walker" }, svg("circle", { r: 0.35 }), ...eyes);
}

export function drawDot() {
  return svg("circle", { class: "dot", r: 0.19 });
}
