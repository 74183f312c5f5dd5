// Scratch projects, and a strict consumer to judge what is built in them.
import { execFile } from "node:child_process";
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";
import { build } from "../../dist/index.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** `exact<Wanted>()(value)` and `equal<A, B>()` compile only for identical types, so `any` does not pass. */
const ASSERTIONS = `
type Same<A, B> = (<T>() => T extends A ? 1 : 0) extends <T>() => T extends B ? 1 : 0 ? [] : [mismatch: never];
declare function equal<A, B>(...check: Same<A, B>): void;
declare function exact<Wanted>(): <Actual>(value: Actual, ...check: Same<Actual, Wanted>) => void;
`;

export const COMMONJS = { "package.json": '{ "name": "sample", "version": "1.0.0" }' };

export function writeFiles(cwd, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), content);
  }
}

export function linkNodeTypes(cwd) {
  mkdirSync(join(cwd, "node_modules/@types"), { recursive: true });
  symlinkSync(join(ROOT, "node_modules/@types/node"), join(cwd, "node_modules/@types/node"), "junction");
}

/** A folder with these files, removed when the test ends. It is an ES module package unless they say otherwise. */
export function project(files, { nodeTypes = false } = {}) {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), "doclet-dts-test-")));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  writeFiles(cwd, { "package.json": '{ "name": "sample", "version": "1.0.0", "type": "module" }', ...files });
  if (nodeTypes) linkNodeTypes(cwd);
  return cwd;
}

/** Runs a program, and never rejects. */
export function run(command, args, cwd, env = {}) {
  return new Promise((resolve) => {
    execFile(command, args, { cwd, env: { ...process.env, ...env }, maxBuffer: 1 << 28 }, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    );
  });
}

export const cli = (cwd, args, env) => run(process.execPath, [join(ROOT, "bin/doclet-dts.js"), ...args], cwd, env);

/** Compiles `consumers` (name to text) with every declaration file under `folder`. Returns the errors, or "". */
export async function compile(cwd, consumers, { folder = "types", compilerOptions = {} } = {}) {
  const declarations = readdirSync(join(cwd, folder), { recursive: true }).filter(
    (file) => /\.d\.[cm]?ts$/.test(file) && !file.includes("node_modules"),
  );
  const config = {
    compilerOptions: {
      strict: true,
      noEmit: true,
      skipDefaultLibCheck: true,
      module: "nodenext",
      target: "es2022",
      types: [],
      ...compilerOptions,
    },
    files: ["assertions.d.ts", ...Object.keys(consumers), ...declarations.map((file) => join(folder, file))],
  };
  writeFiles(cwd, { ...consumers, "assertions.d.ts": ASSERTIONS, "consumer.json": JSON.stringify(config) });
  const { status, stdout, stderr } = await run(
    process.execPath,
    [join(ROOT, "node_modules/typescript/bin/tsc"), "-p", "consumer.json"],
    cwd,
  );
  return status === 0 ? "" : stdout + stderr || `tsc ended with ${status}`;
}

export const read = (cwd, path) => readFileSync(join(cwd, path), "utf8");

/** A diagnostic as `file:line code`. */
export const brief = ({ file, line, code }) => (file ? `${file}:${line} ${code}` : code);

/**
 * Builds `src` into `types`, removes `src`, and compiles `use` against the output. The build must report exactly
 * `reports`. Returns its result, with all its `text`.
 */
export async function consume(files, use, { reports = [], nodeTypes = false, ...options } = {}) {
  const cwd = project(files, { nodeTypes });
  const result = await build({ cwd, inputs: ["src"], ...(!options.outFile && { outDir: "types" }), ...options });
  const text = result.files.map((file) => file.text).join("\n");
  expect(result.diagnostics.map(brief), JSON.stringify(result.diagnostics, undefined, 2)).toEqual(reports);
  rmSync(join(cwd, "src"), { recursive: true });
  expect(await compile(cwd, typeof use === "string" ? { "use.ts": use } : use), text).toBe("");
  return { ...result, cwd, text };
}
