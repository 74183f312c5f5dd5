// What an author may have meant by a name that resolves nowhere.
import { nearestName } from "../../diagnostics/nearest.js";
import { append } from "../../model/lists.js";
import { TYPE_KEYWORDS } from "../../model/names.js";
import type { Source } from "../../model/project.js";
import { Names } from "./names.js";

const COMMON_TYPES = [
  ...TYPE_KEYWORDS,
  ..."Array Date Error Function Map Object Promise Record RegExp Set Element HTMLElement".split(" "),
];

/** Each suggestion costs a search through all of the project's names. */
export const MOST_SUGGESTIONS = 200;

export class Suggestions {
  readonly #suggestions = new Map<string, string | undefined>();
  #byLowerCase?: Map<string, string[]>;

  constructor(readonly names: Names) {}

  /** The types whose names differ from this one only in case. */
  inOtherCase(name: string): string[] {
    if (!this.#byLowerCase) {
      this.#byLowerCase = new Map();
      for (const each of new Set([...COMMON_TYPES, ...this.names.global.typeNames()]))
        append(this.#byLowerCase, each.toLowerCase(), each);
    }
    return (this.#byLowerCase.get(name.toLowerCase()) ?? []).filter((each) => each !== name);
  }

  nearest(name: string, { module }: Source): string | undefined {
    if (!this.#suggestions.has(name)) {
      if (this.#suggestions.size >= MOST_SUGGESTIONS) return undefined;
      const { global } = this.names;
      const last = name.slice(name.search(/[^.~#]*$/));
      const unqualified = last !== name && global.has(last) ? last : undefined;
      this.#suggestions.set(name, nearestName(name, [...COMMON_TYPES, ...global.typeNames()]) ?? unqualified);
    }
    const imported = (): string[] =>
      module.declarations.filter(({ kind }) => kind === "alias").map((each) => each.name);
    return this.#suggestions.get(name) ?? nearestName(name, imported());
  }
}
