// The property of test/fuzz/project-changes.js, briefly. The seeds cover each place for the output.
import { expect, test } from "vitest";
import { randomChanges } from "./fuzz/project-changes.js";
import { project } from "./support/project.js";

test.each([1, 2, 3])("after any changes, a build leaves what a fresh one does, or nothing (seed %i)", async (seed) => {
  const history = [];
  let successes = 0;
  for await (const { title, ok, faults } of randomChanges(project({}), seed, 10)) {
    history.push(title);
    successes += Number(ok);
    expect(faults, history.join("\n")).toEqual([]);
  }
  expect(successes).toBeGreaterThan(3);
});
