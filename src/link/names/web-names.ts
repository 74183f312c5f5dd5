// Comments for Node said `Request` and `ReadableStream` long before it had the web's classes of those names.
import { isBuiltin } from "node:module";
import { pathOf, simpleName } from "../../model/build-types.js";
import { NameRole } from "../../model/code-index.js";
import type { Project, Source } from "../../model/project.js";
import type { NameType } from "../../model/types.js";

const STREAMS = new Set(["ReadableStream", "WritableStream"]);
/** With Node's type for each. That is only advice, since a framework's may as well be meant. */
const MESSAGES = new Map([
  ["Request", "http.IncomingMessage"],
  ["Response", "http.ServerResponse"],
]);

/** Code that works with the web's classes has one of these names. */
const WEB_WORDS = /fetch|^(arrayBuffer|bodyUsed|getReader|getWriter|pipeThrough|pipeTo|respondWith|toWeb|fromWeb)$/i;

/** Code that works with Node's streams has one of these, or imports one of Node's modules. */
const NODE_WORDS = new Set(["pipe", "on", "write", "Buffer", "process"]);

export class WebNames {
  #usesWeb?: boolean;
  #usesNode?: boolean;

  constructor(readonly project: Project) {}

  /** `NodeJS.ReadableStream`, if that is what the name means. */
  nodeStream(type: NameType, source: Source): NameType | undefined {
    const name = simpleName(type) ?? "";
    if (!STREAMS.has(name) || !this.#isOlder(type, source)) return undefined;
    this.#usesNode ??= [...this.project.values()].some(usesNode);
    return this.#usesNode ? { ...type, path: pathOf("NodeJS", name) } : undefined;
  }

  /** What to write instead of a `Request` or a `Response` that is not the one of `fetch`. */
  adviceFor(type: NameType, source: Source): string | undefined {
    const advice = MESSAGES.get(simpleName(type) ?? "");
    return advice && this.#isOlder(type, source) ? advice : undefined;
  }

  #isOlder({ path, args }: NameType, { isClassic, module }: Source): boolean {
    if (!isClassic || module.format !== "commonjs" || args.length > 0 || path.external) return false;
    this.#usesWeb ??= [...this.project.values()].some(usesWeb);
    return !this.#usesWeb;
  }
}

const usesNode = ({ module }: Source): boolean =>
  module.dependencies.some((each) => isBuiltin(each)) || module.code.names.texts.some((name) => NODE_WORDS.has(name));

function usesWeb({ module }: Source): boolean {
  const { names, declaredNames } = module.code;
  const isWebClass = (name: string, index: number): boolean =>
    (STREAMS.has(name) || MESSAGES.has(name)) && names.roles[index] === NameRole.Plain && !declaredNames.has(name);
  return names.texts.some((name, index) => WEB_WORDS.test(name) || isWebClass(name, index));
}
