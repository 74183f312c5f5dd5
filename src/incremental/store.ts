// The cache's files. It is disposable: whatever cannot be read or written is done without.
import { readdirSync, rmSync, statSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import type { Settings } from "../model/settings.js";
import { digestOf } from "../project/digest.js";
import { statOf } from "../project/disk.js";
import { foldersUpFrom, joinPath } from "../project/paths.js";
import { readSealed, writeSealed } from "../project/sealed.js";
import { VERSION } from "../version.js";

/** Several builds may share a folder. The files of those that ran longest ago make room. */
const MOST_FILES = 48;
const OWN_FILE = /^doclet-dts-[\w-]{27}\.[\w.]+$/;

/** The parts of one build's cache, a file for each. */
export class Store<Parts> {
  readonly #folder: string;
  readonly #name: string;
  // The time tells one checkout's build from the next, which have the same version.
  readonly #writer = [VERSION, process.versions.v8, statSync(new URL(import.meta.url)).mtimeMs].join();

  constructor({ cwd, cacheDir, outDir, outFile, rootDir }: Settings) {
    const home = foldersUpFrom(cwd).find((folder) => statOf(joinPath(folder, "package.json"))) ?? cwd;
    this.#folder = cacheDir ?? joinPath(home, "node_modules/.cache/doclet-dts");
    this.#name = `doclet-dts-${digestOf([rootDir, outFile ?? outDir].join("\n"))}`;
  }

  /** A part that was written for another `owner` is not found. */
  read<P extends keyof Parts & string>(part: P, owner = ""): Parts[P] | undefined {
    const bytes = readSealed(`${this.#folder}/${this.#name}.${part}`, this.#writer + owner);
    return bytes && deserialize(bytes);
  }

  write<P extends keyof Parts & string>(part: P, value: Parts[P], owner = ""): void {
    writeSealed(`${this.#folder}/${this.#name}.${part}`, this.#writer + owner, serialize(value));
    this.#makeRoom();
  }

  #makeRoom(): void {
    try {
      const files = readdirSync(this.#folder).filter((name) => OWN_FILE.test(name));
      if (files.length <= MOST_FILES) return;
      const dated = files.map((name) => ({ name, time: statSync(`${this.#folder}/${name}`).mtimeMs }));
      for (const { name } of dated.sort((a, b) => b.time - a.time).slice(MOST_FILES)) rmSync(`${this.#folder}/${name}`);
    } catch {
      // Another build was there first.
    }
  }
}
