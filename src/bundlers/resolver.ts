// Where a specifier leads, by the bundler's own resolver: with its aliases, its conditions and its plugins.
import { isBuiltin } from "node:module";
import { isAbsolute, posix } from "node:path";
import type { Import, StandIn } from "../model/bundler.js";
import type { Resolution } from "../model/project.js";
import { isShipped } from "../project/dependencies.js";
import { realPath, statOf } from "../project/disk.js";
import { packageNameOf, Packages } from "../project/packages.js";
import { absolute, declarationName } from "../project/paths.js";
import type { BundlerOutput, ResolvedId } from "./api.js";
import { standInFor } from "./stand-ins.js";

type OwnRules = (specifier: string) => Resolution;

export class BundlerResolver {
  readonly standIns = new Map<string, StandIn>();
  readonly opaque = new Set<string>();
  readonly #packages = new Packages();
  readonly #answers = new Map<string, Promise<ResolvedId | null>>();
  readonly #imported = new Map<string, Set<string>>();

  constructor(readonly output: BundlerOutput) {}

  async resolve(question: Import, byOwnRules: OwnRules): Promise<Resolution> {
    const own = byOwnRules(question.specifier);
    if (this.#isSettled(question, own)) return own;
    const answer = await (question.isInCode ? this.#ask(question.specifier, question) : this.#askForTypes(question));
    if (!answer) return own;
    if (answer.external) return isPackageName(answer.id) && own.kind !== "file" ? byOwnRules(answer.id) : own;

    const [path = "", query = ""] = answer.id.split(/\?(.*)/s);
    const file = isAbsolute(path) && !path.includes("\0") ? absolute(path) : undefined;
    const standIn = file && standInFor(file, query, answer.id, this.output);
    if (standIn) {
      this.standIns.set(standIn.file, standIn);
      return { kind: "file", file: standIn.file };
    }
    const name = file && this.#dependencyAt(file, question);
    if (name)
      return name === packageNameOf(question.specifier) ? own : this.#inPackage(name, answer, question, byOwnRules);
    // Our rules know what the bundler does not: hand-written twins, and the files that hold only types.
    const found = file ? byOwnRules(file) : undefined;
    if (found && found.kind !== "missing") return found;
    this.opaque.add(question.specifier);
    return own.kind === "file" && question.isInCode ? { kind: "missing" } : own;
  }

  /** Whether the bundler could change nothing. Asking about every import would double the time of a rebuild. */
  #isSettled({ specifier, importer, isInCode }: Import, own: Resolution): boolean {
    if (specifier.includes("?")) return false;
    // Consumers get a dependency by its name, wherever the bundler takes its code from.
    if (own.kind === "package") return isBuiltin(specifier) || this.#isDeclared(specifier, importer);
    if (own.kind !== "file") return false;
    if (declarationName(own.file) === own.file) return true;
    return specifier.startsWith(".") && (!isInCode || this.#importsOf(importer).has(own.file));
  }

  #isDeclared(specifier: string, importer: string): boolean {
    return isShipped(this.#packages.around(posix.dirname(importer))?.manifest ?? {}, packageNameOf(specifier));
  }

  #importsOf(importer: string): Set<string> {
    if (!this.#imported.has(importer)) {
      const info = this.output.context.getModuleInfo(importer);
      this.#imported.set(importer, new Set(info ? [...info.importedIds, ...info.dynamicallyImportedIds] : []));
    }
    return this.#imported.get(importer)!;
  }

  #ask(specifier: string, { importer, loader }: Import): Promise<ResolvedId | null> {
    const key = `${loader}\0${posix.dirname(importer)}\0${specifier}`;
    // Rolldown takes `kind`. Vite and @rollup/plugin-node-resolve read `custom`.
    const options =
      loader === "require" ? { kind: "require-call", custom: { "node-resolve": { isRequire: true } } } : {};
    // A resolver may throw for what it cannot find, and a comment may name anything.
    if (!this.#answers.has(key))
      this.#answers.set(
        key,
        this.output.context.resolve(specifier, importer, options).catch(() => null),
      );
    return this.#answers.get(key)!;
  }

  /** `import("@/shapes.js")` in a comment may mean `shapes.d.ts`, which no bundler looks for. */
  async #askForTypes(question: Import): Promise<ResolvedId | null> {
    const { specifier } = question;
    const typescript = specifier.replace(/(?:\.([cm]?)js)?$/, ".$1ts");
    for (const candidate of [specifier, declarationName(specifier), typescript, `${specifier}/index.d.ts`]) {
      const answer = await this.#ask(candidate, question);
      // An alias gives a path even if no file is there, and `external` may take in any name.
      const isFound = answer?.external
        ? candidate === specifier
        : answer && (!isAbsolute(answer.id) || statOf(answer.id.split("?")[0]!)?.isFile());
      if (isFound) return answer;
    }
    return null;
  }

  /** The name of the package that holds a file, if it is installed, or linked under the specifier's name. */
  #dependencyAt(file: string, { specifier, importer }: Import): string | undefined {
    if (specifier.startsWith(".")) return undefined;
    const [, inner] = /.*\/node_modules\/(.*)/s.exec(file) ?? [];
    if (inner && !importer.includes("/node_modules/")) return packageNameOf(inner);
    const holder = this.#packages.around(posix.dirname(file));
    const own = this.#packages.around(posix.dirname(realPath(importer)));
    const name = packageNameOf(specifier);
    return holder?.manifest.name === name && holder.folder !== own?.folder ? name : undefined;
  }

  /** An alias leads into a package. Consumers need the specifier that leads to the same file without it. */
  async #inPackage(name: string, { id }: ResolvedId, question: Import, byOwnRules: OwnRules): Promise<Resolution> {
    const parts = absolute(id).split(`/node_modules/${name}/`).at(-1)!.split("/");
    for (let count = 0; count <= parts.length; count++) {
      const candidate = [name, ...parts.slice(0, count)].join("/");
      if ((await this.#ask(candidate, question))?.id === id) return byOwnRules(candidate);
    }
    this.opaque.add(question.specifier);
    return byOwnRules(question.specifier);
  }
}

const isPackageName = (id: string): boolean => /^(node:)?[@\w][^:]*$/.test(id);
