// Runs a config file that is JavaScript.
import { spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import { posix } from "node:path";
import { pathToFileURL } from "node:url";
import { Packages } from "../project/packages.js";
import { joinPath } from "../project/paths.js";
import type { TextFile } from "../project/text-file.js";

/** Its default export, or its `module.exports`. Each call runs it anew. */
export async function importConfig(file: TextFile): Promise<unknown> {
  const id = randomUUID();
  const extension = extensionFor(file);
  // Node reads only UTF-8, in the format that the name gives. A copy stands beside the file, so that its imports resolve.
  const isLoadable = file.path.endsWith(extension) && isUtf8(readFileSync(file.path));
  const copy = isLoadable ? undefined : joinPath(posix.dirname(file.path), `.${id}${extension}`);
  let path = file.path;
  try {
    if (copy) writeFileSync(copy, file.text);
    path = realpathSync(copy ?? path);
    delete createRequire(path).cache[path];
    const { default: exported } = await import(`${pathToFileURL(path).href}?${id}`);
    const isTranspiled = (exported as { __esModule?: boolean } | undefined)?.__esModule;
    return await (isTranspiled ? (exported as { default?: unknown }).default : exported);
  } catch (error) {
    const cause = (error instanceof Error ? error.message : String(error)).split("\n", 1)[0];
    throw file.fault(placeOfError(error, path), `The config could not be loaded: ${cause}`);
  } finally {
    if (copy) rmSync(copy, { force: true });
  }
}

/** `export default` in a CommonJS package would fail, or have Node advise a `"type"` that breaks the package. */
function extensionFor({ path, text }: TextFile): string {
  if (!path.endsWith(".js")) return posix.extname(path);
  const isEsm = new Packages().isEsm(path);
  if (/^[ \t]*export\s+default\b/m.test(text)) return isEsm ? ".js" : ".mjs";
  return isEsm && /^[ \t]*module\.exports\s*=/m.test(text) && !/^[ \t]*import\b/m.test(text) ? ".cjs" : ".js";
}

function placeOfError(error: unknown, path: string): { line: number; column: number } {
  const name = path.replace(/^.*[\\/]/, "");
  const placeIn = (trace: string): RegExpExecArray | null =>
    trace.includes(name) ? /^(?:\?[\w-]+)?:(\d+)(?::(\d+))?/.exec(trace.split(name)[1]!) : null;
  let found = placeIn(String((error as Error | undefined)?.stack));
  // The stack of an ES module's syntax error has no place, but Node prints one when it checks the file.
  if (!found && error instanceof SyntaxError)
    found = placeIn(spawnSync(process.execPath, ["--check", path], { encoding: "utf8" }).stderr ?? "");
  return { line: Number(found?.[1] ?? 1), column: Number(found?.[2] ?? 1) };
}
