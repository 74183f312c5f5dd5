// Comments for Node name its classes without importing them: `http.Server`, `EventEmitter`.
import { isBuiltin } from "node:module";
import type { Project, Source } from "../../model/project.js";
import type { NamePath } from "../../model/types.js";
import type { Entity } from "./entities.js";

const CLASSES = {
  child_process: ["ChildProcess"],
  events: ["EventEmitter"],
  http: ["ClientRequest", "IncomingMessage", "ServerResponse"],
  stream: ["Duplex", "PassThrough", "Readable", "Stream", "Transform", "Writable"],
};

export class NodeNames {
  /** A bare name is Node's only in a project that uses its module. */
  readonly #modules = new Map<string, string>();

  constructor(project: Project) {
    const used = new Set([...project.values()].flatMap(({ module }) => module.dependencies));
    for (const [module, names] of Object.entries(CLASSES))
      if (used.has(module) || used.has(`node:${module}`)) for (const name of names) this.#modules.set(name, module);
  }

  /** What a name that the project does not declare would be in Node's own modules. */
  candidates({ steps, from, module }: NamePath, importer: Source): (Entity & { kind: "library" })[] {
    const [first = "", ...rest] = from || module !== undefined ? [] : steps.map(({ name }) => name);
    const specifier = rest.length ? (isBuiltin(first) ? first : undefined) : this.#modules.get(first);
    if (specifier === undefined) return [];
    const path = rest.length ? rest : [first];
    return [
      { kind: "library", name: { specifier: `node:${specifier}`, style: "import", path }, importer, through: [] },
    ];
  }
}
