import assert from "node:assert/strict";
import { test } from "node:test";
import { HALL, LOT, MAZE, NO_PROOF, YARD } from "./levels.js";
import { saved, serve, shows, typeLevel } from "./support.js";

for (const [puzzle, level, steps, cost, finished, count] of /** @type {const} */ ([
  ["Sokoban", YARD, 7, 53, ".stone.home", 2],
  ["a maze", MAZE, 6, 6, ".dot.visited", 1],
  ["Rush Hour", LOT, 2, 2, '.car.red[transform="translate(2.5,1.5)"]', 1],
])) {
  test(`${puzzle} is solved and played to the end`, async (t) => {
    const page = await serve(t, { level });
    await page.click("#start");
    await shows(page, "#headline", "Optimal");
    await shows(page, ".step", `Step 0 of ${steps}`);
    assert.equal(await page.locator(finished).count(), 0);
    await page.getByLabel("Speed").selectOption("10");
    await page.locator("#player .play").click();
    await shows(page, ".step", `Step ${steps} of ${steps}`);
    assert.equal(await page.textContent(".cost"), `Cost ${cost} of ${cost}`);
    assert.equal(await page.locator(finished).count(), count);
  });
}

test("Stop keeps the best plan, which can be downloaded with its configuration", async (t) => {
  const page = await serve(t, { "hall.xsb": HALL });
  await page.fill("#config", NO_PROOF);
  await page.click("#start");
  await page.locator("#plans button").first().waitFor();
  await page.click("#stop");
  await shows(page, "#detail", "Stopped. A cheaper plan may exist.");
  await shows(page, ".step", `Step 0 of ${(await saved(page, "#save-plan")).text.trim().length}`);
  assert.equal((await saved(page, "#save-config")).text, NO_PROOF);
});

test("a search is started, stopped and played by keyboard alone", async (t) => {
  const page = await serve(t, { HALL });
  await page.fill("#config", NO_PROOF);
  for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
  await page.locator("#plans button").first().waitFor();
  await page.keyboard.press("Enter");
  await shows(page, "#detail", "Stopped.");
  await page.keyboard.press("ArrowRight");
  await shows(page, ".step", "Step 1 of");
  await page.keyboard.press("Space");
  await page.getByLabel("Pause").waitFor();
});

test("nothing sticks out of a phone's screen", async (t) => {
  const page = await serve(t, { [`${"long".repeat(30)}.txt`]: YARD });
  await page.setViewportSize({ width: 360, height: 740 });
  await page.click("#start");
  await shows(page, "#headline", "Optimal");
  assert.equal(await page.locator("html").evaluate((root) => root.scrollWidth - root.clientWidth), 0);
});

test("limits and proofs are told in words", async (t) => {
  const page = await serve(t, { a: HALL, b: "#####\n#$@.#\n#####" });
  await page.fill("#config", 'strategy = "bfs"\nlimits.time = "50ms"');
  await page.click("#start");
  await shows(page, "#headline", "Time limit");
  await page.fill("#config", 'strategy = "bfs"\nlimits.memory = "16MB"');
  await page.click("#start");
  await shows(page, "#headline", "Memory limit");
  await page.fill("#config", "");
  await page.selectOption("#file", "b");
  await shows(page, "#title", /^b$/);
  await page.click("#start");
  await shows(page, "#headline", "Unsolvable");
});

test("runs stay in a table until Reset, and menus edit the configuration", async (t) => {
  const page = await serve(t, { YARD });
  await page.fill("#config", 'strategy = ["ucs", "greedy"]');
  await page.click("#start");
  await shows(page, "#runs tr", /greedy.*(Within|Optimal|Solved)/);
  await page.selectOption("#strategy", "astar");
  await page.selectOption("#heuristic", "manhattan");
  await page.click("#start");
  await shows(page, "#runs tr", "astarmanhattanOptimal53");
  assert.equal(await page.inputValue("#config"), 'strategy = "astar"\nheuristic = "manhattan"\n');
  assert.deepEqual(await page.locator("#runs .what").allTextContents(), ["astar", "greedy", "ucs"]);
  await page.click("#reset");
  await shows(page, "#headline", "Ready");
  assert.equal(await page.locator("#runs tr").count(), 0);
});

test("a run shows who found its plan, who proved its bound, and what its parts did", async (t) => {
  const page = await serve(t, { YARD });
  const parts = 'heuristic = "manhattan"\ndeadlocks = ["dead-squares"]\npruning = []';
  await page.fill("#config", `strategy = { name = "portfolio", members = ["astar"] }\n${parts}`);
  await page.click("#start");
  await shows(page, "#detail", "Proved by astar: no plan costs less than 53.");
  assert.equal(await page.locator("#plans .finder").first().textContent(), "astar");
  assert.deepEqual(await page.locator("#parts td:first-child").allTextContents(), [
    "dead-squares",
    "manhattan",
  ]);
  const [, calls, removed] = (await page.locator("#parts td").allTextContents()).map(Number);
  assert.ok(removed > 0 && calls > removed, `${removed} of ${calls}`);
  await page.click("#reset");
  await shows(page, "#headline", "Ready");
  assert.equal(await page.locator("#parts tr").count(), 0);
});

test("a bad configuration is shown at its line, and starts nothing", async (t) => {
  const page = await serve(t, { YARD });
  await page.fill("#config", '# mine\n\nstrategy = "astra"');
  await page.click("#start");
  await shows(page, "#config-error", "Line 3: unknown strategy `astra`; did you mean `astar`?");
  assert.equal(await page.textContent("#listing mark"), 'strategy = "astra"');
  assert.equal(await page.locator("#runs tr").count(), 0);
});

test("titles, file names and errors made of markup stay text", async (t) => {
  const markup = "<img src=x onerror=alert(1)>";
  const page = await serve(t, { [markup]: `${markup}\n${YARD.slice(5)}\n#####\n#${markup}#\n#####` });
  assert.equal(await page.textContent("#title"), markup);
  assert.equal(await page.locator("#file option").first().textContent(), markup);
  await typeLevel(page, 2);
  await page.press("#number", "Enter");
  await shows(page, "#level-problem", `#${markup}#`);
  assert.equal(await page.locator("main img").count(), 0);
});

test("a level can be pasted, or dropped in any encoding", async (t) => {
  const page = await serve(t);
  await page.click("#paste");
  await page.fill("#pasted", MAZE);
  await page.click("#use-pasted");
  await shows(page, "#about", "Maze · 7×5 · 1 dot");
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], "yard.txt"));
      return transfer;
    },
    [...Buffer.from(`\ufeffCour pavée\n${YARD}`, "utf16le")],
  );
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await shows(page, "#title", "Cour pavée");
});

test("a maze shows the squares that each strategy explored", async (t) => {
  const page = await serve(t, { MAZE });
  /** @param {string} strategy */
  const explored = async (strategy) => {
    await page.selectOption("#strategy", strategy);
    await page.click("#start");
    await shows(page, "#runs tr", new RegExp(`${strategy}.*Optimal`));
    const paths = await page
      .locator(".band")
      .evaluateAll((bands) => bands.map((band) => band.getAttribute("d")));
    return paths.join("").split("z").length - 1;
  };
  const [informed, blind] = [await explored("astar"), await explored("ucs")];
  assert.ok(informed >= 5 && informed < blind, `${informed} and ${blind}`);
});
