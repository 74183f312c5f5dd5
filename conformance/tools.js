// How each generator is asked to turn a project's `src` into `types`.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const LAUNCHER = fileURLToPath(new URL("../bin/doclet-dts.js", import.meta.url));

export const COMPILER_OPTIONS = { strict: true, module: "nodenext", target: "es2022", types: ["node"] };

/** The TypeScript 7 that we build with, without the Node launcher, whose start-up would count against it. */
export function nativeCompiler() {
  const require = createRequire(createRequire(import.meta.url).resolve("typescript/package.json"));
  const manifest = require.resolve(`@typescript/typescript-${process.platform}-${process.arch}/package.json`);
  return join(dirname(manifest), "lib", process.platform === "win32" ? "tsc.exe" : "tsc");
}

export const docletDts = (...flags) => [process.execPath, LAUNCHER, "src", "--out-dir", "types", ...flags];

function tscArguments(cwd) {
  const compilerOptions = {
    ...COMPILER_OPTIONS,
    allowJs: true,
    declaration: true,
    emitDeclarationOnly: true,
    skipLibCheck: true,
    rootDir: "src",
    outDir: "types",
  };
  writeFileSync(join(cwd, "tsc.json"), JSON.stringify({ compilerOptions, include: ["src"] }));
  return ["-p", "tsc.json"];
}

/** Each installs and configures its tool, and returns the command line. */
export const TOOLS = {
  "doclet-dts": () => docletDts("--no-cache"),
  tsc7: (workspace, cwd) => [nativeCompiler(), ...tscArguments(cwd)],
  tsc6(workspace, cwd) {
    const modules = workspace.install("tsc6", { typescript: "6.0.3" });
    return [process.execPath, join(modules, "typescript/bin/tsc"), ...tscArguments(cwd)];
  },
  "tsd-jsdoc"(workspace, cwd) {
    const modules = workspace.install("tsd-jsdoc", { jsdoc: "3.6.11", "tsd-jsdoc": "2.5.0", typescript: "3.9.10" });
    const template = join(modules, "tsd-jsdoc/dist");
    const config = { plugins: [join(template, "plugin")], opts: { template, recurse: true, destination: "types" } };
    writeFileSync(join(cwd, "jsdoc.json"), JSON.stringify(config));
    return [process.execPath, join(modules, "jsdoc/jsdoc.js"), "-c", "jsdoc.json", "src"];
  },
};
