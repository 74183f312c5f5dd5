// What `select` and `filter` choose.
import { UsageError } from "../../model/options.js";
import type { Settings } from "../../model/settings.js";
import { canonicalTag } from "../../doclet/index.js";
import type { ExplainedDoclet } from "../../model/explained-doclet.js";
import { causeOf } from "../config/run-module.js";

export interface Candidate {
  doclet: ExplainedDoclet;
  titles: string[];
  /** The names that it is exported and declared with. */
  names?: string[];
}

const KEYS = new Map<string, (candidate: Candidate) => string[]>([
  ["kind", ({ doclet }) => [doclet.kind, ...(doclet.isEnum ? ["enum"] : [])]],
  ["name", ({ doclet, names = [] }) => [doclet.name, ...nameOfDefault(doclet), ...names]],
  ["longname", ({ doclet }) => [doclet.longname]],
  ["tag", ({ titles }) => titles],
]);

/** JSDoc names a default export after its module. */
function nameOfDefault({ name, meta }: ExplainedDoclet): string[] {
  return name.startsWith("module:") && meta.code.name ? [meta.code.name] : [];
}

/** A candidate must match one of the patterns of each key, and pass the filter. Nothing if all is wanted. */
export function choiceOf({ select, filter }: Settings): ((candidate: Candidate) => boolean) | undefined {
  if (select.length === 0 && !filter) return undefined;
  const byKey = new Map<string, RegExp[]>();
  for (const written of select) {
    const [, key = "", value = ""] = /^([^=]*)=(.+)$/.exec(written) ?? [];
    if (!KEYS.has(key))
      throw new UsageError(`A selection is kind=, name=, longname= or tag= with a value, not "${written}".`);
    const pattern = wildcard(key === "tag" ? canonicalTag(value.replace(/^@/, "")) : value);
    byKey.set(key, [...(byKey.get(key) ?? []), pattern]);
  }
  return (candidate) =>
    [...byKey].every(([key, patterns]) =>
      KEYS.get(key)!(candidate).some((value) => patterns.some((pattern) => pattern.test(value))),
    ) &&
    (!filter || passes(filter, candidate.doclet));
}

function passes(filter: NonNullable<Settings["filter"]>, doclet: ExplainedDoclet): boolean {
  try {
    return Boolean(filter(doclet));
  } catch (error) {
    throw new UsageError(`The filter threw on "${doclet.longname}": ${causeOf(error)}`, { cause: error });
  }
}

function wildcard(pattern: string): RegExp {
  const escaped = pattern.replace(/[\\^$.+()[\]{}|]/g, "\\$&");
  return new RegExp(`^${escaped.replace(/\*+/g, ".*").replaceAll("?", ".")}$`);
}
