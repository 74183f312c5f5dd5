// Random types, each as the tree that it means and as its text in three dialects.
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";

export const DIALECTS = ["typescript", "closure", "classic"];

const name = (text, args = []) => ({
  kind: "name",
  path: { steps: text.split(".").map((step) => ({ name: step, via: "." })) },
  args,
});
const keyword = (text) => ({ kind: "keyword", name: text });

/** `write` gives the text in one dialect. A `loose` type needs parentheses inside another. */
const sample = (tree, write, loose = false) => ({
  tree,
  loose,
  ...Object.fromEntries(DIALECTS.map((dialect) => [dialect, write(dialect)])),
});
const tight = (type, dialect) => (type.loose ? `(${type[dialect]})` : type[dialect]);
const list = (types, dialect) => types.map((type) => type[dialect]).join(", ");
const trees = (types) => types.map(({ tree }) => tree);
const few = (arbitrary, minLength, maxLength = 3) => fc.array(arbitrary, { minLength, maxLength });

function union(members) {
  const flat = members.flatMap((tree) => (tree.kind === "union" ? tree.types : [tree]));
  const isRepeat = (tree, index) =>
    ["keyword", "literal"].includes(tree.kind) && flat.findIndex((each) => isDeepStrictEqual(each, tree)) < index;
  const types = flat.filter((tree, index) => !isRepeat(tree, index));
  return types.length === 1 ? types[0] : { kind: "union", types };
}

const leaf = fc.oneof(
  fc
    .constantFrom("string", "number", "boolean", "null", "undefined", "void")
    .map((word) => sample(keyword(word), () => word)),
  fc
    .constantFrom("Date", "Intl.Locale", "Größe", "名前", "$x", "toString")
    .map((text) => sample(name(text), () => text)),
  fc
    .constantFrom("a", "", "a b", "it's", "}", "{", "a|b", "a#b", "<", "é", "@type", 0, 12, -1, 1.5, true)
    .map((value) => sample({ kind: "literal", value }, () => JSON.stringify(value))),
  fc.constant(sample(keyword("any"), (dialect) => (dialect === "typescript" ? "any" : "*"))),
);

function functionType([given, last, returns]) {
  const parameters = given.map(({ tree }, index) => ({ name: `arg${index}`, type: tree }));
  if (given.length && last === "optional") parameters.at(-1).optional = true;
  const hasRest = given.length > 0 && last === "rest" && given.at(-1).tree.kind !== "tuple";
  if (hasRest)
    parameters[given.length - 1] = { name: "args", type: { kind: "array", element: given.at(-1).tree }, rest: true };
  const tree = { kind: "function", signature: { typeParameters: [], parameters, returns: returns.tree } };
  return sample(
    tree,
    (dialect) => {
      const texts = parameters.map(({ name: label, optional, rest }, index) => {
        const text = optional || rest ? tight(given[index], dialect) : given[index][dialect];
        if (dialect !== "typescript") return `${rest ? "..." : ""}${text}${optional ? "=" : ""}`;
        return rest ? `...${label}: ${text}[]` : `${label}${optional ? "?" : ""}: ${text}`;
      });
      return dialect === "typescript"
        ? `(${texts.join(", ")}) => ${returns[dialect]}`
        : `function(${texts.join(", ")}): ${tight(returns, dialect)}`;
    },
    true,
  );
}

function recordType(fields) {
  const members = fields.map(([key, optional, { tree }]) => ({ kind: "property", name: key, type: tree, optional }));
  return sample({ kind: "object", members }, (dialect) => {
    const texts = fields.map(([key, optional, type]) => {
      const label = key.includes("-") ? `"${key}"` : key;
      if (optional && dialect === "closure") return `${label}: ${tight(type, dialect)}=`;
      return `${label}${optional ? "?" : ""}: ${type[dialect]}`;
    });
    return `{${texts.join(dialect === "typescript" ? "; " : ", ")}}`;
  });
}

const KEYS = ["a", "b", "max-age", "__proto__", "constructor", "module", "default", "größe"];

export const anyType = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 4, depthSize: "medium", withCrossShrink: true },
    leaf,
    tie("type").map((element) =>
      sample({ kind: "array", element: element.tree }, (dialect) => `${tight(element, dialect)}[]`),
    ),
    fc
      .tuple(fc.constantFrom("Array", "Promise", "Map", "Object"), few(tie("type"), 1, 2))
      .map(([head, args]) =>
        sample(
          name(head, trees(args)),
          (dialect) =>
            `${{ typescript: head, closure: `!${head}`, classic: `${head}.` }[dialect]}<${list(args, dialect)}>`,
        ),
      ),
    few(tie("type"), 2).map((types) =>
      sample(
        union(trees(types)),
        (dialect) => types.map((each) => tight(each, dialect)).join(dialect === "typescript" ? " | " : "|"),
        true,
      ),
    ),
    tie("type").map((type) =>
      sample(
        union([type.tree, keyword("null")]),
        (dialect) => (dialect === "typescript" ? `${tight(type, dialect)} | null` : `?${tight(type, dialect)}`),
        true,
      ),
    ),
    fc.tuple(few(tie("type"), 0), fc.constantFrom("required", "optional", "rest"), tie("type")).map(functionType),
    fc
      .uniqueArray(fc.tuple(fc.constantFrom(...KEYS), fc.boolean(), tie("type")), {
        maxLength: 3,
        selector: ([key]) => key,
      })
      .map(recordType),
    // Forms that only TypeScript has, around those of any dialect.
    few(tie("type"), 0).map((types) =>
      sample(
        { kind: "tuple", elements: trees(types).map((type) => ({ type })) },
        (dialect) => `[${list(types, dialect)}]`,
      ),
    ),
    few(tie("type"), 2).map((types) =>
      sample(
        {
          kind: "intersection",
          types: trees(types).flatMap((tree) => (tree.kind === "intersection" ? tree.types : [tree])),
        },
        (dialect) => types.map((each) => tight(each, dialect)).join(" & "),
        true,
      ),
    ),
    tie("type").map((type) =>
      sample(
        { kind: "operator", operator: "keyof", type: type.tree },
        (dialect) => `keyof ${tight(type, dialect)}`,
        true,
      ),
    ),
  ),
})).type;
