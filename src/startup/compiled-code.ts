// Compiling ts-morph's 13 MB takes longer than a small build. Node 22.1 and later can keep compiled code between runs;
// this does the same on Node 20, in the same place and under the same switch.
import { lstatSync, mkdirSync, readFileSync, statSync } from "node:fs";
import Module, { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { cachedDataVersionTag, setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { getEnvironmentData, isMainThread, setEnvironmentData } from "node:worker_threads";
import { digestOf } from "../project/digest.js";
import { readSealed, writeSealed } from "../project/sealed.js";

/** Workers inherit it. */
const FOLDER = "doclet-dts compiled code";

/** For the command alone: a library has no business in its host's temporary folder. */
export function keepCompiledCode(): void {
  if (process.env.NODE_DISABLE_COMPILE_CACHE) return;
  const { enableCompileCache } = Module as { enableCompileCache?: () => void };
  if (enableCompileCache) enableCompileCache();
  else setEnvironmentData(FOLDER, join(tmpdir(), `doclet-dts-compile-cache-${process.getuid?.() ?? "user"}`));
}

/**
 * Loads CommonJS files, each before those that need it, so that `require` finds them loaded. What is kept is the
 * functions that the first run calls, or under `isEager` all of them.
 */
export function preload(files: string[], { isEager = false } = {}): void {
  const folder = getEnvironmentData(FOLDER);
  if (typeof folder !== "string" || !isOursAlone(folder)) return;
  for (const file of files) {
    const require = createRequire(file);
    if (require.cache[file]) continue;
    const { size, mtimeMs } = statSync(file);
    // V8 rejects code that it compiled under other flags, and the tag covers those.
    const [place, writer] = [join(folder, digestOf(file + cachedDataVersionTag())), [size, mtimeMs].join()];
    const cachedData = readSealed(place, writer);
    const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(file, "utf8")}\n})`;
    const compilesAll = isEager && isMainThread && !cachedData;
    if (compilesAll) setFlagsFromString("--no-lazy");
    const script = new Script(source, { filename: file, cachedData });
    if (compilesAll) setFlagsFromString("--lazy");
    const module = Object.assign(new Module(file), { filename: file, loaded: true });
    require.cache[file] = module;
    script.runInThisContext().call(module.exports, module.exports, require, module, file, dirname(file));
    // At the end, when it holds the functions that a build calls too.
    if (isMainThread && (!cachedData || script.cachedDataRejected))
      process.once("exit", () => writeSealed(place, writer, script.createCachedData()));
  }
}

/** What is read from there is run, so nobody else may be able to write there. */
function isOursAlone(folder: string): boolean {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const stats = lstatSync(folder);
    return stats.isDirectory() && (!process.getuid || (stats.uid === process.getuid() && (stats.mode & 0o077) === 0));
  } catch {
    return false;
  }
}
