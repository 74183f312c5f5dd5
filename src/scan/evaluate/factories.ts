// `function create() { var app = function () {}; mixin(app, proto); return app; }`: a result that the code builds.
import { ts } from "ts-morph";
import { typeOfDeclared } from "../../model/build-types.js";
import { update } from "../../model/declarations.js";
import { becomeObject } from "../../model/kinds.js";
import { isFunctionCode, propertyValue, withoutParentheses } from "../../syntax/nodes.js";
import { partsOfProduct } from "../idioms/factories.js";
import { findingOf } from "../idioms/table.js";
import { FileScan } from "../state/file-scan.js";
import { behindAliases, placeOf, Scope } from "../state/scope.js";
import { isBareFunction, isBareObject } from "../tags/tag-types.js";
import { placeOrDeclare } from "./effects.js";
import { scopeOfLocals } from "./inner-classes.js";
import { addMembersOf, hasOpaqueMembers } from "./objects.js";
import { visitBody, visitStatements } from "./statements.js";

/** Declares what a factory builds as a local of the file, whose type is then the factory's result. */
export function readFactories(scan: FileScan): void {
  // Reading a product may find more functions, and a Map's loop sees what is added to it.
  for (const [declaration, read] of scan.withCode) {
    const { code, scope } = read;
    const [signature, ...overloads] = declaration.signatures;
    const result = signature?.returns;
    if (declaration.kind !== "function" || overloads.length || result?.kind !== "slot" || scan.results.has(code))
      continue;
    const isVague = isBareFunction(result) || isBareObject(result);
    if (!(isVague || result.hole) || signature!.typeParameters.length || signature!.async || !code.body) continue;

    const facts = scan.bodies.factsOf(code);
    const [only, other] = facts.returns;
    const value = only && !other && only.isCertain ? withoutParentheses(scan.bodies.nodeAt(only.value)) : undefined;
    // The compiler knows what `Object.assign` returns.
    if (value && isVague && findingOf("copy", value, scan)?.isStandard)
      Object.assign(result, { origin: "inferred", hole: result.ifLost });
    if (value && isChainedLiteral(scan, value)) {
      const locals = scopeOfLocals(
        scan,
        scope,
        code.parameters,
        ts.isBlock(code.body) ? [...code.body.statements] : [],
      );
      const made = update(placeOrDeclare(scan, locals, value, [], `${declaration.name}_result`).declaration, {
        naming: { nested: true },
      });
      Object.assign(result, { type: typeOfDeclared(made), hole: undefined });
    }
    if (!value || !ts.isIdentifier(value) || !ts.isBlock(code.body)) continue;
    const parts = partsOfProduct({ code, statements: code.body.statements, name: value.text, isVague }, scan);
    if (!parts) continue;

    const unread = code.body.statements.filter((each) => !parts.includes(each));
    const inner = new Scope(scopeOfLocals(scan, scope, code.parameters, unread));
    scan.module.outline.scopes.push(scan.range(code.body));
    const [start, ...rest] = parts;
    visitBody(scan, inner, [start!]);
    const product = behindAliases(inner.get(value.text)!).declaration;
    const parent = findingOf("create", scan.initializers.get(product) ?? value, scan)?.parent;
    if (parent) becomeObject(product);
    scan.products.add(product);
    visitStatements(scan, inner, rest);
    if (parent) addMembersOf(scan, inner, placeOf(product), parent);
    Object.assign(result, { type: typeOfDeclared(product), hole: undefined });
  }
}

/** `{ add() { return this; } }`, which the compiler has no way to write. */
function isChainedLiteral({ bodies }: FileScan, value: ts.Expression): boolean {
  const returnsThis = (code: ts.Node): boolean =>
    isFunctionCode(code) &&
    !ts.isArrowFunction(code) &&
    bodies.factsOf(code).returns.some((each) => bodies.nodeAt(each.value).kind === ts.SyntaxKind.ThisKeyword);
  return (
    ts.isObjectLiteralExpression(value) &&
    !hasOpaqueMembers(value) &&
    value.properties.map(propertyValue).some(returnsThis)
  );
}
