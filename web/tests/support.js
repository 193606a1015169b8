// Drives the real program and a real Chromium. ANYSTAR and CHROMIUM can name them.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { after } from "node:test";
import { chromium } from "playwright-core";

/** @import { TestContext } from "node:test" */

const PROGRAM = resolve(process.env.ANYSTAR ?? join(import.meta.dirname, "../../target/debug/anystar"));
/** The program of an example, whose puzzle the page does not know. */
export const FIFTEEN = join(PROGRAM, "../examples/fifteen_puzzle");
const onPath = process.env.PATH?.split(delimiter).map((folder) => join(folder, "chromium"));

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath?.find(existsSync) });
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
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 }, reducedMotion: "reduce" });
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(dialog.message()));
  page.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
  test.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  return page;
}

/**
 * The page of a server of these files, or of the built-in maps.
 * @param {TestContext} test
 * @param {Record<string, string>} [files]
 */
export async function serve(test, files, program = PROGRAM) {
  const folder = files ? [folderWith(test, files)] : [];
  const server = spawn(program, ["serve", ...folder, "--port", "0"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  test.after(() => server.kill());
  const [line] = await once(server.stdout, "data");
  const page = await open(test, String(line).match(/http\S+/)?.[0] ?? "");
  await page.locator(".board").waitFor();
  return page;
}

/**
 * Waits until an element shows this text.
 * @param {import("playwright-core").Page} page
 * @param {string} selector
 * @param {string | RegExp} hasText
 */
export function shows(page, selector, hasText) {
  return page.locator(selector, { hasText }).first().waitFor();
}
