// Runs a JSDoc config or plugin. Node's own loader would keep its state from one build to the next, and would not find
// `jsdoc/env`, which JSDoc serves from a private folder.
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { compileFunction, constants } from "node:vm";
import { randomUUID } from "node:crypto";
import { readText } from "../../project/read-text.js";

const WRAPPER_PARAMETERS = ["exports", "require", "module", "__filename", "__dirname"];

export class ModuleRunner {
  readonly #modules = new Map<string, { exports: unknown }>();

  /** `provide` answers a `require` from a file before Node does. `globals` are in scope of the code that runs. */
  constructor(
    readonly provide: (specifier: string, from: string) => unknown = () => undefined,
    readonly globals: object = {},
  ) {}

  /** A CommonJS module's exports, or an ES module's default export with its named ones. */
  async run(file: string): Promise<unknown> {
    const module = this.#runCommonJs(file);
    if (module) return module.exports;
    const { default: whole, ...named } = await import(`${pathToFileURL(file).href}?${randomUUID()}`);
    return { ...(whole as object), ...named };
  }

  /** For a file that is known to be CommonJS. */
  require(file: string): unknown {
    return this.#runCommonJs(file)?.exports;
  }

  /** The syntax decides the format, since a JSDoc plugin is CommonJS even in a package of ES modules. */
  #runCommonJs(file: string): { exports: unknown } | undefined {
    const known = this.#modules.get(file);
    if (known || /\.(mjs|json|node)$/.test(file)) return known;
    const code = readText(file);
    let body;
    try {
      body = compileFunction(code, WRAPPER_PARAMETERS, {
        filename: file,
        contextExtensions: [this.globals],
        importModuleDynamically: constants.USE_MAIN_CONTEXT_DEFAULT_LOADER,
      });
    } catch (error) {
      if (/^[ \t]*(import|export)\b/m.test(code)) return undefined;
      throw error;
    }
    const require = this.#requireFrom(file);
    const module = { exports: {}, id: file, filename: file, require };
    this.#modules.set(file, module);
    body.call(module.exports, module.exports, require, module, file, dirname(file));
    return module;
  }

  #requireFrom(file: string): (specifier: string) => unknown {
    const native = createRequire(file);
    const require = (specifier: string): unknown => {
      const own = /^[./]/.test(specifier) ? this.#runCommonJs(native.resolve(specifier)) : undefined;
      return own ? own.exports : (this.provide(specifier, file) ?? native(specifier));
    };
    return Object.assign(require, native);
  }
}

/** The first line of what user code threw, which need not be an `Error`. */
export function causeOf(thrown: unknown): string {
  return String((thrown as Error | undefined)?.message ?? thrown).split("\n", 1)[0]!;
}
