// The members of a class that Babel has turned into a function and two lists of descriptors.
import { ts } from "ts-morph";
import { scopeOf } from "../../code/scopes.js";
import { summaryOf } from "../../code/summary.js";
import { type Doclet, findTag, tagsNamed } from "../../doclet/index.js";
import type { Place } from "../../model/declarations.js";
import { becomeClass } from "../../model/kinds.js";
import { isFunctionValue, plainName, propertyValue } from "../../syntax/nodes.js";
import type { FindingOf, ListedMember } from "../idioms/findings.js";
import type { FileScan } from "../state/file-scan.js";
import { addKeyedMember } from "./descriptors.js";
import { evaluate } from "./effects.js";

export function addListedMembers(
  scan: FileScan,
  { target, instance, statics }: FindingOf<"member-lists">,
  call: ts.CallExpression,
): Place | undefined {
  const place = evaluate(scan, target, []);
  const declaration = place?.declaration;
  if (declaration?.kind !== "function" && declaration?.kind !== "class") return undefined;
  becomeClass(declaration);
  const comments = new MovedComments(scan, call, [instance, statics]);
  for (const side of ["instance", "statics"] as const) {
    for (const member of side === "instance" ? instance : statics)
      addKeyedMember(scan, { declaration, side }, member.key, member.descriptor, comments.of(member));
  }
  return place;
}

/** A comment that stands after a member. It is that of the `next` in the same list, or of one of the `others`. */
interface Moved {
  docs: Doclet[];
  next?: ListedMember;
  others: ListedMember[];
}

const isOfMember = ({ docs }: Moved): boolean =>
  docs.length > 0 && !findTag(docs.at(-1), "typedef", "callback", "event", "name", "class");

/**
 * Babel leaves a member's comment after the member that came before it in the source. That one may be in the other list,
 * so a comment goes to the next member of either, and only where its tags leave no doubt.
 */
class MovedComments {
  readonly #owned = new Map<ListedMember, Doclet[]>();
  readonly #isLoose: boolean;
  readonly #statics: ListedMember[];

  constructor(
    readonly scan: FileScan,
    call: ts.CallExpression,
    [instance, statics]: [ListedMember[], ListedMember[]],
  ) {
    this.#isLoose = ![...instance, ...statics].some(isMethod);
    const after = (list: ListedMember[], others: ListedMember[]): Moved[] =>
      list.map(({ descriptor }, index) => ({ docs: this.#atEndOf(descriptor), next: list[index + 1], others }));
    const first: Moved = { docs: scan.docsOf(call.parent), next: instance[0], others: statics.slice(0, 1) };
    this.#statics = statics;

    // Each comment that finds its member leaves the others one fewer to choose from.
    let waiting = [first, ...after(instance, statics), ...after(statics, instance)].filter(isOfMember);
    for (let count = Infinity; waiting.length < count;) {
      count = waiting.length;
      waiting = waiting.filter((each) => !this.#give(each));
    }
  }

  /** A comment before the function itself is in its place. */
  of(member: ListedMember): Doclet[] {
    const own = functionsOf(member).flatMap((code) => this.scan.docsOf(code));
    return own.length > 0 ? own : (this.#owned.get(member) ?? []);
  }

  #atEndOf({ properties, end }: ts.ObjectLiteralExpression): Doclet[] {
    const last = this.scan.commentsBetween(properties.end, end).at(-1);
    return last ? this.scan.docletsIn(last) : [];
  }

  #candidatesFor({ docs, next, others }: Moved): ListedMember[] {
    const doclet = docs.at(-1)!;
    const all = next ? [next, ...others] : others;
    const candidates = findTag(doclet, "static") ? all.filter((each) => this.#statics.includes(each)) : all;
    return candidates.filter((each) => !this.#owned.has(each) && this.#mayDescribe(doclet, each));
  }

  /** Returns whether the comment has found its member. */
  #give(moved: Moved): boolean {
    const possible = this.#candidatesFor(moved);
    const [only, other] = possible.length > 1 ? likeliest(moved.docs.at(-1)!, possible) : possible;
    if (!only || other) return false;
    this.#owned.set(only, moved.docs);
    return true;
  }

  /** In Babel's loose form the lists hold only accessors, and a comment among them may be any method's. */
  #mayDescribe(doclet: Doclet, member: ListedMember): boolean {
    if (findTag(doclet, "type")) return !isMethod(member);
    if (this.#isLoose) return false;
    return isMethod(member) ? fitsCode(doclet, member) : !findTag(doclet, "param");
  }
}

const functionsOf = ({ descriptor }: ListedMember): (ts.FunctionExpression | ts.ArrowFunction)[] =>
  descriptor.properties.map(propertyValue).filter(isFunctionValue);

const isMethod = ({ descriptor }: ListedMember): boolean =>
  descriptor.properties.some(({ name }) => plainName(name) === "value");

/** The members whose parameters a comment names, or for a private one, those that are named as private. */
function likeliest(doclet: Doclet, members: ListedMember[]): ListedMember[] {
  const named = members.filter((each) => namesParametersOf(doclet, each));
  if (named.length === 1 || !findTag(doclet, "private")) return named;
  return (named.length > 0 ? named : members).filter(({ key }) => ts.isStringLiteral(key) && key.text.startsWith("_"));
}

/** A parameter with a default has become a variable of the body. */
function namesParametersOf(doclet: Doclet, member: ListedMember): boolean {
  const [code] = functionsOf(member);
  const names = tagsNamed(doclet, "param").flatMap(({ subject }) => subject?.split(".", 1) ?? []);
  return code !== undefined && names.some((name) => scopeOf(code).own(name) ?? scopeOf(code.body).own(name));
}

/** The comment of a field or a constructor stays in the list when its code moves out, and then names other parameters. */
function fitsCode(doclet: Doclet, member: ListedMember): boolean {
  const [code] = functionsOf(member);
  if (!code || !tagsNamed(doclet, "param").some(({ subject }) => subject) || namesParametersOf(doclet, member))
    return true;
  // Babel renames a pattern, and an `async` method hands its arguments on.
  const isRenamed = code.parameters.some(({ name }) => plainName(name)?.startsWith("_"));
  return isRenamed || summaryOf(code).readsArguments || code.parameters.length === countOfParameters(doclet);
}

const countOfParameters = (doclet: Doclet): number =>
  tagsNamed(doclet, "param").filter(({ subject }) => !subject?.includes(".")).length;
