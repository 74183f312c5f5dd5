// `function create() { var app = function () {}; mixin(app, proto); return app; }`: a result that the code builds.
import { ts } from "ts-morph";
import { changesOf } from "../../code/changes.js";
import { firstValueOf } from "../../code/origins.js";
import { type Binding, bindingOf, isDeclaredIn } from "../../code/scopes.js";
import { summaryOf } from "../../code/summary.js";
import { anySignature, typeOfDeclared } from "../../model/build-types.js";
import { type Declaration, type Place, update } from "../../model/declarations.js";
import type { AddedKey } from "../../model/flow.js";
import { leaveOpen } from "../../model/homes.js";
import { becomeObject } from "../../model/kinds.js";
import type { Slot } from "../../model/types.js";
import { type FunctionCode, isFunctionCode, propertyValue, withoutParentheses } from "../../syntax/nodes.js";
import { keysAddedToResult } from "../flow/added-keys.js";
import { type AddedMethod, isBoundFunction, methodsAddedTo, statementsThatBuild } from "../idioms/factories.js";
import { findingOf } from "../idioms/table.js";
import { behindAliases, placeOf } from "../state/binding-places.js";
import type { FileScan } from "../state/file-scan.js";
import { fileTable } from "../state/file-table.js";
import { exposeLocals } from "../state/places.js";
import { isBareFunction, isBareObject } from "../tags/tag-types.js";
import { placeOrDeclare } from "./effects.js";
import { setMember } from "./members.js";
import { addMembersOf, hasOpaqueMembers } from "./objects.js";
import { visitBody, visitStatements } from "./statements.js";
import { initializerOf } from "./variables.js";
import { isReadAsWrapper } from "./wrappers.js";

/** What factories build and return. */
const products = fileTable(() => new Set<Declaration>());

export const isProduct = (scan: FileScan, declaration: Declaration): boolean => products(scan).has(declaration);

const isVague = (result: Slot): boolean => isBareFunction(result) || isBareObject(result);

/** Declares what a factory builds as a local of the file, whose type is then the factory's result. */
export function readFactories(scan: FileScan): void {
  // Reading a product may find more functions, and a Map's loop sees what is added to it.
  for (const [declaration, { code }] of scan.functions) {
    const isPlain = declaration.kind === "function" && !isReadAsWrapper(scan, code);
    const returned = isPlain ? summaryOf(code).onlyReturn : undefined;
    if (!returned) continue;
    const value = withoutParentheses(returned.value);
    const result = openResultOf(declaration);
    if (!result) {
      noteCallableResult(scan, declaration, code, bindingOf(value));
      continue;
    }
    // The compiler knows what `Object.assign` returns.
    if (isVague(result) && findingOf("copy", value)?.isStandard) {
      Object.assign(result, { origin: "inferred", hole: result.ifLost });
    }
    const product = isChainedLiteral(value)
      ? declareLiteral(scan, code, value, `${declaration.name}_result`)
      : (declareProduct(scan, code, bindingOf(value), isVague(result)) ??
        (isBareFunction(result) ? undefined : declareExtended(scan, declaration, code, bindingOf(value))));
    if (product) Object.assign(result, { type: typeOfDeclared(product), hole: undefined });
  }
}

/** The result of a plain function, if it is not written, or only as `Function` or `Object`. */
export function openResultOf({ kind, signatures }: Declaration): Slot | undefined {
  if (kind !== "function" || signatures.length !== 1) return undefined;
  const { returns, typeParameters, async } = signatures[0]!;
  if (returns?.kind !== "slot" || typeParameters.length > 0 || async) return undefined;
  return returns.hole || isVague(returns) ? returns : undefined;
}

/** `{ add() { return this; } }`, which the compiler has no way to write. */
function isChainedLiteral(value: ts.Expression): boolean {
  if (!ts.isObjectLiteralExpression(value) || hasOpaqueMembers(value)) return false;
  return value.properties.map(propertyValue).some((each) => isFunctionCode(each) && summaryOf(each).mayReturnThis);
}

function declareLiteral(scan: FileScan, code: FunctionCode, literal: ts.Expression, name: string): Declaration {
  exposeLocals(scan, code);
  return update(placeOrDeclare(scan, literal, [], name).declaration, { naming: { nested: true } });
}

function declareProduct(
  scan: FileScan,
  code: FunctionCode,
  variable: Binding | undefined,
  isResultVague: boolean,
): Declaration | undefined {
  const building = variable && statementsThatBuild(variable, summaryOf(code), isResultVague);
  const [start, ...rest] = building?.statements ?? [];
  if (!start) return undefined;
  exposeLocals(scan, code);
  scan.module.outline.scopes.push(scan.range(code.body!));
  visitBody(scan, [start]);
  const place = scan.places.get(variable);
  if (!place) return undefined;
  const product = behindAliases(place).declaration;
  const initializer = initializerOf(scan, product);
  const parent = initializer && findingOf("create", initializer)?.parent;
  if (parent) becomeObject(product);
  products(scan).add(product);
  visitStatements(scan, rest);
  if (parent) addMembersOf(scan, placeOf(product), parent);
  if (building!.isOpen) leaveOpen(placeOf(product), product.at);
  return product;
}

/** The value that a variable of the function starts with, and keeps. */
function startOf(variable: Binding | undefined, code: FunctionCode): ts.Expression | undefined {
  const start = variable && isDeclaredIn(variable, code) ? firstValueOf(variable) : undefined;
  return start && changesOf(variable!).length === 1 ? start : undefined;
}

/** `var source = create(); source.read = function () {}; return source`: what the call gives, with those methods. */
function declareExtended(
  scan: FileScan,
  factory: Declaration,
  code: FunctionCode,
  variable: Binding | undefined,
): Declaration | undefined {
  const start = startOf(variable, code);
  const methods = start && ts.isCallOrNewExpression(start) ? methodsAddedTo(variable!, summaryOf(code)) : [];
  if (!methods.some(({ value }) => isFunctionCode(value))) return undefined;
  const product = scan.declareUnknown(variable!.declarations[0]!);
  update(product.declaration, { naming: { factoryName: factory.name } });
  const isData = ({ name }: AddedKey): boolean => !methods.some((each) => each.name === name);
  product.declaration.type!.hole!.addedKeys = keysAddedToResult(summaryOf(code)).filter(isData);
  return addMethods(scan, code, product, variable!, methods);
}

/** A bound method with members of its own, under a comment that may call it an instance. Linking knows whether it does. */
function noteCallableResult(
  scan: FileScan,
  factory: Declaration,
  code: FunctionCode,
  variable: Binding | undefined,
): void {
  const start = startOf(variable, code);
  if (!start || !isBoundFunction(start) || !summaryOf(code).returnsDirectly) return;
  const fields = { signatures: [anySignature()], naming: { nested: true, anonymous: true } };
  const place = placeOf(scan.declare("function", variable!.name, start, fields));
  const methods = methodsAddedTo(variable!, summaryOf(code));
  update(factory, { value: { callableResult: addMethods(scan, code, place, variable!, methods) } });
}

function addMethods(
  scan: FileScan,
  code: FunctionCode,
  product: Place,
  variable: Binding,
  methods: AddedMethod[],
): Declaration {
  exposeLocals(scan, code);
  scan.module.outline.scopes.push(scan.range(code.body!));
  scan.places.declare(variable, product);
  for (const { name, key, value, statement } of methods)
    setMember(scan, name, key, { owner: product, value, docs: scan.docsOf(statement, name) });
  return product.declaration;
}
