// The things that are timed. A job is prepared once, then `run` gives one measurement each time.
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { start } from "../conformance/process.js";
import { docletDts, TOOLS } from "../conformance/tools.js";
import { watchMemory } from "./memory.js";

const WATCH_LIMIT_SECONDS = 120;

async function measure(command, cwd, mustSucceed) {
  const { child, ended } = start(command, cwd);
  const peak = watchMemory(child.pid);
  const { seconds, status, failure, printed } = await ended;
  const megabytes = peak();
  // The peers exit with an error for faults in the sources, and still do their work.
  if (mustSucceed && status !== 0) console.error(printed.slice(-2000));
  const fault = mustSucceed && status !== 0 ? `exit ${status}` : !existsSync(join(cwd, "types")) && "wrote nothing";
  return { seconds, megabytes, failure: failure ?? (fault || undefined) };
}

/** Gives a source a new documented export at each edit, so that its declarations must change. */
function editorOf(cwd, file) {
  const [source, output] = [join(cwd, "src", file), join(cwd, "types", file.replace(/\.js$/, ".d.ts"))];
  const original = readFileSync(source, "utf8");
  let edits = 0;
  return {
    edit() {
      const addition = `/**\n * @param {number} n\n * @returns {string}\n */\nexport function edit${++edits}(n) {}\n`;
      writeFileSync(source, `${original}\n${addition}`);
    },
    isBuilt: () => existsSync(output),
    isCurrent: () => existsSync(output) && readFileSync(output, "utf8").includes(`edit${edits}(`),
  };
}

export function coldJob(workspace, tool, { cwd }) {
  const command = TOOLS[tool](workspace, cwd);
  return {
    run() {
      rmSync(join(cwd, "types"), { recursive: true, force: true });
      return measure(command, cwd, tool === "doclet-dts");
    },
  };
}

/** A new process with a warm cache, after an edit of `file` if there is one. */
export async function cachedJob({ cwd }, file) {
  const command = docletDts("--cache-dir", "cache");
  const editor = file && editorOf(cwd, file);
  await measure(command, cwd, true);
  return {
    async run() {
      editor?.edit();
      const result = await measure(command, cwd, true);
      return editor && !editor.isCurrent() ? { ...result, failure: result.failure ?? "missed the edit" } : result;
    },
  };
}

/** A new process with a warm cache, after an edit of the first function body in `file`. */
export async function bodyJob(project, file) {
  const job = await cachedJob(project);
  const source = join(project.cwd, "src", file);
  return {
    run() {
      writeFileSync(source, readFileSync(source, "utf8").replace(/^(export )?function .*\{$/m, "$&\n  void 0;"));
      return job.run();
    },
  };
}

/** From saving `file` until its declarations on disk show the edit. The one session idles while the others run. */
export async function watchJob({ cwd }, file) {
  const editor = editorOf(cwd, file);
  const { child, ended } = start(docletDts("--watch", "--cache-dir", "cache"), cwd, 24 * 60 * 60);
  async function waitFor(isDone) {
    const started = performance.now();
    const elapsed = () => (performance.now() - started) / 1000;
    while (!isDone()) {
      if (child.exitCode !== null || child.signalCode) return { failure: `exit ${child.exitCode ?? child.signalCode}` };
      if (elapsed() > WATCH_LIMIT_SECONDS) return { failure: "timed out" };
      await sleep(4);
    }
    const seconds = elapsed();
    await sleep(1000); // What the session does after writing must not slow the next job.
    return { seconds };
  }
  const first = await waitFor(editor.isBuilt);
  return {
    run() {
      editor.edit();
      return first.failure ? first : waitFor(editor.isCurrent);
    },
    async close() {
      child.kill();
      await ended;
    },
  };
}
