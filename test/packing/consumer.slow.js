// The check of an installed tarball must be able to fail.
import { expect, test } from "vitest";
import { project } from "../support/project.js";
import { pack } from "./checkers.js";
import { expectWorksWhenInstalled } from "./consumer.js";

async function check(declarations, files = {}) {
  const cwd = project({
    "package.json": '{ "name": "shapes", "version": "1.0.0", "devDependencies": { "units": "1" } }',
    "index.js": "exports.area = 1;",
    "index.d.ts": declarations,
    ...files,
  });
  await expectWorksWhenInstalled([(await pack(cwd)).tarball], { import: ["shapes"], require: ["shapes"] });
}

test("true declarations pass", () => check("export const area: number; export type Size = number;"));

test("a value that is only declared fails", () =>
  expect(check("export const area: number, volume: number;")).rejects.toThrow(/volume/));

test("a type of a devDependency fails", () =>
  expect(
    check('export const area: import("units").Area;', { "node_modules/units/index.d.ts": "export type Area = 1;" }),
  ).rejects.toThrow(/nodenext/));
