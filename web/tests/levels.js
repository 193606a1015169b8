// The levels that the tests share.

export const YARD = "4 19\n#######\n#     #\n#@$ . #\n# $ . #\n#     #\n#######\n";
export const MAZE = "%%%%%%%\n%P  % %\n% % % %\n%    .%\n%%%%%%%\n";
export const LOT = "..A.XXA.....BB..";
export const EIGHT = "1 2 3\n4 5 6\n0 7 8\n";
/** Easy to solve, and far beyond a proof without a heuristic. */
export const HALL = `${"#".repeat(14)}\n#@${" ".repeat(11)}#\n${"#  $      .  #\n".repeat(9)}#${" ".repeat(12)}#\n${"#".repeat(14)}\n`;
export const NO_PROOF =
  'strategy = "anytime-greedy"\nheuristic = { scale = 2, of = "push-hungarian" }\nlimits.time = "none"';

/** @param {number} pushes A corridor whose plan has so many. */
export function corridor(pushes) {
  const wall = "#".repeat(pushes + 4);
  return `${wall}\n#@$${" ".repeat(pushes - 1)}.#\n${wall}\n`;
}

/** A board of 120x120, with the stone at the player's side and the goal 100 squares to the right. */
export const FIELD = [
  "#".repeat(120),
  ...Array.from({ length: 118 }, (_, row) => `#${(row === 5 ? ` @$${" ".repeat(99)}.` : "").padEnd(118)}#`),
  "#".repeat(120),
].join("\n");
