// Finds the file that a path stands for, where it may lack its extension or name a folder.
import { statOf } from "./disk.js";
import { isGenerated } from "./generated.js";
import { Packages } from "./packages.js";
import { absolute, declarationName } from "./paths.js";
import { scriptBeside, Twins } from "./twins.js";

export type Loader = "import" | "require";

const SOURCE_FILE = /\.([cm]?[jt]sx?|jsdoc|json)$/;
/** What Node's `require` tries, and then what only bundlers and TypeScript do. */
const NODE_EXTENSIONS = [".js", ".json"];
const OTHER_EXTENSIONS = {
  require: [".jsx", ".cjs", ".ts", ".tsx", ".d.ts", ".cts"],
  import: [".jsx", ".mjs", ".cjs", ".ts", ".tsx", ".d.ts", ".mts", ".cts"],
};

export class SourceFiles {
  readonly twins = new Twins();
  readonly #isFiles = new Map<string, boolean>();
  readonly #found = new Map<string, string | undefined>();

  constructor(readonly packages: Packages) {}

  find(path: string, loader: Loader, isFolder = false): string | undefined {
    const key = `${loader} ${isFolder} ${path}`;
    if (!this.#found.has(key)) {
      const within = (extensions: string[]): string | undefined =>
        (isFolder ? undefined : this.#asFile(path, extensions)) ?? this.#asFolder(path, extensions);
      const file =
        (loader === "require" && within(NODE_EXTENSIONS)) || within([".js", ...OTHER_EXTENSIONS[loader], ".json"]);
      this.#found.set(key, file && this.preferHandwritten(file));
    }
    return this.#found.get(key);
  }

  /** Of a script and the declaration file beside it, the one that counts. `file` may be either. */
  preferHandwritten(file: string): string {
    const script = scriptBeside(file) ?? file;
    return this.twins.handwrittenFor(script) ?? script;
  }

  /** TypeScript lets `a.js` stand for `a.ts`. */
  #asFile(path: string, extensions: string[]): string | undefined {
    const swapped = ["ts", "tsx", "d.ts", "jsx"].map((ending) =>
      path.replace(/\.([cm]?)js$/, `.${ending.replace("ts", "$1ts")}`),
    );
    // `exports` may name a declaration file that is yet to be generated from its neighbour.
    const described = path.replace(/\.d\.([cm]?)ts$/, ".$1js");
    return [path, described, ...swapped, ...extensions.map((each) => path + each)].find((each) => this.#isSource(each));
  }

  #asFolder(path: string, extensions: string[]): string | undefined {
    const indexOf = (folder: string): string | undefined =>
      extensions.map((each) => `${folder}/index${each}`).find((each) => this.#isSource(each));
    const main = this.#isFile(`${path}/package.json`) ? this.packages.around(path)?.manifest.main : undefined;
    const named = typeof main === "string" && main ? absolute(path, main) : undefined;
    return (named && (this.#asFile(named, extensions) ?? indexOf(named))) ?? indexOf(path);
  }

  #isSource(path: string): boolean {
    return SOURCE_FILE.test(path) && this.#isFile(path) && !(declarationName(path) === path && isGenerated(path));
  }

  #isFile(path: string): boolean {
    if (!this.#isFiles.has(path)) this.#isFiles.set(path, statOf(path)?.isFile() ?? false);
    return this.#isFiles.get(path)!;
  }
}
