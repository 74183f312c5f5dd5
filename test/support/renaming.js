// Gives a source's locals other names, without changing what its code means.
import { ts } from "ts-morph";
import { variablesByTypeScript } from "./bindings.js";

/** Loaders hand these to a module as parameters, so their spelling is what they mean. */
const OF_LOADERS = new Set(["require", "module", "exports", "define", "root", "window", "global", "self"]);
const RESERVED = new Set(["arguments", "undefined", "eval"]);

/**
 * Renames each variable that a function declares, unless `keptWords` has its name. `choose` picks one of a list. Where
 * it can, a variable takes a name from the code around it, and so hides that.
 */
export function renameLocals(text, keptWords, choose) {
  const variables = variablesOf(text);
  const edits = [];
  const locals = variables.filter((each) => isLocal(each) && !keptWords.has(each.name) && !OF_LOADERS.has(each.name));
  for (const [index, local] of locals.entries()) {
    const name = choose([...namesToHide(local, variables), `renamed${index}`]);
    local.name = name;
    edits.push(...local.mentions.map((mention) => ({ mention, name })));
  }
  let renamed = text;
  for (const { mention, name } of edits.sort((a, b) => b.mention.end - a.mention.end)) {
    const written = isShorthand(mention) ? `${mention.text}: ${name}` : name;
    renamed = renamed.slice(0, mention.getStart()) + written + renamed.slice(mention.end);
  }
  return renamed;
}

function variablesOf(text) {
  const variables = new Map();
  for (const { name, declarations } of variablesByTypeScript(text)) {
    const [declaration] = declarations;
    const key = declaration ?? name.text;
    if (!variables.has(key)) variables.set(key, { name: name.text, declaration, mentions: [] });
    variables.get(key).mentions.push(name);
  }
  return [...variables.values()];
}

/** The function whose body or parameter list declares a variable. */
function ownerOf({ declaration }) {
  const isOwnName = declaration && ts.isFunctionExpression(declaration.parent);
  return declaration && !isOwnName ? ts.findAncestor(declaration.parent.parent, ts.isFunctionLike) : undefined;
}

const isLocal = (variable) => ownerOf(variable) !== undefined && !variable.mentions.some(isJsxTag);
const isJsxTag = (name) => name.parent.tagName === name;
const isCapitalized = (name) => /^[A-Z]/.test(name);

function isShorthand(name) {
  const { parent } = name;
  if (parent.name !== name) return false;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  const isInObject = ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent);
  return isInObject && !parent.propertyName && !parent.dotDotDotToken;
}

/** The names of the code around a local's function that the function does not mention. A capital marks a class. */
function namesToHide(local, variables) {
  const owner = ownerOf(local);
  const isInside = ({ pos, end }) => owner.pos <= pos && end <= owner.end;
  const taken = new Set(variables.filter(({ mentions }) => mentions.some(isInside)).map(({ name }) => name));
  const isAround = (variable) => {
    const code = ownerOf(variable);
    return !code || (code.pos <= owner.pos && owner.end <= code.end);
  };
  const names = new Set(variables.filter(isAround).map(({ name }) => name));
  return [...names].filter(
    (name) =>
      !taken.has(name) &&
      !RESERVED.has(name) &&
      !OF_LOADERS.has(name) &&
      isCapitalized(name) === isCapitalized(local.name),
  );
}

/** `Shape_class` and `Shape_1` are printed for a `Shape`, so they count as that too. */
export function wordsOf(text) {
  const words = text.match(/[\p{L}\d_$]+/gu) ?? [];
  return words.flatMap((word) => [word, word.replace(/_[a-z\d]*$/, "")]);
}

export const wordsInComments = (text) => (text.match(/\/\*\*[^]*?\*\//g) ?? []).flatMap(wordsOf);
