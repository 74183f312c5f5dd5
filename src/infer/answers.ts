// The compiler's answers for one hole, as trees.
import type { MemberOrigin, TypeAnswer } from "../compiler/index.js";
import { isKeyword } from "../model/build-types.js";
import type { Sources } from "../model/flow.js";
import { LIMITS } from "../model/limits.js";
import type { TypeNode } from "../model/types.js";
import { visitType } from "../model/walk.js";
import { parseTypeScript } from "../types/index.js";

export interface Answer {
  /** Tells two answers apart, and measures them. */
  text: string;
  isTooLarge: boolean;
  /** The hole's type is the union of these. There are none if the answer is too large, or a failure. */
  types: TypeNode[];
  origins: MemberOrigin[];
  failure?: string;
  /** How often `any` stands in the types. */
  anyCount: number;
  /** How many of the object types in them take any name, as a class does whose base is not known yet. */
  openCount: number;
  /** The names of the members of the object types in them. */
  memberNames: string[];
}

/** The answers that count. Those about a result's sources stand in where its own have `any`, and they have none. */
export function decidingAnswers(answers: TypeAnswer[], sources: Sources | undefined): TypeAnswer[] {
  if (!sources) return answers;
  const own = answers.slice(0, -sources.ranges.length);
  const others = answers.slice(own.length);
  const vague = sources.areItems ? "any[]" : "any";
  const isVague = own.some((each) => "type" in each && each.type.replace(" | undefined", "") === vague);
  const typed = others.filter((each) => "type" in each).filter(({ type }) => type !== "any");
  if (!isVague || typed.length < others.length) return own;
  const texts = new Set(typed.map(({ type }) => type));
  // Of a list with several kinds of item, a consumer could read only what they all have.
  if (sources.areItems && texts.size > 1) return own;
  const found = sources.areItems ? [{ ...typed[0]!, type: `(${typed[0]!.type})[]` }] : typed;
  return sources.orUndefined ? [...found, { type: "undefined" }] : found;
}

export class AnswerReader {
  readonly #parsed = new Map<string, TypeNode | undefined>();

  read(answers: TypeAnswer[]): Answer {
    const failure = answers.find((each) => "failure" in each)?.failure;
    const texts = answers.flatMap((each) => ("type" in each ? each.type : []));
    const text = failure ?? texts.join();
    const isTooLarge = text.length > LIMITS.inferredSize || answers.some((each) => "isTooLarge" in each);
    const origins = answers.flatMap((each) => ("origins" in each && each.origins) || []);
    const unread = { text, isTooLarge, origins, types: [], anyCount: 0, openCount: 0, memberNames: [] };
    if (failure !== undefined || isTooLarge) return { ...unread, failure };
    const parsed = texts.map((each) => this.#parse(each));
    if (!parsed.every((each) => each !== undefined))
      return { ...unread, failure: "the compiler has no way to write it" };

    const answer: Answer = { ...unread, types: [...new Set(parsed)] };
    for (const root of parsed)
      visitType(root, (type) => {
        if (isKeyword(type, "any") || isAnyKey(type)) answer.anyCount++;
        for (const member of type.kind === "object" ? type.members : [])
          if (member.kind === "index") answer.openCount += Number(isKeyword(member.type, "any"));
          else if ("name" in member) answer.memberNames.push(member.name);
      });
    return answer;
  }

  #parse(text: string): TypeNode | undefined {
    if (!this.#parsed.has(text)) this.#parsed.set(text, parseTypeScript(text));
    return this.#parsed.get(text);
  }
}

/** `string | number | symbol`, which is what `keyof` gives of a hole that is not filled yet. */
function isAnyKey(type: TypeNode): boolean {
  if (type.kind !== "union") return false;
  return ["string", "number", "symbol"].every((name) => type.types.some((each) => isKeyword(each, name)));
}
