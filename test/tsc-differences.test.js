import { expect, test } from "vitest";
import { ALL_REASONS } from "../conformance/reasons.js";
import { read, ROOT } from "./support/project.js";

test("the manual lists exactly the reasons that the comparison with tsc accepts", () => {
  const [, section] = read(ROOT, "docs/migrating.md").split("### Where the types differ from tsc's");
  const listed = Array.from(section.matchAll(/^\| (.+?) \|/gm), (match) => match[1]).slice(2);
  expect(listed.toSorted()).toEqual(ALL_REASONS.toSorted());
});
