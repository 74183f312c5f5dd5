// A temporary folder in which pinned packages are installed and laid out as projects.
import { execSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import fastGlob from "fast-glob";

export const NODE_TYPES = "20.19.43";

export class Workspace {
  /** With a `folder`, installs are kept there for the next run. Otherwise all is removed at exit. */
  constructor(folder) {
    if (folder) mkdirSync(folder, { recursive: true });
    this.folder = realpathSync(folder ?? mkdtempSync(join(tmpdir(), "doclet-dts-")));
    if (!folder) process.on("exit", () => rmSync(this.folder, { recursive: true, force: true }));
  }

  /** Returns the `node_modules` that holds `dependencies`. No install script runs. */
  install(name, dependencies) {
    const folder = join(this.folder, "installs", name);
    const manifest = JSON.stringify({ private: true, dependencies });
    const receipt = join(folder, "installed.json");
    if (!existsSync(receipt) || readFileSync(receipt, "utf8") !== manifest) {
      console.error(`Installing ${name}`);
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, "package.json"), manifest);
      execSync("npm install --ignore-scripts --legacy-peer-deps --no-audit --no-fund --loglevel=error", {
        cwd: folder,
        stdio: ["ignore", "ignore", "inherit"],
      });
      writeFileSync(receipt, manifest);
    }
    return join(folder, "node_modules");
  }

  /** A fresh project called `label`, with the package's sources in `src`, or in that many folders below it. */
  project(label, subject, copies = 1) {
    const { name, version, root, include = ["**/*.js"], exclude = [], needs } = subject;
    // Under another name, so that no tool can reach the declarations that the package ships.
    const modules = this.install(`${name.replace("/", "+")}@${version}`, {
      subject: `npm:${name}@${version}`,
      "@types/node": NODE_TYPES,
      ...needs,
    });
    const origin = join(modules, "subject", root);
    const sources = fastGlob.sync(include, { cwd: origin, ignore: ["**/node_modules/**", ...exclude] });
    const handWritten = fastGlob.sync(subject.handWritten ?? [], { cwd: origin });
    const cwd = join(this.folder, "projects", label);
    rmSync(cwd, { recursive: true, force: true });
    for (let copy = 0; copy < copies; copy++) {
      const folder = join(cwd, "src", copies === 1 ? "" : `copy${copy}`);
      for (const file of [...sources, ...handWritten]) cpSync(join(origin, file), join(folder, file));
    }
    symlinkSync(modules, join(cwd, "node_modules"), "junction");

    const manifest = JSON.parse(readFileSync(join(modules, "subject/package.json"), "utf8"));
    const { type, imports, exports } = { ...manifest, ...subject };
    const pointManifestAt = (folder) => {
      const moved = (key, value) =>
        typeof value === "string" && value.startsWith("./") ? `./${folder}/${posix.relative(root, value)}` : value;
      writeFileSync(join(cwd, "package.json"), JSON.stringify({ name, version, type, imports, exports }, moved));
    };
    pointManifestAt("src");
    return { cwd, files: sources.length * copies, handWritten, pointManifestAt };
  }
}
