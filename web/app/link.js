// A link that carries a level and a configuration. They stand after the `#`, which a browser never sends to the host.

/**
 * @import { Address, Configuration } from "./api.js"
 * @typedef {{ level?: Address } & Configuration} Shared
 */

/** The number is the version of the format. */
const MARK = "#1=";
/** A short link could unpack to gigabytes. */
const MOST_BYTES = 8 << 20;

/**
 * One character for each byte.
 * @param {Blob | Response} source
 */
export async function bytesOf(source) {
  return Array.from(new Uint8Array(await source.arrayBuffer()), (byte) => String.fromCharCode(byte)).join("");
}

/** @param {string} bytes One character for each. */
export function blobOf(bytes) {
  return new Blob([Uint8Array.from(bytes, (byte) => byte.charCodeAt(0))]);
}

/** @param {Shared} shared */
export async function linkTo(shared) {
  const packed = new Blob([JSON.stringify(shared)]).stream().pipeThrough(new CompressionStream("deflate"));
  const letters = btoa(await bytesOf(new Response(packed)));
  return (
    location.href.split("#")[0] + MARK + letters.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")
  );
}

/** @param {string} letters */
async function unpack(letters) {
  const packed = blobOf(atob(letters.replaceAll("-", "+").replaceAll("_", "/"))).stream();
  const reader = packed
    .pipeThrough(new DecompressionStream("deflate"))
    .pipeThrough(new TextDecoderStream())
    .getReader();
  let text = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    text += chunk.value;
    if (text.length > MOST_BYTES) throw new RangeError();
  }
  return JSON.parse(text);
}

/**
 * What the page's address carries, if anything. It is taken out of the address, so that a reload keeps later edits.
 * @returns {Promise<Shared | undefined>}
 */
export async function takeLink() {
  const { hash } = location;
  if (!hash.startsWith(MARK)) return undefined;
  history.replaceState(null, "", location.href.split("#")[0]);
  const shared = await unpack(hash.slice(MARK.length)).catch(() => undefined);
  const texts = [
    shared?.toml,
    shared?.level?.name ?? "",
    ...Object.values(shared?.scripts ?? { missing: 0 }),
  ];
  if (texts.some((text) => typeof text !== "string"))
    throw new Error("This link is damaged, perhaps cut short.");
  return shared;
}
