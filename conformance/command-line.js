// What the conformance and benchmark commands share: their flags and their tables.
import { parseArgs } from "node:util";

/** `lists` are the flags that take names, each with the names it knows. One that is not given stays undefined. */
export function readFlags(usage, lists, others = {}) {
  const options = { "work-dir": { type: "string" }, json: { type: "boolean" }, help: { type: "boolean" }, ...others };
  for (const flag of Object.keys(lists)) options[flag] = { type: "string" };
  // So that the exit handlers, which stop children and remove the workspace, run on Ctrl-C too.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(130));
  let values;
  try {
    ({ values } = parseArgs({ options }));
  } catch (error) {
    refuse(`${error.message}\n\n${usage}`);
  }
  if (values.help) {
    console.log(usage);
    process.exit(0);
  }
  for (const [flag, known] of Object.entries(lists)) {
    values[flag] = values[flag]?.split(",");
    const unknown = values[flag]?.find((name) => !known.includes(name));
    if (unknown !== undefined) refuse(`--${flag} takes ${known.join(", ")}; not "${unknown}".`);
  }
  return values;
}

export function refuse(message) {
  console.error(message);
  process.exit(2);
}

/** A Markdown table, padded to read well in a terminal too. */
export function table(titles, rows) {
  const cells = [titles, ...rows].map((row) => row.map((cell) => String(cell ?? "-")));
  const widths = titles.map((_, column) => Math.max(3, ...cells.map((row) => row[column].length)));
  const line = (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  return [cells[0], widths.map((width) => "-".repeat(width)), ...cells.slice(1)].map(line).join("\n");
}
