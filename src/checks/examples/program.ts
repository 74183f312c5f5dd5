// Makes a file that compiles by itself of an example, which is mostly a fragment.
import MagicString from "magic-string";
import { ts } from "ts-morph";
import { specifierBetween } from "../../emit/index.js";
import { isValue } from "../../model/declarations.js";
import { isCapitalized } from "../../model/names.js";
import type { FilePlan, Selection, Source } from "../../model/project.js";
import { quote } from "../../model/quoting.js";
import type { Settings } from "../../model/settings.js";
import type { Target } from "../../model/types.js";
import { STANDARD_OBJECTS } from "../../model/well-known.js";
import { Packages } from "../../project/packages.js";
import { isInside } from "../../project/paths.js";
import { SpecifierResolver } from "../../project/specifiers.js";
import { parseSource, syntaxErrorsOf } from "../../types/index.js";
import { type CheckedOutput, entryFile, fileOf } from "../output/index.js";
import type { Example } from "./find.js";
import { namesInExample, type NameUses } from "./names.js";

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
  readonly #name: string | undefined;
  readonly #entry: Source | undefined;
  readonly #resolver: SpecifierResolver;
  readonly #manifest: string;
  #count = 0;

  constructor(
    readonly output: CheckedOutput,
    readonly settings: Settings,
  ) {
    this.#resolver = new SpecifierResolver(new Packages(), settings.rootDir);
    const owner = this.#resolver.packages.around(settings.rootDir);
    this.#name = typeof owner?.manifest.name === "string" ? owner.manifest.name : undefined;
    this.#manifest = `${owner?.folder ?? settings.cwd}/package.json`;
    this.#entry = [...output.project.values()].find(({ isEntry }) => isEntry);
  }

  /** Nothing if the example is not code, or uses nothing of the package. */
  of(example: Example): ExampleProgram | undefined {
    const path = `${this.settings.outDir}/doclet-dts.example-${this.#count++}.m${example.isTypeScript ? "t" : "j"}s`;
    const syntax = parseSource(path, example.code, example.isTypeScript ? ts.ScriptKind.TS : ts.ScriptKind.JS);
    if (syntaxErrorsOf(syntax).length > 0) return undefined;

    const { free, specifiers } = namesInExample(syntax);
    const code = new MagicString(example.code);
    for (const literal of specifiers) {
      const file = this.#fileFor(literal.text, example);
      if (file) code.update(literal.getStart(syntax), literal.end, quote(specifierBetween(path, file)));
    }
    const imports = new Map([...free].map(([name, uses]) => [name, this.#importOf(name, uses, example, path)]));
    if (!code.hasChanged() && ![...imports.values()].some(Boolean)) return undefined;
    const unknown = (name: string): string =>
      example.isTypeScript ? `declare var ${name}: any;` : `var ${name} = /** @type {any} */ (0);`;
    const prelude = [...imports].flatMap(
      ([name, statement]) => statement ?? (LANGUAGE_NAMES.has(name) ? [] : unknown(name)),
    );
    return { path, example, text: `// @ts-check\n${prelude.join(" ")}\n${code.toString()}\nexport {};` };
  }

  #fileFor(specifier: string, { source }: Example): string | undefined {
    const isOwn = this.#name !== undefined && isInside(specifier, this.#name);
    if (!isOwn && !specifier.startsWith(".")) return undefined;
    const inner = isOwn ? `.${specifier.slice(this.#name!.length)}` : specifier;
    const found = [
      this.#resolver.resolve(specifier, isOwn ? this.#manifest : (source?.file ?? this.#manifest)),
      // The package may be published from the sources' folder.
      ...(isOwn ? [this.#resolver.resolve(inner, `${this.settings.rootDir}/index.js`)] : []),
    ].flatMap((each) => (each.kind === "file" && this.output.project.get(each.file)) || []);
    if (this.settings.outFile)
      return specifier === this.#name || found[0]?.isEntry ? entryFile(this.output) : undefined;
    return found[0] ? fileOf(this.output, found[0]) : specifier === this.#name ? entryFile(this.output) : undefined;
  }

  /** A free name may be an export of the example's module or of the package, or the package itself. */
  #importOf(name: string, uses: NameUses, example: Example, path: string): string | undefined {
    for (const source of new Set([example.source, this.#entry])) {
      const file = source && fileOf(this.output, source);
      const { exports = [], assigned } = (source && this.#planOf(source)) ?? {};
      if (!file) continue;
      const from = quote(specifierBetween(path, file));
      const whole = assigned ?? exports.find((each) => each.name === "default")?.target;
      const statics = assigned?.kind === "declared" ? assigned.declaration.statics : [];
      const exported = exports.find((each) => each.name === name)?.target;
      if (exported && isMeant(exported, name, uses)) return `import { ${name} } from ${from};`;
      if (whole?.kind === "declared" && whole.declaration.name === name && isMeant(whole, name, uses))
        return `import ${name} from ${from};`;

      const isPackage = source === this.#entry && this.#name?.toLowerCase().split(/[@/]/).includes(name.toLowerCase());
      const hasMember = [...exports, ...statics].some((each) => uses.members.has(each.name));
      if (isPackage && hasMember)
        return assigned ? `import ${name} from ${from};` : `import * as ${name} from ${from};`;
    }
    return undefined;
  }

  #planOf(source: Source): Pick<FilePlan, "exports" | "assigned"> | undefined {
    const { selection } = this.output;
    return this.settings.outFile ? (selection as Selection & FilePlan) : selection.files.get(source.file);
  }
}

/** In `map.addLayer(…)`, `map` is the example's own variable, though the module exports a function of that name. */
function isMeant(target: Target, name: string, { isCalled, members }: NameUses): boolean {
  const declaration = target.kind === "declared" ? target.declaration : undefined;
  if (declaration && !isValue(declaration)) return false;
  const isFunction = declaration?.kind === "function" && !declaration.statics.some((each) => members.has(each.name));
  return isCalled || isCapitalized(name) || !isFunction;
}
