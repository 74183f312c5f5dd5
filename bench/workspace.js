// A workspace of small packages, built by one command or by one command for each package.
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { start } from "../conformance/process.js";
import { LAUNCHER } from "../conformance/tools.js";

const COUNT = 50;

/** Each package but the first takes a type from an earlier one, and leaves a result to inference. */
function layOut(root) {
  mkdirSync(join(root, "node_modules"), { recursive: true });
  writeFileSync(join(root, "package.json"), JSON.stringify({ private: true, workspaces: ["packages/*"] }));
  return Array.from({ length: COUNT }, (_, index) => {
    const [name, earlier] = [`part${index}`, index > 0 && `part${(index - 1) >> 1}`];
    const folder = join(root, "packages", name);
    const exports = { types: "./types/index.d.ts", default: "./src/index.js" };
    const manifest = {
      name,
      version: "1.0.0",
      type: "module",
      exports,
      dependencies: earlier ? { [earlier]: "*" } : {},
    };
    const source = [
      `/** @typedef {{ size: number, inner?: ${earlier ? `import("${earlier}").Part` : "string"} }} Part */`,
      "/** @param {Part} part */",
      "export const sizesOf = (part) => [part.size].map(Math.round);",
    ];
    mkdirSync(join(folder, "src"), { recursive: true });
    writeFileSync(join(folder, "package.json"), JSON.stringify(manifest));
    writeFileSync(join(folder, "src/index.js"), source.join("\n"));
    symlinkSync(folder, join(root, "node_modules", name), "junction");
    return folder;
  });
}

/** `job` is "together" or "apart". */
export function workspaceJob(workspace, job) {
  const root = join(workspace.folder, "projects", `workspace-${job}`);
  rmSync(root, { recursive: true, force: true });
  const folders = layOut(root);
  const command = [
    process.execPath,
    LAUNCHER,
    "--no-cache",
    "--strict",
    ...(job === "together" ? ["--workspaces"] : []),
  ];
  return {
    files: COUNT,
    async run() {
      for (const folder of folders) rmSync(join(folder, "types"), { recursive: true, force: true });
      let total = 0;
      for (const cwd of job === "together" ? [root] : folders) {
        const { seconds, status, failure } = await start(command, cwd).ended;
        if (status !== 0) return { failure: failure ?? `exit ${status}` };
        total += seconds;
      }
      return { seconds: total };
    },
  };
}
