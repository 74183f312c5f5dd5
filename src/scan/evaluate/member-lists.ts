// The members of a class that Babel has turned into a function and two lists of descriptors.
import { ts } from "ts-morph";
import { scopeOf } from "../../code/scopes.js";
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

/**
 * Babel leaves a member's comment after the member that came before it in the source. That one may be in the other list,
 * so a comment goes to the next member of either, and only where its tags leave no doubt.
 */
class MovedComments {
  readonly #owned = new Map<ListedMember, Doclet[]>();
  readonly #isLoose: boolean;

  constructor(
    readonly scan: FileScan,
    call: ts.CallExpression,
    [instance, statics]: [ListedMember[], ListedMember[]],
  ) {
    this.#isLoose = ![...instance, ...statics].some(isMethod);
    this.#give(scan.docsOf(call.parent), instance.slice(0, 1), statics.slice(0, 1));
    for (const [index, { descriptor }] of instance.entries())
      this.#give(this.#atEndOf(descriptor), instance.slice(index + 1, index + 2), statics);
    for (const [index, { descriptor }] of statics.entries())
      this.#give(this.#atEndOf(descriptor), instance, statics.slice(index + 1, index + 2));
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

  #give(docs: Doclet[], instance: ListedMember[], statics: ListedMember[]): void {
    const doclet = docs.at(-1);
    if (!doclet || findTag(doclet, "typedef", "callback", "event", "name")) return;
    const candidates = findTag(doclet, "static") ? statics : [...instance, ...statics];
    const possible = candidates.filter((each) => !this.#owned.has(each) && this.#mayDescribe(doclet, each));
    const [only, other] = possible.length > 1 ? likeliest(doclet, possible) : possible;
    if (only && !other) this.#owned.set(only, docs);
  }

  /** In Babel's loose form the lists hold only accessors, and a comment among them may be any method's. */
  #mayDescribe(doclet: Doclet, member: ListedMember): boolean {
    if (findTag(doclet, "type")) return !isMethod(member);
    return !this.#isLoose && (isMethod(member) || !findTag(doclet, "param"));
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
