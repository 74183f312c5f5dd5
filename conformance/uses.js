// Finds where programs use a package, and judges each use against some declarations of it.
import { ts } from "ts-morph";

/** Each import, member and call of a file, in an order that depends on its text alone. */
function candidatesIn(file) {
  const found = [];
  const visit = (node) => {
    if (ts.isImportSpecifier(node) || (ts.isImportClause(node) && node.name)) found.push(node.name);
    else if (isCall(node)) found.push(node);
    // A method's name is part of its call, whose result decides whether the use is typed.
    else if (ts.isPropertyAccessExpression(node) && !isCalled(node)) found.push(node.name);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return found;
}

const isCall = (node) => ts.isCallExpression(node) || ts.isNewExpression(node);
const isCalled = (node) => isCall(node.parent) && node.parent.expression === node;
const calleeOf = ({ expression }) => (ts.isPropertyAccessExpression(expression) ? expression.name : expression);

/** An error in a callback's body is not the call's, and neither is one in what is called. */
const WRONG_CALL = new Set([2322, 2345, 2348, 2349, 2350, 2351, 2353, 2554, 2555, 2559, 2575, 2673, 2740, 2769, 7009]);

const isNamed = (call) => ts.isIdentifier(calleeOf(call));

/** The use that an error is about: the name that it marks, or else the innermost call around it. */
function blamed(candidates, { code, start, length }) {
  const holds = (node) => node.getStart() <= start && start + length <= node.end;
  if (!WRONG_CALL.has(code)) {
    const marks = (node) => holds(ts.isImportSpecifier(node.parent) ? node.parent : node);
    return candidates.find((node) => marks(isCall(node) ? calleeOf(node) : node) && (!isCall(node) || isNamed(node)));
  }
  const isArgument = (node) => node.getWidth() === length && node.parent.arguments?.includes(node);
  return candidates.findLast((node) => isCall(node) && holds(node) && !(code === 2345 && isArgument(node)));
}

function isVague(checker, type) {
  if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return true;
  const isContainer = checker.isArrayType(type) || type.symbol?.name === "Promise";
  return isContainer && isVague(checker, checker.getTypeArguments(type)[0]);
}

function declarationOf(checker, node) {
  if (isCall(node)) return checker.getResolvedSignature(node)?.declaration ?? declarationOf(checker, calleeOf(node));
  const symbol = checker.getSymbolAtLocation(node);
  return (symbol?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)?.declarations?.[0];
}

/** For each candidate of `files`: its `place`, its `verdict` (typed, any or rejected) and the file that declares it. */
export function judgeUses(program, files) {
  const checker = program.getTypeChecker();
  return files.flatMap((path) => {
    const file = program.getSourceFile(path);
    // This also binds the file, which gives its nodes their parents.
    const diagnostics = program.getSemanticDiagnostics(file);
    const candidates = candidatesIn(file);
    const errors = new Map(diagnostics.map((error) => [blamed(candidates, error), error]));
    return candidates.map((node) => ({
      node,
      place: `${path}:${file.getLineAndCharacterOfPosition(node.getStart()).line + 1}`,
      text: (isCall(node) ? `${node.expression.getText()}()` : node.parent.getText()).replace(/\s+/g, " ").slice(-60),
      verdict: errors.has(node) ? "rejected" : isVague(checker, checker.getTypeAtLocation(node)) ? "any" : "typed",
      message: errors.has(node) ? ts.flattenDiagnosticMessageText(errors.get(node).messageText, " ") : undefined,
      declaredIn: declarationOf(checker, node)?.getSourceFile().fileName,
    }));
  });
}

/**
 * Of `judged`, the uses that the authors' declarations, which `isTheirs` tells, accept and type. A use that still leads to
 * those is of a part of the package that was not built.
 */
export const countedUses = (byAuthors, judged, isTheirs) =>
  judged.filter(({ declaredIn = "" }, at) => isCounted(byAuthors[at], isTheirs) && !isTheirs(declaredIn));

export const isCounted = ({ verdict, declaredIn = "" }, isTheirs) => verdict === "typed" && isTheirs(declaredIn);
