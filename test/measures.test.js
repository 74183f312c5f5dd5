// The arithmetic of the benchmark and of the conformance run. Neither is run here, since they install packages.
import { join } from "node:path";
import { expect, test } from "vitest";
import { judgeTargets, median } from "../bench/targets.js";
import { countSlots } from "../conformance/slots.js";
import { project } from "./support/project.js";

test("a target is a ratio of medians, and one whose side failed is not met", () => {
  expect([median([9, 1, 2]), median([4, 1, 2, 3]), median([undefined])]).toEqual([2, 2.5, undefined]);
  const row = (job, seconds, more) => ({ subject: "ol", job, seconds, ...more });
  const rows = [row("doclet-dts", 2), row("tsc7", 1), row("unchanged", 0.5), row("edited", 0.1, { failure: "exit 1" })];
  expect(judgeTargets(rows).map(({ title, ratio, isMet }) => [title, ratio, isMet])).toEqual([
    ["OpenLayers, cold, to tsc 7", 2, true],
    ["OpenLayers, one file edited, new process, to tsc 7", undefined, false],
    ["OpenLayers, nothing changed, to tsc 7", 0.5, false],
  ]);
});

test("a slot counts once, if it is public, and as any if its name resolves nowhere", () => {
  const files = {
    "a.d.ts": `export function f(a: Date, b: Missing, c: { d: any[]; e: string }): Promise<any>;
      export class A { private p; q: number; constructor(r: string); }
      declare const hidden: any;
      export {};`,
    "b.d.ts": 'export { f as again } from "./a.js";',
    "script.d.ts": 'declare const global: 1; declare module "x" { type T = any; }',
  };
  const cwd = project(files);
  const paths = Object.keys(files).map((file) => join(cwd, file));
  const options = { strict: true, module: "nodenext", lib: ["es5"], types: [] };
  expect(countSlots(cwd, paths, options)).toEqual({ typed: 5, total: 9 });
});
