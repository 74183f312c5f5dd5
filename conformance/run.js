// Builds published packages with each generator, and judges the declarations. The method is in docs/conformance.md.
import { cpSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fastGlob from "fast-glob";
import { readFlags, table } from "./command-line.js";
import { PACKAGES } from "./packages.js";
import { start } from "./process.js";
import { countSlots } from "./slots.js";
import { COMPILER_OPTIONS, nativeCompiler, TOOLS } from "./tools.js";
import { Workspace } from "./workspace.js";

const USAGE = `Usage: npm run conformance -- [flags]

  --packages LIST  of ${Object.keys(PACKAGES).join(", ")} (default: all)
  --tools LIST     of ${Object.keys(TOOLS).join(", ")} (default: all)
  --work-dir DIR   keep the installs and the output there
  --json           print the figures as JSON

It fails if doclet-dts fails, or if its output does not compile.`;

/** TypeScript reports nothing else while there is a syntax error, and these codes are its syntax errors. */
const SYNTAX_ERROR = /error TS1(00[2-9]|01[0-2]|1(09|10|28|3[1-9]|60|61)|43[4-9]):/;

async function compile(cwd, files) {
  const compilerOptions = { ...COMPILER_OPTIONS, noEmit: true };
  writeFileSync(join(cwd, "consumer.json"), JSON.stringify({ compilerOptions, files }));
  const { status, printed } = await start([nativeCompiler(), "-p", "consumer.json", "--pretty", "false"], cwd).ended;
  const errors = printed.split("\n").filter((line) => /^(types[\\/].*)?error TS\d+:/.test(line));
  if (status !== 0 && !printed.includes("error TS")) return { failure: "stops the compiler" };
  return { errors: errors.length, hasSyntaxErrors: errors.some((line) => SYNTAX_ERROR.test(line)) };
}

async function judge(workspace, name, tool) {
  const { cwd, handWritten, pointManifestAt } = workspace.project(`${name}-${tool}`, PACKAGES[name]);
  const { failure, status } = await start(TOOLS[tool](workspace, cwd), cwd).ended;
  const declarations = () => fastGlob.sync("types/**/*.d.{ts,mts,cts}", { cwd, absolute: true }).sort();
  if (failure || declarations().length === 0) return { failure: failure ?? "wrote nothing" };
  // tsc leaves it to its users to copy these.
  if (tool.startsWith("tsc")) for (const file of handWritten) cpSync(join(cwd, "src", file), join(cwd, "types", file));
  rmSync(join(cwd, "src"), { recursive: true });
  pointManifestAt("types");
  const files = declarations();
  return { status, files: files.length, ...(await compile(cwd, files)), ...countSlots(cwd, files, COMPILER_OPTIONS) };
}

function cellsOf({ name, tool, failure, files, errors, hasSyntaxErrors, typed, total }) {
  const subject = `${PACKAGES[name].name} ${PACKAGES[name].version}`;
  // Rounded down, so that 100.0% means all.
  const share = total ? `${(Math.floor((1000 * typed) / total) / 10).toFixed(1)}%` : undefined;
  return [subject, tool, files, failure ?? `${errors}${hasSyntaxErrors ? " (syntax)" : ""}`, total, typed, share];
}

const flags = readFlags(USAGE, { packages: Object.keys(PACKAGES), tools: Object.keys(TOOLS) });
const workspace = new Workspace(flags["work-dir"]);
const rows = [];
for (const name of flags.packages ?? Object.keys(PACKAGES)) {
  for (const tool of flags.tools ?? Object.keys(TOOLS)) {
    console.error(`Building ${name} with ${tool}`);
    rows.push({ name, tool, ...(await judge(workspace, name, tool)) });
  }
}
const titles = ["Package", "Tool", "Files", "Errors", "Slots", "Not any", "Share"];
console.log(flags.json ? JSON.stringify(rows, undefined, 2) : table(titles, rows.map(cellsOf)));
const isSound = ({ tool, failure, status, errors }) => tool !== "doclet-dts" || (!failure && !status && !errors);
process.exitCode = rows.every(isSound) ? 0 : 1;
