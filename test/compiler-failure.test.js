// The compiler is another process, and may die, hang or be absent. A stand-in plays each part.
import { chmodSync, existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { nativeCompiler } from "../conformance/tools.js";
import { CompilerFailure } from "../dist/compiler/index.js";
import { Programs } from "../dist/compiler/programs.js";
import { build } from "../dist/index.js";
import { brief, cli, compile, project, read, ROOT, run, writeFiles } from "./support/project.js";

const SOURCE = `/** @param {Array.<string>} names @returns {?Date} */
export function written(names) {}
export const literal = 1;
export const inferred = new Map([["a", 1]]);
`;

const USE = `import { literal, written } from "./types/a.js";
exact<(names: string[]) => Date | null>()(written);
exact<1>()(literal);`;

/** A project whose stand-in notes its process id, then runs `script`. */
function withStandIn(script) {
  const cwd = project({
    "src/a.js": SOURCE,
    "stand-in": `#!/bin/sh\necho $$ >> "$(dirname "$0")/started"\n${script}\n`,
  });
  chmodSync(join(cwd, "stand-in"), 0o755);
  return { cwd, env: { DOCLET_DTS_COMPILER: join(cwd, "stand-in") } };
}

async function buildWith({ cwd, env }, ...flags) {
  const { status, stdout } = await cli(cwd, ["src", "--no-cache", "--format", "json", ...flags], env);
  return { status, diagnostics: JSON.parse(stdout).diagnostics };
}

const startedIn = (cwd) => read(cwd, "started").trim().split("\n").map(Number);

function isRunning(pid) {
  try {
    // In a container, nothing may collect an orphan that has ended, which Linux then shows as a zombie.
    return process.platform === "linux" ? !/\) Z /.test(read("/proc", `${pid}/stat`)) : process.kill(pid, 0);
  } catch {
    return false;
  }
}

async function expectDeclarationsAndWarnings({ status, diagnostics }, cwd, cause) {
  expect(status).toBe(0);
  const failures = diagnostics.filter(({ code }) => code === "compiler-failed").map(({ message }) => message);
  expect(failures).toContainEqual(expect.stringMatching(/not inferred/));
  expect(failures).toContainEqual(expect.stringMatching(/not verified/));
  for (const message of failures) expect(message).toMatch(cause);
  expect(diagnostics).toContainEqual(expect.objectContaining({ code: "not-inferred", file: "src/a.js", line: 4 }));
  expect(await compile(cwd, { "use.ts": USE })).toBe("");
}

test("a compiler that is not installed leaves declarations, and says what was skipped", async () => {
  const cwd = project({ "src/a.js": SOURCE });
  const result = await buildWith({ cwd, env: { DOCLET_DTS_COMPILER: join(cwd, "absent") } });
  await expectDeclarationsAndWarnings(result, cwd, /is not available/);
});

test("a failure that leaves a library's name unknown is reported, and not kept in the cache", async () => {
  const cwd = project({
    "node_modules/@types/gizmo/package.json": "{}",
    "node_modules/@types/gizmo/index.d.ts": "interface Gizmo { size: number }",
    "src/a.js": "/** @type {Gizmo} */\nexport let tool;",
  });
  const { run: original } = Programs.prototype;
  const spy = vi.spyOn(Programs.prototype, "run").mockImplementation(function (task, work) {
    return task === "library" ? Promise.reject(new CompilerFailure("died")) : original.call(this, task, work);
  });
  const { diagnostics } = await build({ cwd, inputs: ["src"] }).finally(() => spy.mockRestore());
  expect(diagnostics.map(({ code }) => code)).toEqual(["compiler-failed", "unknown-type"]);
  expect((await build({ cwd, inputs: ["src"] })).files[0].text).toContain("tool: Gizmo");
});

// The stand-in is a shell script.
describe.skipIf(process.platform === "win32")("a compiler that", () => {
  test.each([
    ["dies", 'echo "panic: boom" >&2; exit 3', /exit status 3/],
    ["is killed", "kill -9 $$", /SIGKILL/],
    ["answers nonsense", String.raw`printf 'Content-Length: 3\r\n\r\n???'; exec sleep 600`, /cannot be read/],
    ["hangs and ignores SIGTERM", "trap '' TERM; exec sleep 600", /did not answer within 1 s/, 1],
  ])("%s leaves declarations, says what was skipped, and is gone afterwards", async (_, script, cause, limit) => {
    const { cwd, env } = withStandIn(script);
    const result = await buildWith({ cwd, env: { ...env, ...(limit && { DOCLET_DTS_COMPILER_TIMEOUT: `${limit}` }) } });
    await expectDeclarationsAndWarnings(result, cwd, cause);
    expect(startedIn(cwd).filter(isRunning)).toEqual([]);
  });

  test("dies fails the build under --strict, and its panic is not printed", async () => {
    const { cwd, env } = withStandIn('echo "panic: boom" >&2; exit 3');
    const { status, stderr } = await cli(cwd, ["src", "--no-cache", "--strict"], env);
    expect(status).toBe(1);
    expect(stderr).toContain("compiler-failed");
    expect(stderr).not.toMatch(/boom|^\s+at /m);
    expect(existsSync(join(cwd, "types"))).toBe(false);
  });

  test("dies only once is started again", async () => {
    const again = `[ "$(wc -l < "$(dirname "$0")/started")" -gt 1 ] && exec "${nativeCompiler()}" "$@"`;
    const standIn = withStandIn(`${again}\nexit 3`);
    expect(await buildWith(standIn)).toEqual({ status: 0, diagnostics: [] });
    const use = 'import { inferred } from "./types/a.js"; exact<Map<string, number>>()(inferred);';
    expect(await compile(standIn.cwd, { "use.ts": use })).toBe("");
    expect(startedIn(standIn.cwd).filter(isRunning)).toEqual([]);
  });

  test.each(["stalls", "dies"])("%s on one question loses that type alone, and the rest is verified", async (how) => {
    // The stand-in passes all on to the real compiler, but for the answer that names `Poison`.
    const standIn = withStandIn(`exec "${process.execPath}" "$(dirname "$0")/relay.cjs" "$@"`);
    writeFiles(standIn.cwd, {
      "relay.cjs": `const real = require("node:child_process").spawn(${JSON.stringify(nativeCompiler())}, process.argv.slice(2));
        process.stdin.pipe(real.stdin);
        let isStalled = false;
        real.stdout.on("data", (data) => {
          isStalled ||= data.includes('"result":"Poison[]"');
          if (!isStalled) process.stdout.write(data);
          else if (${how === "dies"}) process.exit(3);
        });`,
      "src/b.js": "export class Poison {}\nexport const lost = [new Poison()];\nexport const kept = [new Date()];",
      "src/c.js": "/** @type {Map<string, string, string>[Date]} */\nexport let wrong;",
    });
    const { status, diagnostics } = await buildWith(standIn);
    expect(status).toBe(0);
    expect(diagnostics.map(brief)).toEqual(
      expect.arrayContaining(["src/b.js:2 not-inferred", "src/c.js:1 invalid-type"]),
    );
    expect(diagnostics.filter(({ code }) => code === "not-inferred" || code === "compiler-failed")).toHaveLength(1);
    const use = 'import { kept } from "./types/b.js"; exact<Date[]>()(kept);';
    expect(await compile(standIn.cwd, { "use.ts": USE, "kept.ts": use })).toBe("");
  });

  test.each(["SIGINT", "SIGTERM"])("hangs does not outlive a command that gets %s", async (signal) => {
    const { cwd, env } = withStandIn(`kill -${signal.slice(3)} $PPID; exec sleep 600`);
    const { status } = await run(process.execPath, [join(ROOT, "bin/doclet-dts.js"), "src", "--no-cache"], cwd, env);
    expect(status).not.toBe(0);
    const [pid] = startedIn(cwd);
    try {
      await expect.poll(() => isRunning(pid), { timeout: 10_000 }).toBe(false);
    } finally {
      if (isRunning(pid)) process.kill(pid, "SIGKILL");
    }
  });
});
