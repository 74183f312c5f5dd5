// Compares `--explain` with `jsdoc -X`. As a command: node test/jsdoc/agreement.js FOLDER
import { execFileSync, spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

const JSDOC = createRequire(import.meta.url).resolve("jsdoc/jsdoc.js");
const DOCLET_DTS = fileURLToPath(new URL("../../bin/doclet-dts.js", import.meta.url));

export const keyOf = ({ longname, kind, scope, params = [] }) =>
  `${kind} ${scope ?? "-"} ${longname}(${params.map(({ name }) => name).join(", ")})`;

const documented = (doclets) => doclets.filter(({ undocumented, kind }) => !undocumented && kind !== "package");

/** The distinct documented doclets of JSDoc's, those of them that we lack, and ours that it lacks. */
export function compare(theirs, ours) {
  const [wanted, given] = [theirs, ours].map((doclets) => new Set(documented(doclets).map(keyOf)));
  return {
    total: wanted.size,
    missing: [...wanted].filter((key) => !given.has(key)),
    extra: [...given].filter((key) => !wanted.has(key)),
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const args = ["-X", "-r", ...process.argv.slice(2)];
  const options = { encoding: "utf8", maxBuffer: 2 ** 30, stdio: ["ignore", "pipe", "ignore"] };
  // JSDoc ends with status 1 on a type that it cannot parse, and prints its doclets all the same.
  const theirs = JSON.parse(spawnSync(process.execPath, [JSDOC, ...args], options).stdout);
  const ours = JSON.parse(execFileSync(process.execPath, [DOCLET_DTS, ...args], options));
  const { total, missing, extra } = compare(theirs, ours);
  for (const key of missing) console.log(`only JSDoc: ${key}`);
  for (const key of extra) console.log(`only ours:  ${key}`);
  const agreed = total - missing.length;
  console.log(`${agreed} of ${total} agree (${((100 * agreed) / total).toFixed(1)}%); ${extra.length} only in ours`);
}
