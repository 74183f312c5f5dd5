// Finds what a consumer would lose if a package left `tsc --declaration`. The method is in README.md.
import { readFlags, table } from "./command-line.js";
import { differencesOf } from "./differences.js";
import { compile, generate } from "./generate.js";
import { SAMPLES } from "./packages.js";
import { Workspace } from "./workspace.js";

const USAGE = `Usage: npm run conformance:tsc -- [flags]

  --packages LIST  of ${Object.keys(SAMPLES).join(", ")} (default: all)
  --work-dir DIR   keep the installs and the output there
  --details        list each difference that has no known reason
  --json           print the figures and all differences as JSON

It fails if the output of doclet-dts does not compile, or if a difference has no known reason.`;

async function judge(workspace, subject) {
  const [theirs, ours] = await Promise.all(["tsc6", "doclet-dts"].map((tool) => generate(workspace, subject, tool)));
  const [before, after] = await Promise.all(
    [theirs, ours].map((output) => (output.failure ? output : compile(output.cwd, output.files))),
  );
  // tsc exports what is marked `@private` or `@ignore`, so the comparison is with a build that does too.
  const whole = await generate(workspace, subject, "doclet-dts", ["--private"]);
  return {
    tscErrors: before.failure ?? before.errors,
    errors: after.failure ?? after.errors,
    differences: theirs.failure || whole.failure ? [] : differencesOf(subject.name, theirs, whole),
  };
}

function print(rows, wantsDetails) {
  const isOpen = ({ reason }) => !reason;
  for (const { name: subject, differences } of wantsDetails ? rows : [])
    for (const { file, kind, name, detail } of differences.filter(isOpen))
      console.log(`${subject} ${file} ${kind} ${name} ${detail}`);
  const cells = rows.map(({ name, errors, tscErrors, differences }) => [
    `${name} ${SAMPLES[name].version}`,
    errors,
    tscErrors,
    differences.length,
    differences.filter(isOpen).length,
  ]);
  console.log(table(["Package", "Errors", "Errors of tsc 6", "Differences", "With no known reason"], cells));
  const counts = new Map();
  for (const { reason = "none known" } of rows.flatMap(({ differences }) => differences))
    counts.set(reason, (counts.get(reason) ?? 0) + 1);
  console.log(
    `\n${table(
      ["Reason", "Differences"],
      [...counts].toSorted((a, b) => b[1] - a[1]),
    )}`,
  );
}

const flags = readFlags(USAGE, { packages: Object.keys(SAMPLES) }, { details: { type: "boolean" } });
const workspace = new Workspace(flags["work-dir"]);
const rows = [];
for (const name of flags.packages ?? Object.keys(SAMPLES)) {
  console.error(`Building ${name}`);
  rows.push({ name, ...(await judge(workspace, SAMPLES[name])) });
}
if (flags.json) console.log(JSON.stringify(rows, undefined, 2));
else print(rows, flags.details);
process.exitCode = rows.every(({ errors, differences }) => errors === 0 && differences.every(({ reason }) => reason))
  ? 0
  : 1;
