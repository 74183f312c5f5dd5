// Has a generator build a package, and compiles what it wrote.
import { cpSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fastGlob from "fast-glob";
import { start } from "./process.js";
import { COMPILER_OPTIONS, nativeCompiler, TOOLS } from "./tools.js";

/** TypeScript reports nothing else while there is a syntax error, and these codes are its syntax errors. */
const SYNTAX_ERROR = /error TS1(00[2-9]|01[0-2]|1(09|10|28|3[1-9]|60|61)|43[4-9]):/;

export async function compile(cwd, files) {
  const compilerOptions = { ...COMPILER_OPTIONS, noEmit: true };
  writeFileSync(join(cwd, "consumer.json"), JSON.stringify({ compilerOptions, files }));
  const { status, printed } = await start([nativeCompiler(), "-p", "consumer.json", "--pretty", "false"], cwd).ended;
  const errors = printed.split("\n").filter((line) => /^(types[\\/].*)?error TS\d+:/.test(line));
  if (status !== 0 && !printed.includes("error TS")) return { failure: "stops the compiler" };
  return { errors: errors.length, hasSyntaxErrors: errors.some((line) => SYNTAX_ERROR.test(line)) };
}

/** Gives a project that has the declaration `files` in `types` and no sources any more, or else a `failure`. */
export async function generate(workspace, subject, tool, flags = []) {
  const { cwd, handWritten, pointManifestAt } = workspace.project(`${subject.name.replace("/", "+")}-${tool}`, subject);
  const { failure, status } = await start([...TOOLS[tool](workspace, cwd), ...flags], cwd).ended;
  const declarations = () => fastGlob.sync("types/**/*.d.{ts,mts,cts}", { cwd, absolute: true }).sort();
  if (failure || declarations().length === 0) return { failure: failure ?? "wrote nothing" };
  // tsc leaves it to its users to copy these.
  for (const file of tool.startsWith("tsc") ? handWritten.filter((each) => each.endsWith(".d.ts")) : [])
    cpSync(join(cwd, "src", file), join(cwd, "types", file));
  rmSync(join(cwd, "src"), { recursive: true });
  pointManifestAt("types");
  return { cwd, status, files: declarations() };
}
