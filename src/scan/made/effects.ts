// Reads what a function does to its arguments, so that a call of it in any file can be given the same meaning.
import { ts } from "ts-morph";
import { changeBefore, valueAt } from "../../code/changes.js";
import type { FormulaReader, Input } from "../../code/formulas.js";
import { rolesOf } from "../../code/helpers.js";
import { within } from "../../code/lists.js";
import { asRequire } from "../../code/modules.js";
import { originOf, pathOf, positionIn } from "../../code/origins.js";
import { type Binding, bindingOf, functionAround, isDeclaredIn } from "../../code/scopes.js";
import { literalValue } from "../../code/formulas.js";
import { type Summary, summaryOf } from "../../code/summary.js";
import type { Declaration } from "../../model/declarations.js";
import { ENUMERABLE, type Formula, type MemberFilter } from "../../model/formula.js";
import { type Effect, type Helper, type MemberEffect, type Operand, RECEIVER } from "../../model/made-members.js";
import {
  asAccess,
  calleeName,
  type FunctionCode,
  isAssignment,
  isFunctionCode,
  withoutParentheses,
} from "../../syntax/nodes.js";
import type { Finding } from "../idioms/findings.js";
import {
  asKeyedWrite,
  copiesAll,
  descriptorPart,
  isEntryOf,
  isUnknownName,
  type KeyedWrite,
} from "../idioms/keyed-writes.js";
import { asLoop, type Loop } from "../idioms/loops.js";
import { findingOf, findingsOf } from "../idioms/table.js";
import type { FileScan } from "../state/file-scan.js";
import { formulasOf } from "../state/formulas.js";
import { findPlace } from "../state/places.js";
import { asCallableWrapper } from "./callable-wrappers.js";
import { argumentNamedBy, inheritanceIn, isNamedInherit } from "./inheritance.js";
import { filterOf, forEachTurn, nameIfReached, type Turns, turnsOf, turnsThatReach } from "./turns.js";

/** More variables than an argument is passed through. */
const LONGEST_CHAIN = 16;

/** What the evaluator tells the reader of a helper about the calls in it. */
export interface InnerCalls {
  /** Whether a call of this function may put members on something. */
  mayBeHelper(callee: Declaration): boolean;
  /** The member that `define(target, "name", code)` would make. */
  memberOf(code: ts.Expression, call: ts.CallExpression): Declaration;
}

export function readHelper(scan: FileScan, code: FunctionCode, calls: InnerCalls): Helper | undefined {
  if (!code.body || code.parameters.length === 0) return undefined;
  const summary = summaryOf(code);
  const effects = candidatesIn(summary).flatMap((node) => {
    const loops = loopsAround(node, code);
    const read = loops ? new EffectReader(scan, summary, loops, node).read(calls) : [];
    return read.length > 0 ? read : unreadFilling(node, code);
  });
  const wrapper = asCallableWrapper(summary);
  if (wrapper) effects.push(wrapper);
  effects.unshift(...inheritanceIn(summary));
  return effects.length > 0 ? { effects } : undefined;
}

/** `target[key] = …` in a place, or under a key, that we cannot read. It leaves that argument open. */
function unreadFilling(step: ts.Node, code: FunctionCode): Effect[] {
  const write = asKeyedWrite(step);
  const target = write && argumentNamedBy(write.holder, code);
  return target && isUnknownName(write) && !setsFlagLater(write, code) ? [{ kind: "open", target }] : [];
}

/** `on("ready", () => { target[kind + "Ready"] = true; })` keeps the state of that code. */
function setsFlagLater({ code: write, key, value }: KeyedWrite, helper: FunctionCode): boolean {
  const isBuilt = ts.isBinaryExpression(key) || ts.isTemplateExpression(key);
  return isBuilt && typeof literalValue(value) === "boolean" && functionAround(write) !== helper;
}

/** What a call of `assign(target, …)` or the like does, by its name alone. */
export function helperByName(call: ts.CallExpression): Helper | undefined {
  const target: Operand = { position: 0, side: "statics" };
  if (isNamedInherit(call)) return { effects: [{ kind: "inherit", target, base: { position: 1, side: "statics" } }] };
  const found = findingOf("copy", call);
  if (!found || found.isDeep || found.sources.length === 0) return undefined;
  const source: Operand = { position: 1, side: "statics", isRest: true };
  const filter = found.isStandard ? ENUMERABLE : undefined;
  return { effects: [{ kind: "copy", target, source, filter }], returns: found.givesTarget ? 0 : undefined };
}

/** The assignments under a key, the calls of well-known helpers and those that involve a parameter, in their order. */
function candidatesIn({ code, lists }: Summary): ts.Node[] {
  const assignments = within(lists.assignments, code).filter(({ left }) => ts.isElementAccessExpression(left));
  const isParameter = (node: ts.Expression): boolean => {
    const origin = originOf(ts.isSpreadElement(node) ? node.expression : node);
    return (
      origin !== undefined &&
      origin.path.every((name) => name === "prototype") &&
      positionIn(code, origin.root) !== undefined
    );
  };
  const isCandidate = ({ expression, arguments: args }: ts.CallExpression): boolean =>
    args.some(isParameter) || isParameter(expression) || rolesOf(expression).length > 0;
  const calls = within(lists.calls, code).filter((call) => ts.isCallExpression(call) && isCandidate(call));
  return [...assignments, ...calls].sort((a, b) => a.pos - b.pos);
}

/** The loops around a step of the helper, outermost first. Nothing for code that is a part of some other work. */
function loopsAround(step: ts.Node, code: FunctionCode): Loop[] | undefined {
  const loops: Loop[] = [];
  for (let node = step; node !== code.body; node = node.parent) {
    const { parent } = node;
    if (ts.isIterationStatement(parent, false) && parent.statement === node) loops.unshift(asLoop(parent));
    else if (isFunctionCode(parent)) {
      const loop = findingOf("loop", parent.parent)?.loop;
      if (loop?.body !== node) return undefined;
      loops.unshift(loop);
      node = parent;
    } else if (!leadsTo(parent, node)) return undefined;
  }
  return loops;
}

function leadsTo(parent: ts.Node, node: ts.Node): boolean {
  // A test mostly skips what is there already, or what is no object.
  if (ts.isIfStatement(parent)) return parent.thenStatement === node;
  return (
    ts.isBlock(parent) ||
    ts.isExpressionStatement(parent) ||
    ts.isReturnStatement(parent) ||
    ts.isParenthesizedExpression(parent)
  );
}

/** A reader for which the function's parameters stand for the arguments of a call. */
export function formulasInHelper(scan: FileScan, code: FunctionCode): FormulaReader {
  const inputs = summaryOf(code).parameters.map((binding, position): [Binding | undefined, Input] => [
    binding,
    { formula: { kind: "argument", position }, code },
  ]);
  return formulasOf(scan).with(inputs);
}

/** Reads one step of a helper. */
class EffectReader {
  readonly #turns: Turns[] = [];
  readonly #formulas: FormulaReader;

  constructor(
    readonly scan: FileScan,
    readonly summary: Summary,
    readonly loops: Loop[],
    readonly step: ts.Node,
  ) {
    let reader = formulasInHelper(scan, summary.code);
    for (const loop of loops) {
      const turns = turnsOf(loop, reader);
      this.#turns.push(turnsThatReach(step, loop, turns, true));
      reader = turns.reader;
    }
    this.#formulas = reader;
  }

  read(calls: InnerCalls): Effect[] {
    const { step } = this;
    const write = asKeyedWrite(step);
    if (write) return this.#readWrite(write);
    const known = findingsOf(step).flatMap((finding) => this.#readFinding(finding));
    return known.length > 0 || !ts.isCallExpression(step) ? known : this.#readCall(step, calls);
  }

  #readFinding(finding: Finding): Effect[] {
    if (finding.kind !== "copy" && finding.kind !== "inherit") return [];
    const target = this.#operandOf(finding.target);
    if (!target) return [];
    if (finding.kind === "copy") {
      return finding.sources.flatMap((source) =>
        this.#copy(target, source, finding.isStandard ? ENUMERABLE : undefined),
      );
    }
    const base = this.#operandOf(finding.base);
    return base ? [{ kind: "inherit", target, base }] : [];
  }

  /** `other(target, name)`, `plugin(Owner)` */
  #readCall(call: ts.CallExpression, calls: InnerCalls): Effect[] {
    const { callee: called, self, args: given } = findingOf("invocation", call)!;
    const callee = this.#operandOf(called);
    if (!callee || this.loops.length > 1) return [];
    if ("declaration" in callee && !calls.mayBeHelper(callee.declaration)) return [];
    const receiver = this.#operandOf(self);
    const operands = given.map((argument) => this.#operandOf(argument));
    if (!receiver && !operands.some(Boolean)) return [];
    const [, name, value] = given;
    const namesMember = operands[0] && name && ts.isStringLiteralLike(name) && value && isFunctionCode(value);
    const args = given.map((argument, position) => ({
      member: namesMember && argument === value ? calls.memberOf(value, call) : undefined,
      operand: operands[position],
      formula: this.#formulas.readName(argument),
      isFunction: isFunctionCode(argument),
    }));
    const [turns] = this.#turns;
    return [{ kind: "call", callee, receiver, args, loop: turns && { list: turns.list, id: turns.id } }];
  }

  #copy(target: Operand, from: ts.Expression | undefined, filter: MemberFilter | undefined): Effect[] {
    const source = this.#operandOf(from);
    return source ? [{ kind: "copy", target, source, filter }] : [];
  }

  #readWrite(write: KeyedWrite): Effect[] {
    const target = this.#operandOf(write.holder);
    if (!target) return [];
    const loop = this.loops.at(-1);
    if (loop && copiesAll(write, loop))
      return this.#copy(target, loop.over, filterOf(write.code, loop, this.#turns.at(-1)!));
    const key = this.#formulas.readName(write.key);
    // A key that is no name, such as a loop's counter, fills a list.
    if (!key) return [];
    const names = loop
      ? forEachTurn(this.#turns, key)
      : nameIfReached(write.code, this.summary.code.body!, key, this.#formulas);
    return [{ kind: "define", target, names, role: roleOf(write), ...this.#valueOf(write) }];
  }

  #valueOf(write: KeyedWrite): Pick<MemberEffect, "value" | "isTable" | "forwardsTo"> {
    const given = write.isDescriptor ? (descriptorPart(write, "get") ?? descriptorPart(write, "value")) : write.value;
    if (!given) return { value: "unknown" };
    if (isFunctionCode(given)) return { value: "function", forwardsTo: this.#fieldBehind(given) };
    const loop = this.loops.at(-1);
    const table = loop?.isOverKeys && isEntryOf(loop, given) ? this.#operandOf(loop.over) : undefined;
    if (table && "position" in table && !table.isItem) return { value: table.position, isTable: true };
    const operand = ts.isIdentifier(given) ? this.#operandOf(given) : undefined;
    return { value: operand && "position" in operand && !operand.isItem ? operand.position : "unknown" };
  }

  /** The `field` of `return this[field][name](…)`, `return this.field[name].apply(…)` and `return this[field][name]`. */
  #fieldBehind(code: FunctionCode): Formula | undefined {
    let node = summaryOf(code).soleExpression;
    while (node && (ts.isCallExpression(node) || ts.isPropertyAccessExpression(node))) node = node.expression;
    const field = node && ts.isElementAccessExpression(node) ? node.expression : undefined;
    const isAccess = field && (ts.isElementAccessExpression(field) || ts.isPropertyAccessExpression(field));
    if (!isAccess || field.expression.kind !== ts.SyntaxKind.ThisKeyword) return undefined;
    if (ts.isPropertyAccessExpression(field)) return { kind: "value", value: field.name.text };
    return this.#formulas.readName(field.argumentExpression);
  }

  #operandOf(expression: ts.Expression | undefined, depth = 0): Operand | undefined {
    if (!expression || depth > LONGEST_CHAIN) return undefined;
    const node = withoutParentheses(ts.isSpreadElement(expression) ? expression.expression : expression);
    // `sources[i]`
    if (ts.isElementAccessExpression(node) && !asAccess(node)) {
      const item = itemOf(this.#operandOf(node.expression, depth + 1));
      const isCounted = this.loops.some(
        ({ counts, variable }) => counts && variable === bindingOf(node.argumentExpression),
      );
      return isCounted || !isItem(item) ? item : undefined;
    }
    const root = pathOf(node)?.root;
    if (!root) return asRequire(node) && findPlace(this.scan, node);
    if (!isDeclaredIn(root, this.summary.code)) return root.kind === "this" ? undefined : this.#placeInFile(root, node);
    const access = asAccess(node);
    if (!access && root.kind === "this")
      return root.scope.node === this.summary.code ? { position: RECEIVER, side: "statics" } : undefined;
    if (!access) return this.#operandIn(node, depth + 1);
    const holder = access.name === "prototype" ? this.#operandOf(access.holder, depth + 1) : undefined;
    return holder?.side === "statics" ? { ...holder, side: "instance" } : undefined;
  }

  #placeInFile(root: Binding, node: ts.Expression): Operand | undefined {
    return this.scan.places.has(root) || root.name === "exports" ? findPlace(this.scan, node) : undefined;
  }

  /** What a parameter or a variable of the helper holds. */
  #operandIn(name: ts.Expression, depth: number): Operand | undefined {
    const { code, argumentsObject } = this.summary;
    const binding = bindingOf(name);
    if (binding === argumentsObject) return { position: 1, side: "statics", isRest: true };
    const loop = this.loops.findLast(({ variable }) => variable === binding);
    if (loop) return loop.isOverKeys || loop.counts ? undefined : itemOf(this.#operandOf(loop.over, depth));
    const position = positionIn(code, binding);
    const value = valueAt(name, changeBefore(name));
    // `proto = child.prototype = Object.create(…)`
    const given = value && withoutParentheses(value);
    const chained = given && isAssignment(given) ? given.left : undefined;
    if (position === undefined) return this.#operandOf(chained ?? value, depth);
    // After `target = clone(target)`, the name is no longer the argument's.
    if (
      value &&
      (ts.isObjectLiteralExpression(value) || (ts.isCallExpression(value) && calleeName(value) !== "Object"))
    )
      return undefined;
    return { position, side: "statics", isRest: code.parameters[position]!.dotDotDotToken !== undefined };
  }
}

/** An item of the later arguments, or of a list that is an argument, stands for them all. */
function itemOf(list: Operand | undefined): Operand | undefined {
  if (!list || !("position" in list)) return undefined;
  if (list.isRest) return list;
  return list.isItem || list.position === RECEIVER || list.side === "instance" ? undefined : { ...list, isItem: true };
}

const isItem = (operand: Operand | undefined): boolean =>
  operand !== undefined && "position" in operand && operand.isItem === true;

function roleOf(write: KeyedWrite): MemberEffect["role"] {
  if (!descriptorPart(write, "get")) return "value";
  return descriptorPart(write, "set") ? "getter and setter" : "getter";
}
