// Whether this process runs inside a package manager's `pack` or `publish`.
import { readFileSync } from "node:fs";

const SHELL = /^(\S*\/)?(ba|da|z)?sh -c /;
const RUNNER = /^(\S*\/)?(node|npm|pnpm|yarn|bun)\b/;
const MANAGER = /(^|\/)(npm|pnpm|yarn|bun)(-cli|-[\d.]+)?(\.[cm]?js)?$/;
const COMMAND = /^(pack|publish|run|run-script|exec|dlx)$/;

export function isPacking(): boolean {
  const { npm_command: command, npm_lifecycle_event: script } = process.env;
  if (command === "pack" || command === "publish" || script === "prepack") return true;
  return script !== undefined && isCalledByPacker();
}

/** `"prepack": "npm run build"` replaces those variables, so only the processes that run the scripts still tell. */
function isCalledByPacker(): boolean {
  for (let caller = processOf(process.ppid); caller; caller = processOf(caller.parent)) {
    if (SHELL.test(caller.line)) continue;
    if (!RUNNER.test(caller.line)) return false;
    if (packs(caller.line.split(" "))) return true;
  }
  return false;
}

/** `npm pack`, or `node /bin/pnpm.cjs --filter kiln publish`, but not `npm run pack`. */
function packs(words: string[]): boolean {
  const command = words.find((word) => COMMAND.test(word));
  return words.slice(0, 2).some((word) => MANAGER.test(word)) && (command === "pack" || command === "publish");
}

function processOf(id: number): { parent: number; line: string } | undefined {
  if (process.platform === "win32") return undefined;
  try {
    const [, parent, line] = /^\s*(\d+) (.*)/s.exec(process.platform === "linux" ? fromProc(id) : fromPs(id)) ?? [];
    return line ? { parent: Number(parent), line: line.trim() } : undefined;
  } catch {
    return undefined; // The process has ended, or is not ours to see.
  }
}

/** Small Linux images have no `ps`. */
function fromProc(id: number): string {
  const [, parent] = /^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${id}/status`, "utf8"))!;
  return `${parent} ${readFileSync(`/proc/${id}/cmdline`, "utf8").replaceAll("\0", " ")}`;
}

function fromPs(id: number): string {
  const { execFileSync } = process.getBuiltinModule("node:child_process");
  return execFileSync("ps", ["-ww", "-o", "ppid=", "-o", "args=", "-p", String(id)], { encoding: "utf8" });
}
