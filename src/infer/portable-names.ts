// The compiler names a type by whatever is installed. A consumer has only what the package asks for.
import { isBuiltin } from "node:module";
import type { Linked } from "../link/index.js";
import { keyword, nameType, pathOf } from "../model/build-types.js";
import { packagesOf, type Source } from "../model/project.js";
import type { NameType, TypeNode } from "../model/types.js";
import { dependsOn, hasLists, isListed } from "../project/dependencies.js";
import { packageNameOf, Packages } from "../project/packages.js";
import { parseTypeScript } from "../types/index.js";

type Spelling = (args: TypeNode[]) => TypeNode;

function written(text: string): Spelling {
  return () => parseTypeScript(text)!;
}

// By way of `globalThis`, since the file may have such a name of its own.
const timer = written("ReturnType<typeof globalThis.setTimeout>");
const iterator: Spelling = (args) => nameType(pathOf("IteratorObject"), [...args, keyword("undefined")]);

/** For what both platforms have, the names that only Node's types declare. */
const OF_NODE = new Map([
  ["NodeJS.Timeout", timer],
  ["NodeJS.Timer", timer],
]);

/** The same for the DOM. */
const OF_DOM = new Map<string, Spelling>([
  ["RequestInfo", written("string | globalThis.Request")],
  ["HeadersInit", written('NonNullable<globalThis.RequestInit["headers"]>')],
  ["BodyInit", written('NonNullable<globalThis.RequestInit["body"]>')],
  ["TimerHandler", written("string | Function")],
  ["VoidFunction", written("() => void")],
  ["BufferSource", written("ArrayBufferView<ArrayBuffer> | ArrayBuffer")],
  ["AllowSharedBufferSource", written("ArrayBufferView | ArrayBufferLike")],
  ["Performance", written("typeof globalThis.performance")],
  ["Crypto", written("typeof globalThis.crypto")],
  ["SubtleCrypto", written("typeof globalThis.crypto.subtle")],
  ["HeadersIterator", iterator],
  ["FormDataIterator", iterator],
  ["URLSearchParamsIterator", iterator],
]);

/** The package behind Node's `fetch`, whose types are globals on every platform. */
const FETCH_PACKAGE = "undici-types";
const FETCH_GLOBALS = new Set(["FormData", "Headers", "Request", "RequestInit", "Response", "ResponseInit"]);

export class PortableNames {
  readonly #packages = new Packages();
  #imported?: Set<string>;

  constructor(readonly linked: Linked) {}

  /** A global, by a name that ties the package to no platform which it does not ask for. */
  global(type: NameType, { module }: Source): TypeNode {
    const { isNode, isBrowser } = this.linked.libraries.platform;
    const name = type.path.steps.map((step) => step.name).join(".");
    const spelling = (isNode ? undefined : OF_NODE.get(name)) ?? (isBrowser ? undefined : OF_DOM.get(name));
    const isGlobal = spelling && !type.query && !module.declarations.some((each) => each.name === name);
    return isGlobal ? spelling(type.args) : type;
  }

  /** A package's type, by way of a package that the project lists or imports. Nothing if there is none. */
  inPackage(type: NameType, source: Source): TypeNode | undefined {
    const { steps, from } = type.path;
    const name = packageNameOf(from!.specifier);
    const { owner } = this.linked.libraries;
    this.#imported ??= new Set(Array.from(packagesOf(this.linked.project.values()), packageNameOf));
    const isKnown = owner && (name === owner.manifest.name || isListed(owner.manifest, name));
    if (isKnown || isBuiltin(name) || this.#imported.has(name)) return type;
    if (name === FETCH_PACKAGE) {
      const first = steps[0]?.name ?? "";
      if (FETCH_GLOBALS.has(first)) return { ...type, path: pathOf("globalThis", first) };
      if (first === "SpecIterableIterator") return nameType(pathOf("IterableIterator"), type.args);
      if (OF_DOM.has(first)) return OF_DOM.get(first)!(type.args);
    }
    if (!owner || !hasLists(owner.manifest)) return type;
    // A package mostly exports the types of its own dependencies that it hands out. Verifying tells whether it does.
    const specifier = [...packagesOf([source]), ...this.#imported].find(
      (each) => !isBuiltin(each) && dependsOn(packageNameOf(each), name, owner.folder, this.#packages),
    );
    return specifier ? { ...type, path: { ...type.path, from: { ...from!, specifier } } } : undefined;
  }
}
