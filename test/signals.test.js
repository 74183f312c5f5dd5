// A signal ends a build at once, but for the moment in which it replaces files.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { cli, project, read, ROOT, run } from "./support/project.js";

describe.skipIf(process.platform === "win32").each(["SIGINT", "SIGTERM"])("%s", (signal) => {
  test("ends a stage that is computing", async () => {
    const cwd = project({
      "src/a.js": "/** Doc. */ export const a = 1;",
      "busy.cjs": `exports.handlers = { beforeParse() {
        process.kill(process.pid, "${signal}");
        for (const end = Date.now() + 2000; Date.now() < end; );
        require("node:fs").writeFileSync("went-on", "");
      } };`,
    });
    const { status } = await cli(cwd, ["src", "--plugins", "./busy.cjs"]);
    expect(status).not.toBe(0);
    expect([existsSync(join(cwd, "went-on")), existsSync(join(cwd, "types"))]).toEqual([false, false]);
  });

  test.each([
    ["declarations", [], "types", ["a.d.ts", "b.d.ts"], "declare function"],
    ["corrected sources", ["--fix"], "src", ["a.js", "b.js"], "{string} name"],
  ])("waits until all %s are in place", async (_, flags, folder, names, text) => {
    const source = "/** @param {string} nmae */\nexport function f(name) {}";
    const cwd = project({
      "src/a.js": source,
      "src/b.js": source,
      "stop.cjs": `const fs = require("node:fs"), { renameSync } = fs;
        fs.renameSync = (...paths) => { renameSync(...paths); process.kill(process.pid, "${signal}"); };
        require("node:module").syncBuiltinESMExports();`,
    });
    const args = ["-r", "./stop.cjs", join(ROOT, "bin/doclet-dts.js"), "src", "--no-cache", ...flags];
    expect((await run(process.execPath, args, cwd)).status).toBe(signal === "SIGINT" ? 130 : 143);
    expect(readdirSync(join(cwd, folder))).toEqual(names);
    for (const name of names) expect(read(cwd, `${folder}/${name}`)).toContain(text);
  });

  test("is not lost just after a watcher has written", async () => {
    const cwd = project({
      "src/a.js": "/** Doc. */ export const a = 1;",
      "stop.cjs": `process.on("newListener", (name) => {
        if (name !== "${signal}") return;
        setImmediate(() => setImmediate(() => {
          process.kill(process.pid, name);
          setTimeout(() => process.exit(0), 1000);
        }));
      });`,
    });
    const args = ["-r", "./stop.cjs", join(ROOT, "bin/doclet-dts.js"), "src", "--watch"];
    expect((await run(process.execPath, args, cwd)).status).toBe(signal === "SIGINT" ? 130 : 143);
  });

  /** The status of a program that has written, and goes on to compute. It is null if the system ended it. */
  async function statusAfterWrite(code) {
    const program = `import { holdSignalsDuring } from "${pathToFileURL(join(ROOT, "build/cli/signals.js"))}";
      function compute() {
        process.kill(process.pid, "${signal}");
        for (const end = Date.now() + 20; Date.now() < end; );
      }
      ${code}
      holdSignalsDuring("fix");
      holdSignalsDuring("scan");`;
    return (await run(process.execPath, ["--input-type=module", "-e", program], ROOT)).status;
  }

  test("is not lost in a stage that follows a write", async () => {
    expect(await statusAfterWrite("setImmediate(() => setImmediate(compute));")).toBe(signal === "SIGINT" ? 130 : 143);
  });

  test("acts at once again in the later stages", async () => {
    expect(await statusAfterWrite("setTimeout(compute, 300);")).toBe(null);
  });
});
