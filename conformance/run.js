// Builds published packages with each generator, and judges the declarations. The method is in README.md.
import { readFlags, table } from "./command-line.js";
import { compile, generate } from "./generate.js";
import { PACKAGES } from "./packages.js";
import { countSlots } from "./slots.js";
import { COMPILER_OPTIONS, TOOLS } from "./tools.js";
import { Workspace } from "./workspace.js";

const USAGE = `Usage: npm run conformance -- [flags]

  --packages LIST  of ${Object.keys(PACKAGES).join(", ")} (default: all)
  --tools LIST     of ${Object.keys(TOOLS).join(", ")} (default: all)
  --work-dir DIR   keep the installs and the output there
  --json           print the figures as JSON

It fails if doclet-dts fails, or if its output does not compile.`;

async function judge(workspace, name, tool) {
  const { cwd, files, failure, status } = await generate(workspace, PACKAGES[name], tool);
  if (failure) return { failure };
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
