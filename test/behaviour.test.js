import { readdirSync, readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { parsePage } from "./support/scenario-page.js";
import { runPage } from "./support/scenarios.js";

const FOLDER = new URL("behaviour/", import.meta.url);

describe.each(readdirSync(FOLDER).filter((name) => name !== "README.md"))("%s", (name) => {
  const page = parsePage(readFileSync(new URL(name, FOLDER), "utf8"));
  let outcomes;
  beforeAll(async () => void (outcomes = await runPage(page)), 180_000);

  for (const [index, scenario] of page.scenarios.entries()) {
    test(scenario.title, () => {
      const { errors, reports, messages, output } = outcomes[index];
      expect(errors, output).toEqual([]);
      expect(reports.toSorted(), messages.join("\n")).toEqual(scenario.reports.toSorted());
      expect(output).not.toMatch(/@ts-(ignore|nocheck|expect-error)/);
    });
  }
});

test("a scenario fails for a wrong type, a wrong hover and a warning that it did not expect", async () => {
  const fence = (language, text) => `\`\`\`${language}\n${text}\n\`\`\`\n`;
  const source = fence("js", "/** Kept. @type {Nowhere} */\nexport let value;");
  const page = parsePage(`## wrong\n${source}${fence("ts", "exact<string>()(m./*hides: Kept*/value);")}`);
  const [{ errors, reports }] = await runPage(page);
  expect(errors).toEqual([expect.stringContaining("TS2554"), expect.stringContaining('hides "Kept"')]);
  expect(reports).toEqual(["src/s0/index.js:1 unknown-type"]);
});
