// The one interface to the engine. `app/backend.js` has it over HTTP, and `static/backend.js` with WebAssembly.
// `src/page/` is the other side of both.

/**
 * @import { Frame, Scene } from "../player/timeline.js"
 *
 * @typedef {object} Backend
 * @property {(call: string, request?: object) => Promise<any>} ask
 * @property {(request: SearchRequest, onEvent: (event: SearchEvent) => void) => Search} search
 * @property {(listener: (problem: string | undefined) => void) => void} watchConnection
 *   The listener hears when the engine cannot be reached, and when it can again.
 *
 * @typedef {object} Search
 * @property {Promise<void>} ended It is rejected if there will be no result.
 * @property {() => void} stop Ends the search as a deadline would: its result still arrives.
 * @property {() => void} abandon Ends it with no more events.
 *
 * @typedef {object} Address A level of one of the engine's files, or of an upload.
 * @property {string} name
 * @property {number} number
 * @property {string} [bytes] An upload, with one character for each byte.
 * @property {Record<string, string>} [companions] The maps that came with a scenario.
 *
 * @typedef {{ address: Address, title: string, scene: Scene }} Level
 * @typedef {{ toml: string, scripts: Record<string, string> }} Configuration
 * @typedef {{ name: string, summary: string }} Plugin
 *
 * @typedef {object} SearchOptions
 * @property {"search" | "trace" | "estimate" | "advice"} [task]
 * @property {number} [turn] Which of the configuration's strategies to run.
 * @property {string} [after] Moves to play first.
 * @property {string} [from] A plan to start from.
 * @typedef {{ level: Address } & Configuration & SearchOptions} SearchRequest
 *
 * @typedef {object} Catalog
 * @property {string[]} files
 * @property {boolean} has_folder Whether the files lie on this machine, and are not the built-in maps.
 * @property {number} largest_upload
 * @property {{ name: string, toml: string }[]} presets
 * @property {Record<string, { strategies: Plugin[], heuristics: Plugin[] }>} puzzles
 * @property {Record<string, string>} scripts The built-in ones, by path.
 *
 * @typedef {object} Progress What every event of a search may carry.
 * @property {number} seconds
 * @property {number | null} cost
 * @property {number | null} lower_bound
 * @property {number} [expanded]
 * @property {number | null} [memory_mb]
 * @property {Parts} [parts]
 * @property {number[]} [explored] The squares of a maze that were first expanded since the last event.
 *
 * @typedef {object} Started
 * @property {"started"} event
 * @property {number} id
 * @property {string} objective
 * @property {string} strategy
 * @property {string} heuristic
 * @property {boolean} is_last Whether the configuration has no more strategies to run.
 * @property {Record<string, unknown>} keys Every value of the configuration, by its dotted key.
 * @property {number | null} time_limit In seconds.
 * @property {State} [start] In a trace, the state at the start.
 * @property {number} [most_nodes] In a trace, how many are kept.
 *
 * @typedef {Record<string, { calls: number, removed: number }>} Parts
 *   What each heuristic, check and rule has done, by name.
 * @typedef {{ heuristic: unknown, guide: unknown, members?: Setup[] }} Setup What ran.
 *
 * @typedef {Record<string, any>} State The fields that scripts see.
 * @typedef {object} TraceEvent A line of `--trace`, or a `skip` for a node that left the open list unexpanded.
 * @property {"expand" | "generate" | "skip"} event
 * @property {number} id
 * @property {number | null} parent
 * @property {number} g
 * @property {number | null} h
 * @property {number | null} priority
 * @property {State} state
 * @property {string} [fate]
 * @property {string} strategy
 *
 * @typedef {Progress & { event: "snapshot" }} Snapshot
 * @typedef {Progress & { event: "solution", cost: number, plan: string, moves: number, pushes: number | null, found_by: string, frames: Frame[] | null }} Solution
 * @typedef {Progress & { event: "result", status: string, stopped: string, notes: string[], proved_by: string | null, setup?: Setup }} Result
 * @typedef {{ event: "nodes", nodes: TraceEvent[], is_full: boolean }} Nodes
 * @typedef {Started | Snapshot | Solution | Result | Nodes} SearchEvent
 */

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/**
 * What tells one level from another. A scene lacks some rules, and the file at an address can be edited.
 * @param {Level | undefined} level
 */
export function keyOf(level) {
  return JSON.stringify([level?.address, level?.scene]);
}
