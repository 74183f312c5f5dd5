// What the scripts of package.json run.
import { starIn } from "./wildcards.js";

export type Scripts = Record<string, unknown>;

/** Tools that authors run from `prepare`, and that build nothing, or a file or a folder that is named for one. */
const SET_UP_TOOLS =
  /(?<![a-z])(husky|patch-package|ts-patch|lefthook|pre-commit|is-ci|git-?hooks|(install|set-?up)[-_:]?hooks)(?![a-z])/i;
/** What a shell needs around such a tool, to run it only where it is wanted. */
const GUARDS = /^(true|false|:|exit|echo|cd|test|\[\[?|command|which|fi|else)$/;
const SHELL_KEYWORDS = /^(if|then|else|elif|!|[({])$/;
const WRITES_NOTHING = new Set(["--check", "--no-write", "--dry-run", "--explain", "-X"]);

/** To the shell, a comment is a `#` that opens a word outside any quotes, and it ends with its line. */
export function splitAtComment(script: string): [code: string, comment: string] {
  for (const { 0: token, index } of script.matchAll(/\\.|"(?:\\.|[^"\\])*"|'[^']*'|(?<=^|[\s;&|])#.*/g))
    if (token.startsWith("#") && !script.slice(index + token.length).trim()) return [script.slice(0, index), token];
  return [script, ""];
}

/** Each command of a script, as its words. */
export function commandsOf(script: string): string[][] {
  // The program of `node -e "…"` is no shell's, so its `;` and `||` part no commands.
  return splitAtComment(script)[0]
    .replace(/(?<=\bnode\s+(?:-[ep]|--eval)\s+)(?:"(?:\\.|[^"\\])*"|'[^']*')/g, (code) => code.replace(/[;&|\n]/g, " "))
    .replace(/\d?>&\d|&>/g, " >")
    .split(/[;&|\n]+/)
    .map((command) => command.split(/[\s"']+/).filter(Boolean));
}

export const isOurCommand = (word: string): boolean => /(^|\/)doclet-dts(@.*|\.js)?$/.test(word);

export const isOurBuild = (words: string[]): boolean =>
  words.some(isOurCommand) && !words.some((word) => WRITES_NOTHING.has(word));

export function isSetUp(words: string[]): boolean {
  const [first = "", second] = words
    .filter((word) => !SHELL_KEYWORDS.test(word))
    .map((word) => word.replace(/^\(+/, ""));
  if (first === "" || GUARDS.test(first) || (first === "git" && /^(config|rev-parse)$/.test(second ?? ""))) return true;
  if (words.some((word) => SET_UP_TOOLS.test(word))) return true;
  // `node -e "process.exit(process.env.CI ? 0 : 1)" || husky` loads nothing, so it can only test.
  const isInline = first === "node" && /^(-[ep]|--eval)$/.test(second ?? "");
  return isInline && !words.some((word) => /\b(require|import|fs|child_process)\b/.test(word));
}

/** The commands of a script, with those of the scripts that it calls in place of each call. */
export function stepsOf(name: string, scripts: Scripts, callers: string[] = []): string[][] {
  const script = scripts[name];
  if (typeof script !== "string" || callers.includes(name)) return [];
  return commandsOf(script).flatMap((words) => {
    const isRunner = words.some((word) => /^(npm|pnpm|yarn|bun|run-[sp]|npm-run-all)$/.test(word));
    const isCalled = (other: string): boolean =>
      words.some(
        (word) => word === other || (word.includes("*") && starIn(word.replace("**", "*"), other) !== undefined),
      );
    const called = isRunner && !words.some(isOurCommand) ? Object.keys(scripts).filter(isCalled) : [];
    const run = called.flatMap((each) => [`pre${each}`, each, `post${each}`]);
    return called.length > 0 ? run.flatMap((each) => stepsOf(each, scripts, [...callers, name])) : [words];
  });
}

/** Whether nothing that could write declarations runs between our build and the packing. */
export function isLastPackingStep(scripts: Scripts): boolean {
  const lifecycle = ["prepublishOnly", "prepack", "prepare"];
  const running = lifecycle.indexOf(process.env.npm_lifecycle_event ?? "");
  const steps = lifecycle.slice(Math.max(running, 0)).flatMap((name) => stepsOf(name, scripts));
  const first = steps.findIndex(isOurBuild);
  return steps.slice(Math.max(first, 0)).every((words) => isSetUp(words) || words.join() === steps[first]?.join());
}
