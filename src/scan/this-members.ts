// Members that a constructor or a method declares by assigning to `this`.
import { ts } from "ts-morph";
import { type Doclet, findTag } from "../doclet/doclet.js";
import { holeSlot, inferredSlot, unwrittenSlot } from "../model/build-types.js";
import { createDeclaration, type Declaration, hasWrittenType } from "../model/declarations.js";
import type { Slot } from "../model/types.js";
import { describe } from "./describe.js";
import type { CodeInScope, FileScan } from "./file-scan.js";
import { plainType } from "./literals.js";
import { addDescribedMember, addDescribedMembers } from "./objects.js";
import { type Place, Scope } from "./scope.js";
import {
  asAccess,
  calleeName,
  isAssignment,
  isFunctionValue,
  isNullish,
  plainName,
  withoutParentheses,
} from "./syntax.js";
import { typeTag } from "./tag-types.js";
import { define } from "./values.js";

interface Setting {
  key: ts.Node;
  /** Absent for Closure's `this.x;`. */
  value?: ts.Expression;
  docs: Doclet[];
  scope: Scope;
  inConstructor: boolean;
  /** It is a statement of the function's own body, and so always runs. */
  isCertain: boolean;
  /** Written as `this.x`, which the compiler understands in a class. */
  isDirect: boolean;
}

export function addThisMembers(scan: FileScan, declaration: Declaration, constructor: CodeInScope | undefined): void {
  const owner: Place = { declaration, side: "instance" };
  const settings = new Map<string, Setting[]>();
  if (constructor) collect(scan, owner, constructor, true, settings);
  // A copy, since the functions that are found here are noted as methods too, and were read with their constructor.
  for (const method of scan.methods.get(declaration)?.slice() ?? []) collect(scan, owner, method, false, settings);
  for (const [name, found] of settings) declareMember(scan, owner, name, found);
}

function collect(
  scan: FileScan,
  owner: Place,
  { code, scope }: CodeInScope,
  isConstructor: boolean,
  settings: Map<string, Setting[]>,
): void {
  if (!code.body) return;
  const aliases = new Set<string>();
  const statements = new Set<ts.Node>(ts.isBlock(code.body) ? code.body.statements : []);
  let statement: ts.ExpressionStatement | undefined;

  const isPrototype = (node: ts.Node): boolean => {
    const access = asAccess(node);
    return (
      access?.name === "prototype" && ts.isIdentifier(access.holder) && access.holder.text === owner.declaration.name
    );
  };

  function visit(node: ts.Node, ownsThis: boolean, inConstructor: boolean): void {
    const isSelf = (each: ts.Node | undefined): boolean =>
      each !== undefined &&
      (each.kind === ts.SyntaxKind.ThisKeyword ? ownsThis : ts.isIdentifier(each) && aliases.has(each.text));
    const note = (
      name: string,
      key: ts.Node,
      value: ts.Expression | undefined,
      docs: Doclet[],
      isDirect: boolean,
    ): void => {
      const list = settings.get(name) ?? [];
      settings.set(name, list);
      list.push({
        key,
        value,
        docs,
        scope,
        inConstructor,
        isDirect,
        isCertain: statement !== undefined && statements.has(statement),
      });
    };
    const docsFor = (name: string | undefined): Doclet[] =>
      statement?.expression === node ? scan.docsOf(statement, name) : [];

    if (ts.isExpressionStatement(node)) statement = node;
    else if (ts.isVariableDeclaration(node) && isSelf(node.initializer) && ts.isIdentifier(node.name))
      aliases.add(node.name.text);
    else if (isAssignment(node) || statement?.expression === node) {
      const access = asAccess(isAssignment(node) ? node.left : node);
      const docs = access && (isSelf(access.holder) || isPrototype(access.holder)) ? docsFor(access.name) : undefined;
      if (access && docs && (docs.length || isAssignment(node))) {
        note(
          access.name,
          access.key,
          isAssignment(node) ? finalValue(node.right) : undefined,
          docs,
          access.holder.kind === ts.SyntaxKind.ThisKeyword,
        );
      } else if (ts.isCallExpression(node) && isSelf(node.arguments[0])) {
        const [, second, third] = node.arguments;
        const callee = calleeName(node);
        if (callee === "Object.defineProperties") addDescribedMembers(scan, scope, owner, second);
        if (callee === "Object.defineProperty" && second && third)
          addDescribedMember(scan, scope, owner, second, third, docsFor(plainName(second)));
        for (const property of callee === "Object.assign"
          ? node.arguments.filter(ts.isObjectLiteralExpression).flatMap((each) => each.properties)
          : []) {
          const name = plainName(property.name);
          const value = ts.isPropertyAssignment(property)
            ? property.initializer
            : ts.isShorthandPropertyAssignment(property)
              ? property.name
              : undefined;
          if (name !== undefined && value) note(name, property.name!, value, scan.docsOf(property, name), false);
        }
      }
    }

    const isNested = ts.isFunctionLike(node) || ts.isClassLike(node);
    const keepsThis = ownsThis && (!isNested || ts.isArrowFunction(node));
    if (keepsThis || aliases.size)
      ts.forEachChild(node, (child) => visit(child, keepsThis, inConstructor && !isNested));
    if (node === statement) statement = undefined;
  }
  if (scan.text(code.body).includes("this")) visit(code.body, true, isConstructor);
}

/** The `0` of `this.a = this.b = 0`. */
function finalValue(value: ts.Expression): ts.Expression {
  while (isAssignment(value)) value = value.right;
  return value;
}

function declareMember(scan: FileScan, owner: Place, name: string, settings: Setting[]): void {
  const { instance } = owner.declaration;
  const existing = scan.members.value(instance, name);
  const typed = settings.find(({ docs }) =>
    docs.some((doclet) => typeTag(doclet) ?? findTag(doclet, "param", "returns", "class", "function", "enum")),
  );
  const first = typed ?? settings.find(({ docs }) => docs.length) ?? settings[0]!;
  for (const { docs } of settings) for (const doclet of docs) scan.claimed.add(doclet);
  const isSettled =
    existing &&
    (existing.kind !== "variable" ||
      (typed
        ? hasWrittenType(existing) && !existing.virtual
        : hasWrittenType(existing) || !scan.pending.has(existing)));
  if (isSettled || name === "constructor" || name === "__proto__") {
    if (existing && !existing.doc && existing.kind === "variable") describe(existing, first.docs.at(-1));
    return;
  }

  const member = existing ?? createDeclaration("variable", name, scan.at(first.key));
  if (!existing) instance.push(member);
  const value = first.value && withoutParentheses(first.value);
  const isOnlyCode = value && (isFunctionValue(value) || ts.isClassExpression(value)) && first.inConstructor;
  if (typed || isOnlyCode) {
    // The names in a constructor's body are not the file's.
    define(scan, member, { scope: new Scope(), docs: first.docs, value: first.value, owner });
    if (member.kind === "function") member.isProperty = true;
    if (member.kind !== "alias" && (member.kind !== "variable" || member.type?.origin === "written")) return;
    member.kind = "variable";
  } else describe(member, first.docs.at(-1));
  member.assigned = !existing;
  member.type = inferredType(scan, owner.declaration, member, settings);
}

function inferredType(scan: FileScan, owner: Declaration, member: Declaration, settings: Setting[]): Slot {
  const { at } = member;
  const given = settings.filter((each): each is Setting & { value: ts.Expression } => each.value !== undefined);
  const initial = given.filter(({ inConstructor }) => inConstructor);
  const plain = initial.length === 1 && initial[0]!.isCertain && plainType(initial[0]!.value, false);
  if (plain) return inferredSlot(at, plain);
  if (given.every(({ value }) => isNullish(value))) return unwrittenSlot(at);
  const extent = scan.range(given[0]!.value);
  if (owner.isModern && given.every(({ isDirect }) => isDirect)) {
    return holeSlot(at, { kind: "symbol", offset: given[0]!.key.getStart(scan.source), extent });
  }
  // As TypeScript does: the constructor decides, unless all it gives is null.
  const deciding = initial.some(({ value }) => !isNullish(value)) ? initial : given;
  const orUndefined = !initial.some(({ isCertain }) => isCertain) && initial.length < 2;
  return holeSlot(at, { kind: "values", ranges: deciding.map(({ value }) => scan.range(value)), orUndefined });
}
