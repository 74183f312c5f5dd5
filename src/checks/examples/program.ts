// Makes a file that compiles by itself of an example, which is mostly a fragment.
import MagicString from "magic-string";
import { ts } from "ts-morph";
import { STANDARD_OBJECTS } from "../../model/well-known.js";
import { isInside } from "../../project/paths.js";
import { parseSource, syntaxErrorsOf } from "../../types/index.js";
import type { BuiltPackage, DeclaredModule } from "../output/index.js";
import type { Example } from "./find.js";
import { namesInExample, type Specifier } from "./names.js";
import { ExampleScope } from "./scope.js";

export interface ExampleProgram {
  path: string;
  /** Two lines of our own, and then the example's lines. */
  text: string;
  example: Example;
}

/** Any other name that an example does not declare may be one of its author's own, and is left unchecked. */
const LANGUAGE_NAMES = new Set([
  ...STANDARD_OBJECTS,
  ..."undefined NaN Infinity Error RegExp Map Set Boolean require module".split(" "),
]);

export class ExamplePrograms {
  readonly #scope: ExampleScope;
  #count = 0;

  constructor(readonly built: BuiltPackage) {
    this.#scope = new ExampleScope(built, built.settings.outDir);
  }

  /** Nothing if the example is not code, or uses nothing of the package. */
  of(example: Example): ExampleProgram | undefined {
    // As CommonJS, a default import means a module's default export whatever that module's format.
    const path = `${this.#scope.folder}/doclet-dts.example-${this.#count++}.c${example.isTypeScript ? "t" : "j"}s`;
    const syntax = parseSource(path, example.code, example.isTypeScript ? ts.ScriptKind.TS : ts.ScriptKind.JS);
    if (syntaxErrorsOf(syntax).length > 0) return undefined;

    const { free, specifiers } = namesInExample(syntax);
    const code = new MagicString(example.code);
    const loaded = specifiers.flatMap((specifier) => {
      const module = this.#moduleFor(specifier, example);
      return module && !module.isGlobal ? { literal: specifier.literal, module } : [];
    });
    for (const { literal, module } of loaded)
      code.update(literal.getStart(syntax), literal.end, this.#scope.specifierOf(module));
    const known = new Map([...free].map(([name, uses]) => [name, this.#scope.statementsFor(name, uses, example)]));
    if (loaded.length === 0 && ![...known.values()].some(Boolean)) return undefined;
    const unknown = (name: string): string =>
      example.isTypeScript ? `declare var ${name}: any;` : `var ${name} = /** @type {any} */ (0);`;
    const prelude = [...known].flatMap(
      ([name, statements]) => statements ?? (LANGUAGE_NAMES.has(name) ? [] : unknown(name)),
    );
    return { path, example, text: `// @ts-check\n${prelude.join(" ")}\n${code.toString()}\nexport {};` };
  }

  #moduleFor({ literal: { text }, loader }: Specifier, { file }: Example): DeclaredModule | undefined {
    const { built } = this;
    const name = [built.name, built.settings.moduleName].find((each) => each && isInside(text, each));
    if (name) return built.moduleAt(`.${text.slice(name.length)}`, loader);
    return text.startsWith(".") ? built.moduleFor(text, file, loader) : undefined;
  }
}
