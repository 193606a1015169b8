// Drives the real program and a real browser. ANYSTAR and CHROMIUM can name them. With FIREFOX, the path of that browser, it
// takes Chromium's place. With SITE, a folder that `web/build` has written, that takes the place of `anystar serve`.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, extname, join, resolve } from "node:path";
import { after } from "node:test";
import { chromium, firefox } from "playwright-core";

/**
 * @import { TestContext } from "node:test"
 * @import { Page } from "playwright-core"
 */

const PROGRAM = resolve(process.env.ANYSTAR ?? join(import.meta.dirname, "../../target/debug/anystar"));
/** The program of an example, whose puzzle the page does not know. */
export const FIFTEEN = join(PROGRAM, "../examples/fifteen_puzzle");
const onPath = process.env.PATH?.split(delimiter).map((folder) => join(folder, "chromium"));

const { SITE, FIREFOX, CHROMIUM } = process.env;
/** Options for a test that only one form of the page can pass. */
export const SERVER_ONLY = { skip: SITE !== undefined };
export const SITE_ONLY = { skip: SITE === undefined };

// Playwright 1.65 and later send a command that Debian's Firefox lacks, which is why package.json holds it back.
const browser = await (FIREFOX
  ? firefox.launch({
      channel: "moz-firefox",
      executablePath: FIREFOX,
      firefoxUserPrefs: { "ui.prefersReducedMotion": 1 },
    })
  : chromium.launch({ executablePath: CHROMIUM ?? onPath?.find(existsSync) }));
after(() => browser.close());

/**
 * A temporary folder with these files.
 * @param {TestContext} test
 * @param {Record<string, string>} files
 */
export function folderWith(test, files) {
  const folder = mkdtempSync(join(tmpdir(), "anystar-"));
  test.after(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

/**
 * @param {string} cwd
 * @param {string[]} args
 */
export function anystar(cwd, ...args) {
  return execFileSync(PROGRAM, args, { cwd, encoding: "utf8" });
}

/**
 * Opens a page that fails its test if it throws, opens a dialog or asks for anything from elsewhere.
 * @param {TestContext} test
 * @param {string} url
 */
export async function open(test, url) {
  // With less motion asked for, nothing plays until a test says so.
  const page = await browser.newPage({
    viewport: { width: 1400, height: 900 },
    reducedMotion: "reduce",
  });
  page.setDefaultTimeout(Number(process.env.PATIENCE_MS ?? 60_000));
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(dialog.message()));
  page.on(
    "request",
    (request) =>
      request
        .url()
        .replace(/^blob:/, "")
        .startsWith(url.match(/^\w+:\/\/[^/]*/)?.[0] ?? url) || faults.push(request.url()),
  );
  test.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  return page;
}

/**
 * Starts `anystar serve` with these arguments.
 * @param {TestContext} test
 * @param {string[]} args
 */
export async function startServer(test, args, program = PROGRAM) {
  const server = spawn(program, ["serve", ...args], { stdio: ["ignore", "pipe", "inherit"] });
  test.after(() => server.kill());
  const [line] = await once(server.stdout, "data");
  return { server, url: String(line).match(/http\S+/)?.[0] ?? "" };
}

/**
 * A plain web host, which has the site in a subfolder and has never heard of WebAssembly.
 * @param {TestContext} test
 * @param {string} site
 */
async function startHost(test, site) {
  /** @type {Record<string, string>} */
  const types = {
    ".html": "text/html",
    ".js": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
  };
  const host = createServer(({ url = "" }, response) => {
    const path = join(
      site,
      url.match(/^\/course\/((?:\w+\/)?[\w.]*)$/)?.[1].replace(/^$/, "index.html") ?? "missing",
    );
    if (!existsSync(path)) return response.writeHead(404).end();
    return response
      .writeHead(200, { "Content-Type": types[extname(path)] ?? "application/octet-stream" })
      .end(readFileSync(path));
  });
  test.after(() => host.close().closeAllConnections());
  await once(host.listen(0, "127.0.0.1"), "listening");
  return `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (host.address()).port}/course/`;
}

/**
 * The page with these files, at the first of them, or with the built-in maps. The static site gets the files by upload.
 * @param {TestContext} test
 * @param {Record<string, string>} [files]
 */
export async function serve(test, files, program = PROGRAM) {
  const folder = files && folderWith(test, files);
  const args = [...(folder ? [folder] : []), "--port", "0"];
  const page = await open(
    test,
    SITE ? await startHost(test, SITE) : (await startServer(test, args, program)).url,
  );
  await page.locator("#player .board").waitFor();
  if (SITE && folder) {
    const usual = (await page.textContent("#title")) ?? "";
    const names = Object.keys(files).reverse();
    await page.setInputFiles(
      "#upload",
      names.map((name) => join(folder, name)),
    );
    await page.waitForFunction(
      (name) => /** @type {any} */ (document.getElementById("file")).value === name,
      names.at(-1),
    );
    await page.waitForFunction(() => /** @type {any} */ (document.getElementById("upload")).value === "");
    assert.notEqual(await page.textContent("#title"), usual);
  }
  return page;
}

/**
 * Waits until an element shows this text.
 * @param {Page} page
 * @param {string} selector
 * @param {string | RegExp} hasText
 */
export function shows(page, selector, hasText) {
  return page.locator(selector, { hasText }).first().waitFor();
}

/**
 * Runs a configuration to its end.
 * @param {Page} page
 * @param {string} toml
 */
export async function solve(page, toml) {
  const earlier = await page.locator("#runs tr").count();
  await page.fill("#config", toml);
  await page.click("#start");
  await page.locator("#runs tr").nth(earlier).waitFor();
  await page.locator('#verdict:not([data-tone="running"])').waitFor();
}

/**
 * The name and the text of the file that a button saves. They are caught in the page, which works in every browser.
 * @param {Page} page
 * @param {string} button
 * @returns {Promise<{ name: string, text: string }>}
 */
export function saved(page, button) {
  return page.evaluate((button) => {
    const create = URL.createObjectURL;
    return new Promise((resolve) => {
      URL.createObjectURL = (blob) => {
        HTMLAnchorElement.prototype.click = async function () {
          resolve({ name: this.download, text: await /** @type {Blob} */ (blob).text() });
        };
        URL.createObjectURL = create;
        return create(blob);
      };
      /** @type {HTMLElement} */ (document.querySelector(button)).click();
    });
  }, button);
}

/**
 * Ctrl+V outside any field.
 * @param {Page} page
 * @param {string} text
 */
export function paste(page, text) {
  return page.evaluate((text) => {
    document.body.dispatchEvent(
      Object.assign(new Event("paste", { bubbles: true }), { clipboardData: { getData: () => text } }),
    );
  }, text);
}

/**
 * Types a level's number, and leaves the focus in its field. In Firefox, `fill` would add to the number that is there.
 * @param {Page} page
 * @param {number} number
 */
export async function typeLevel(page, number) {
  await page.fill("#number", "");
  await page.keyboard.type(String(number));
}
