// npm's packing, and the checkers that authors run on a tarball.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { expect } from "vitest";
import { ROOT, run, writeFiles } from "../support/project.js";

/** The npm that runs the tests, if one does. It needs no shell on Windows. */
export function npm(args, cwd, env) {
  const script = process.env.npm_execpath;
  return script?.endsWith("npm-cli.js")
    ? run(process.execPath, [script, ...args], cwd, env)
    : run("npm", args, cwd, env);
}

export async function pack(cwd, env) {
  const { status, stdout, stderr } = await npm(["pack", "--json"], cwd, env);
  expect(status, stderr).toBe(0);
  const [{ filename, files }] = JSON.parse(stdout);
  return { tarball: join(cwd, filename), files: files.map(({ path }) => path).sort() };
}

/** `require` of an ES module is the package's own limit, and no fault of its types. */
export async function expectCheckersAccept(tarball, { esmOnly }) {
  const attw = await run(
    process.execPath,
    [
      join(ROOT, "node_modules/@arethetypeswrong/cli/dist/index.js"),
      tarball,
      "--format=json",
      "--no-definitely-typed",
      ...(esmOnly ? ["--ignore-rules", "cjs-resolves-to-esm"] : []),
    ],
    ROOT,
  );
  expect(attw.status, attw.stdout.slice(-600) + attw.stderr).toBe(0);
  // It also accepts a package with no types at all.
  expect(attw.stdout).toMatch(/"kind": ?"included"/);

  const bytes = new Uint8Array(readFileSync(tarball));
  const { messages, pkg } = await publint({ pack: { tarball: bytes.buffer }, strict: true, level: "warning" });
  expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
}

/** Compiles `consumers` (name to text) strictly, with what is installed in `cwd`, under each resolution. */
export async function expectConsumersCompile(cwd, consumers, given = {}) {
  writeFiles(cwd, consumers);
  for (const options of [{ module: "nodenext" }, { module: "preserve", moduleResolution: "bundler" }]) {
    const compilerOptions = {
      strict: true,
      noEmit: true,
      skipDefaultLibCheck: true,
      lib: ["es2022"],
      types: [],
      ...options,
      ...given,
    };
    writeFiles(cwd, { "tsconfig.json": JSON.stringify({ compilerOptions, files: Object.keys(consumers) }) });
    const { status, stdout } = await run(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc")], cwd);
    expect({ status, stdout }, options.module).toEqual({ status: 0, stdout: "" });
  }
}
