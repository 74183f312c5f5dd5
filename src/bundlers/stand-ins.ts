// The modules that a bundler makes of a file, such as its text or its address. Each is read as a source of a line or two.
import { ts } from "ts-morph";
import type { StandIn } from "../model/bundler.js";
import { SCRIPT } from "../package/manifest.js";
import { withoutParentheses } from "../syntax/nodes.js";
import { parseSource } from "../types/index.js";
import type { BundlerOutput } from "./api.js";

/** The type of each kind's default export. */
const TYPES = {
  text: "string",
  worker: "new (options?: { name?: string }) => Worker",
  sharedworker: "new (options?: { name?: string }) => SharedWorker",
  init: "(imports?: WebAssembly.Imports) => Promise<WebAssembly.Instance>",
  classes: "Readonly<Record<string, string>>",
};
type Kind = keyof typeof TYPES;

/** `id` is the bundler's name for the file with that query. */
export function standInFor(
  file: string,
  query: string,
  id: string,
  { context, isVite }: BundlerOutput,
): (StandIn & { file: string }) | undefined {
  let kind = isVite ? kindInVite(file, new URLSearchParams(query)) : undefined;
  const isSource = !query && (SCRIPT.test(file) || /\.([cm]?tsx?|json)$/.test(file));
  if (!kind && !isSource && exportsOnlyText(context.getModuleInfo(id)?.code)) kind = "text";
  if (!kind) return undefined;
  const text = `/** @type {${TYPES[kind]}} */\nexport default undefined;\n`;
  return { file: `${file}.${kind}.js`, madeFrom: file, text };
}

/** As Vite's `client.d.ts` has them. `?worker&url` is an address, and `?worker&inline` a class. */
function kindInVite(file: string, query: URLSearchParams): Kind | undefined {
  if (query.has("raw") || query.has("url")) return "text";
  const kind = (["worker", "sharedworker", "init"] as const).find((each) => query.has(each));
  if (kind) return kind;
  if (query.has("inline") || query.has("no-inline")) return "text";
  return /\.module\.(p?css|s[ac]ss|less|styl)$/.test(file) ? "classes" : undefined;
}

/** `export default "…"`, which is what plugins make of an image or a template, unless they make a component of it. */
function exportsOnlyText(code: string | null | undefined): boolean {
  if (!code) return false;
  const { statements } = parseSource("asset.js", code, ts.ScriptKind.JS);
  const last = statements.at(-1);
  if (!last || !ts.isExportAssignment(last) || statements.length > 2) return false;
  const given = withoutParentheses(last.expression);
  // @rollup/plugin-image names the text first.
  const [first] = statements;
  const named = first && ts.isVariableStatement(first) ? first.declarationList.declarations[0]?.initializer : undefined;
  const value = statements.length === 1 ? given : ts.isIdentifier(given) && named;
  return !!value && ts.isStringLiteralLike(value);
}
