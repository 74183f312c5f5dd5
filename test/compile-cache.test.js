// Node runs what it finds in a compile cache, so the command uses none that another user could have written.
import { chmodSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { cli, project } from "./support/project.js";

/** It stands in for Node's function, so that the test is the same on Node 20, which has none. */
const REPORT_CACHE = `import Module from "node:module";
Module.enableCompileCache = (folder) => console.error(String(folder));`;

const cacheIn = (cwd) => join(cwd, `doclet-dts-compile-cache-${process.getuid()}`);

/** `folder` is the one that the command gives Node, or "". `prepare` gets the temporary folder before the command starts. */
async function cacheUsed({ prepare, script = "", env } = {}) {
  const cwd = project({ "preload.mjs": REPORT_CACHE + script });
  prepare?.(cwd);
  const { status, stderr } = await cli(cwd, ["--version"], {
    TMPDIR: cwd,
    NODE_OPTIONS: `--import=${pathToFileURL(join(cwd, "preload.mjs"))}`,
    NODE_DISABLE_COMPILE_CACHE: "",
    ...env,
  });
  expect(status).toBe(0);
  return { cwd, folder: stderr.trim() };
}

function openToAll(cwd) {
  mkdirSync(cacheIn(cwd));
  chmodSync(cacheIn(cwd), 0o777);
}

function linkElsewhere(cwd) {
  mkdirSync(join(cwd, "elsewhere"), { mode: 0o700 });
  symlinkSync(join(cwd, "elsewhere"), cacheIn(cwd));
}

describe.runIf(process.getuid)("the compile cache", () => {
  test("is a folder of the user's own", async () => {
    const { cwd, folder } = await cacheUsed();
    expect(folder).toBe(cacheIn(cwd));
  });

  test.each([
    ["others can write in its folder", { prepare: openToAll }],
    ["its folder is a link", { prepare: linkElsewhere }],
    ["its folder is another user's", { script: "const uid = process.getuid(); process.getuid = () => uid + 1;" }],
    ["NODE_DISABLE_COMPILE_CACHE is set", { env: { NODE_DISABLE_COMPILE_CACHE: "1" } }],
  ])("is not used if %s", async (_, setting) => {
    expect((await cacheUsed(setting)).folder).toBe("");
  });
});
