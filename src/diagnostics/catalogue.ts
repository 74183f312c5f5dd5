import type { Position, Problem } from "../model/source.js";
import { bundleCodes } from "./bundle-codes.js";
import { checkCodes } from "./check-codes.js";
import { fileCodes } from "./file-codes.js";
import { jsdocCodes } from "./jsdoc-codes.js";
import { packageCodes } from "./package-codes.js";
import { type Catalogue, error, lostType, warning, type Wording } from "./wording.js";

const suggest = (nearest: string | undefined, otherwise: string): string =>
  nearest ? `Did you mean "${nearest}"?` : otherwise;

/** By where the type that TypeScript rejects was written. */
const ADVICE_ON_INVALID = {
  comment: "Correct the type in the comment.",
  declarations: "Correct it in this file.",
  code: "Declare it with a type in a comment, or in an .override.d.ts file.",
};

/** Every diagnostic, by its stable code. Each has an entry in docs/diagnostics.md. */
export const catalogue = {
  "syntax-error": (cause: string) => error(cause, "Correct the source. Nothing is written until it parses."),
  "unreadable-type": (text: string, readAs?: string) =>
    warning(
      `The type {${text}} cannot be parsed, so it is ${readAs ? `read as {${readAs}}` : "declared as any"}.`,
      "Check its brackets and separators.",
    ),
  "missing-braces": (text: string) =>
    warning(`A brace is missing around this type. It is read as {${text}}.`, `Write {${text}}.`),
  "misspelt-tag": (written: string, meant: string) =>
    warning(`No tag is named @${written}, so its type is not used.`, `Did you mean @${meant}?`),
  "unreadable-import": () =>
    warning(
      "This @import cannot be parsed, so it is left out.",
      'Write it as in code: @import { Name } from "./file.js".',
    ),
  "unknown-type": (name: string, nearest?: string) =>
    lostType(
      `No type is named "${name}"`,
      suggest(
        nearest,
        "Bring it in with @import, or define it with @typedef. If a file that nothing imports has it, add that file to the inputs.",
      ),
    ),
  "web-name": (name: string, ofNode: string) =>
    lostType(
      `"${name}" names a class of fetch, which this package does not use`,
      `Write ${ofNode}, or import your framework's type. For the class of fetch, write globalThis.${name}.`,
    ),
  "unknown-member": (owner: string, name: string, nearest?: string) =>
    lostType(`${owner} has nothing named "${name}"`, suggest(nearest, "Export it there, or correct the name.")),
  "unknown-members": (owner: string) =>
    warning(
      `This adds members to ${owner} under names that only running the code would tell, so they have no types.`,
      "Name each in a comment of its own, with @function or @member and its owner.",
    ),
  "unknown-lender": (name: string) =>
    warning(`Nothing is named "${name}", so this @borrows is left out.`, "Correct the name, or remove the tag."),
  "missing-module": (specifier: string, fix: string) =>
    warning(`No types were found for "${specifier}", so what comes from it is declared as any.`, fix),
  "missing-node-types": () =>
    warning(
      "The declarations use Node's types, but @types/node is not installed, so what depends on them was not checked.",
      "Install @types/node, and list it among the package's dependencies.",
    ),
  "plug-and-play": () =>
    error(
      "The types of the dependencies cannot be read, since Yarn's Plug'n'Play keeps them in archives.",
      "Set nodeLinker to node-modules or pnpm in .yarnrc.yml, and run yarn install.",
    ),
  "ambiguous-name": (name: string, chosen: string, count: number) =>
    warning(
      `${count} files declare "${name}"; the nearest, ${chosen}, is used.`,
      "Say which one you mean with @import or a module: path.",
    ),
  "surplus-type-arguments": (name: string, limit: number, isOwn = false) =>
    warning(
      `"${name}" takes ${limit === 0 ? "no" : `at most ${limit}`} type argument${limit === 1 ? "" : "s"}, so the rest are left out.`,
      isOwn ? "Remove them, or add @template to its declaration." : "Remove them.",
    ),
  "circular-type": (name: string) =>
    warning(
      `"${name}" is defined as itself, so that part of it is left out.`,
      "A type may name itself only inside an object, an array or a function.",
    ),
  "cast-without-parentheses": () =>
    warning(
      "This cast lacks its parentheses. It is applied here, but TypeScript ignores it.",
      "Wrap the value in ( and ).",
    ),
  "unknown-parameter": (name: string, usedFor?: string, isMisspelt = false) =>
    warning(
      `The code has no parameter "${name}", so the tag is ${usedFor ? `used for "${usedFor}"` : "left out"}.`,
      isMisspelt ? `Rename it to "${usedFor}".` : "Remove the tag, or correct its name.",
    ),
  "parameter-order": () =>
    warning(
      "The @param tags are not in the order of the code's parameters; the code's order is used.",
      "Reorder the tags.",
    ),
  "duplicate-name": (name: string) =>
    warning(`"${name}" is declared more than once; this one is left out.`, "Remove or rename one of them."),
  "missing-name": (tag: string) =>
    warning(`This @${tag} has no name, so it is left out.`, "Write the name after the type."),
  "incompatible-override": (name: string, outcome: string) =>
    warning(`"${name}" does not fit the member of that name in its base; ${outcome}.`, "Make the two types agree."),
  "unmet-implements": (name: string, cause: string) =>
    warning(
      `"${name}" does not match its @implements, so that clause is left out. ${cause}`,
      "Make the types agree, or remove the tag.",
    ),
  "invalid-base": (name: string, cause: string) =>
    warning(
      `"${name}" cannot extend its base, so what it inherits is declared as any. ${cause}`,
      "Name a class in @extends.",
    ),
  "invalid-type": (cause: string, outcome: string, writtenIn: keyof typeof ADVICE_ON_INVALID) =>
    warning(`TypeScript rejects this, so ${outcome}. ${cause}`, ADVICE_ON_INVALID[writtenIn]),
  "not-inferred": (cause: string) =>
    warning(`This type could not be inferred, so it is declared as any: ${cause}.`, "Write the type in a comment."),
  "compiler-failed": (cause: string, isAboutType: boolean) =>
    error(
      `The TypeScript compiler ${cause}${isAboutType ? " while it inferred this type" : ""}.`,
      isAboutType
        ? "Write the type in a comment, so that it need not be inferred."
        : "Install doclet-dts with its optional dependencies. On a slow machine, raise DOCLET_DTS_COMPILER_TIMEOUT.",
    ),
  "invalid-output": (file: string, cause: string) =>
    error(
      `The declarations in ${file} do not compile, and could not be repaired. ${cause}`,
      "Correct the source here, or pass --no-verify to write them as they are.",
    ),
  "inferred-type-too-large": (limit: number) =>
    warning(
      `The inferred type is longer than the limit of ${limit} characters, so it is declared as any.`,
      "Write the type with @type or @returns.",
    ),
  "low-coverage": (percent: number, minimum: number) =>
    error(
      `Type coverage is ${percent}%, below the minimum of ${minimum}%.`,
      "Run with --coverage to list what is untyped.",
    ),
  ...fileCodes,
  ...bundleCodes,
  ...checkCodes,
  ...jsdocCodes,
  ...packageCodes,
} satisfies Catalogue;

export type Code = keyof typeof catalogue;

/** A fact may be a source's own text, of any length. */
const LONGEST_FACT = 600;

export function problem<C extends Code>(
  code: C,
  at: Position | undefined,
  ...facts: Parameters<(typeof catalogue)[C]>
): Problem {
  const word = catalogue[code] as (...given: unknown[]) => Wording;
  const shortened = facts.map((fact) =>
    typeof fact === "string" && fact.length > LONGEST_FACT ? `${fact.slice(0, LONGEST_FACT)}...` : fact,
  );
  return { code, at, ...word(...shortened) };
}
