// The compiler is another process, and may die, hang or be absent. A stand-in plays each part.
import { chmodSync, existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { nativeCompiler } from "../conformance/tools.js";
import { CompilerFailure } from "../build/compiler/index.js";
import { Programs } from "../build/compiler/programs.js";
import { build } from "../build/index.js";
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

/** Builds with the real compiler, edits the source, and builds with the stand-in. Returns that build's one diagnostic. */
async function failureOf({ cwd, env }) {
  await build({ cwd, inputs: ["src"], cache: false });
  const good = read(cwd, "types/a.d.ts");
  writeFiles(cwd, { "src/a.js": `${SOURCE}export const more = 1;` });
  const { status, diagnostics } = await buildWith({ cwd, env }, "--ignore", "compiler-failed");
  expect([status, diagnostics.map(({ code }) => code)]).toEqual([1, ["compiler-failed"]]);
  expect(read(cwd, "types/a.d.ts")).toBe(good);
  return diagnostics[0];
}

test("a compiler that is not installed is an error, and the last good output stays", async () => {
  const cwd = project({ "src/a.js": SOURCE });
  const { message } = await failureOf({ cwd, env: { DOCLET_DTS_COMPILER: join(cwd, "absent") } });
  expect(message).toMatch(/is not available/);
});

test.each(["library", "infer", "verify 0"])("a failure in the task %s is not kept in the cache", async (failing) => {
  const cwd = project({
    "node_modules/@types/gizmo/package.json": "{}",
    "node_modules/@types/gizmo/index.d.ts": "interface Gizmo { size: number }",
    "src/a.js": "/** @type {Gizmo} */\nexport let tool;\nexport const tools = [tool];",
  });
  const { run: original } = Programs.prototype;
  const spy = vi.spyOn(Programs.prototype, "run").mockImplementation(function (task, work) {
    return task === failing ? Promise.reject(new CompilerFailure("died")) : original.call(this, task, work);
  });
  const { diagnostics } = await build({ cwd, inputs: ["src"] }).finally(() => spy.mockRestore());
  expect(diagnostics.map(({ code }) => code)).toEqual(["compiler-failed"]);
  expect(existsSync(join(cwd, "types"))).toBe(false);
  expect((await build({ cwd, inputs: ["src"] })).files[0].text).toContain("tool: Gizmo");
});

// The stand-in is a shell script.
describe.skipIf(process.platform === "win32")("a compiler that", () => {
  test.each([
    ["dies", 'echo "panic: boom" >&2; exit 3', /exit status 3/],
    ["is killed", "kill -9 $$", /SIGKILL/],
    ["answers nonsense", String.raw`printf 'Content-Length: 3\r\n\r\n???'; exec sleep 600`, /cannot be read/],
    ["hangs and ignores SIGTERM", "trap '' TERM; exec sleep 600", /did not answer within 1 s/, 1],
  ])("%s leaves the last good output, and is gone afterwards", async (_, script, cause, limit) => {
    const { cwd, env } = withStandIn(script);
    const { message } = await failureOf({
      cwd,
      env: { ...env, ...(limit && { DOCLET_DTS_COMPILER_TIMEOUT: `${limit}` }) },
    });
    expect(message).toMatch(cause);
    expect(startedIn(cwd).filter(isRunning)).toEqual([]);
  });

  test("dies has its panic kept off the terminal", async () => {
    const { cwd, env } = withStandIn('echo "panic: boom" >&2; exit 3');
    const { status, stderr } = await cli(cwd, ["src", "--no-cache"], env);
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
    expect(await compile(standIn.cwd, { "use.ts": USE, "inferred.ts": use })).toBe("");
    expect(startedIn(standIn.cwd).filter(isRunning)).toEqual([]);
  });

  test.each(["stalls", "dies"])("%s on one question is reported at that type", async (how) => {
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
    });
    const env = { ...standIn.env, DOCLET_DTS_COMPILER_TIMEOUT: how === "stalls" ? "5" : "60" };
    const { status, diagnostics } = await buildWith({ ...standIn, env });
    expect([status, diagnostics.map(brief)]).toEqual([1, ["src/b.js:2 compiler-failed"]]);
  });

  test.each(["SIGINT", "SIGTERM", "SIGKILL"])("hangs does not outlive a command that gets %s", async (signal) => {
    // It waits for the first request.
    const { cwd, env } = withStandIn(`read _; kill -${signal.slice(3)} $PPID; exec sleep 600`);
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
