// Properties that are set on a variable. Its type is mostly known by other means, and then they declare nothing.
import { ts } from "ts-morph";
import { type Declaration, type Place, update } from "../../model/declarations.js";
import { becomeObject } from "../../model/kinds.js";
import { append } from "../../model/lists.js";
import { isFunctionValue, withoutParentheses } from "../../syntax/nodes.js";
import { originalOf } from "../state/binding-places.js";
import type { FileScan } from "../state/file-scan.js";
import { fileTable } from "../state/file-table.js";
import { findPlace } from "../state/places.js";
import { type MemberDefinition, setMember } from "./members.js";
import { initializerOf } from "./variables.js";

export interface MemberAssignment extends MemberDefinition {
  name: string;
  key: ts.Node;
  value: ts.Expression;
}

/** Variables that hold `Object.create(null)`: a dictionary, unless members are put on it by name. */
const blanks = fileTable(() => new Set<Declaration>());
const mutations = fileTable(() => new Map<Declaration, MemberAssignment[]>());

export function noteBlank(scan: FileScan, declaration: Declaration): void {
  blanks(scan).add(declaration);
}

/** Makes an object of a blank that gets its first member. */
export function fillBlank(scan: FileScan, { declaration, side }: Place): void {
  const wasBlank = blanks(scan).delete(declaration);
  if (wasBlank && side === "statics") becomeObject(declaration);
}

export function isMutation(scan: FileScan, { owner, docs, name, value }: MemberAssignment): boolean {
  const { declaration, side } = owner;
  if (declaration.kind !== "variable" || side !== "statics" || docs.length > 0) return false;
  if (declaration === scan.exports || scan.pending.has(declaration)) return false;
  // A function under `@type` takes members as any function does.
  if (declaration.value.typedFunction) return false;
  return declaration.type?.origin === "written" || !attachesCode(name, withoutParentheses(value));
}

/** A function or a class, also by its name: `logger.Logger = Logger`, `Card.Header = CardHeader` */
function attachesCode(name: string, value: ts.Expression): boolean {
  if (isFunctionValue(value) || ts.isClassExpression(value)) return true;
  return ts.isIdentifier(value) && [name, value.text].every((each) => /^\p{Lu}+\p{Ll}/u.test(each));
}

export function noteMutation(scan: FileScan, assignment: MemberAssignment): void {
  const { declaration } = assignment.owner;
  const mayBeMember = !assignment.name.startsWith("_") && declaration.type?.origin !== "written";
  if (mayBeMember) append(mutations(scan), declaration, assignment);
}

/** `var api = create(); api.VERSION = "1"`, where the module exports that variable. */
export function addMembersOfExports(scan: FileScan): void {
  if (mutations(scan).size === 0) return;
  const whole = originalOf(scan.exports);
  const exported = [whole, ...whole.statics, ...scan.module.exports.map(({ declaration }) => declaration)];
  for (const variable of new Set(exported.map(originalOf))) {
    const assignments = mutations(scan).get(variable);
    const made = assignments && initializerOf(scan, variable);
    // What is set on a literal is most likely a key that it has already.
    if (!assignments || (made && !ts.isCallOrNewExpression(made))) continue;
    const madeWith = made && ts.isNewExpression(made) ? findPlace(scan, made.expression)?.declaration : undefined;
    update(variable, { value: { madeWith } });
    for (const assignment of assignments) setMember(scan, assignment.name, assignment.key, assignment);
  }
}
